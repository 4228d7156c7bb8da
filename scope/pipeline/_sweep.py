"""A sweep's specification, and the run that fills its folder with whatever that lacks.

Only the process that started the sweep writes there.
"""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from math import prod
from pathlib import Path
from typing import Any

import pandas as pd
from joblib import cpu_count

from scope._checks import choice, integer
from scope._storage import write_text
from scope.pipeline import _engines
from scope.pipeline._catalogue import suggest
from scope.pipeline._folder import locked
from scope.pipeline._parameters import check, many, read_mapping
from scope.pipeline._sweep_folder import (
    COLUMNS,
    LATEX,
    PAIRED,
    TABLE,
    cell_path,
    outdated_note,
    read_cell,
    read_table,
    replace_own,
    store_spec,
    stored_spec,
)
from scope.report import sweep_tables
from scope.report.tables import to_csv, write_csv
from scope.shrinkage import minimax
from scope.study import as_protocol, protocol_name, tunings
from scope.study.methods import METHODS
from scope.study.noises import GAUSSIAN, as_noise
from scope.study.own import OwnFile
from scope.study.sweep import SweepCell, cells, chosen_tunings
from scope.study.sweep_differences import differences, reference_rows
from scope.wavelets import SIGNALS, Signal

__all__ = ["TABLE", "Sweep", "outdated_note", "read_spec", "read_table"]

_MOST_CELLS = 100_000
_DEFAULTS: dict[str, Any] = {
    "signals": list(SIGNALS),
    "snrs": [5],
    "sizes": [1024],
    "generators": ["normal"],
    "methods": ["oracle"],
    "protocols": ["code"],
    "noises": [GAUSSIAN.name],
    "reference": None,
    "replications": 100,
    "seed": 0,
    "wavelet": None,
    "grid": 100,
}


def read_spec(path: Path, own: OwnFile | None = None) -> dict[str, Any]:
    """The checked specification in a YAML file, with defaults for what it leaves out.

    The methods and rules in the reader's `own` file join those listed under ``methods``, unless
    the list picks among them.
    """
    if own:
        own.install()
    extra = [*own.contents.methods, *own.contents.rules] if own else []
    given = read_mapping(path)
    for name in given.keys() - _DEFAULTS.keys():
        advice = suggest("sizes" if name == "n" else name, list(_DEFAULTS))
        raise ValueError(f"unknown entry {name!r} in {path}; {advice}")
    checks = dict.fromkeys(_DEFAULTS, check) | {
        "methods": many(partial(_method, extra)),
        "noises": many(lambda name, value: as_noise(value).name),
    }
    spec = {name: checks[name](name, value) for name, value in (_DEFAULTS | given).items()}
    if not set(extra) & set(spec["methods"]):
        spec["methods"] += extra
    size = prod(len(value) for value in spec.values() if isinstance(value, list))
    integer("the product of the sweep's lists", size, most=_MOST_CELLS)
    return spec


def _method(extra: list[str], name: str, value: Any) -> str:
    try:
        return value if value in extra else choice("method", value, [*extra, *METHODS])
    except ValueError as error:
        raise ValueError(f"{error}; or define it in a file given to --with") from None


