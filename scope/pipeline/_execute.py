"""Running notebooks through papermill, side by side, each in a kernel of its own."""

import json
import re
import time
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from scope.pipeline._catalogue import notebook_path
from scope.pipeline._failure import BuildFailure
from scope.pipeline._kernel import Kernels
from scope.pipeline._task import Task

# Started first, so that no core waits for them at the end.
_SLOWEST = ("low_snr", "extensions", "ranking", "noise", "minimax", "figure_si", "channels")

# Run after a notebook's last cell. What a child process imported cannot be known, so it is null.
_LIST_MODULES = """
import json, multiprocessing, os, sys
if os.times().children_user or multiprocessing.active_children():
    print("null")
else:
    print(json.dumps([m.__file__ for n, m in sys.modules.copy().items() if n.startswith("scope.")]))
"""


@dataclass(frozen=True)
class Execution:
    """A notebook that ran to its end.

    Attributes
    ----------
    folder
        Where it saved ``figures/`` and ``results/``, and where it is itself, in ``notebooks/``.
    modules
        The files of this package that it imported, or None if it may have used any.
    """

    name: str
    folder: Path
    seconds: float
    modules: list[str] | None


def execute(tasks: Sequence[Task], folder: Path, jobs: int) -> Generator[Execution, None, None]:
    """Run each notebook with its parameters into ``folder/NAME``, and yield it when it ends.

    The first failure stops the others.
    """
    if not tasks:
        return
    order = [task for name in _SLOWEST for task in tasks if task.name == name]
    order += [task for task in tasks if task.name not in _SLOWEST]
    kernels = Kernels(len(order))
    with ThreadPoolExecutor(jobs) as pool:
        try:
            runs = [pool.submit(_run, task, folder / task.name, kernels) for task in order]
            for run in as_completed(runs):
                yield run.result()
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
            kernels.stop()


def _run(task: Task, folder: Path, kernels: Kernels) -> Execution:
    import nbformat
    import papermill

    name, start = task.name, time.monotonic()
    target = folder / "notebooks" / f"{name}.ipynb"
    target.parent.mkdir(parents=True)
    notebook = nbformat.read(notebook_path(task.notebook), as_version=4)
    # A copy may have been run before. The task holds the values that it was given then.
    notebook.cells = [cell for cell in notebook.cells if not _is_injected(cell)]
    notebook.cells.append(nbformat.v4.new_code_cell(_LIST_MODULES))
    with kernels.start(task, folder) as manager:
        try:
            notebook = papermill.execute_notebook(
                notebook,
                # papermill reads braces in a path as a template.
                str(target).replace("{", "{{").replace("}", "}}"),
                parameters=dict(task.parameters),
                kernel_name="python3",
                language="python",
                progress_bar=False,
                start_timeout=600,  # a busy machine can be slow, and a dead kernel is seen at once
                request_save_on_cell_execute=False,
                km=manager,
            )
        except (papermill.PapermillExecutionError, RuntimeError) as error:  # or the kernel died
            raise BuildFailure(f"notebook {name} failed:\n{_reason(error)}") from None
    listing = notebook.cells.pop().outputs
    if not listing:
        raise BuildFailure(f"notebook {name} failed:\nit ended before its last cell")
    # Timings and this machine's paths have no place in a published notebook.
    notebook.metadata.pop("papermill", None)
    for cell in notebook.cells:
        cell.metadata.pop("papermill", None)
        cell.metadata.pop("execution", None)
        if _is_injected(cell):
            cell.id = "injected-parameters"  # papermill's own is random
    nbformat.write(notebook, target)
    modules = json.loads("".join(part.text for part in listing if part.get("name") == "stdout"))
    return Execution(name, folder, round(time.monotonic() - start, 1), modules)


def _is_injected(cell: Any) -> bool:
    return "injected-parameters" in cell.metadata.get("tags", ())


def _reason(error: Exception) -> str:
    """A cell's traceback; for a reader's method or option, just the message on what to mend."""
    if getattr(error, "ename", "") in ("MethodError", "OptionError"):
        return str(getattr(error, "evalue", error))
    return without_colours(str(error)).strip()


def without_colours(text: str) -> str:
    """`text` less the codes that colour it in a terminal."""
    return re.sub(r"\x1b\[[0-9;]*m", "", text)
