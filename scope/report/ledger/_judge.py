"""Judging the claims on a folder of results."""

import importlib
import pkgutil
from collections.abc import Collection
from pathlib import Path
from typing import Any

import pandas as pd
from threadpoolctl import threadpool_limits

from scope.report.ledger._claim import Claim, Finding, Remark, Results

STATUSES = ("verified", "differs", "failed", "not applicable")

_TEXTS = ("notebook", "kind", "statement", "criterion")
COLUMNS = ("id", "source", "status", *_TEXTS, "evidence", "note", "verdict", "group", "brief")


def all_claims() -> list[Claim]:
    """The ``CLAIMS`` of every chapter."""
    return _collect("CLAIMS")


def all_remarks() -> list[Remark]:
    """The ``REMARKS`` of every chapter."""
    return _collect("REMARKS")


def judge(folder: Path, notebooks: Collection[str] | None = None) -> pd.DataFrame:
    """The ledger for a ``results`` folder, over all notebooks or the ones named."""
    results = Results(folder)
    claims = [claim for claim in all_claims() if notebooks is None or claim.notebook in notebooks]
    # As in the notebooks: threads would change the order of sums, and on a busy machine they spend
    # most of their time waiting for each other.
    with threadpool_limits(1):
        return pd.DataFrame([row(claim, results) for claim in claims], columns=list(COLUMNS))


def row(claim: Claim, results: Results) -> dict[str, str]:
    """One claim's row of the ledger."""
    status, finding = _outcome(claim, results)
    verdict = claim.verdict if status in ("verified", "differs") else ""
    return {name: getattr(claim, name) for name in ("id", "source", "group", *_TEXTS)} | {
        "status": status,
        "evidence": finding.evidence,
        "brief": finding.brief,
        "note": claim.note if verdict else "",
        "verdict": verdict,
    }


def _outcome(claim: Claim, results: Results) -> tuple[str, Finding]:
    try:
        if claim.needs_format > 1 and results.format(claim.notebook) < claim.needs_format:
            reason = "These results are from an earlier release, which did not save what it needs."
            return "not applicable", Finding(False, reason)
        run = results.run(claim.notebook)
        if not claim.applies(run):
            reason = f"Run with other parameters: {', '.join(run.changed)}."
            return "not applicable", Finding(False, reason)
        finding = claim.check(results)
    except FileNotFoundError as error:
        finding = Finding(False, f"The result file {Path(error.filename).name} is missing.")
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        cause = f"{type(error).__name__}: {error}"
        finding = Finding(False, f"The result is incomplete or damaged ({cause}).")
    if not finding.holds:
        return "failed", finding
    return "differs" if claim.differs else "verified", finding


def _collect(name: str) -> list[Any]:
    """In the order of the notebooks' names, and within a notebook as they are written."""
    chapters = importlib.import_module("scope.report.claims")  # by name: they import this package
    found = pkgutil.iter_modules(chapters.__path__, f"{chapters.__name__}.")
    modules = [importlib.import_module(module.name) for module in found]
    entries = [entry for module in modules for entry in getattr(module, name, ())]
    return sorted(entries, key=lambda entry: entry.notebook)
