"""Denoising the signals of a table, an array or a sound."""

import io
import warnings
from typing import Any

import numpy as np
import typer

from scope import files
from scope._checks import Array
from scope._storage import writing
from scope.adaptive import MIN_SAMPLES, Fit, fit
from scope.commands.denoise._request import MOST_LISTED, Request, relayed, tell
from scope.wavelets import orthogonal_wavelet

_MOST_PLOTTED = 16


def denoise(file: str, request: Request) -> None:
    """Write the file again, with each chosen signal's estimate and perhaps its band."""
    method = _checked(request)
    by_row = request.axis in (1, -1)
    every: dict[str, Any] = {"column": "*"} if "joint" in method or request.axis is not None else {}
    recording = files.read(file, axis=request.axis, **(every | request.reading))
    files.check_output(recording, request.out, bands=request.band, **request.writing)
    # A reader that has taken the file's rows for columns has left nothing to do for --axis 1.
    across = by_row and not recording.transposed
    if request.plot and len(recording.signals) > _MOST_PLOTTED and not across:
        raise ValueError(f"--plot draws at most {_MOST_PLOTTED} signals; choose with --column")
    tell("note", recording.notices)
    tell("warning", recording.warnings)
    if across:
        _check_rows(recording, request)
    else:
        _place(recording, request, method)
    if "blank" in method:
        method["blank"] = files.read_blanks(method["blank"], file, recording, request.reading)
    axis = 0 if across else None if request.axis is None else -1
    estimates: dict[str, Array] = {}
    outliers: dict[str, Array] = {}
    bands: dict[str, tuple[Array, Array]] = {}
    for group in _groups(recording, together=across or "joint" in method):
        result = _fit(recording, group, method, axis)
        estimates.update(zip(group, np.atleast_2d(result.estimate), strict=True))
        outliers.update(zip(group, np.atleast_2d(result.outliers), strict=True))
        if request.band:
            lower, upper = map(np.atleast_2d, result.interval(request.band))
            bands.update(zip(group, zip(lower, upper, strict=True), strict=True))
    # The plot is drawn first and written last, so that a failure of either output leaves neither.
    if request.plot:
        marks = {"bands": bands, "coverage": request.band, "outliers": outliers}
        plot = _draw(request.plot.suffix, recording, estimates, placed="x" in method, **marks)
    tell("note", files.write(recording, estimates, request.out, bands=bands, **request.writing))
    if request.plot:
        with writing(request.plot) as scratch:
            scratch.write_bytes(plot)


def _checked(request: Request) -> dict[str, Any]:
    """The keywords of `fit`, after the checks that need no file."""
    method = dict(request.method)
    if "wavelet" in method:
        method["wavelet"] = str(orthogonal_wavelet(method["wavelet"]).name)
    sized = "sigma" in method or method.get("noise", "").lower() == "poisson"
    if sized and "errors" in request.reading:
        raise ValueError("--errors gives the noise's size, so leave out --sigma and --noise")
    if request.band is not None and not 0 < request.band < 1:
        raise ValueError(f"--band must lie between 0 and 1, as 0.95 does, not {request.band:g}")
    if request.axis not in (None, 0, 1, -1):
        raise ValueError(
            f"--axis must be 0 if each column is a signal, or 1 if each row is, not {request.axis}"
        )
    return method


def _place(recording: files.Recording, request: Request, method: dict[str, Any]) -> None:
    """Give `method` the samples' positions, if they are uneven and it can use them."""
    if recording.x is None:
        return
    if method.keys() & {"wavelet", "rule"} and "x" not in request.reading:
        tell("note", ["one wavelet alone takes the samples as evenly spaced"])
        return
    method["x"] = recording.x
    placed = f"the samples are placed by {recording.time_name!r}"
    tell("note", [f"{placed}; --x none takes them as evenly spaced"])


def _check_rows(recording: files.Recording, request: Request) -> None:
    """Refuse what needs signals to be columns, and say which columns make up each row."""
    if request.plot or "blank" in request.method or "x" in request.reading:
        raise ValueError(
            "--plot, --blank and --x need a signal in each column; leave them out, or transpose "
            "the table"
        )
    names = list(recording.signals)
    if len(names) < MIN_SAMPLES:
        raise ValueError(
            f"with --axis 1 each row is a signal, which needs {MIN_SAMPLES} columns, "
            f"not {len(names)}"
        )
    first, last = names[0], names[-1]
    beside = f", and not {recording.time_name!r}" if recording.time_name else ""
    tell("note", [f"each row is a signal, in the columns from {first!r} to {last!r}{beside}"])


def _groups(recording: files.Recording, *, together: bool) -> list[list[str]]:
    """The signals of each fit. A few are reported singly, unless one could not be fitted alone."""
    names = list(recording.signals)
    is_short = (np.count_nonzero(~np.isnan(y)) < MIN_SAMPLES for y in recording.signals.values())
    is_batch = together or len(names) > MOST_LISTED or any(is_short)
    return [names] if is_batch else [[name] for name in names]


def _fit(
    recording: files.Recording, names: list[str], method: dict[str, Any], axis: int | None
) -> Fit:
    """Fit one signal, or several together, and print what was chosen.

    The columns are stacked as rows, so an `axis` of 0 runs across them. With None, the denoiser
    runs along them, and warns if the other way looks likelier.
    """

    def stacked(columns: dict[str, Array]) -> Array:
        return np.stack([columns[name] for name in names]) if names[1:] else columns[names[0]]

    options = dict(method)
    if recording.errors:
        options["sigma"] = stacked(recording.errors)
    if "blank" in method:
        options["blank"] = stacked(method["blank"])
    shown = names if len(names) <= MOST_LISTED else [names[0], names[-1]]
    label = (", " if shown is names else " to ").join(map(repr, shown))
    against = f" against {recording.time_name!r}" if recording.time_name and axis != 0 else ""
    with relayed(f"{recording.name}: column {label}", len(recording)):
        result = fit(stacked(recording.signals), axis=axis, nan_policy="omit", **options)
        typer.echo(f"{label}{against}: {result.summary()}", err=True)
    return result


def _draw(
    suffix: str, recording: files.Recording, estimates: dict[str, Array], **marks: Any
) -> bytes:
    """The plot, as the content of a file with this `suffix`."""
    import matplotlib as mpl

    from scope.report.figures import style
    from scope.report.figures.recording import denoised

    with mpl.rc_context(style.RC), warnings.catch_warnings():
        # A name in a script that the font lacks is drawn as boxes, which says as much.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        times = recording.times, recording.time_name
        figure = denoised(recording.signals, estimates, *times, **marks)
        content = io.BytesIO()
        figure.savefig(content, format=suffix[1:].lower())
    return content.getvalue()
