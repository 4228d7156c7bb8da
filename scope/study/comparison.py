"""SCOPE against its eight competitors, in the paper's set-up and on equal terms."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd
import scipy  # loads scipy.optimize, which is slow, only when it is used
from scipy import special

from scope import baselines
from scope._checks import Array
from scope.shrinkage import GENERATORS, Family, GeneratorLike
from scope.study import tunings
from scope.study._global_state import seeded
from scope.study._montecarlo import noisy_batches
from scope.study._oracle import Calibration, calibrate, calibrations
from scope.study._protocol import Protocol, ProtocolLike, SignalLike, as_protocol
from scope.study.methods import BLOCK_BAYES, blended, shared_sigma, sure_tuned, toolbox_transform
from scope.study.own import as_methods, as_rules
from scope.wavelets import QUARTILE, SIGNALS, Signal, Transform

__all__ = [
    "COMPETITORS",
    "CONTENDERS",
    "VARIANTS",
    "Comparison",
    "best_generators",
    "level_comparison",
    "level_protocol",
    "other_methods",
    "paired",
    "paper_comparison",
    "standings",
    "summarise",
    "with_exact_odds",
]

CASE = ["signal", "snr"]
#: The paper's eight, in the order of its Figure 5.
COMPETITORS = (
    "bams",
    "decompsh",
    "block_median",
    "block_mean",
    "hybrid_block_median",
    "block_js",
    "visu_shrink",
    "gcv",
)
#: The nine boxes of Figure 5, in the paper's order.
FIGURE5 = ("oracle", *COMPETITORS)
#: The supplement's figure for each SNR: its file's name and its title.
SUPPLEMENT = {3: ("figure_si4", "Figure SI 4"), 7: ("figure_si5", "Figure SI 5")}
#: The paper's rule tuned by SURE, and its two refinements.
VARIANTS = ("sure", "sure_level", "sure_neighbours")
#: The methods that meet on equal terms: none knows the truth, and all share one transform.
CONTENDERS = (*VARIANTS, *COMPETITORS)
#: The coverage of every confidence interval.
CONFIDENCE = 0.95
#: The columns in which `paper_comparison` repeats a block Bayes method in another form.
_REPEATS = (*(f"{name}_exact" for name in BLOCK_BAYES), "block_mean_highest")

Estimates = Iterator[tuple[str, Array]]
#: Every method's name and estimates, given a batch of noisy signals and SCOPE's oracle for them.
Entrants = Callable[[Array, Calibration], Estimates]
#: A reader's methods by name. Each maps one noisy signal to its estimate, and is given the
#: competitors' ``wavelet``, ``levels`` and ``sigma`` if it has parameters of those names.
OwnMethods = Mapping[str, Callable[..., Array]]


def t_multiple(freedom: Any) -> Any:
    """How many standard errors a confidence interval reaches, by Student's t.

    Examples
    --------
    >>> print(round(t_multiple(10), 3))
    2.228
    """
    return special.stdtrit(freedom, (1 + CONFIDENCE) / 2)


@dataclass(frozen=True, eq=False)
class Comparison:
    """The outcome of running several methods on the same draws.

    Attributes
    ----------
    errors
        One row for each ``signal``, ``snr`` and ``draw``, with each method's MSE in its column.
    oracles
        Every generator's exact oracle, as in `oracle_table`. ``best`` marks the one that ran.
    """

    errors: pd.DataFrame
    oracles: pd.DataFrame


def paper_comparison(
    signals: Iterable[SignalLike] = SIGNALS,
    snrs: Iterable[float] = (5,),
    generators: Iterable[GeneratorLike] = GENERATORS,
    protocol: ProtocolLike = "published",
    seed: int = 0,
    *,
    methods: OwnMethods | None = None,
) -> Comparison:
    """The experiment behind Figure 5.

    The best generator's oracle rule runs as the protocol says, with the true σ. Each competitor
    has the toolbox's depth and its own estimate of σ. The three block Bayes methods use sym8 on
    every signal and the toolbox's odds; columns ending in ``_exact`` repeat them with exact odds,
    and ``block_mean_highest`` keeps the toolbox's odds but takes the likelihood's highest peak.
    Each of `methods` runs on the same draws, and adds a column.
    """
    run = _joined(_as_in_paper, methods or {})
    return _compare(run, signals, snrs, generators, as_protocol(protocol), seed)


def level_comparison(
    signals: Iterable[SignalLike] = SIGNALS,
    snrs: Iterable[float] = (5,),
    generators: Iterable[GeneratorLike] = GENERATORS,
    protocol: ProtocolLike = "published",
    seed: int = 0,
    *,
    generator: GeneratorLike = "normal",
    methods: OwnMethods | None = None,
    denoiser: bool = True,
    rules: Mapping[str, Family] | None = None,
    variants: Sequence[str] = VARIANTS,
) -> Comparison:
    """Every method with the same draws, filter, phase, depth and estimate of σ, and exact odds.

    The oracle takes the best of `generators` and is tuned on the truth, so it is a bound and not
    a contender. The `variants` of SCOPE that SURE tunes use `generator`. `scope.denoise`, which
    shares only the draws, runs if `denoiser` is set.

    Each of `methods` shares the transform and σ if it has parameters for them. Each family in
    `rules` is tuned as SCOPE is, by the oracle, by SURE and by smoothed SURE, in columns such as
    ``Mine (SURE)``; SCOPE by smoothed SURE then runs too.
    """
    families = as_rules(rules or {})
    if clashes := set(methods or {}) & set(tunings.entries(families)):
        raise ValueError(f"a method and a tuned rule are both called {min(clashes)!r}; rename one")
    run = partial(
        _on_equal_terms,
        generator=generator,
        variants=list(dict.fromkeys([*variants, *(["sure_smooth"] if families else [])])),
        rules=families,
        denoiser=denoiser,
    )
    return _compare(
        _joined(run, methods or {}), signals, snrs, generators, level_protocol(protocol), seed
    )


def level_protocol(protocol: ProtocolLike) -> Protocol:
    """The protocol's signals and filters, in the competitors' phase and depth, details only."""
    protocol = as_protocol(protocol)
    transform = toolbox_transform(protocol.smooth_wavelet, protocol.n)
    return protocol.change(phase=transform.phase, levels=transform.levels, shrink="details")


def best_generators(found: Iterable[Calibration]) -> list[Calibration]:
    """Of `calibrations`, the one with the least risk for each signal and SNR."""
    cases = groupby(found, key=lambda each: (each.signal.name, each.snr))
    return [min(case, key=lambda each: each.amse) for _, case in cases]


def with_exact_odds(errors: pd.DataFrame) -> pd.DataFrame:
    """The errors of `paper_comparison`, with exact odds in the block Bayes methods' columns."""
    return errors.assign(**{name: errors[f"{name}_exact"] for name in BLOCK_BAYES})


