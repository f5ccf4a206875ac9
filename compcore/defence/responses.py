"""Functional responses: what they share, and the textbook ones."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from compcore.support.arrays import Array
from compcore.support.errors import InputError

SHAPES = (
    "unbounded",
    "saturating",
    "sigmoid",
    "dome_to_positive",
    "dome_to_zero",
    "sigmoid_dome",
    "irregular",
)


class Response(ABC):
    """Prey eaten by one predator in unit time, as a function of the prey density N."""

    @abstractmethod
    def _evaluate(self, density: Array) -> tuple[Array, Array]:
        """The value and the derivative."""

    @property
    @abstractmethod
    def limit(self) -> float:
        """The value as N grows without bound."""

    @property
    @abstractmethod
    def scale(self) -> float:
        """A density at which the response is no longer linear."""

    def __call__(self, density: Any) -> Array:
        return self._evaluate(densities(density))[0].reshape(np.shape(density))

    def derivative(self, density: Any) -> Array:
        return self._evaluate(densities(density))[1].reshape(np.shape(density))

    @cached_property
    def _survey(self) -> tuple[Array, Array, Array]:
        density = self.scale * np.geomspace(1e-4, 1e4, 129)
        return density, *self._evaluate(density)

    @cached_property
    def turning_points(self) -> Array:
        """The densities, within four decades of `scale`, at which the derivative changes sign."""
        density, value, slope = self._survey
        # On a plateau, the sign of the slope is rounding noise.
        clear = abs(slope * density) > 1e-9 * value
        density, rising = density[clear], slope[clear] > 0
        turns = np.flatnonzero(rising[1:] != rising[:-1])
        return bisect(self.derivative, density[turns], density[turns + 1])

    @cached_property
    def peak(self) -> tuple[float, float]:
        """The density and the value at the maximum; NaN if no value exceeds the limit."""
        values = self(self.turning_points)
        if not values.size or values.max() <= self.limit:
            return math.nan, math.nan
        return float(self.turning_points[values.argmax()]), float(values.max())

    @property
    def shape(self) -> str:
        """One of SHAPES. A sigmoid response is steeper somewhere than it is at the start."""
        density, _, slope = self._survey
        sigmoid = (
            slope[density < self.turning_points.min(initial=math.inf)].max() > slope[0] * 1.0001
        )
        if not self.turning_points.size:
            return "unbounded" if self.limit == math.inf else "sigmoid" if sigmoid else "saturating"
        if math.isnan(self.peak[0]):
            return "irregular"
        return (
            "sigmoid_dome" if sigmoid else "dome_to_zero" if self.limit == 0 else "dome_to_positive"
        )


def densities(given: Any) -> Array:
    values = np.array(given, float).ravel()
    if not (np.isfinite(values) & (values >= 0)).all():
        raise InputError("the prey density N must be finite and 0 or more.")
    return values


def bisect(function: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """A root in each of several brackets, to the last bit."""
    positive = function(low) > 0
    for _ in range(60):
        middle = (low + high) / 2
        same = (function(middle) > 0) == positive
        low, high = np.where(same, middle, low), np.where(same, high, middle)
    return (low + high) / 2


@dataclass(frozen=True)
class _Textbook(Response):
    def __post_init__(self) -> None:
        for name in (entry.name for entry in fields(self)):
            value = getattr(self, name)
            if not isinstance(value, Real) or not (
                float(value) > 0 or (value == 0 and name == "h")
            ):
                raise InputError(f"{name} must be a positive number, not {value!r}.")


@dataclass(frozen=True)
class HollingI(_Textbook):
    """min(a N, ceiling)."""

    a: float
    ceiling: float = math.inf

    def _evaluate(self, density: Array) -> tuple[Array, Array]:
        eaten = self.a * density
        return np.minimum(eaten, self.ceiling), np.where(eaten < self.ceiling, self.a, 0.0)

    @property
    def limit(self) -> float:
        return self.ceiling

    @property
    def scale(self) -> float:
        return (self.ceiling if self.ceiling < math.inf else 1) / self.a


@dataclass(frozen=True)
class HollingIII(_Textbook):
    """a N^n / (1 + a h N^n) (Real 1977)."""

    a: float
    h: float
    n: float = 2.0

    def _evaluate(self, density: Array) -> tuple[Array, Array]:
        attack = self.a * density ** (self.n - 1)
        pause = 1 + self.h * attack * density
        return attack * density / pause, self.n * attack / pause**2

    @property
    def limit(self) -> float:
        return 1 / self.h if self.h else math.inf

    @property
    def scale(self) -> float:
        return float((self.a * (self.h or 1)) ** (-1 / self.n))


@dataclass(frozen=True)
class HollingII(HollingIII):
    """a N / (1 + a h N)."""

    n: float = field(default=1.0, init=False, repr=False)


@dataclass(frozen=True)
class MonodHaldane(_Textbook):
    """a N / (1 + a h N + g N²)."""

    a: float
    h: float
    g: float

    def _evaluate(self, density: Array) -> tuple[Array, Array]:
        pause = 1 + density * (self.a * self.h + self.g * density)
        return self.a * density / pause, self.a * (1 - self.g * density**2) / pause**2

    @property
    def limit(self) -> float:
        return 0.0

    @property
    def scale(self) -> float:
        return 1 / math.sqrt(self.g)


@dataclass(frozen=True)
class GeritzGyllenberg(_Textbook):
    """beta times the density of lone prey, among Becker–Döring groups of at most K.

    With `ratio` = joining rate / leaving rate, n_k = ratio^(k - 1) n_1^k (Geritz and Gyllenberg
    2013, as in Suomenrinne-Nordvik 2017, eq. 1.8).
    """

    beta: float
    ratio: float
    K: float = math.inf

    def groups(self, density: float) -> Array:
        """The density of groups of size 1 to K."""
        lone = self._lone(densities(density))[0]
        return lone * (self.ratio * lone) ** np.arange(self._sizes().size)

    def _sizes(self) -> Array:
        if not (self.K <= 100_000 and int(self.K) == self.K):
            raise InputError(f"K must be a whole number up to 100000 here, not {self.K}.")
        return np.arange(1.0, self.K + 1)

    def _lone(self, density: Array) -> Array:
        load = self.ratio * density
        if math.isinf(self.K):
            return 2 * density / (1 + 2 * load + np.sqrt(1 + 4 * load))
        k = self._sizes()
        # The first term alone, and the last alone, each bound the root from above.
        high = np.minimum(load, (load / self.K) ** (1 / self.K))
        return bisect(lambda x: x[:, None] ** k @ k - load, 0 * high, high) / self.ratio

    def _evaluate(self, density: Array) -> tuple[Array, Array]:
        x = self.ratio * (lone := self._lone(density))
        if math.isinf(self.K):
            return self.beta * lone, self.beta * (1 - x) ** 3 / (1 + x)
        k = self._sizes()
        return self.beta * lone, self.beta / (x[:, None] ** (k - 1) @ k**2)

    @property
    def limit(self) -> float:
        return self.beta / self.ratio if math.isinf(self.K) else math.inf

    @property
    def scale(self) -> float:
        return 1 / self.ratio


TEXTBOOK: dict[str, Any] = {
    "holling1": HollingI,
    "holling2": HollingII,
    "holling3": HollingIII,
    "monod_haldane": MonodHaldane,
    "geritz_gyllenberg": GeritzGyllenberg,
}
