"""If what the caller says about the noise is true, the estimate is not worse than the data.

Each case draws a signal, a length, a size, a noise and several options at random.
"""

import warnings

import numpy as np
import pytest
from scipy import ndimage, signal

from scope import NoiseWarning, deconvolve, denoise, denoise_image, fit

pytestmark = pytest.mark.filterwarnings("ignore::scope.NoiseWarning")

#: The most that the error may be, as a multiple of the data's.
LIMIT = 1.1
#: A short case is drawn again until it has about this many samples, so that chance averages out.
SAMPLES = 600

FAMILIES = {
    "constant": lambda t, rng: np.ones(t.size),
    "cubic": lambda t, rng: np.polyval(rng.standard_normal(4), 2 * t - 1),
    "decay": lambda t, rng: np.exp(-t * rng.uniform(5, 80)),
    "needle": lambda t, rng: np.exp(-(((t - rng.choice(t)) * t.size / rng.uniform(0.3, 2)) ** 2)),
    "impulses": lambda t, rng: rng.exponential(size=t.size) * (rng.random(t.size) < 0.05),
    "telegraph": lambda t, rng: np.cumsum(rng.random(t.size) < 0.1) % 2.0,
    "sawtooth": lambda t, rng: (t * t.size / rng.uniform(3, 20)) % 1,
    "tone": lambda t, rng: np.cos(np.pi * t * t.size * rng.uniform(0.3, 1)),
    "sweep": lambda t, rng: np.sin(np.pi / 2 * t.size * t**2),
    "ringing": lambda t, rng: np.sin(t * t.size * rng.uniform(1, 3)) * np.exp(-10 * (t % 0.4)),
    "walk": lambda t, rng: np.cumsum(rng.standard_normal(t.size)) / np.sqrt(t.size),
    "white": lambda t, rng: rng.standard_normal(t.size),
}


def random_signal(rng, t):
    return FAMILIES[rng.choice(list(FAMILIES))](t, rng)


def random_size(rng):
    return 10 ** rng.uniform(-0.5, 4)


def normal(rng, like):
    e = rng.standard_normal((2, *like.shape))
    return e[0] + 1j * e[1] if np.iscomplexobj(like) else e[0]


def white(rng, truth):
    return lambda: truth + normal(rng, truth), {"sigma": 1.0}


def scattered_error_bars(rng, truth):
    bars = rng.lognormal(0, 1, truth.shape)
    return lambda: truth + bars * normal(rng, truth), {"sigma": bars}


def error_bars_that_follow_the_signal(rng, truth):
    bars = np.hypot(1, 0.05 * abs(truth))
    return lambda: truth + bars * normal(rng, truth), {"sigma": bars}


def coloured_with_a_blank(rng, truth):
    denominator = [1, -rng.uniform(-0.5, 0.8)]
    blank = signal.lfilter([1], denominator, normal(rng, np.zeros(2000, truth.dtype)))
    return lambda: truth + signal.lfilter([1], denominator, normal(rng, truth)), {"blank": blank}


def counts(rng, truth):
    return lambda: rng.poisson(truth).astype(float), {"noise": "poisson"}


NOISES = [white, scattered_error_bars, error_bars_that_follow_the_signal, coloured_with_a_blank]


def random_call(rng, noise):
    """A truth, a function that draws its data, and options that are true of them."""
    n, options = int(16 * 2 ** rng.uniform(0, 5.5)), {}
    t = np.arange(n) / n
    if rng.random() < 0.25 and noise is not coloured_with_a_blank:
        options["x"] = t = rng.random(n)
    elif rng.random() < 0.25:
        options["wavelet"] = str(rng.choice(["haar", "db2", "sym8"]))
    if rng.random() < 0.2 and "x" not in options:
        options["boundary"] = "periodic"
    truth = random_signal(rng, t)
    if noise is counts:
        truth = truth - truth.min() + 0.1
    elif rng.random() < 0.2 and "wavelet" not in options:
        truth = truth + 1j * random_signal(rng, t)
    if rng.random() < 0.4 and noise is white and not options.keys() & {"x", "wavelet"}:
        truth = np.outer(rng.standard_normal(3), truth.real)
        options["joint"] = True
    truth = random_size(rng) * truth
    if noise is not counts:
        truth += rng.choice([0, 1e6])
    draw, stated = noise(rng, truth)
    gaps = (rng.random(n) < 0.1) & (rng.random() < 0.3) & (n > 24)
    return truth, lambda: np.where(gaps, np.nan, draw()), options | stated | {"nan_policy": "omit"}