def other_methods(errors: pd.DataFrame, methods: Sequence[str]) -> list[str]:
    """The methods in a comparison's `errors` besides these, such as a reader's own."""
    return [name for name in _methods(errors) if name not in (*methods, *_REPEATS)]


def readers_entries(methods: OwnMethods, rules: Mapping[str, Family]) -> list[str]:
    """The columns that a reader adds to `level_comparison`, and SCOPE's with the same tunings."""
    return list(
        dict.fromkeys([*methods, *tunings.entries(rules), *(tunings.USUAL if rules else ())])
    )


def summarise(errors: pd.DataFrame, methods: Sequence[str] | None = None) -> pd.DataFrame:
    """The AMSE, its standard error and its rank, for each signal, SNR and method."""
    rows = _long(errors, methods).groupby([*CASE, "method"], sort=False)["mse"]
    table = rows.agg(amse="mean", se="sem").reset_index()
    return table.assign(rank=table.groupby(CASE)["amse"].rank(method="min").astype(int))


def paired(
    errors: pd.DataFrame, reference: str, methods: Sequence[str] | None = None
) -> pd.DataFrame:
    """Each method's MSE less the reference's on the same draw: the mean and its 95% t interval.

    ``verdict`` is ``better`` or ``worse`` than the reference if the interval excludes 0, and
    otherwise ``tied``. The intervals are not adjusted for their number.
    """
    others = [name for name in methods or _methods(errors) if name != reference]
    gaps = errors[CASE].join(errors[others].sub(errors[reference], axis=0))
    rows = _long(gaps, others).groupby([*CASE, "method"], sort=False)["mse"]
    table = rows.agg(difference="mean", se="sem", draws="size").reset_index()
    reach = t_multiple(table.pop("draws") - 1) * table["se"]
    table.insert(3, "reference", reference)
    low, high = table["difference"] - reach, table["difference"] + reach
    verdict = np.select([high < 0, low > 0], ["better", "worse"], "tied")
    return table.assign(low=low, high=high, verdict=verdict)


def standings(errors: pd.DataFrame, methods: Sequence[str]) -> pd.DataFrame:
    """`summarise`, with ``leads`` set for the lowest AMSE and any method `paired` ties with it."""
    tables = []
    for _, case in errors.groupby(CASE, sort=False):
        table = summarise(case, methods)
        gaps = paired(case, table["method"][table["amse"].idxmin()], methods)
        beaten = gaps["method"][gaps["verdict"] == "worse"]
        tables.append(table.assign(leads=~table["method"].isin(beaten)))
    return pd.concat(tables, ignore_index=True)


def _methods(errors: pd.DataFrame) -> list[str]:
    return [name for name in errors if name not in (*CASE, "draw")]


