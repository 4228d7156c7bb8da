"""Each claim must fail on a wrong value in each table that it reads, and on a missing file.

The claims are collected from the package and the results from the last build, so a new claim is
covered as soon as it exists.
"""

import os
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from scope._storage import SOURCE
from scope.report.ledger import Results, all_claims, row

pytestmark = pytest.mark.slow

RESULTS = Path(os.environ.get("SCOPE_RESULTS", SOURCE / "_build" / "results"))


class Spoilt(Results):
    """The build's results with one table replaced. It notes which tables are read."""

    def __init__(self, name="", replacement=None):
        super().__init__(RESULTS)
        self.name, self.replacement, self.read = name, replacement, {}

    def table(self, name):
        if name == self.name and self.replacement is None:
            raise FileNotFoundError(2, "No such file", f"{name}.csv")
        self.read[name] = self.replacement if name == self.name else saved(name)
        return self.read[name].copy()


@cache
def saved(name):
    return Results(RESULTS).table(name)


def wrong_columns(column):
    """Plausible wrong values: never a gap, which would fail any check for the wrong reason."""
    if column.dtype.kind == "b":
        return [~column]
    shuffled = column.iloc[np.random.default_rng(0).permutation(len(column))].to_numpy()
    if column.dtype.kind not in "if":
        return ["42", shuffled]
    return [column * 3 + 1, column / 30, shuffled, column.mean(), -column]


def wrong_tables(table):
    """One column spoilt at a time, the measured ones first; then only one label's rows of it."""
    measured = list(table.select_dtypes("float"))
    for name in [*measured, *table.columns.difference(measured)]:
        for values in wrong_columns(table[name]):
            yield table.assign(**{name: values})
    for key in table.columns.difference(measured):
        for label in table[key].unique()[:20]:
            for factor in (3, 1 / 3):
                scaled = table[measured].mul(np.where(table[key] == label, factor, 1), axis=0)
                yield table.assign(**scaled)


def refuted(claim, name, table):
    """The check said no, or rejected the file by name. A mere crash does not count."""
    with np.errstate(all="ignore"):
        try:
            return not claim.check(Spoilt(name, table)).holds
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
            return f"{name}.csv" in str(error)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("claim", all_claims(), ids=lambda claim: claim.id)
def test_a_claim_fails_when_its_results_are_spoilt(claim):
    if not (RESULTS / f"{claim.notebook}.json").is_file():
        pytest.skip("this needs a build; run make book first")
    intact = Spoilt()
    status = row(claim, intact)["status"]
    if status == "not applicable":
        pytest.skip("the build's parameters are not the paper's")
    assert status != "failed"
    assert intact.read, "the check reads no result"
    for name, table in intact.read.items():
        assert row(claim, Spoilt(name))["status"] == "failed", f"it passes without {name}.csv"
        noticed = any(refuted(claim, name, wrong) for wrong in wrong_tables(table))
        assert noticed, f"no wrong value in {name}.csv makes it fail"
