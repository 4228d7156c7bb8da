"""Stretches that hold no noise, in data that are noisy elsewhere.

A gap that was filled with a straight line is one. Padding and saturation are others. They would
drive any robust estimate of σ towards 0, so they count as gaps.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import binary_opening

from scope._checks import Array
from scope.adaptive._noise._scale import FEWEST

# Values are taken to have at least this precision, as a fraction of their range: six digits.
_PRECISION = 1e-5
# But that may explain at most this fraction of the typical second difference.
_NEGLIGIBLE = 0.01
# Rounding moves the second differences of a line by at most one step, and a little more in floats.
_ROUNDING = 1.5
# If noise alone puts this fraction of the samples on a line, the data are coarsely quantised.
_COARSE = 0.25
# The chance that noise alone makes a line somewhere that is long enough to count.
_FALSE_ALARM = 0.01
# Noise is bent for this many samples on end, which the corners of a clean signal are not.
_NOISY_RUN = 8
# The quantisation step and the typical second difference are taken from about this many samples.
_SUBSAMPLE = 10_000


def straight_stretches(y: Array) -> NDArray[np.bool_]:
    """The samples that lie on a line with their neighbours, for longer than noise would allow."""
    none, bends = np.zeros(y.size, bool), np.abs(np.diff(y, 2))
    every = slice(None, None, 1 + y.size // _SUBSAMPLE)
    bent = bends[every] > np.finfo(float).eps * _SUBSAMPLE * np.abs(y[1:-1][every])
    values, sizes = np.unique(y[1:-1][every][bent]), bends[every][bent]
    if values.size < 2:
        return none
    precision = min(_PRECISION * np.ptp(values), _NEGLIGIBLE * float(np.median(sizes)))
    tolerance = max(_ROUNDING * np.diff(values).min(), precision)
    straight = bends <= tolerance
    if not straight.any() or sizes.max() <= tolerance:
        return none

    # Near 0, the density of a Gaussian's size is 0.54 over its median.
    chance = 0.54 * tolerance / np.median(sizes[sizes > tolerance])
    if chance > _COARSE:
        return none
    run = int(np.ceil(np.log(_FALSE_ALARM / y.size) / np.log(chance)))
    straight = np.pad(binary_opening(straight, np.ones(run)), 1, "edge")
    if not straight.any():
        return none
    noisy = binary_opening(~straight & ~np.isnan(y), np.ones(_NOISY_RUN))
    return straight if noisy.sum() >= FEWEST else none
