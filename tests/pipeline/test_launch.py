"""A notebook as a reader launches it: on a stand-in for Colab, and in JupyterLab."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import sysconfig
import time
import venv
from contextlib import ExitStack

import nbformat
import pytest
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect, sync_playwright

from scope._storage import SOURCE
from scope.pipeline._launch import with_install_cell
from scope.pipeline._repository import Repository

pytestmark = pytest.mark.slow


def test_on_colab_alone_a_notebook_installs_the_built_commit_and_nothing_else(project, tmp_path):
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(SOURCE / name, project.root)
    shutil.copytree(SOURCE / "snapshots", project.root / "snapshots")
    commit = project.commit()
    (project.root / "scope" / "notebook.py").write_text("raise SystemExit('a later commit')")
    project.git("commit", "--quiet", "--all", "-m", "Break it")
    project.git("clone", "--quiet", "--bare", ".", tmp_path / "remote")
    notebook = nbformat.read(project.path("slope"), as_version=4)
    cells = with_install_cell(notebook.cells, Repository((tmp_path / "remote").as_uri(), commit))
    assert "[book]" not in json.dumps(cells)

    # An environment with this one's libraries, without its copy of the package, and with no index.
    venv.create(tmp_path / "env", symlinks=True)
    (libraries,) = (tmp_path / "env").glob("lib/*/site-packages")
    (libraries / "shared.pth").write_text(sysconfig.get_path("purelib"))
    offline = {"PIP_NO_INDEX": "1", "PIP_NO_BUILD_ISOLATION": "0", "PYTHONPATH": ""}

    def launch(*first):
        notebook.cells = [*first, *map(nbformat.from_dict, cells)]
        nbformat.write(notebook, tmp_path / "in.ipynb")
        command = [tmp_path / "env/bin/python", "-m", "papermill", "in.ipynb", "out.ipynb"]
        return subprocess.run(
            command, cwd=tmp_path, env=os.environ | offline, capture_output=True, text=True
        )

    assert "No module named 'scope" in launch().stderr
    assert [path.name for path in libraries.iterdir()] == ["shared.pth"]
    done = launch(new_code_cell("import sys; sys.modules['google.colab'] = sys"))
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "_output" / "figures" / "slope.png").is_file()
    (installed,) = libraries.glob("*.dist-info")
    assert commit in (installed / "direct_url.json").read_text()


def test_a_notebook_runs_in_jupyterlab(chromium, tmp_path):
    shutil.copy(SOURCE / "notebooks" / "figure3.ipynb", tmp_path)
    token = secrets.token_hex()
    folders = ("JUPYTER_RUNTIME", "JUPYTER_CONFIG", "JUPYTERLAB_SETTINGS", "JUPYTERLAB_WORKSPACES")
    private = {f"{name}_DIR": str(tmp_path / "lab") for name in folders} | {"JUPYTER_TOKEN": token}
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--port=0"]
    command += ["--ip=127.0.0.1", "--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with ExitStack() as stack:
        server = stack.enter_context(
            subprocess.Popen(command, cwd=tmp_path, env=os.environ | private)
        )
        stack.callback(server.terminate)
        listing = tmp_path / "lab" / f"jpserver-{server.pid}.json"
        while not (listing.exists() and listing.read_text().endswith("}")):
            assert server.poll() is None
            time.sleep(0.1)
        address = json.loads(listing.read_text())["url"]

        browser = stack.enter_context(sync_playwright()).chromium.launch(executable_path=chromium)
        # So tall that JupyterLab, which draws only the cells in view, draws them all.
        page = browser.new_page(viewport={"width": 1280, "height": 12_000})
        page.route(lambda url: not url.startswith(address), lambda route: route.abort())
        page.set_default_timeout(60_000)
        page.goto(f"{address}lab/tree/figure3.ipynb?token={token}")
        page.get_by_text("| Idle").wait_for()
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
        page.locator(".jp-OutputArea .scope-claims").first.wait_for(state="attached")
        expect(page.locator(".jp-OutputArea img").first).to_be_visible()
        expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)
    assert (tmp_path / "_output" / "results" / "figure3.csv").is_file()
