"""A reader's own methods, rules and generators, given as objects or in a Python file.

Parameters, results and sweeps hold only their names, so reading those never runs any code.
"""

import hashlib
import inspect
import os
import sys
import traceback
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from scope._checks import Array, real_array, refuse_name
from scope.shrinkage import FAMILIES, Family, Generator, named_generator, register_generator
from scope.study._imports import importable
from scope.study.methods import BLOCK_BAYES, RESERVED, shared_sigma
from scope.wavelets import Transform

__all__ = ["MethodError", "OwnFile", "OwnMethod", "as_methods", "as_rules"]

# The columns of the comparisons' tables, and the labels of their methods.
_TAKEN = {
    *("signal", "snr", "draw", "method", "mse", "block_mean_highest", "SCOPE"),
    *(f"{name}_exact" for name in BLOCK_BAYES),
    *RESERVED,
}
# The rows of the tables that a reader's rule joins, which a method does not.
_TAKEN_BY_RULES = {*FAMILIES, "scope", "bound", "fixed", "best", "cauchy"}
_SHARED = ("wavelet", "levels", "sigma")
_Entry = TypeVar("_Entry")


class MethodError(ValueError):
    """A reader's method raised an error, or returned something that is no estimate."""


@dataclass(frozen=True)
class OwnMethod:
    """A reader's `function` of one noisy signal, whose every estimate is checked.

    It takes a signal or a batch with one to a row. The function is given a copy, so it cannot
    alter the draws that the other methods meet. If it has parameters named ``wavelet``, ``levels``
    or ``sigma``, it receives in them what its competitors get.

    Examples
    --------
    >>> method = OwnMethod("Flat", lambda y, levels: np.full_like(y, levels))
    >>> method(np.zeros(4), Transform("haar", 2)), method.own_transform
    (array([2., 2., 2., 2.]), True)
    >>> OwnMethod("Half", lambda y: y[::2])(np.zeros(8))
    Traceback (most recent call last):
    scope.study.own.MethodError: the estimate of method 'Half' has the shape (4,), not (8,)
    """

    name: str
    function: Callable[..., Any]

    def __post_init__(self) -> None:
        refuse_name("method", self.name, _TAKEN)
        if not callable(self.function):
            raise TypeError(f"method {self.name!r} must be a function, not {self.function!r}")

    @cached_property
    def receives(self) -> tuple[str, ...]:
        """Which of ``wavelet``, ``levels`` and ``sigma`` the function names after the signal."""
        try:
            _, *parameters = inspect.signature(self.function).parameters.values()
        except (TypeError, ValueError):  # a compiled function may not tell
            return ()
        by_name = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY
        named = {parameter.name for parameter in parameters if parameter.kind in by_name}
        # partial(visu_shrink, wavelet="db4") has made its choice.
        chosen = getattr(self.function, "keywords", {})
        return tuple(name for name in _SHARED if name in named and name not in chosen)

    @property
    def own_transform(self) -> bool:
        """Whether the method chooses its transform, since it does not take the shared wavelet."""
        return "wavelet" not in self.receives

    def __call__(
        self, noisy: Array, transform: Transform | None = None, sigma: ArrayLike | None = None
    ) -> Array:
        """The estimates, given the competitors' `transform` and `sigma` (one, or one to a row).

        Without `sigma`, it is estimated from the finest level of `transform`, as they do.
        """
        if np.ndim(noisy) > 1:
            sigmas = [None] * len(noisy) if sigma is None else np.resize(sigma, len(noisy))
            return np.stack(
                [self(row, transform, each) for row, each in zip(noisy, sigmas, strict=True)]
            )
        noisy = np.array(noisy, dtype=np.float64)
        shape, shared = noisy.shape, self._shared(noisy, transform, sigma)
        try:
            returned = self.function(noisy, **shared)
        except (Exception, SystemExit) as error:
            raise MethodError(f"method {self.name!r} raised {_describe(error)}") from error
        return self._checked(returned, shape)

    def _shared(self, noisy: Array, transform: Transform | None, sigma: Any) -> dict[str, Any]:
        offered: dict[str, Any] = {}
        if transform is not None:
            offered = {"wavelet": transform.wavelet, "levels": transform.levels}
            if sigma is None and "sigma" in self.receives:
                sigma = shared_sigma(noisy, transform)
        if sigma is not None:
            offered["sigma"] = float(sigma)
        return {name: offered[name] for name in self.receives if name in offered}

    def _checked(self, returned: Any, shape: tuple[int, ...]) -> Array:
        what = f"the estimate of method {self.name!r}"
        if returned is None:
            raise MethodError(f"method {self.name!r} returned None; return the estimate")
        if np.ma.is_masked(returned):
            raise MethodError(f"{what} has masked values")
        try:
            estimate = real_array(what, returned)
        except (TypeError, ValueError) as error:
            raise MethodError(str(error)) from None
        if estimate.shape != shape:
            raise MethodError(f"{what} has the shape {estimate.shape}, not {shape}")
        with np.errstate(over="ignore"):
            # A standard error of the MSE takes fourth powers.
            if not np.isfinite(np.sum(estimate**4)):
                raise MethodError(f"{what} is too large for its error to be computed")
        return estimate.copy()  # the function may reuse its array for the next draw


class Contents(NamedTuple):
    """What a reader's file defines, the modules that running it imported, and where they lie."""

    methods: dict[str, OwnMethod]
    generators: dict[str, Generator]
    imported: list[Path]
    rules: dict[str, Family]
    folders: list[Path]


# The methods and the rules of the file that this process has installed.
_INSTALLED: dict[str, OwnMethod] = {}
_INSTALLED_RULES: dict[str, Family] = {}


