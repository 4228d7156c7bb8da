import gc
import os
import subprocess
import sys

import pytest
from hypothesis import settings

from scope._extras import skip_slow_import
from scope.cli import main

skip_slow_import()
gc.set_threshold(50_000)  # at the default, looking for garbage takes a fifteenth of the time
os.environ.setdefault("MPLBACKEND", "Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI has the built site and every program, so there a skipped test is a failure."""
    report = yield
    if report.skipped and os.environ.get("SCOPE_REQUIRE_SITE"):
        report.outcome, report.longrepr = "failed", report.longrepr[-1]
    return report


@pytest.fixture(scope="session")
def chromium():
    from scope.pipeline.pdf import find_browser  # Playwright is missing on Colab's stack

    try:
        return find_browser()
    except FileNotFoundError:
        pytest.skip("this needs Chromium on the PATH")


@pytest.fixture
def scope_command(tmp_path):
    """Runs the real command in the test's folder."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "scope", *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, **options)

    return run


@pytest.fixture
def scope_main(tmp_path, monkeypatch, capsys):
    """Like `scope_command`, but in this process, which saves the seconds that its imports take."""

    def run(*arguments):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(sys, "argv", ["scope", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return subprocess.CompletedProcess(arguments, ended.value.code or 0, *capsys.readouterr())

    return run
