"""Warnings are given when they help, and a blank settles what the data cannot."""

import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import signal

from scope import NoiseWarning, denoise
from scope.adaptive._warnings import Concern
from scope.wavelets import Signal

N = 1024
SAMPLES = np.arange(N)
SMOOTH = 10 * np.sin(9 * SAMPLES / N)


def concerns(y, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", NoiseWarning)
        denoise(y, **options)
    return [concern for each in caught for concern in each.message.concerns]


def red_noise(rng, n=N):
    return signal.lfilter([1], [1, -0.8], rng.standard_normal(n))


def mse(estimate, truth):
    return np.mean((estimate - truth) ** 2)


@pytest.mark.parametrize("name", ["Blocks", "Bumps", "HeaviSine"])
def test_data_without_noise_get_no_warning(name):
    assert concerns(Signal(name).sample(N)) == []


@pytest.mark.parametrize("period", [2.1, 2.5, 3, 4.3, 7])
def test_an_oscillation_is_not_taken_for_spikes_or_for_doubtful_counts(rng, period):
    tone = 100 * np.sin(2 * np.pi * SAMPLES / period)
    y = tone + rng.standard_normal(N)
    assert Concern.SPIKES not in concerns(y)
    assert concerns(rng.poisson(tone + 110), noise="poisson") == []
    assert mse(denoise(y, sigma=1.0, outliers="remove"), tone) < mse(y, tone)


@pytest.mark.parametrize("frequency", [1.3, 1.9, 2.5])
@pytest.mark.parametrize("decay", [6, 12, 40])
@pytest.mark.filterwarnings("ignore::scope.NoiseWarning")
def test_a_ringing_is_no_burst_of_noise(rng, frequency, decay):
    age = (SAMPLES - 50) % 150
    ringing = 500 * np.exp(-age / decay) * np.sin(frequency * age)
    y = ringing + rng.standard_normal(N)
    assert concerns(y, sigma=1.0) == []
    assert mse(denoise(y), ringing) < mse(y, ringing)
    assert mse(denoise(y, sigma="local"), ringing) < mse(y, ringing)


def test_short_counts_are_doubted_for_a_gain_but_not_for_a_wandering_mean(rng):
    def doubted(records):
        return sum(Concern.NOT_POISSON in concerns(y, noise="poisson") for y in records)

    walks = 10_000 + 300 * np.cumsum(rng.standard_normal((30, 120)), axis=1)
    assert doubted(rng.poisson(abs(walks))) <= 2
    assert doubted(10 * rng.poisson(30 + SMOOTH[::8], (30, N // 8))) >= 25


@pytest.mark.filterwarnings("ignore::scope.NoiseWarning")
def test_the_advice_on_spikes_lowers_the_error(rng):
    y = SMOOTH + rng.standard_normal(N) + 30 * (SAMPLES % 200 == 70)
    assert concerns(y) == [Concern.SPIKES]
    assert mse(denoise(y, outliers="remove"), SMOOTH) < 0.1 * mse(denoise(y), SMOOTH)


def test_sigma_by_level_warns_only_when_it_has_removed_signal(rng):
    resonance = 20 * signal.lfilter([1], [1, -1.3, 0.9], rng.standard_normal(N))
    walk = 3 * np.cumsum(rng.standard_normal(N))
    for rough in resonance, walk:
        assert concerns(rough + rng.standard_normal(N), sigma="level") == [Concern.SIGNAL_REMOVED]
    assert concerns(SMOOTH + red_noise(rng), sigma="level") == []


def test_a_short_last_axis_is_doubted_unless_it_was_named(rng):
    y = SMOOTH[:, None] + rng.standard_normal((N, 16))
    assert Concern.AXIS in concerns(y[:200]) and "axis=0" in Concern.AXIS.message
    assert Concern.AXIS not in concerns(y[:200], axis=-1) + concerns(y[:200].T)


@pytest.mark.filterwarnings("ignore::scope.NoiseWarning")
def test_a_blank_tells_a_rough_signal_from_correlated_noise(rng):
    rough, white = 5 * red_noise(rng), rng.standard_normal(N)
    assert mse(denoise(rough + white, blank=rng.standard_normal(N)), rough) < np.mean(white**2)
    y = SMOOTH + rough
    assert concerns(y) == [Concern.CORRELATED]
    assert mse(denoise(y, blank=5 * red_noise(rng)), SMOOTH) < 0.4 * mse(denoise(y), SMOOTH)


def test_a_blank_in_other_units_is_doubted(rng):
    assert concerns(SMOOTH + red_noise(rng), blank=10 * red_noise(rng)) == [Concern.BLANK_TOO_LOUD]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"blank": np.sin(SAMPLES[:20] ** 2)}, "blank.*20"),
        ({"blank": np.ones(N)}, "constant"),
        ({"blank": np.sin(SAMPLES**2), "sigma": 1.0}, "sigma"),
    ],
)
def test_a_blank_that_cannot_serve_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        denoise(SMOOTH, **options)


def test_an_error_about_a_data_frame_names_the_column():
    frame = pd.DataFrame({"left": SMOOTH, "right": np.where(SAMPLES == 5, np.inf, SMOOTH)})
    with pytest.raises(ValueError, match="right"):
        denoise(frame)
