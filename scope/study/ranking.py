"""Every method on equal terms, across many signals, lengths and SNRs."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, product

import numpy as np
import pandas as pd

from scope import baselines
from scope._checks import Array
from scope.adaptive import NoiseWarning, denoise
from scope.shrinkage import FAMILIES, Family, GeneratorLike
from scope.study._montecarlo import noisy_batches
from scope.study._protocol import Protocol, SignalLike
from scope.study.comparison import t_multiple
from scope.study.methods import (
    BASELINES,
    BLOCK_BAYES,
    METHODS,
    OTHER_BASELINES,
    SURE_TUNED,
    TUNED_RULES,
    blended,
    shared_sigma,
    sure_tuned,
    toolbox_transform,
)
from scope.study.own import OwnMethod
from scope.wavelets import Transform, as_signal

__all__ = ["CASE", "EqualTerms", "Suite", "beyond_one_transform", "scores"]

CASE = ["signal", "n", "snr"]
#: The method whose error every score is relative to.
YARDSTICK = "ebayes_mean"
#: The methods of one orthonormal transform, and those of them that look at nearby coefficients.
RANKED = (*SURE_TUNED, *TUNED_RULES, *OTHER_BASELINES, *BASELINES)
WITH_NEIGHBOURS = (
    *("sure_neighbours", "sure_smooth_neighbours", "fixed_sure"),
    *("neigh_coeff", "block_js", *BLOCK_BAYES),
)
#: The tunings that every family of rules is given.
TUNINGS = ("sure", "sure_smooth")
#: The label of every method, with those of `beyond_one_transform`.
LABELS = METHODS | {
    "stationary_smooth": "Smoothed SURE SCOPE + neighbours, stationary",
    "stationary_ebayes": "EbayesThresh, stationary",
    "stationary_haar": "EbayesThresh, stationary Haar",
}
#: Signals from PyWavelets that played no part in the design of smoothed SURE.
OTHER_SIGNALS = (
    *("Piece-Regular", "Piece-Polynomial", "Ramp", "ECG"),
    *("Riemann", "LoSine", "LinChirp", "WernerSorrows"),
)

#: Each method's name and estimates, given noisy signals in rows and the shared transform.
Entrants = Callable[[Array, Transform], Iterator[tuple[str, Array]]]

# The length that has `Suite.replications` draws, and the samples that are denoised at once.
_USUAL_LENGTH, _BATCH_SAMPLES = 1024, 2**18


@dataclass(frozen=True)
class Suite:
    """The cases of a ranking: each signal at each length and SNR, in one wavelet.

    Examples
    --------
    >>> suite = Suite(["Step", "Wave"], sizes=[256, 1024], snrs=[9], replications=2)
    >>> errors = suite.errors(lambda y, transform: [("data", y)])
    >>> errors.groupby("n").size().tolist(), round(float(errors["data"].mean()), 1)
    ([8, 4], 1.0)
    """

    signals: Sequence[SignalLike]
    sizes: Sequence[int]
    snrs: Sequence[float]
    replications: int = 5
    wavelet: str = "sym8"
    seed: int = 0

    def protocol(self, n: int) -> Protocol:
        """The competitors' conventions, with the SNR as a ratio of variances.

        A longer signal's error varies less, so the number of draws falls as 1/√n.
        """
        transform = toolbox_transform(self.wavelet, n)
        draws = max(2, round(self.replications * (_USUAL_LENGTH / n) ** 0.5))
        return Protocol().change(
            name="ranking",
            offsets=False,
            wavelet=self.wavelet,
            phase=transform.phase,
            levels=transform.levels,
            shrink="details",
            n=n,
            replications=draws,
        )

    def errors(self, entrants: Entrants) -> pd.DataFrame:
        """A row for each case and ``draw``, with each method's MSE in its column."""
        tables = []
        for n in self.sizes:
            draws, transform = self._draws(n), toolbox_transform(self.wavelet, n)
            while batch := list(islice(draws, max(1, _BATCH_SAMPLES // n))):
                labels, truth, noisy = zip(*batch, strict=True)
                estimates = entrants(np.array(noisy), transform)
                mses = {name: np.mean((f - truth) ** 2, axis=1) for name, f in estimates}
                labelled = pd.DataFrame(labels, columns=[*CASE, "draw"])
                tables.append(labelled.join(pd.DataFrame(mses)))
        return pd.concat(tables, ignore_index=True)

    def _draws(self, n: int) -> Iterator[tuple[tuple[str, int, float, int], Array, Array]]:
        """Each draw's labels, its true signal and its noisy one."""
        protocol = self.protocol(n)
        for signal, snr in product(map(as_signal, self.signals), self.snrs):
            truth = protocol.truth(signal, snr)
            rows = (y for batch in noisy_batches(signal, snr, protocol, self.seed) for y in batch)
            for draw, noisy in enumerate(rows, start=1):
                yield (signal.name, n, snr, draw), truth, noisy


@dataclass(frozen=True)
class EqualTerms:
    """`Entrants` that share the transform and the estimate of σ.

    Attributes
    ----------
    generator
        That of every form of SCOPE.
    methods, rules
        A reader's own, by name. A rule gets each of `TUNINGS`, unless it has a jump.
    names
        Which of `RANKED` to run.
    """

    generator: GeneratorLike = "normal"
    methods: Mapping[str, OwnMethod] = field(default_factory=dict)
    rules: Mapping[str, Family] = field(default_factory=dict)
    names: Sequence[str] = RANKED

    @property
    def tuned(self) -> dict[str, tuple[str, str]]:
        """The columns of the reader's rules, each with the name of its rule and of its tuning."""
        return {
            _unlike(SURE_TUNED[tuning].replace("SCOPE", name), METHODS.values()): (name, tuning)
            for name, family in self.rules.items()
            for tuning in TUNINGS
            if family.jumping is None
        }

    @property
    def own(self) -> dict[str, OwnMethod]:
        """The reader's methods by column."""
        taken = [*CASE, *LABELS, *LABELS.values(), *self.tuned]
        return {_unlike(name, taken): method for name, method in self.methods.items()}

    def group(self, column: str) -> str:
        """What the method of this column looks at."""
        if column in self.own:
            return "Your methods"
        return "With neighbours" if column in WITH_NEIGHBOURS else "One coefficient at a time"

    def __call__(self, y: Array, transform: Transform) -> Iterator[tuple[str, Array]]:
        wavelet, levels = transform.wavelet, transform.levels
        sigma = shared_sigma(y, transform)
        blocks = {}
        if set(self.names) & set(BLOCK_BAYES):
            fit = baselines.fit_blocks(y, wavelet, levels=levels, sigma=sigma)
            blocks = dict(zip(BLOCK_BAYES, (fit.median, fit.mean, fit.hybrid_median), strict=True))
        for name in self.names:
            if name in SURE_TUNED:
                yield name, sure_tuned(y, name, transform, self.generator)
            elif name in TUNED_RULES:
                family, tuning = TUNED_RULES[name]
                yield name, sure_tuned(y, tuning, transform, FAMILIES[family])
            elif name in blocks:
                yield name, blocks[name]("exact")
            else:
                noise = {} if name == "gcv" else {"sigma": sigma}
                yield name, getattr(baselines, name)(y, wavelet, levels=levels, **noise)
        for column, (rule, tuning) in self.tuned.items():
            yield column, sure_tuned(y, tuning, transform, self.rules[rule])
        for column, method in self.own.items():
            yield column, method(y, transform, sigma)


def _unlike(name: str, taken: Iterable[str]) -> str:
    return f"{name} (yours)" if name in taken else name


def beyond_one_transform(generator: GeneratorLike = "normal") -> Entrants:
    """The best tuning and EbayesThresh in the stationary transform, and `scope.denoise`."""

    def entrants(y: Array, transform: Transform) -> Iterator[tuple[str, Array]]:
        # The suite's noise is white, so a warning about it is a false alarm.
        with warnings.catch_warnings(action="ignore", category=NoiseWarning):
            smoothed = denoise(
                y,
                sigma="constant",
                wavelet=transform.wavelet,
                rule="sure-smooth",
                generator=generator,
                radius="sure",
                boundary="periodic",
            )
        yield "stationary_smooth", smoothed
        for name, wavelet in {"ebayes": transform.wavelet, "haar": "haar"}.items():
            rows = [baselines.stationary_ebayes(row, wavelet) for row in y]
            yield f"stationary_{name}", np.array(rows)
        yield "denoise", blended(y)

    return entrants


def scores(errors: pd.DataFrame, reference: str = YARDSTICK) -> pd.DataFrame:
    """Each method's geometric mean, across the cases, of its AMSE divided by the reference's.

    Returns
    -------
    DataFrame
        A row for each method, the best first. ``low`` and ``high`` are a 95% t interval across the
        signals, which is missing if there is only one. ``draws_low`` and ``draws_high`` allow only
        for the simulation's error, by the delta method. ``worst`` is the score on ``worst_signal``,
        and ``worst_case`` the largest ratio at any one signal, length and SNR.

    Examples
    --------
    >>> errors = pd.DataFrame({"signal": list("AABB"), "n": 64, "snr": 9, "ebayes_mean": 1.0})
    >>> table = scores(errors.assign(mine=[1.0, 3.0, 8.0, 8.0]))
    >>> print(*table.round(6).loc["mine", ["score", "worst", "worst_signal"]])
    4.0 8.0 B
    """
    cases = errors.drop(columns="draw", errors="ignore").groupby(CASE, sort=False)
    amse = cases.mean()
    logs = np.log(amse.div(amse[reference], axis=0))
    by_signal, centre = logs.groupby("signal", sort=False).mean(), logs.mean()
    across = t_multiple(len(by_signal) - 1) * by_signal.sem()
    # log(x̄/ȳ) has the variance of the mean of x/x̄ − y/ȳ.
    relative = errors[amse.columns] / cases.transform("mean")
    paired = relative.sub(relative[reference], axis=0).groupby([errors[key] for key in CASE])
    error = np.sqrt((paired.sem() ** 2).sum()) / len(amse)
    within = t_multiple(len(errors) - len(amse)) * error
    columns = {"score": centre, "low": centre - across, "high": centre + across}
    columns |= {"draws_low": centre - within, "draws_high": centre + within}
    columns |= {"worst_case": logs.max(), "worst": by_signal.max()}
    table = np.exp(pd.DataFrame(columns)).assign(worst_signal=by_signal.idxmax())
    return table.rename_axis("method").sort_values("score", kind="stable")
