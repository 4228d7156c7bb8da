"""Suspected spikes that are the start of something: a ringing, a jump or a corner.

Fox (1972) distinguishes two kinds of outlier. An additive outlier spoils one sample, and is what we
call a spike. An innovation changes all that follows, and is signal.
``benchmarks/denoise_conditions.py`` tunes the constants that are marked as fitted.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import ndimage

from scope._checks import Array

# Autoregressions of these orders can continue one, two and three damped sines.
_ORDERS = (2, 4, 6)
# Fitted: each is estimated from enough samples to leave its residuals so many degrees of freedom.
_FREEDOM = 8
# Fitted: one accounts for a suspect if its error is below this fraction of the suspect's height.
_PREDICTED = 0.4
# Fitted: a turn or a spike is comparable to a suspect if it has this fraction of its height.
_COMPARABLE = 0.5


def innovations(y: Array, cleaned: Array) -> NDArray[np.bool_]:
    """Of the samples at which `cleaned` differs from `y`, those that are signal after all."""
    heights, signal = np.abs(y - cleaned), np.zeros(y.size, bool)
    at = np.flatnonzero(heights)
    for order in _ORDERS:
        forward = _prediction_error(y, at, order)
        backward = _prediction_error(y[::-1], y.size - 1 - at, order)
        signal[at] |= np.minimum(forward, backward) < _PREDICTED * heights[at]

    cleaned, heights = np.where(signal, y, cleaned), np.where(signal, 0, heights)
    for way in np.s_[:], np.s_[::-1]:
        signal[way][: _before_a_turn(cleaned[way], heights[way])] = True
    return signal


def _prediction_error(y: Array, at: NDArray[np.intp], order: int) -> Array:
    """√(e² + s² + v) for these samples, each predicted from those just before it.

    e is the error, s² the variance of the residuals, and v the prediction's jackknife variance.
    So a lucky hit gets no credit if it rests on one sample, such as another spike. The result is
    infinite where too few samples come before.
    """
    # The first samples serve only as lags, and the fit has a slope for each lag and an intercept.
    span = order + (order + 1) + _FREEDOM
    errors, possible = np.full(at.size, np.inf), at >= span
    windows = y[at[possible, None] + np.arange(-span, 1)]
    # Each row holds a sample after its lags. The last row is predicted from a fit to the others.
    rows = sliding_window_view(windows, order + 1, axis=1)
    rows = rows - rows[:, :-1].mean(1, keepdims=True)
    lags, samples = rows[..., :-1], rows[..., -1:]
    hat = lags @ np.linalg.pinv(lags[:, :-1])
    residuals = (samples - hat @ samples[:, :-1])[..., 0]

    variance = np.sum(residuals[:, :-1] ** 2, axis=1) / _FREEDOM
    leverages = np.diagonal(hat, axis1=1, axis2=2) + 1 / hat.shape[2]
    left_out = residuals[:, :-1] / np.maximum(1 - leverages, np.finfo(float).eps)
    jackknife = np.sum((hat[:, -1] * left_out) ** 2, axis=1)
    errors[possible] = np.sqrt(residuals[:, -1] ** 2 + variance + jackknife)
    return errors


def _before_a_turn(cleaned: Array, heights: Array) -> int:
    """How many suspects at the start of the record are signal, cut off by a jump or a corner.

    Nothing beyond an end can tell that from a spike, so whichever is commoner in the rest wins.
    """
    leading = int(np.argmin(heights > 0))
    if not leading:
        return 0
    comparable = _COMPARABLE * heights[:leading].max()
    _, turns = ndimage.label(np.abs(np.diff(cleaned[leading:], 2)) > comparable)
    spikes = np.count_nonzero(heights[leading:] > comparable)
    return leading if turns > spikes else 0