def draws(draw):
    first = draw()
    return [first, *(draw() for _ in range(min(SAMPLES // first.size, 10)))]


def error(estimates, truth):
    return np.nanmean(abs(np.array(estimates) - truth) ** 2)


@pytest.mark.parametrize("noise", [*NOISES, counts])
@pytest.mark.parametrize("seed", range(12))
def test_a_truthful_call_is_not_worse_than_the_data(noise, seed):
    truth, draw, options = random_call(
        np.random.default_rng([seed, *noise.__name__.encode()]), noise
    )
    data = draws(draw)
    estimates = [denoise(y, **options) for y in data]
    assert np.array_equal(np.isfinite(estimates), np.isfinite(data))
    assert error(estimates, truth) < LIMIT * error(data, truth)


@pytest.mark.slow
@pytest.mark.parametrize("noise", [*NOISES, counts])
def test_a_truthful_calls_band_holds_the_truth_on_average(noise):
    """Not in every case: a rough signal that is fainter than the noise cannot be seen at all."""
    covered = []
    for seed in range(8):
        rng = np.random.default_rng([*noise.__name__.encode(), seed])
        truth, draw, options = random_call(rng, noise)
        y = draw()
        lower, upper = (edge.real[~np.isnan(y)] for edge in fit(y, **options).interval())
        assert np.isfinite([lower, upper]).all() and (lower <= upper).all()
        seen = truth.real[~np.isnan(y)]
        covered.append(np.mean((lower <= seen) & (seen <= upper)))
    assert np.mean(covered) > 0.85


@pytest.mark.parametrize("family", ["decay", "sweep", "white"])
def test_a_few_noisy_samples_at_uneven_x_are_not_sacrificed_to_the_precise_ones(family):
    for seed in range(4):
        rng = np.random.default_rng(seed)
        x = rng.random(30)
        truth = 2000 * FAMILIES[family](x, rng)
        draw, options = error_bars_that_follow_the_signal(rng, truth)
        data = draws(draw)
        estimates = [denoise(y, x=x, **options) for y in data]
        assert error(estimates, truth) < LIMIT * error(data, truth)


#: Signals that turn sharply at random, and have no spikes.
ROUGH = {
    "walk": lambda e, rng: np.cumsum(e) / np.sqrt(e.size),
    "white": lambda e, rng: e,
    "resonance": lambda e, rng: signal.lfilter(
        [0.2], [1, -1.8 * np.cos(rng.uniform(1, 2)), 0.81], e
    ),
    "burst": lambda e, rng: e * (abs(np.arange(e.size) - rng.integers(e.size)) < 50),
}


@pytest.mark.parametrize("noise", [white, scattered_error_bars, coloured_with_a_blank])
@pytest.mark.parametrize("size", [30, 1e4])
@pytest.mark.parametrize("family", ROUGH)
def test_removing_outliers_leaves_the_turns_of_a_rough_signal(rng, family, size, noise):
    for n in 60, 200, 400:
        truth = size * ROUGH[family](rng.standard_normal(n), rng)
        draw, options = noise(rng, truth)
        y = draw()
        assert error(denoise(y, outliers="remove", **options), truth) < LIMIT * error(y, truth)


def test_where_the_estimate_is_the_data_its_band_is_about_their_error_bars(rng):
    truth, bars = 1e4 * rng.standard_normal(600), rng.lognormal(0, 1, 600)
    lower, upper = fit(truth + bars * rng.standard_normal(600), sigma=bars).interval(0.95)
    assert np.mean((lower <= truth) & (truth <= upper)) > 0.9
    assert np.median((upper - lower) / (2 * 1.96 * bars)) == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize("seed", range(40))
def test_finite_data_give_a_finite_estimate_whatever_is_said_of_the_noise(seed):
    rng = np.random.default_rng(seed)
    _, draw, options = random_call(rng, NOISES[seed % len(NOISES)])
    y = draw() * 10.0 ** rng.choice([-100, 0, 0, 100])
    y = np.round(y) if rng.random() < 0.3 else y
    options = {name: options[name] for name in options.keys() - {"sigma", "blank", "joint"}}
    options["sigma"] = None if "x" in options else [None, "level"][rng.integers(2)]
    options["outliers"] = rng.choice(["keep", "remove"])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", NoiseWarning)
        assert np.array_equal(np.isfinite(denoise(y, **options)), np.isfinite(y))


@pytest.mark.parametrize("seed", range(20))
def test_deconvolving_a_known_blur_is_not_worse_than_the_data(seed):
    rng = np.random.default_rng(seed)
    n, width = int(32 * 2 ** rng.uniform(0, 4)), rng.choice([1, 3, 5, 9])
    kernel = [np.ones(width), np.hanning(width + 2), np.exp(-np.arange(width))][rng.integers(3)]
    kernel /= kernel.sum()
    truth = random_size(rng) * random_signal(rng, np.arange(n) / n)
    data = draws(lambda: ndimage.convolve1d(truth, kernel) + rng.standard_normal(n))
    estimates = [deconvolve(y, kernel, sigma=1.0) for y in data]
    assert np.isfinite(estimates).all()
    assert error(estimates, truth) < LIMIT * error(data, truth)


@pytest.mark.parametrize("noise", [white, counts])
@pytest.mark.parametrize("seed", range(8))
def test_a_truthful_call_on_a_picture_is_not_worse_than_the_data(noise, seed):
    rng = np.random.default_rng([seed, *noise.__name__.encode()])
    rows, columns = (random_signal(rng, np.arange(n) / n) for n in rng.integers(16, 60, 2))
    truth = [np.multiply, np.add][rng.integers(2)].outer(rows, columns)
    colour = {"channel_axis": -1} if rng.random() < 0.3 else {}
    truth = truth[..., None] * rng.random(3) if colour else truth
    truth = random_size(rng) * (truth - truth.min() + 0.1)
    draw, options = noise(rng, truth)
    data = draws(draw)
    estimates = [denoise_image(y, **options, **colour) for y in data]
    assert np.isfinite(estimates).all()
    assert error(estimates, truth) < LIMIT * error(data, truth)
