"""Tables as CSV, as HTML for the page and as LaTeX."""

import re
import zlib
from collections.abc import Mapping, Sequence
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

import pandas as pd

from scope._storage import write_text
from scope.report.latex import latex_text

# Words longer than this are sentences, which wrap.
_LONGEST_NAME = 24


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    """Save the table as `to_csv` gives it."""
    write_text(path, to_csv(frame))


def to_csv(frame: pd.DataFrame) -> str:
    """Ten significant digits, and the index only if it is named."""
    return frame.to_csv(index=any(frame.index.names), float_format="%.10g", lineterminator="\n")


def to_html(
    frame: pd.DataFrame, formats: Mapping[Any, str] | None = None, bold: pd.DataFrame | None = None
) -> str:
    """An escaped table that scrolls sideways where the page is too narrow for it."""
    styler = _styled(frame, bold).set_uuid(_fingerprint(frame))
    styler.format(_patterns(frame, formats), na_rep="", escape="html")
    for axis in ("index", "columns"):
        styler.format_index(_label, axis=axis, escape="html")
    styler.set_table_styles(
        [
            {"selector": f".col{i}", "props": _column_css(column)}
            for i, (_, column) in enumerate(frame.items())
        ]
    )
    if any(frame.index.names):
        html = _name_the_corner(styler.hide(axis="index", names=True).to_html(), frame.index.names)
    else:
        html = styler.to_html()
    return f'<div class="scope-table mathjax_ignore" tabindex="0">{html}</div>'


def to_latex(
    frame: pd.DataFrame, formats: Mapping[Any, str] | None = None, bold: pd.DataFrame | None = None
) -> str:
    """A ``tabular`` for the booktabs package, in which all text is escaped."""
    for axis in ("index", "columns"):
        names = [name and latex_text(name) for name in getattr(frame, axis).names]
        frame = frame.set_axis(getattr(frame, axis).set_names(names), axis=axis)
    styler, patterns = _styled(frame, bold), _patterns(frame, formats)
    styler.format({name: partial(_latex_entry, patterns.get(name)) for name in frame}, na_rep="")
    for axis in ("index", "columns"):
        styler.format_index(partial(_latex_entry, None), axis=axis)
    labels = "l" * frame.index.nlevels if any(frame.index.names) else ""
    return styler.to_latex(
        column_format=labels + "".join(_column_latex(each, frame) for _, each in frame.items()),
        hrules=True,
        convert_css=True,
        multirow_align="naive",
        multicol_align="c",
    )


def _patterns(frame: pd.DataFrame, formats: Mapping[Any, str] | None) -> dict[Any, str]:
    floats = {name: "{:.4g}" for name in frame if pd.api.types.is_float_dtype(frame[name])}
    return floats | dict(formats or {})


def _latex_entry(pattern: str | None, value: object) -> str:
    return latex_text(pattern.format(value) if pattern else _label(value))


def _styled(frame: pd.DataFrame, bold: pd.DataFrame | None) -> Any:
    styler = frame.style
    if not any(frame.index.names):
        styler.hide(axis="index")
    if bold is not None:
        styler.apply(lambda _: bold.map(lambda on: "font-weight: bold" if on else ""), axis=None)
    return styler


def _name_the_corner(html: str, names: Sequence[Any]) -> str:
    """Put the index's names beside the column names, where pandas gives them a row of their own."""
    head, end, body = html.partition("</thead>")
    upper, start, row = head.rpartition("<tr>")
    titles = iter(f'<th class="index_name">{escape(str(name or ""))}</th>' for name in names)
    row = re.sub(
        r'<th class="blank[^>]*>&nbsp;</th>', lambda _: next(titles), row, count=len(names)
    )
    return upper + start + row + end + body


def _column_css(column: pd.Series) -> str:
    """Words go left and figures right, and only sentences and figures in brackets wrap."""
    words = _longest_words(column)
    if words > _LONGEST_NAME:
        return "text-align: left; white-space: normal !important; min-width: 6em"
    if any(isinstance(value, str) and " (" in value for value in column) and not words:
        return "text-align: right; white-space: normal !important"
    return f"text-align: {'left' if words else 'right'}"


def _column_latex(column: pd.Series, frame: pd.DataFrame) -> str:
    words = _longest_words(column)
    if words > _LONGEST_NAME:
        return rf"p{{{0.85 / max(frame.shape[1], 2):.2f}\linewidth}}"
    return "l" if words else "r"


def _longest_words(column: pd.Series) -> int:
    words = [value for value in column if isinstance(value, str) and value[:1].isalpha()]
    return max(map(len, words), default=0)


def _label(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)


def _fingerprint(frame: pd.DataFrame) -> str:
    """Names a table's elements apart from its neighbours', the same way in every build."""
    return f"{zlib.crc32(frame.to_csv().encode()):08x}"
