"""Building the site from executed notebooks."""

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from scope._storage import PACKAGE, SOURCE, reserve, write_text
from scope.pipeline._address import site_address
from scope.pipeline._catalogue import assignments, notebook_names, read_notebook
from scope.pipeline._digest import contents, digests, libraries, seal
from scope.pipeline._execute import without_colours
from scope.pipeline._failure import BuildFailure
from scope.pipeline._folder import files_in
from scope.pipeline._launch import with_install_cell
from scope.pipeline._repository import Repository, describe
from scope.pipeline._result_cells import as_rerun
from scope.report import quotations
from scope.report.ledger import Results, Run

_FAULT = re.compile("WARNING|ERROR|CRITICAL|threw an exception")
_JUPYTER_BOOK = """
import atexit, gc
from scope._extras import skip_slow_import
atexit.register(gc.freeze)
gc.set_threshold(50_000)  # at the default, looking for garbage takes a sixth of Sphinx's time
skip_slow_import()
from jupyter_book.cli.main import main
main()
"""


def build_site(work: Path, cache: Path, fresh: bool) -> None:
    """Make ``html/`` in `work` from the notebooks, figures and results there.

    `cache` holds the last site. Unless `fresh`, or something besides the pages' text has changed,
    only the pages that were edited are made again.
    """
    source, stamp = cache.resolve() / "source", cache / "stamp"
    html = source / "_build" / "html"
    pages, others = _pages(work), _other_sources()
    state = seal(digests(others | _context(work, pages)))
    earlier = stamp.read_text(encoding="utf-8") if stamp.is_file() else ""
    # Only a build that succeeds leaves a stamp: Sphinx does not repeat a warning.
    stamp.unlink(missing_ok=True)
    if fresh or earlier != state + seal(digests(contents(html))):
        shutil.rmtree(source, ignore_errors=True)
    if _update(source, pages | others):
        _run_jupyter_book(source, work)
    write_text(stamp, state + seal(digests(contents(html))))
    shutil.copytree(html, work / "html")
    # The site draws one figure itself, for its front page.
    for name in files_in(html / "figures") - files_in(work / "figures"):
        shutil.copyfile(html / "figures" / name, reserve(work / "figures" / name))


def _pages(work: Path) -> dict[str, bytes]:
    """The Markdown pages and the executed notebooks, by their paths in the site's source."""
    pages = contents(SOURCE, "book/**/*.md")
    results, repository = Results(work / "results"), describe()
    for path in (work / "notebooks").glob("*.ipynb"):
        notebook, run = read_notebook(path), results.run(path.stem)
        if run.departures:
            checks = quotations.read(results.folder, path.stem)
            notebook["cells"] = as_rerun(notebook["cells"], checks)
        page = _for_readers(notebook, run, repository)
        pages[f"notebooks/{path.name}"] = page.encode()
    return pages


def _other_sources() -> dict[str, bytes]:
    """The rest of the site's source."""
    config = yaml.safe_load((SOURCE / "_config.yml").read_text(encoding="utf-8"))
    config["execute"]["execute_notebooks"] = "off"
    book = {
        name: text for name, text in contents(SOURCE, "book/**/*").items() if name[-3:] != ".md"
    }
    settings = contents(SOURCE, "_toc.yml") | {"_config.yml": yaml.safe_dump(config).encode()}
    return book | contents(SOURCE, "data/**/*") | settings


def _context(work: Path, pages: Mapping[str, bytes]) -> dict[str, bytes]:
    """What any page may depend on, although Sphinx does not know it."""
    repository = describe()
    facts = [
        sorted(pages),
        [read_notebook(name)["cells"][0]["source"][:1] for name in notebook_names()],  # the titles
        [repository.url, repository.url and repository.commit, site_address()],
        libraries(),
    ]
    saved: dict[str, bytes] = {}
    for part in ("results", "figures", "paper"):
        saved |= contents(work, f"{part}/[!.]*")
    return saved | contents(PACKAGE, "**/*.py") | {"facts": json.dumps(facts).encode()}


def _update(source: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Write, and return, only the files that differ: Sphinx goes by their times."""
    written = []
    for name, content in files.items():
        path = source / name
        if not path.is_file() or path.read_bytes() != content:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
            written.append(path)
    return written


def _run_jupyter_book(source: Path, work: Path) -> None:
    done = subprocess.run(
        [
            sys.executable,
            "-P",  # or a reader's signal.py in the working folder would be imported
            "-c",
            _JUPYTER_BOOK,
            "build",
            str(source),
            "-W",
            "--keep-going",
            "--quiet",
        ],
        env=os.environ | {"SCOPE_OUT": str(work.resolve()), "NO_COLOR": "1"},
        capture_output=True,
        text=True,
        errors="replace",
    )
    if done.returncode:
        log = without_colours(done.stderr).replace(f"{source}{os.sep}", "")
        # After warnings, Jupyter Book adds a traceback of its own that says nothing more.
        warnings = [line for line in log.splitlines() if _FAULT.search(line)]
        raise BuildFailure("the site has errors:\n" + ("\n".join(warnings) or log.strip()))


def _for_readers(notebook: dict[str, Any], run: Run, repository: Repository) -> str:
    """A notebook whose own cell of parameters shows the values used, and that runs on Colab."""
    cells = []
    for cell in notebook["cells"]:
        tags = cell["metadata"].get("tags", ())
        if "parameters" in tags:
            source = "".join(cell["source"])
            for name in run.changed:
                source = _with_value(source, name, run.parameters[name])
            cell["source"] = source
        if "injected-parameters" not in tags:
            cells.append(cell)
    cells = with_install_cell(cells, repository)
    return json.dumps(notebook | {"cells": cells}, indent=1, ensure_ascii=False)


def _with_value(source: str, name: str, value: Any) -> str:
    """A cell of parameters in which `name` has another value, and keeps its type and comment."""
    lines = source.encode().splitlines()  # the syntax tree counts columns in bytes
    if node := assignments(source).get(name):
        last = node.end_lineno or node.lineno
        before, after = (
            lines[node.lineno - 1][: node.col_offset],
            lines[last - 1][node.end_col_offset :],
        )
        lines[node.lineno - 1 : last] = [before + repr(value).encode() + after]
    return b"\n".join(lines).decode()
