"""The registry: every method that a study can run by name, on a batch of noisy signals.

An entry here reaches the sweeps and nothing else. The book's comparisons name their own methods,
in `scope.study.comparison` and `scope.study.ranking`.
"""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np

from scope import baselines
from scope._checks import Array, choice
from scope.adaptive import NoiseWarning, denoise, shrink_levels
from scope.baselines import default_levels, most_levels
from scope.shrinkage import FAMILIES, Family, GeneratorLike, minimax
from scope.study._montecarlo import Estimator
from scope.study._oracle import calibrate
from scope.study._protocol import ProtocolLike, SignalLike, as_protocol
from scope.wavelets import Transform, noise_level

__all__ = [
    "BASELINES",
    "METHODS",
    "OTHER_BASELINES",
    "RESERVED",
    "SURE_TUNED",
    "TUNED_RULES",
    "estimator",
    "shared_sigma",
    "sure_tuned",
    "uses_generator",
]

#: The paper's eight competitors, as functions of `scope.baselines`, and their labels.
BASELINES = {
    "bams": "BAMS",
    "decompsh": "Decompsh",
    "block_median": "Block median",
    "block_mean": "Block mean",
    "hybrid_block_median": "Hybrid block median",
    "block_js": "BlockJS",
    "visu_shrink": "VisuShrink",
    "gcv": "GCV",
}
#: The competitors that the paper leaves out.
OTHER_BASELINES = {
    "ebayes_mean": "EbayesThresh, mean",
    "ebayes_median": "EbayesThresh, median",
    "sure_shrink": "SureShrink",
    "neigh_coeff": "NeighCoeff",
}
BLOCK_BAYES = ("block_median", "block_mean", "hybrid_block_median")
#: SCOPE tuned from the data in one orthonormal transform, and its labels.
SURE_TUNED = {
    "sure": "SURE SCOPE",
    "sure_level": "SURE SCOPE by level",
    "sure_neighbours": "SURE SCOPE + neighbours",
    "sure_smooth": "Smoothed SURE SCOPE",
    "sure_smooth_neighbours": "Smoothed SURE SCOPE + neighbours",
    "fixed_sure_alone": "Calibrated SCOPE",
    "fixed_sure": "Calibrated SCOPE + neighbours",
}
_FAMILY_LABELS = {"garrote": "garrote", "firm": "firm", "scad": "SCAD", "sigshrink": "SigShrink"}
#: Other rules with SCOPE's tunings: the name of each one's family, and that of its tuning.
TUNED_RULES = {
    f"{family}_{tuning}": (family, tuning)
    for tuning in ("sure", "sure_smooth")
    for family in _FAMILY_LABELS
}
#: Every method's name and label.
METHODS = {
    "oracle": "Oracle SCOPE",
    **BASELINES,
    **OTHER_BASELINES,
    **SURE_TUNED,
    **{
        name: SURE_TUNED[tuning].replace("SCOPE", _FAMILY_LABELS[family])
        for name, (family, tuning) in TUNED_RULES.items()
    },
    "minimax": "Minimax SCOPE",
    "denoise": "scope.denoise",
}
_FIRST = ("oracle", *BASELINES, "sure", "sure_level", "sure_neighbours", "minimax", "denoise")
#: The names and labels that a reader's own method may not take. Any other is theirs if they use
#: it, so that a new method here cannot break their file.
RESERVED = {*_FIRST, *(METHODS[name] for name in _FIRST)}

# The rule and the radius that `shrink_levels` is given.
_TUNINGS: dict[str, tuple[str, int | str]] = {
    "sure": ("sure", 0),
    "sure_level": ("sure-level", 0),
    "sure_neighbours": ("sure-level", "sure"),
    "sure_smooth": ("sure-smooth", 0),
    "sure_smooth_neighbours": ("sure-smooth", "sure"),
    "fixed_sure_alone": ("fixed-sure", 0),
    "fixed_sure": ("fixed-sure", "sure"),
}


def uses_generator(method: str) -> bool:
    """Whether the method's estimate depends on the generator that `estimator` is given."""
    return choice("method", method, METHODS) in ("oracle", "minimax", *SURE_TUNED)


