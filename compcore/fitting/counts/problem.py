"""One model, one data set and one noise: the likelihood and a local search on it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from compcore.fitting.counts.observations import Observations
from compcore.fitting.counts.scaled import ScaledModel
from compcore.fitting.inference.noise import Noise
from compcore.support.arrays import Array, Flags
from compcore.support.errors import InputError, unknown
from compcore.support.fingerprints import fingerprint

Initial = str | Mapping[str, Mapping[str, float]]
STATUS_WORDS = (
    "converged",
    "did not converge: it ran out of iterations",
    "did not converge: no step improved it",
    "did not converge: the model blows up at every starting point",
)
_WIDEST_LOG = 40.0


@dataclass(frozen=True, eq=False)
class Solution:
    unknowns: Array
    noise: Noise
    log_likelihood: float
    status: int

    @property
    def converged(self) -> bool:
        return self.status == 0


@dataclass(frozen=True, eq=False)
class Problem:
    """The unknowns are the shared parameters, then each series' log starting abundances.

    An unknown whose bounds are equal is held.
    """

    scaled: ScaledModel
    data: Observations
    noise: Noise
    lower: Array
    upper: Array

    @classmethod
    def build(
        cls,
        scaled: ScaledModel,
        data: Observations,
        noise: Noise,
        limits: Mapping[str, tuple[float, float]],
        initial: Initial,
    ) -> "Problem":
        for i, edge in enumerate(scaled.model.edges):
            if edge.open and not edge.reached and not data.present[:, i].all():
                raise InputError(
                    f"in {scaled.model.name}, {scaled.model.states[i]} flows in, but the series "
                    f"{data.series[data.present[:, i].argmin()]!r} has no count of it. Leave that "
                    "series out with `where`."
                )
        shared = np.array([_limits(scaled, name, limits.get(name)) for name in scaled.names])
        starts = _start_limits(data, initial, scaled.solver.ABSENT).reshape(-1, 2)
        lower, upper = np.vstack([shared, starts]).T.copy()
        return cls(scaled, data, noise, lower, upper)

    @property
    def fingerprint(self) -> str:
        data = self.data
        design = data.series, data.species, data.edges, data.times, data.seen
        return fingerprint(design, self.noise, self.lower, self.upper)

    @property
    def free(self) -> Flags:
        return self.lower < self.upper

    @property
    def logged(self) -> Flags:
        return np.concatenate([self.scaled.logged, np.ones(self.data.present.size, bool)])

    def natural(self, unknowns: Array) -> Array:
        return np.where(self.logged, np.exp(np.where(self.logged, unknowns, 0)), unknowns)

    def internal(self, values: Array) -> Array:
        logs = np.log(np.maximum(values, 1e-300))
        return np.clip(np.where(self.logged, logs, values), self.lower, self.upper)

    def holding(self, which: Any, unknowns: Array) -> "Problem":
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[which] = upper[which] = unknowns[which]
        return replace(self, lower=lower, upper=upper)

    def states(self, unknowns: Array, data: Observations | None = None) -> Array:
        """By row and species: the log abundance, then its slopes in the starts and parameters."""
        data = data or self.data
        out = np.empty((len(data.times), data.states, self.scaled.width))
        if not self.scaled.solver.predict(*self._model_arguments(unknowns, data), out):
            out[:] = np.nan
        return out

    def means(self, unknowns: Array) -> Array:
        return np.exp(self.states(unknowns)[..., 0][self.data.counted])

    def solve(self, start: Array, noise: Noise | None = None, iterations: int = 400) -> Solution:
        """The local maximum of the likelihood that a search from `start` reaches."""
        unknowns, noise = np.clip(start, self.lower, self.upper), noise or self.noise
        likelihood = -math.inf
        for round_ in range(30):
            deviance, status = self._descend(unknowns, noise, iterations)
            if deviance == math.inf:
                break
            means, previous = self.means(unknowns), likelihood
            if noise.name == "negative_binomial":
                noise = noise.with_best_size(means, self.data.values)
            likelihood = noise.log_likelihood(means, self.data.values)
            if noise.name != "negative_binomial" or likelihood - previous < 1e-5:
                break
            if round_ > 0 and status != 0:
                break
        return Solution(unknowns, noise, likelihood, status)

    def _descend(self, unknowns: Array, noise: Noise, iterations: int) -> tuple[float, int]:
        data, width = self.data, self.scaled.width
        memory = (
            np.empty((len(data.times), data.states, width)),
            np.empty((3 * len(data.edges), width, width)),
            np.empty((5, len(unknowns))),
        )
        likelihood = (data.seen, *noise.for_solver)
        arguments = self._model_arguments(unknowns, data)
        return self.scaled.solver.minimise(
            *arguments, *likelihood, self.lower, self.upper, iterations, *memory
        )

    @cached_property
    def _floors(self) -> Array:
        # A species that dies in finite time has log abundance -inf there; end it just before.
        dying = math.log(np.nanmax(self.data.seen)) - 25
        return np.where(self.scaled.model.finite_extinction, dying, self.scaled.solver.ABSENT)

    def _model_arguments(self, unknowns: Array, data: Observations) -> tuple[Any, ...]:
        scaled = self.scaled
        return scaled.address, unknowns, scaled.logged, self._floors, data.edges, data.times


def _limits(scaled: ScaledModel, name: str, given: tuple[float, float] | None) -> list[float]:
    domain = scaled.parameters[name].domain
    low = domain.low if domain.includes_low else domain.low + 1e-9
    high = domain.high if domain.includes_high else domain.high - 1e-9
    logged = scaled.logged[scaled.names.index(name)]
    if logged:
        low, high = math.exp(-_WIDEST_LOG), math.exp(_WIDEST_LOG)
    if given is not None and given[0] == given[1]:
        domain.check(name, given[0])
        low = high = given[0]
    elif given is not None:
        low, high = max(given[0], low), min(given[1], high)
        if not low <= high:
            raise InputError(f"the bounds of {name} leave nothing of its domain {domain}.")
    return [math.log(low), math.log(high)] if logged else [low, high]


def _start_limits(data: Observations, initial: Initial, absent: float) -> Array:
    """By series and species, the bounds on the log of the starting abundance."""
    centre = math.log(np.nanmax(data.seen))
    limits = np.where(data.present[..., None], [centre - 24, centre + 5], absent)
    if isinstance(initial, str):
        if initial not in ("free", "observed"):
            raise unknown("choice of initial", initial, ("free", "observed"))
        initial = {} if initial == "free" else _first_counts(data)
    for series, values in initial.items():
        if series not in data.series:
            raise unknown("series", series, data.series)
        for species, value in values.items():
            if species not in data.species:
                raise unknown("species", species, data.species)
            if not 0 < value < math.inf:
                raise InputError(
                    f"series {series!r} needs a starting abundance above 0 for {species!r}, not "
                    f"{value}. Give one under `initial`, or leave the starts free."
                )
            limits[data.series.index(series), data.species.index(species)] = math.log(value)
    return limits


def _first_counts(data: Observations) -> dict[str, dict[str, float]]:
    counts: dict[str, dict[str, float]] = {series: {} for series in data.series}
    for k, i in zip(*np.nonzero(data.present), strict=True):
        rows = slice(data.edges[k], data.edges[k + 1])
        first = data.seen[rows, i][data.times[rows] == data.times[rows][0]]
        first = first[~np.isnan(first)]
        counts[data.series[k]][data.species[i]] = float(first.mean()) if first.size else math.nan
    return counts


def best_of(solutions: Sequence[Solution]) -> Solution:
    """The most likely; among equals the first that converged, so rounding picks no winner."""
    highest = max(solution.log_likelihood for solution in solutions)
    equals = [solution for solution in solutions if solution.log_likelihood >= highest - 1e-9]
    return next((solution for solution in equals if solution.converged), equals[0])
