"""Verdicts, groups and formats, and the pages made from them, on claims invented for the test."""

import json
from dataclasses import replace

import pandas as pd
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from scope.report import ledger_html
from scope.report.ledger import (
    Claim,
    Finding,
    Remark,
    Results,
    Run,
    all_claims,
    all_remarks,
    judge,
    row,
    summary,
)

TITLES = {"page": "A page"}


def claim(finding=None, **more):
    def check(results):
        return finding or Finding(results.table("page")["x"][0] == 1, "x is 1.")

    return Claim("id", "Section 1", "page", "x < 2 & more", "", "numerical", check, **more)


@pytest.fixture
def results(tmp_path):
    (tmp_path / "page.csv").write_text("x\n1\n")
    Results(tmp_path).record("page", Run({}))
    return Results(tmp_path)


@pytest.mark.parametrize(
    ("given", "status", "verdict"),
    [
        ({}, "verified", "holds"),
        ({"qualification": "If."}, "verified", "holds with a qualification"),
        ({"depends": "On."}, "verified", "depends on the set-up"),
        ({"differs": "No."}, "differs", "does not hold"),
        ({"differs": "No.", "qualification": "If."}, "differs", "holds with a qualification"),
        ({"differs": "No.", "finding": Finding(False, "")}, "failed", ""),
        ({"differs": "No.", "applies": lambda run: False}, "not applicable", ""),
    ],
)
def test_status_and_verdict(results, given, status, verdict):
    found = row(claim(**given), results)
    assert (found["status"], found["verdict"]) == (status, verdict)
    assert bool(found["note"]) == (verdict not in ("", "holds"))


@pytest.mark.parametrize("record", ["page", "another"])
def test_missing_data_is_excused_only_in_an_older_folder(tmp_path, record):
    path = tmp_path / f"{record}.json"
    path.write_text(json.dumps({"parameters": {}, "changed": []}))
    assert row(claim(needs_format=2), Results(tmp_path))["status"] == "not applicable"
    assert row(claim(), Results(tmp_path))["status"] == "failed"
    path.unlink()
    Results(tmp_path).record(record, Run({}))
    assert row(claim(needs_format=2), Results(tmp_path))["status"] == "failed"


def test_claims_are_judged_on_one_thread_whatever_the_machine_has(results, monkeypatch):
    def check(results):
        return Finding({pool["num_threads"] for pool in threadpool_info()} == {1}, "")

    counting = replace(claim(), check=check)
    monkeypatch.setattr("scope.report.ledger._judge.all_claims", lambda: [counting])
    with threadpool_limits(2):
        assert judge(results.folder)["status"].tolist() == ["verified"]


def test_groups_are_counted_apart(results):
    claims = [claim(), claim(differs="No."), claim(group="table cells"), claim(group="table cells")]
    assert summary(pd.DataFrame([row(each, results) for each in claims])) == [
        "The paper's statements: 1 verified, 1 differing (1 holds, 1 does not hold).",
        "The cells of the paper's Table 2: 2 verified (2 hold).",
    ]


@pytest.mark.parametrize("holds", [True, False])
def test_a_foot_is_folded_unless_a_claim_fails_and_counts_no_remark(results, monkeypatch, holds):
    remark = Remark("aside", "Section 2", "page", "So.", "An aside.")
    monkeypatch.setattr(ledger_html, "all_remarks", lambda: [remark])
    foot = ledger_html.foot_html(pd.DataFrame([row(claim(Finding(holds, "")), results)]), "page")
    assert ("<details open>" in foot) != holds
    assert ("1 holds" if holds else "1 failed") in foot
    assert "An aside." in foot


def test_every_correction_can_be_shown_and_no_remark_shares_an_id():
    for each in all_claims():
        if each.correction:
            # A statement of the paper that holds can only call for clearer wording.
            is_wording = each.group == "paper" and each.correction.minor
            assert each.note or each.correction.about or is_wording, each.id
    assert not {each.id for each in all_remarks()} & {each.id for each in all_claims()}


def test_a_row_that_does_not_hold_says_that_its_check_is_of_the_difference(results):
    for given in ({}, {"differs": "No."}):
        foot = ledger_html.foot_html(pd.DataFrame([row(claim(**given), results)]), "page")
        assert ("check of the difference" in foot) == bool(given)
