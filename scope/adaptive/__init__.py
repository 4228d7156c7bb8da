"""Denoising without an oracle: the paper's rule tuned from the data, and the default denoiser.

The default is not the paper's rule. For each signal (``_signal.py``) it does this:

1. Estimate the noise: one σ, a σ for each sample, or a spectrum (``_noise``).
2. In each of several wavelet and Fourier frames (``_frames``), multiply every coefficient by the
   gain S²/(S² + h²), where S is the size of the signal nearby in units of that coefficient's own
   noise. This is the SCOPE rule of Student's t with two degrees of freedom and k = 2.
3. Average the frames' estimates with weights exp(−β·Cₚ), where Cₚ is Mallows' (1973) statistic
   summed over a window: exponentially weighted aggregation (Leung and Barron, 2006).
4. Repeat with S taken from that pilot estimate (Ghael, Sayeed and Baraniuk, 1997), and return what
   is left of the signal in the residual: twicing (Tukey, 1977). Steps 2 to 4 are ``_blend``.
5. Check the noise against the data and the residual, and warn if they leave it in doubt.
"""

from scope.adaptive._blend import DEFAULT, Settings, Stage, blend, local_weights, watching
from scope.adaptive._blur import Blur
from scope.adaptive._deconvolve import deconvolve
from scope.adaptive._denoise import denoise, fit
from scope.adaptive._image import PICTURES, denoise_image, image_sigma
from scope.adaptive._noise import Noise, white_sigma
from scope.adaptive._plot import draw_estimate
from scope.adaptive._result import Fit
from scope.adaptive._samples import MIN_SAMPLES
from scope.adaptive._single import Smoothing, fixed_scale, null_risk_target, shrink_levels, sure
from scope.adaptive._warnings import Concern, NoiseWarning, OptionError

__all__ = [
    "DEFAULT",
    "MIN_SAMPLES",
    "PICTURES",
    "Blur",
    "Concern",
    "Fit",
    "Noise",
    "NoiseWarning",
    "OptionError",
    "Settings",
    "Smoothing",
    "Stage",
    "blend",
    "deconvolve",
    "denoise",
    "denoise_image",
    "draw_estimate",
    "fit",
    "fixed_scale",
    "image_sigma",
    "local_weights",
    "null_risk_target",
    "shrink_levels",
    "sure",
    "watching",
    "white_sigma",
]