class Sweep:
    """The cells of a checked `spec`, given its `signals` as loaded.

    Attributes
    ----------
    warnings
        What was left out, and why. `run` may add to them.
    """

    def __init__(
        self, spec: Mapping[str, Any], signals: Sequence[Signal], own: OwnFile | None = None
    ) -> None:
        shared = {key: spec[key] for key in ("replications", "wavelet", "grid")}
        protocols = []
        for n in spec["sizes"]:
            for given in spec["protocols"]:
                # The size and the shared settings are not what tells one protocol from another.
                name = as_protocol(given).name
                protocols.append(as_protocol(given, n=n, name=name, **shared))
        if len({(protocol.name, protocol.n) for protocol in protocols}) < len(protocols):
            raise ValueError("two protocols have the same name and n; give each a 'name'")
        for signal in signals:
            protocols[0].truth(signal, 1)  # refuses a constant signal
        if "minimax" in spec["methods"]:
            for generator in spec["generators"]:
                minimax(protocols[0].n, generator, k=1)  # refuses too heavy a tail
        self.cells = cells(spec, signals, protocols, own)
        rules = own.contents.rules if own else {}
        listed = {name: family for name, family in rules.items() if name in spec["methods"]}
        self.warnings = tunings.refusals(listed, chosen_tunings(spec))
        self._spec, self._signals = dict(spec), signals
        self._own = own if any(cell.own for cell in self.cells) else None
        # The reference decides no cell, so it may change between runs.
        self._reference = self._spec.pop("reference")
        labels = pd.DataFrame(cell.labels() for cell in self.cells)
        if labels.duplicated().any():
            name = labels["method"][labels.duplicated()].iloc[0]
            raise ValueError(f"a method and a tuned rule are both called {name!r}; rename one")
        if self._reference:
            reference_rows(labels, self._reference)  # refuses an unknown one

    def run(
        self,
        out: Path,
        jobs: int | None = None,
        scheduler: str | None = None,
        step: Callable[[bool], None] = lambda resumed: None,
        update: bool = False,
    ) -> pd.DataFrame:
        """Finish whatever `out` lacks and return the table; `step` is called once for each cell.

        With `update`, the cells of a method that has changed since they were run are run again. If
        the spec names a reference, so are the cells that kept too little for a paired interval.
        """
        self._check_folder(out)
        with locked(out):
            self._check_folder(out)
            store_spec(out, self._identity())
            missing = []
            for cell in self.cells:
                path = cell_path(out, cell.labels())
                if (saved := read_cell(path)) is None:
                    missing.append(cell)
                elif update and self._needs_update(cell, saved):
                    write_text(out / "superseded" / path.name, json.dumps(saved))
                    missing.append(cell)
                else:
                    step(True)
            if missing:
                # Otherwise one worker may end on a slow cell while the others wait.
                missing.sort(key=SweepCell.cost, reverse=True)
                if scheduler:
                    rows = _engines.on_cluster(missing, scheduler)
                else:
                    rows = _engines.locally(missing, jobs or cpu_count())
                with closing(rows):
                    for row in rows:
                        write_text(cell_path(out, row), json.dumps(row))
                        step(False)
            return self._write_tables(out)

    def _needs_update(self, cell: SweepCell, saved: Mapping[str, Any]) -> bool:
        return cell.outdated(saved["version"]) or bool(self._reference and "errors" not in saved)

    def _write_tables(self, out: Path) -> pd.DataFrame:
        rows, paths = [], []
        for cell in self.cells:
            paths.append(cell_path(out, cell.labels()))
            row = read_cell(paths[-1]) or {}
            row["outdated"] = cell.outdated(row["version"])
            rows.append([row[name] for name in COLUMNS])
        table = pd.DataFrame(rows, columns=COLUMNS)
        paired = differences(
            table.assign(path=paths),
            lambda row: (read_cell(row["path"]) or {}).get("errors"),
            self._reference,
        )
        if self._reference and not paired["paired"].all():
            self.warnings.append(
                f"{(~paired['paired']).sum()} of the intervals in {PAIRED} are not paired, because "
                "an earlier release ran their cells. To pair them, add --update."
            )
        for name, text in ((PAIRED, to_csv(paired)), (LATEX, sweep_tables.latex(table))):
            if not replace_own(out / name, text):
                self.warnings.append(f"{out / name} is not from this sweep, so it was left alone")
        write_csv(table, out / TABLE)
        return table

    def _identity(self) -> dict[str, Any]:
        """All that decides the cells. A signal's file may move, but its samples may not change."""
        identity = self._spec | {"signals": list(map(_fingerprint, self._signals))}
        return identity | ({"with": list(self._own.record().values())} if self._own else {})

    def _check_folder(self, out: Path) -> None:
        """Refuse a folder that holds something else, allowing for how earlier releases wrote."""
        if (stored := stored_spec(out)) is None:
            return
        stored["protocols"] = list(map(protocol_name, stored.get("protocols", [])))
        if "noises" not in stored:
            stored["noises"] = [GAUSSIAN.name]
            # Those releases recorded only the modules that the reader's file imported at its top.
            if self._own and stored.get("with") == list(self._own.record_at_import().values()):
                stored["with"] = self._identity()["with"]
        self._keep_former_names(stored.get("signals"))
        identity = self._identity()
        if differing := [key for key in identity | stored if stored.get(key) != identity.get(key)]:
            other = ", ".join("code in --with" if key == "with" else key for key in differing)
            raise ValueError(f"{out} holds a different sweep (other {other}); choose another --out")

    def _keep_former_names(self, fingerprints: object) -> None:
        """Go on with the names that an earlier release gave to files, under which its cells are."""
        former = {
            signal.name: Signal(signal.former_name, signal.samples)
            for signal in self._signals
            if signal.former_name
        }
        signals = [former.get(signal.name, signal) for signal in self._signals]
        if former and list(map(_fingerprint, signals)) == fingerprints:
            self._signals = signals
            self.cells = [
                replace(cell, signal=former.get(cell.signal.name, cell.signal))
                for cell in self.cells
            ]


def _fingerprint(signal: Signal) -> str:
    if signal.samples is None:
        return signal.name
    return f"{signal.name} (sha256 {hashlib.sha256(signal.samples.tobytes()).hexdigest()})"
