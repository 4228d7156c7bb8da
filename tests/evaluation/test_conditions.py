"""The random conditions under which the denoiser's constants are fitted."""

import numpy as np
import pytest

from scope.evaluation import conditions


def test_the_error_bars_are_true_and_of_every_kind():
    trials = list(conditions.development_trials(conditions.with_error_bars, 60, 0))
    scores = np.concatenate([(trial.data - trial.truth) / trial.sigmas for trial in trials])
    assert scores.std() == pytest.approx(1, abs=0.03)
    assert {trial.condition for trial in trials} == {"scattered", "proportional", "a few large"}
    assert {trial.x is None for trial in trials} == {True, False}


def test_few_outliers_are_none_or_up_to_five_large_spikes():
    trials = conditions.development_trials(conditions.with_few_outliers, 63, 0)
    counts = {"none": set(), "a few": set()}
    for trial in trials:
        counts[trial.condition].add(np.count_nonzero(abs(trial.data - trial.truth) > 6))
    assert counts == {"none": {0}, "a few": {1, 2, 3, 4, 5}}
    assert {"waveform", "struck"} < {trial.signal for trial in trials}