def _long(errors: pd.DataFrame, methods: Sequence[str] | None) -> pd.DataFrame:
    """One MSE to a row, with the cases and the methods in their first order."""
    wide = errors.set_index(CASE)[list(methods or _methods(errors))]
    return wide.rename_axis(columns="method").stack().rename("mse").reset_index()


def _joined(run: Entrants, methods: OwnMethods) -> Entrants:
    """`run`, followed by the reader's methods."""
    checked = as_methods(methods)

    def entrants(y: Array, best: Calibration) -> Estimates:
        yield from run(y, best)
        for name, method in checked.items():
            yield name, method(y, _competitors_transform(best))

    return entrants


def _compare(
    run: Entrants,
    signals: Iterable[SignalLike],
    snrs: Iterable[float],
    generators: Iterable[GeneratorLike],
    protocol: Protocol,
    seed: int,
) -> Comparison:
    found = calibrations(protocol, signals=signals, snrs=snrs, generators=generators)
    chosen, errors = best_generators(found), []
    for best in chosen:
        truth = protocol.truth(best.signal, best.snr)
        with seeded(seed, best.signal.name, float(best.snr), protocol.n):
            batches = [
                pd.DataFrame({name: np.mean((f - truth) ** 2, axis=1) for name, f in run(y, best)})
                for y in noisy_batches(best.signal, best.snr, protocol, seed)
            ]
        draws = range(1, protocol.replications + 1)
        case = pd.DataFrame({"signal": best.signal.name, "snr": best.snr, "draw": draws})
        errors.append(case.join(pd.concat(batches, ignore_index=True)))
    oracles = pd.DataFrame(each.row() | {"best": each in chosen} for each in found)
    return Comparison(pd.concat(errors, ignore_index=True), oracles)


def _competitors_transform(case: Calibration) -> Transform:
    return toolbox_transform(case.protocol.transform(case.signal).wavelet, case.protocol.n)


def _as_in_paper(y: Array, best: Calibration) -> Estimates:
    protocol, transform = best.protocol, _competitors_transform(best)
    blocks = baselines.fit_blocks(y, "sym8", levels=transform.levels)
    yield "oracle", protocol.estimate(y, best.signal, best.rule)
    toolbox = _block_estimates(blocks, "toolbox")
    for name in COMPETITORS:
        if name in toolbox:
            yield name, toolbox[name]
        else:
            yield name, getattr(baselines, name)(y, transform.wavelet, levels=transform.levels)
    for name, estimate in _block_estimates(blocks, "exact").items():
        yield f"{name}_exact", estimate
    yield "block_mean_highest", blocks.mean("toolbox", peak="highest")


def _on_equal_terms(
    y: Array,
    best: Calibration,
    generator: GeneratorLike,
    variants: Sequence[str],
    rules: Mapping[str, Family],
    denoiser: bool,
) -> Estimates:
    transform = best.protocol.transform(best.signal)
    wavelet, levels = transform.wavelet, transform.levels
    sigma = shared_sigma(y, transform)
    # The signal inflates the estimate of σ. An oracle knows by how much, and allows for it.
    unit = sigma[:, None] / _typical_sigma(best.protocol, best.signal, best.snr)
    yield "oracle", unit * best.protocol.estimate(y / unit, best.signal, best.rule)
    for name in variants:
        yield name, sure_tuned(y, name, transform, generator)
    blocks = _block_estimates(baselines.fit_blocks(y, wavelet, levels=levels, sigma=sigma), "exact")
    for name in COMPETITORS:
        if name in blocks:
            yield name, blocks[name]
        else:
            noise = {} if name == "gcv" else {"sigma": sigma}
            yield name, getattr(baselines, name)(y, wavelet, levels=levels, **noise)
    if denoiser:
        yield "denoise", blended(y)
    for entry, (name, tuning) in tunings.entries(rules).items():
        if tuning == "oracle":
            rule = calibrate(best.signal, best.snr, rules[name], best.protocol).rule
            yield entry, unit * best.protocol.estimate(y / unit, best.signal, rule)
        else:
            yield entry, sure_tuned(y, tuning, transform, rules[name])


def _block_estimates(fit: baselines.BlockFit, odds: str) -> dict[str, Array]:
    estimates = fit.median(odds), fit.mean(odds), fit.hybrid_median(odds)
    return dict(zip(BLOCK_BAYES, estimates, strict=True))


def _typical_sigma(protocol: Protocol, signal: Signal, snr: float) -> float:
    """The estimate of σ that the median of the finest level's marginal distribution would give."""
    truth = protocol.transform(signal).forward(protocol.truth(signal, snr))
    theta = np.abs(truth[protocol.n // 2 :])

    def excess(size: float) -> float:
        return float(np.mean(special.ndtr(size - theta) - special.ndtr(-size - theta))) - 0.5

    return float(scipy.optimize.brentq(excess, 0, theta.max() + 1)) / QUARTILE
