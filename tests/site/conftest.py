"""The built site, served under a sub-path on loopback and opened in Chromium."""

import os
import threading
from contextlib import contextmanager, suppress
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from scope._storage import SOURCE

HTML = Path(os.environ.get("SCOPE_SITE", SOURCE / "_build" / "html"))
PREFIX = "/some/where/"
DESKTOP = {"width": 1280, "height": 900}

# Only a failing test waits this long, or one on a busy machine.
expect.set_options(timeout=30_000)


class Handler(SimpleHTTPRequestHandler):
    def __init__(self, *arguments):
        # A page that is closed drops the requests that it had under way.
        with suppress(ConnectionError):
            super().__init__(*arguments, directory=HTML)

    def translate_path(self, path):
        inside = path.startswith(PREFIX)
        return super().translate_path(path.removeprefix(PREFIX[:-1]) if inside else "/absent")

    def end_headers(self):
        self.send_header("Cache-Control", "max-age=600")  # as GitHub Pages does
        super().end_headers()

    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="session")
def html(chromium):
    if not (HTML / "index.html").is_file():
        pytest.skip("the site's tests need the built site; run make book first")
    return HTML


@pytest.fixture(scope="session")
def pdf(html):
    return next(html.glob("*.pdf"), None) or pytest.skip("this test needs the PDF; run make pdf")


@pytest.fixture(scope="session")
def site(html):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}{PREFIX}"
        server.shutdown()


@pytest.fixture(scope="module")
def browser(chromium, site):
    offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=[offline])


@contextmanager
def watched(browser, site):
    """A new tab, and a list of its errors and of its requests that would leave the site."""
    problems = []

    def note(request):
        if not request.url.startswith((site, "blob:")):
            problems.append(f"request to {request.url}")

    with browser.new_context(base_url=site, viewport=DESKTOP) as context:
        context.on("request", note)
        page = context.new_page()
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("console", lambda line: line.type == "error" and problems.append(line.text))
        page.on("response", lambda reply: reply.status >= 400 and problems.append(reply.url))
        yield page, problems


@pytest.fixture
def page(browser, site):
    """A page that fails its test on any of those problems."""
    with watched(browser, site) as (page, problems):
        yield page
    assert not problems


@pytest.fixture(scope="module")
def lasting(browser, site):
    with watched(browser, site) as tab:
        yield tab


@pytest.fixture
def tab(lasting):
    """Like `page`, but kept from test to test, with the scripts that it has compiled."""
    page, problems = lasting
    problems.clear()
    page.set_viewport_size(DESKTOP)
    yield page
    assert not problems
