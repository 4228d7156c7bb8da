"""Step three: the ways in which the data contradict the model that was chosen."""

from collections.abc import Sequence

import numpy as np
from scipy.ndimage import median_filter

from scope._checks import Array
from scope.adaptive._noise._choose import Model, NoiseEstimate, Sigma, is_stated
from scope.adaptive._noise._correlated import looks_like_signal
from scope.adaptive._noise._measure import AGREEMENT, Measurements, exceeds
from scope.adaptive._noise._model import level_variances
from scope.adaptive._noise._scale import FEWEST
from scope.adaptive._noise._spikes import has_spikes
from scope.adaptive._warnings import Concern

# A given σ may be this many times too large without doing real harm.
_GENEROUS = 1.2
# A blank is compared at the finest level only if its σ there is within this factor of the whole.
_MEASURABLE = 10
# Noise of this fraction of the data's standard deviation does not show in a plot.
_SLIGHT = 0.02
# Counts are doubted if their variance and their mean differ by more than this factor.
_DISPERSION = 2.0
# That is judged in blocks which are long enough to expect this many counts.
_COUNTS_IN_BLOCK = 30
# The trend of the differences is their median over this many samples.
_TREND = 15
# Small counts dip to 0 for a single sample at least this many times.
_DIPS = 3


def check(parts: Sequence[Measurements], sigma: Sigma, noise: NoiseEstimate) -> tuple[Concern, ...]:
    """The concerns about the `noise` that was chosen for a caller's `sigma`."""
    if noise.model is Model.QUANTISED:
        return ()
    data, found = max(parts, key=lambda part: part.finest), []
    if noise.model is not Model.ERROR_BARS and data.quantisation and data.quantisation.held:
        return (Concern.HELD,)
    if noise.model is Model.WHITE:
        found += _against_white(data, sigma)
    if noise.model is Model.CORRELATED:
        found += _against_correlated(data, sigma, noise)
    explained = not noise.sigma or Concern.VARYING in found
    if not explained and any(has_spikes(part.y, noise.sigmas) for part in parts):
        found.append(Concern.SPIKES)
    # Data that look free of noise need no warning, unless much was taken from them all the same.
    if found and (is_stated(sigma) or noise.sigma < _SLIGHT * np.nanstd(data.y)):
        return () if data.noise_free else tuple(found)
    return tuple(found)


def _against_white(data: Measurements, sigma: Sigma) -> list[Concern]:
    """What speaks against white noise of one size."""
    if sigma is not None and data.varies:
        return [Concern.VARYING]
    if isinstance(sigma, float):
        return [Concern.SIGMA_TOO_LARGE] if _too_large(sigma, data) else []
    return [] if data.looks_white else [Concern.CORRELATED]


def _against_correlated(data: Measurements, sigma: Sigma, noise: NoiseEstimate) -> list[Concern]:
    """What speaks against a spectrum, whether it came from a blank or from the data."""
    if sigma == "level":
        return [Concern.SIGNAL_REMOVED] if looks_like_signal(data.y, noise.noise) else []
    finest = noise.sigma * np.sqrt(level_variances(noise.noise, "db4", 1)[0])
    # Where filtered noise is all but absent, its measure depends on each frame's leakage.
    measurable = finest > noise.sigma / _MEASURABLE
    return [Concern.BLANK_TOO_LOUD] if measurable and _too_large(finest / AGREEMENT, data) else []


def _too_large(sigma: float, data: Measurements) -> bool:
    return not data.quantisation and exceeds(sigma, _GENEROUS * data.finest, data.n)


def check_counts(y: Array, intensity: Array) -> tuple[Concern, ...]:
    """The concerns about counts, whose estimate is `intensity`.

    Only noise can make counts scatter too little. A fast or rough signal makes them scatter too
    much, so then the excess must also be there in the quietest frame, and be white.
    """
    dispersion = _dispersion(y, intensity)
    if 1 / _DISPERSION <= dispersion <= _DISPERSION:
        return ()
    data = Measurements(y)
    if dispersion > _DISPERSION:
        loud = data.white_sigma**2 > _DISPERSION * np.nanmedian(intensity)
        if not (loud and data.looks_white and _steps_reverse(y, dispersion)):
            return ()
    return () if data.noise_free else (Concern.NOT_POISSON,)


def _steps_reverse(y: Array, dispersion: float) -> bool:
    """Whether each step tends to undo the last, which tells noise from a walk on a short record.

    Successive differences have correlation −½ in white noise, and −1/(3D − 1) in Poisson counts
    that owe their `dispersion` D to a random walk of the mean. The nearer of the two is chosen.
    The trend is taken out and ranks are used, so that neither slopes nor jumps count.
    """
    from scipy.stats import spearmanr

    steps = np.diff(y[~np.isnan(y)])
    steps -= median_filter(steps, _TREND, mode="mirror")
    white, walk = -1 / 2, -1 / (3 * dispersion - 1)
    return bool(spearmanr(steps[1:], steps[:-1]).statistic < (white + walk) / 2)


def looks_like_counts(y: Array, sigma: float) -> bool:
    """Whether the data are whole numbers that often dip to 0, with noise `sigma` to match."""
    if np.nanmin(y) != 0 or np.nanmax(y) <= 1 or np.any(y % 1 > 0):
        return False
    dips = (y[1:-1] == 0) & (y[:-2] > 0) & (y[2:] > 0)
    ratio = sigma / np.sqrt(np.nanmean(y))
    return bool(dips.sum() >= _DIPS and 1 / AGREEMENT < ratio < np.sqrt(_DISPERSION))


def _dispersion(y: Array, intensity: Array) -> float:
    """The variance of the finest details over the `intensity`; 1 if there are too few to tell.

    It is a median over blocks, which bright and steep stretches cannot upset.
    """
    # The second difference of white noise has 1 + 4 + 1 times its variance.
    squares, expected = np.diff(y, 2) ** 2 / 6, intensity[1:-1]
    seen, typical = ~np.isnan(squares), float(np.median(intensity))
    length = max(FEWEST, _COUNTS_IN_BLOCK / typical) if typical else np.inf
    if seen.sum() < 3 * length:
        return 1.0
    starts = np.arange(0, seen.sum() - length + 1, length).astype(np.intp)
    observed, due = (np.add.reduceat(values[seen], starts) for values in (squares, expected))
    return float(np.median(observed[due > 0] / due[due > 0]))
