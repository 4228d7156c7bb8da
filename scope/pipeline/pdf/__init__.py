"""The main path of a built site as one PDF, printed by Chromium."""

import shutil
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Error, Page, sync_playwright
from pypdf import PdfReader

from scope._storage import atomic, refuse_foreign, reserve, write_text
from scope.pipeline._failure import BuildFailure
from scope.pipeline._folder import locked
from scope.pipeline._manifest import record_files
from scope.pipeline.pdf._document import document

NAME = "scope-shrinkage.pdf"

# The first is Chromium without its windows and menus, and takes a third less time.
_BROWSERS = (
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
)
# A4 less the margins of scope.css, in pixels: the explorer draws its plots at the window's width.
_TEXT_WIDTH = 657
_FOOT = (
    '<div style="font: 8pt sans-serif; text-align: center; width: 100%">'
    '<span class="pageNumber"></span></div>'
)
_FILL_CONTENTS = """numbers => {
    for (const place of document.querySelectorAll("[data-page-of]")) {
        place.textContent = numbers[place.dataset.pageOf];
    }
}"""
_EXPLORER_DRAWN = """() => {
    const readout = document.getElementById("explorer-readout");
    return !readout || (readout.dataset.shows && Bokeh.documents.every(each => each.is_idle));
}"""


def print_book(out: Path, browser: str | None = None) -> Path:
    """Add the PDF to the site in `out`, with a link in every page's sidebar; return its path."""
    html = out / "html"
    if not (html / "_static" / "pdf.js").is_file():
        raise FileNotFoundError(f"{out} has no site of this release; run scope build first")
    program = find_browser(browser)
    with locked(out):
        refuse_foreign(html, [NAME])
        content = _printed(document(html), program)
        with atomic(reserve(html / NAME)) as scratch:
            scratch.write_bytes(content)
        link = Path(__file__).with_name("link.js").read_text(encoding="utf-8")
        write_text(html / "_static" / "pdf.js", link)
        record_files(out, [f"html/{NAME}", "html/_static/pdf.js"])
    return html / NAME


def find_browser(given: str | None = None) -> str:
    """The path of the `given` program, or else of a Chromium or Chrome on the PATH."""
    for name in [given] if given else _BROWSERS:
        if found := shutil.which(name):
            return found
    missing = f"{given} is not a program" if given else "Chromium is not on the PATH"
    raise FileNotFoundError(f"{missing}; install Chromium or Chrome, and name it with --browser")


def _printed(text: str, program: str) -> bytes:
    """Chromium cannot refer to a page's number, so a first printing finds them for the contents."""
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        source = Path(folder) / "book.html"
        write_text(source, text)
        try:
            browser = playwright.chromium.launch(executable_path=program)
            page = browser.new_page(
                viewport={"width": _TEXT_WIDTH, "height": 1000}, device_scale_factor=2, offline=True
            )
            page.set_default_timeout(300_000)
            page.emulate_media(media="print")
            page.goto(source.as_uri())
            page.evaluate("scopeMathematics.ready")
            page.wait_for_function(_EXPLORER_DRAWN)
            page.evaluate(_FILL_CONTENTS, _page_numbers(_pdf(page, outline=False)))
            return _pdf(page, outline=True)
        except Error as error:
            reason = error.message.splitlines()[0]
            raise BuildFailure(f"{program} could not print the book: {reason}") from None


def _pdf(page: Page, *, outline: bool) -> bytes:
    return page.pdf(
        format="A4",
        display_header_footer=True,
        header_template="<span></span>",
        footer_template=_FOOT,
        outline=outline,
        tagged=outline,
    )


def _page_numbers(pdf: bytes) -> dict[str, int]:
    """The page of each anchor that a link leads to."""
    reader = PdfReader(BytesIO(pdf))
    return {
        name.removeprefix("/"): (reader.get_destination_page_number(place) or 0) + 1
        for name, place in reader.named_destinations.items()
    }