@dataclass(frozen=True)
class OwnFile:
    """The file given to ``--with``. It carries its text, so that a worker needs no shared disk."""

    path: Path
    source: bytes = field(repr=False)

    @classmethod
    def read(cls, path: Path) -> "OwnFile":
        """The file as it is now."""
        return cls(path.resolve(), path.read_bytes())

    @property
    def contents(self) -> Contents:
        """What the file defines. It is run once in each process."""
        return _run(self)

    def install(self) -> None:
        """Let this process know the file's methods, rules and generators by name."""
        _INSTALLED.update(self.contents.methods)
        _INSTALLED_RULES.update(self.contents.rules)
        for generator in self.contents.generators.values():
            register_generator(generator)

    def record(self) -> dict[str, str]:
        """The SHA-256 of the file, and of each of the reader's modules that it can import."""
        return self._digests(importable(self.source, self.contents.folders))

    def record_at_import(self) -> dict[str, str]:
        """`record` without the imports inside functions, as sweeps stored it before 1.3."""
        return self._digests(self.contents.imported)

    def _digests(self, modules: Iterable[Path]) -> dict[str, str]:
        sources = {self.path: self.source}
        sources |= {path: path.read_bytes() for path in modules if path != self.path}
        folder = self.path.parent
        return {
            Path(os.path.relpath(path, folder)).as_posix(): hashlib.sha256(source).hexdigest()
            for path, source in sources.items()
        }


def as_rules(given: Any) -> dict[str, Family]:
    """Families that know their names, from ``{name: Family}`` or a list of installed names."""
    if not isinstance(given, Mapping):
        given = {name: _installed_rule(name) for name in given}
    for name, family in given.items():
        refuse_name("rule", name, _TAKEN | _TAKEN_BY_RULES)
        if not isinstance(family, Family):
            raise TypeError(
                f"rule {name!r} must be a family, as in scope.Family(formula, t=(0.5, 8)), "
                f"not {family!r}"
            )
    return {name: family.named(name) for name, family in given.items()}


def _installed_rule(name: Any) -> Family:
    if isinstance(name, Family):
        raise ValueError("give each rule a name, as in rules = {'Mine': family}")
    return _look_up("rule", name, _INSTALLED_RULES, "rules = {name: family}")


def _look_up(what: str, name: Any, installed: Mapping[str, _Entry], setting: str) -> _Entry:
    if isinstance(name, str) and name in installed:
        return installed[name]
    advice = f"define it in a file given to --with, or set {setting} in a notebook"
    if installed:
        advice = f"choose from {', '.join(installed)}"
    raise ValueError(f"unknown {what} {name!r}; {advice}")


def as_methods(given: Any) -> dict[str, OwnMethod]:
    """Checked methods, from ``{name: function}`` or a list of functions and installed names."""
    if isinstance(given, Mapping):
        return {
            name: OwnMethod(name, each.function if isinstance(each, OwnMethod) else each)
            for name, each in given.items()
        }
    methods: dict[str, OwnMethod] = {}
    for method in map(_as_method, given):
        if method.name in methods:
            raise ValueError(f"methods lists {method.name!r} twice")
        methods[method.name] = method
    return methods


def _as_method(item: Any) -> OwnMethod:
    if callable(item):
        if not getattr(item, "__name__", "").isidentifier():
            raise ValueError("give each method a name, as in methods = {'Mine': function}")
        return OwnMethod(item.__name__, item)
    return _look_up("method", item, _INSTALLED, "methods = {name: function}")


@cache
def _run(file: OwnFile) -> Contents:
    name, folder = file.path.name, file.path.parent
    module = ModuleType(f"_scope_with_{hashlib.sha256(file.source).hexdigest()[:12]}")
    module.__file__ = str(file.path)
    sys.modules[module.__name__] = module  # dataclasses and pickle look for it there
    sys.path.append(str(folder))  # last, so that a file there cannot hide a library
    before, searched = set(sys.modules), set(sys.path)
    try:
        exec(compile(file.source, file.path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise ValueError(f"{name} raised {_describe(error)}") from None

    defined = [getattr(module, key, {}) for key in ("METHODS", "RULES", "GENERATORS")]
    if not (all(isinstance(each, Mapping) for each in defined) and any(defined)):
        raise ValueError(
            f"{name} must define METHODS = {{'Name': function}}, RULES = {{'Name': scope.Family}} "
            "or GENERATORS = {'name': formula or frozen scipy.stats distribution}"
        )
    methods, rules, laws = defined
    for shared in methods.keys() & rules.keys():
        raise ValueError(f"{name} calls both a method and a rule {shared!r}; rename one")
    imported = _beside(folder, set(sys.modules) - before)
    folders = [folder, *(Path(added).resolve() for added in sys.path if added not in searched)]
    generators = {key: named_generator(key, law) for key, law in laws.items()}
    return Contents(as_methods(methods), generators, imported, as_rules(rules), folders)


def _beside(folder: Path, modules: set[str]) -> list[Path]:
    """The files of those `modules` that were imported from `folder`."""
    paths = []
    for name in sorted(modules):
        path = Path(getattr(sys.modules[name], "__file__", None) or "")
        top = folder / name.partition(".")[0]
        if path == top.with_suffix(".py") or path.is_relative_to(top):
            paths.append(path)
    return paths


def _describe(error: BaseException) -> str:
    """An error in one line, with the line of the reader's code that it came from."""
    text = f"{type(error).__name__}: {error}"
    frames = traceback.extract_tb(error.__traceback__)[1:]
    if not frames:
        return text
    last = [frame for frame in frames if frame.filename == frames[0].filename][-1]
    return f"{text} ({Path(last.filename).name}, line {last.lineno})"
