"""At uneven positions, close pairs of samples tell a fast signal from noise."""

import numpy as np
import pytest

from scope import denoise
from scope.adaptive._noise import Pairs

pytestmark = pytest.mark.filterwarnings("ignore::scope.NoiseWarning")

FAST = {
    "hyperbolic chirp": lambda x: np.sin(25 / (1.05 - x)),
    "cubic chirp": lambda x: np.sin(600 * x**3),
    "burst": lambda x: np.sin(900 * x) * np.exp(-(((x - 0.5) / 0.1) ** 2)),
}


def error(y, x, truth, **options):
    return np.mean(np.abs(denoise(y, x=x, **options) - truth) ** 2)


@pytest.mark.parametrize("size", [10, 70])
@pytest.mark.parametrize("shape", FAST)
def test_a_signal_too_fast_for_its_samples_is_not_taken_for_noise(rng, shape, size):
    for x in rng.random((3, 1000)):
        truth = size * FAST[shape](x)
        assert error(truth + rng.standard_normal(x.size), x, truth) < 0.8


def test_nor_is_a_complex_one_with_gaps(rng):
    x = rng.random(1000)
    truth = 50 * np.exp(25j / (1.05 - x))
    y = truth + rng.standard_normal((x.size, 2)) @ [1, 1j]
    y[::17] = np.nan
    assert np.nanmean(np.abs(denoise(y, x=x, nan_policy="omit") - truth) ** 2) < 1


def test_noise_that_does_vary_is_still_followed(rng):
    for x in rng.random((3, 1000)):
        truth = 10 * np.sin(9 * x)
        y = truth + np.where(x > 0.7, 5, 0.5) * rng.standard_normal(x.size)
        assert error(y, x, truth) < error(y, x, truth, sigma="constant") / 4


@pytest.mark.parametrize("shift", [0, 1e-9])
def test_rows_entered_twice_do_not_pass_for_an_absence_of_noise(rng, shift):
    x = rng.random(600)
    truth = 300 * np.sin(9 * x)
    y, rows = truth + rng.standard_normal(x.size), np.r_[:600, :30]
    assert error(y[rows], x[rows] + shift * rng.random(rows.size), truth[rows]) < 0.05


def test_the_bound_is_close_to_sigma_and_seldom_below_it(rng):
    x = np.sort(rng.random(400))
    noises = 3 * rng.standard_normal((200, x.size))
    bounds = np.array([Pairs.of(y[None], x).sigma_bound(y) for y in noises])
    assert np.mean(bounds < 3) < 0.08
    assert np.median(bounds) < 1.15 * 3
