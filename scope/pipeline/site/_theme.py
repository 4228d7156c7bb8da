"""Adjustments to the theme: the build's banner and buttons, and scripts that are not needed."""

from html import escape
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from scope.pipeline._launch import colab_address
from scope.pipeline._manifest import read_manifest
from scope.pipeline._repository import Repository, describe
from scope.pipeline.site._directives import results_folder


def configure(app: Sphinx, config: Any) -> None:
    """Set the theme's options, once the results' folder is known."""
    manifest = read_manifest(results_folder().parent) or {}
    config.html_theme_options.update(
        repository_options(describe()), announcement=banner(manifest.get("parameters", {}))
    )


def drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Jupyter Book adds Thebe's scripts twice, which is an error on every page. None uses them."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename} {script.attributes.get('body')}".lower()
    ]


def point_colab(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Colab opens the copy of a notebook that installs the package, and not the committed one."""
    for group in context.get("header_buttons", ()):
        for button in group.get("buttons", ()):
            if button.get("text") == "Colab":
                button["url"] = colab_address(app.config.html_theme_options["repository_url"], page)


def drop_contents(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    """A page of source code does without the book's contents, which cost most of its time."""
    if page.startswith(("_modules/", "_checks/")):
        context["sidebars"] = [name for name in context["sidebars"] if "sidebar-nav" not in name]


def drop_icon_script(html: Path) -> None:
    """The theme loads its icons twice: as a font, and as a script larger than a whole page."""
    for script in html.glob("_static/vendor/fontawesome/*/js/all.min.js"):
        script.write_text("")


def give_root_an_icon(html: Path) -> None:
    """The root only redirects, but a browser would ask the host for an icon that it lacks."""
    root = html / "index.html"
    redirect = root.read_text(encoding="utf-8")
    if redirect.startswith('<meta http-equiv="Refresh"'):
        root.write_text(f'<link rel="icon" href="data:,">\n{redirect}', encoding="utf-8")


def banner(changed: dict[str, Any]) -> str:
    """HTML that marks a book built with other parameters; empty for the paper's."""
    if not changed:
        return ""
    values = escape("; ".join(f"{name} = {value}" for name, value in changed.items()))
    return f'<span class="mathjax_ignore">Built with other parameters: {values}</span>'


def repository_options(repository: Repository) -> dict[str, Any]:
    """Source links pinned to the commit, and launch buttons; none unless both are known."""
    if not (repository.url and repository.commit):
        return {}
    launch = {"notebook_interface": "jupyterlab", "binderhub_url": "https://mybinder.org"}
    if repository.url.startswith("https://github.com/"):
        launch["colab_url"] = "https://colab.research.google.com"
    return {
        "repository_url": repository.url,
        "repository_branch": repository.commit,
        "use_repository_button": True,
        "use_source_button": True,
        "launch_buttons": launch,
    }