def estimator(
    method: str,
    signal: SignalLike,
    snr: float,
    generator: GeneratorLike | Family = "normal",
    protocol: ProtocolLike = "published",
) -> Estimator:
    """A function from noisy copies of `signal`, one to a row, to their estimates.

    Parameters
    ----------
    method
        ``oracle`` is the rule of `calibrate`, applied as the protocol says. ``denoise`` is
        `blended`. The others take the protocol's filter for this signal, work in
        `toolbox_transform` and estimate σ.
    signal, snr, generator, protocol
        As for `calibrate`. Only the oracle sees the clean signal. A `Family` in place of the
        generator is tuned as SCOPE would be.

    Examples
    --------
    >>> from scope.study import simulate
    >>> methods = {name: estimator(name, "Blocks", snr=5) for name in ("oracle", "visu_shrink")}
    >>> simulate(methods, "Blocks", snr=5).mean().idxmin()
    'oracle'
    """
    method, protocol = choice("method", method, METHODS), as_protocol(protocol)
    if method == "oracle":
        rule = calibrate(signal, snr, generator, protocol).rule
        return partial(protocol.estimate, signal=signal, rule=rule)
    if method == "denoise":
        return blended
    transform = toolbox_transform(protocol.transform(signal).wavelet, protocol.n)
    if method in BASELINES | OTHER_BASELINES:
        function = getattr(baselines, method)
        return partial(function, wavelet=transform.wavelet, levels=transform.levels)
    if method == "minimax":
        return partial(
            shrink_details, transform=transform, rule=minimax(protocol.n, generator).rule
        )
    if method in TUNED_RULES:
        family, method = TUNED_RULES[method]
        generator = FAMILIES[family]
    return partial(sure_tuned, method=method, transform=transform, generator=generator)


def blended(y: Array) -> Array:
    """`scope.denoise`, told what every other method assumes: that σ is constant."""
    # The study's noise is white, so a warning about it is a false alarm.
    with warnings.catch_warnings(action="ignore", category=NoiseWarning):
        return denoise(y, sigma="constant")


def toolbox_transform(wavelet: str, n: int) -> Transform:
    """The competitors' transform: WaveLab's phase, and J − j₀ levels or as many as `n` allows."""
    return Transform(wavelet, max(1, min(default_levels(n), most_levels(n))), "wavelab")


def shrink_details(y: Array, transform: Transform, rule: Callable[[Array], Array]) -> Array:
    """Apply to the detail coefficients a `rule` for σ = 1, with σ estimated from the finest."""
    coefficients = transform.forward(y)
    levels = transform.details(coefficients.shape[-1])
    sigma = np.expand_dims(noise_level(coefficients[..., levels[-1]]), -1)
    details = coefficients[..., levels[0].start :]
    details[:] = sigma * rule(details / sigma)
    return transform.inverse(coefficients)


def shared_sigma(y: Array, transform: Transform) -> Array:
    """The estimate of σ that methods on equal terms share: each signal's, from its finest level."""
    return noise_level(transform.forward(y)[..., y.shape[-1] // 2 :])


def sure_tuned(
    y: Array,
    method: str,
    transform: Transform,
    generator: GeneratorLike | Family,
    *,
    sigma: float | None = None,
    shrink_scaling: bool = False,
) -> Array:
    """One of the `SURE_TUNED` estimates of a signal, or of each in a batch.

    A `Family` in place of the generator gets the same tuning, unless that is a calibration.
    Without `sigma`, σ is estimated from each signal's finest level. With `shrink_scaling`, the
    scaling coefficients are shrunk too, as one more level.
    """
    rule, radius = _TUNINGS[method]
    coefficients = transform.forward(y)
    levels = transform.details(coefficients.shape[-1])
    if shrink_scaling:
        levels = [slice(0, levels[0].start), *levels]
    unit = np.expand_dims(sigma or noise_level(coefficients[..., levels[-1]]), -1)
    scaled = [coefficients[..., level] / unit for level in levels]
    shrunk = shrink_levels(scaled, 1.0, rule=rule, generator=generator, radius=radius)
    coefficients[..., levels[0].start :] = unit * np.concatenate(shrunk, axis=-1)
    return transform.inverse(coefficients)
