"""The Sphinx extension that ``_config.yml`` loads: it ties the pages to a build's results."""

import os
import re
import shutil
from functools import cache
from pathlib import Path
from typing import Any

from docutils import nodes
from PIL import Image
from sphinx.application import Sphinx

from scope._storage import inventory
from scope.pipeline._folder import files_in, write_inventory
from scope.pipeline._verify import failures, verify_folder
from scope.pipeline.site import _definitions, _downloads, _enrich, _explorer, _ledger, _theme
from scope.pipeline.site._directives import Computed, results_folder
from scope.pipeline.site._passages import saved_ledger


def setup(app: Sphinx) -> dict[str, Any]:
    """Register the directive and the hooks."""
    foreign: set[str] = set()
    earlier_targets: set[tuple[str, ...]] = set()
    verify_once = cache(verify_folder)

    def start(app: Sphinx, config: Any) -> None:
        html = Path(app.outdir)
        foreign.update(files_in(html) - inventory(html))
        # Under a plain `jupyter-book build` the notebooks run now, and save their results here.
        os.environ.setdefault("SCOPE_OUT", str(html.parent / ".scope-direct"))

    def judge(app: Sphinx, page: str, source: list[str]) -> None:
        # `scope build` has written the ledger already. Otherwise it follows the last notebook.
        if app.config.nb_execution_mode != "off" and not page.startswith("notebooks/"):
            verify_once(results_folder().parent)

    def to_read_again(app: Sphinx, env: Any, *changes: Any) -> list[str]:
        earlier_targets.update(_link_targets(env))
        # Sphinx cannot tell whether a notebook would come out the same if it ran again.
        return [] if app.config.nb_execution_mode == "off" else list(env.found_docs)

    def to_write_again(app: Sphinx, env: Any) -> list[str]:
        # Any page may link to a heading that has gone, and every page's sidebar shows the titles.
        return [] if earlier_targets <= _link_targets(env) else sorted(env.found_docs)

    def finish(app: Sphinx, error: Exception | None) -> None:
        html = Path(app.outdir)
        try:
            if error is None and app.builder.format == "html":
                _add_results(app)
                _definitions.write_texts(html)
                _downloads.make_portable(app)
                _theme.drop_icon_script(html)
                _theme.give_root_an_icon(html)
        finally:
            write_inventory(html, files_in(html) - foreign)

    app.add_directive("scope", Computed)
    app.connect("config-inited", start, priority=100)
    app.connect("config-inited", _theme.configure, priority=200)
    app.connect("env-get-outdated", to_read_again)
    app.connect("env-before-read-docs", _notebooks_first)
    app.connect("source-read", judge)
    app.connect("autodoc-process-docstring", _escape_bars)
    app.connect("doctree-read", _describe_images, priority=900)
    app.connect("doctree-read", _enrich.box_quotes)
    app.connect("env-updated", _enrich.name_anchors, priority=800)
    app.connect("env-updated", to_write_again, priority=900)
    app.connect("html-page-context", _ledger.link_rows)
    app.connect("html-collect-pages", _ledger.code_pages)
    app.connect("html-page-context", _theme.drop_contents, priority=100)
    app.connect("html-page-context", _theme.drop_thebe, priority=900)
    app.connect("html-page-context", _theme.point_colab, priority=900)
    app.connect("build-finished", finish, priority=900)
    return {"parallel_read_safe": False}


def _link_targets(env: Any) -> set[tuple[str, ...]]:
    """Each page's title, and the anchors on it that a link may name."""
    titles: set[tuple[str, ...]] = {(page, title.astext()) for page, title in env.titles.items()}
    return titles | {
        (page, slug, anchor)
        for page, metadata in env.metadata.items()
        for slug, (_, anchor, _) in metadata.get("myst_slugs", {}).items()
    }


def _notebooks_first(app: Sphinx, env: Any, names: list[str]) -> None:
    """The other pages quote the notebooks' results."""
    names.sort(key=lambda name: not name.startswith("notebooks/"))


def _escape_bars(app: Sphinx, *arguments: Any) -> None:
    """In a docstring's prose |x| is an absolute value, and not a substitution."""
    lines = arguments[-1]
    lines[:] = [re.sub(r"(>>>.*|`+[^`]*`+)|\|", lambda m: m[1] or r"\|", line) for line in lines]


def _describe_images(app: Sphinx, doctree: nodes.document) -> None:
    """MyST-NB drops an output's alt text, so `Page.figure` stores it in the PNG as well."""
    for node in doctree.findall(nodes.image):
        if "alt" not in node and node["uri"].endswith(".png"):
            with Image.open(Path(app.srcdir) / node["uri"]) as image:
                node["alt"] = image.info.get("Description", "")


def _add_results(app: Sphinx) -> None:
    html, out = Path(app.outdir), results_folder().parent
    if failed := failures(saved_ledger(results_folder())):
        raise RuntimeError("\n".join(["verification failed", *failed]))
    hidden = shutil.ignore_patterns(".*")
    for part in ("figures", "results", "paper"):
        if (out / part).is_dir():
            shutil.copytree(out / part, html / part, dirs_exist_ok=True, ignore=hidden)
    assets = html / "_static" / "explorer"
    # `scope build` starts from an empty folder whenever the package has changed.
    kept = app.config.nb_execution_mode == "off" and (assets / "study.js").is_file()
    if "book/explorer" in app.env.found_docs and not kept:
        _explorer.write_assets(assets)
