"""The blend's parts: frames, formulas, segments and ends."""

from dataclasses import replace

import numpy as np
import pytest
from joblib import cpu_count
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from threadpoolctl import threadpool_limits

from scope import Rule, denoise
from scope.adaptive import DEFAULT, Noise, blend, watching
from scope.adaptive._blend import _formulas as formulas
from scope.adaptive._blend._polynomials import local_polynomial
from scope.adaptive._blend._roughness import roughness
from scope.adaptive._blend._segments import cuts
from scope.adaptive._blend._threads import thread_count
from scope.adaptive._noise import FREQUENCIES
from scope.adaptive.records import (
    Cosines,
    Cycles,
    FrameSettings,
    Settings,
    ShortTimeFourier,
    Stage,
    Wavelets,
)
from scope.wavelets import Signal

FRAMES = [Wavelets("db2"), ShortTimeFourier(32), Cosines(0), Cycles(0)]
each_frame = pytest.mark.parametrize("frame", FRAMES, ids=lambda frame: frame.name)


@pytest.mark.parametrize("frame", FRAMES[1:], ids=lambda frame: frame.name)
def test_the_fourier_frames_are_tight(rng, frame):
    signal = rng.standard_normal((2, 256))
    signal -= signal.mean(1, keepdims=True)
    assert_allclose(frame.synthesise(frame.analyse(signal), (256,)), signal, atol=1e-12)


@each_frame
def test_gains_at_the_samples_are_the_smoothers_diagonal(rng, frame):
    coefficients = frame.analyse(np.eye(256))
    gains = rng.random(coefficients.shape[1:])
    diagonal = np.diag(frame.synthesise(gains * coefficients, (256,)))
    spread = frame.at_samples(gains, (256,))
    assert spread.mean() == pytest.approx(diagonal.mean(), rel=0.01)


@each_frame
def test_a_coefficients_variance_is_that_of_simulated_noise(rng, frame):
    spectrum = (1 + 0.6 * np.cos(FREQUENCIES)) ** 2
    noise = Noise(spectrum / spectrum.mean(), 1 + 0.8 * np.sin(np.pi * np.arange(1024) / 512))
    power = noise.power(2 * np.pi * np.fft.rfftfreq(1024))
    draws = np.fft.irfft(np.fft.rfft(rng.standard_normal((300, 1024))) * power**0.5)
    simulated = np.mean(np.abs(frame.analyse(draws * noise.variances**0.5)) ** 2, axis=0)
    ratios = simulated / frame.variances(noise, (1024,))
    assert np.sqrt(np.mean(np.log(ratios) ** 2)) < 0.11


def test_the_closed_form_generator_is_students_t():
    generator, u, law = formulas.StudentTwo(), np.array([0, 1e-3, 0.7, 3, 1e4]), stats.t(2)
    assert_allclose(generator.cdf(u), 2 * law.cdf(u) - 1, atol=1e-15)
    assert_allclose(generator.tail(u), 2 * law.sf(u))
    assert_allclose(generator.density(u), 2 * law.pdf(u))
    assert_allclose(generator.inverse(generator.cdf(u)), u)


@pytest.mark.parametrize(
    ("generator", "k"), [(formulas.StudentTwo(), 2), (formulas.StudentTwo(), 5), ("laplace", 3)]
)
def test_the_gain_is_that_of_the_rule_that_is_reported(rng, generator, k):
    data, frame = np.cumsum(rng.standard_normal((1, 512)), 1), Wavelets("db2")
    stage = Stage((FrameSettings(frame, 2.5, growth=0.9),))
    settings = Settings(Rule.from_half_point(generator, 1, k), (stage,), block=0)
    outcome = blend(data, Noise(), settings, periodic=True, diagnose=True)
    rules = [level.rule for level in outcome.diagnostics.levels]
    removed = [d - rule(d) for d, rule in zip(frame.analyse(data)[0], rules, strict=True)]
    assert {(rule.generator, rule.k) for rule in rules} == {(settings.rule.generator, k)}
    assert_allclose(
        outcome.estimate, data - frame.synthesise(np.array([removed]), (512,)), atol=1e-9
    )


def test_another_rule_changes_the_default_estimate(y):
    other = replace(DEFAULT, rule=Rule.from_half_point("normal", 1, 8))
    assert np.std(blend(y[None], Noise(), other).estimate - blend(y[None], Noise()).estimate) > 0.01


def test_weights_follow_the_scores():
    weights = formulas.weights(np.array([[0.0, 1e9], [np.log(3), 0]]))
    assert_allclose(weights, [[0.75, 0], [0.25, 1]], atol=1e-15)


def test_roughness_ignores_jumps_and_tones(rng):
    noise, i = rng.standard_normal(2048), np.arange(2048)
    sparse = [0, 5 * Signal("Blocks").sample(2048), 9 * np.sin(i / 2)]
    assert all(abs(roughness((f + noise)[None], Noise())) < 0.12 for f in sparse)
    assert roughness((np.cumsum(rng.standard_normal(2048)) + noise)[None], Noise()) > 0.5


@pytest.mark.parametrize("shape", [(100,), (15360,), (15361,), (50_001,), (20, 40_000)])
@pytest.mark.parametrize("periodic", [False, True])
def test_the_segments_share_out_every_sample(shape, periodic):
    values, total = np.arange(np.prod(shape)).reshape(shape), np.zeros(shape)
    for cut in cuts(shape, 16384, 256, periodic):
        assert_array_equal(values[cut.reads][cut.keeps], values[cut.writes])
        total[cut.writes] += cut.taper
    assert_allclose(total, 1)


def test_threads_change_nothing_and_progress_is_told(rng):
    data, told = np.sin(np.arange(40_000) / 99) + rng.standard_normal(40_000), []
    with threadpool_limits(1), watching(lambda *counts: told.append(counts)):
        alone = denoise(data)
    with threadpool_limits(2):
        assert thread_count() == min(2, cpu_count())
        assert_array_equal(denoise(data), alone)
    assert told == [(1, 3), (2, 3), (3, 3)]


def test_a_long_signal_takes_long_segments_and_is_as_accurate(rng):
    truth = 5 * np.sin(np.arange(20_000) / 50)
    data, errors, told = truth + rng.standard_normal((1, truth.size)), [], []
    for long_segment in (0, 4096, 8192):
        settings = replace(DEFAULT, segment=2048, long_segment=long_segment)
        with watching(lambda done, total: told.extend([total] * (done == total))):
            errors.append(np.mean((blend(data, Noise(), settings).estimate - truth) ** 2))
    short, long, too_few = told
    assert long < short / 2 and too_few == short
    assert errors[1] < 1.02 * errors[0]


@pytest.mark.parametrize("shape", [lambda t: t, lambda t: t**2, lambda t: np.sin(6 * t)])
def test_the_ends_keep_their_slope(rng, shape):
    truth = 100 * shape(np.linspace(0, 1, 500))
    velocity = np.diff(denoise(truth + 0.5 * rng.standard_normal((6, 500))))[:, -1]
    assert velocity.mean() == pytest.approx(truth[-1] - truth[-2], rel=0.1)


def test_a_local_polynomial_keeps_a_polynomial_and_knows_its_leverage(rng):
    x = np.sort(np.r_[rng.random(60), np.full(30, 0.5), 0.7 + 1e-12 * rng.random(10)])
    assert_allclose(local_polynomial(x**3 - x, x, 24)[0], x**3 - x, atol=1e-9)
    fitted, leverage = local_polynomial(np.eye(100), x, 24, 1 + x)
    assert_allclose(leverage, np.diag(fitted), atol=1e-9)
