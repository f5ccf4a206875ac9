"""One form fitted to one focal species in one treatment."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import numpy as np

from compcore.fitting.generations.deaths import living, with_deaths
from compcore.fitting.generations.forms import FORMS, HOLLING
from compcore.fitting.inference.criteria import corrected_aic, critical_ratio
from compcore.fitting.inference.noise import NOISES, Noise, Sample
from compcore.fitting.inference.profiles import LEVEL, Point, Profiler
from compcore.jit.cache import load_kernel
from compcore.support.arrays import Array, Flags

Bounds = Mapping[str, tuple[float, float]]

_FINE, _FAIR = 1e-11, 1e-6  # shares of the deviance
_LIMITS = {"lambda": (1e-17, 1e17), "theta": (0.02, 50.0), "c": (0.0, math.inf)}


@cache
def shared_kernel() -> Any:
    return load_kernel("compcore.fitting.generations.kernels.regress")


@dataclass(frozen=True, eq=False)
class Design:
    """The neighbours that occur, each in units of its mean density where it does."""

    focal: str
    treatment: str
    neighbours: list[str]
    units: Array
    rows: Array  # offspring, parents and neighbours
    mortal: bool = False  # whether some of its zeros are plants that died

    @classmethod
    def of(cls, focal: str, treatment: str, names: list[str], rows: Array) -> "Design":
        seen = np.flatnonzero(rows[:, 2:].any(axis=0))
        densities = rows[:, 2 + seen]
        units = densities.sum(axis=0) / np.count_nonzero(densities, axis=0)
        scaled = np.ascontiguousarray(np.column_stack([rows[:, :2], densities / units]))
        return cls(focal, treatment, [names[j] for j in seen], units, scaled)

    @property
    def own(self) -> int:
        return self.neighbours.index(self.focal) if self.focal in self.neighbours else -1

    @cached_property
    def sample(self) -> Sample:
        return Sample.plain(self.rows[:, 0].copy())


@dataclass(frozen=True, eq=False)
class Regression:
    """The unknowns are as in the kernel `regress`. One whose bounds are equal is held."""

    design: Design
    form: str
    noise: Noise
    lower: Array
    upper: Array

    @classmethod
    def of(cls, design: Design, form: str, noise: Noise, bounds: Bounds) -> "Regression":
        names = ["lambda", FORMS[form].shape, *["alpha"] * len(design.neighbours)]
        limits = np.array([_limits(name, form, bounds) for name in names])
        free = cls(design, form, noise, *limits.T)
        return replace(free, lower=free.internal(free.lower), upper=free.internal(free.upper))

    @cached_property
    def factors(self) -> Array:
        """From the data's units to the kernel's."""
        own = self.design.units[self.design.own] if self.design.own >= 0 else 1.0
        power = 1 + HOLLING.index(self.form) if self.form in HOLLING else 0
        return np.r_[1, own**power, self.design.units]

    @cached_property
    def logged(self) -> Flags:
        return np.r_[True, self.form == "power", np.zeros(len(self.design.neighbours), bool)]

    def internal(self, values: Array) -> Array:
        return np.where(
            self.logged, np.log(np.where(self.logged, values, 1)), values * self.factors
        )

    def natural(self, unknowns: Array) -> Array:
        return np.where(self.logged, np.exp(np.minimum(unknowns, 700)), unknowns / self.factors)

    def predict(self, unknowns: Array) -> tuple[Array, Array]:
        """The means, and the slopes of their logarithms."""
        rows = self.design.rows
        means, slopes = np.empty(len(rows)), np.empty(rows.shape)
        shared_kernel().describe(*self._kind, rows, unknowns, means, slopes)
        return means, slopes

    def descend(
        self, start: Array, noise: Noise, rows: Array, enough: float, held: int | None = None
    ) -> tuple[Array, bool]:
        """With the scale of the noise as it is."""
        lower, upper = self.lower, self.upper
        unknowns = np.minimum(np.maximum(start, lower), upper)
        if held is not None:
            lower, upper = lower.copy(), upper.copy()
            lower[held] = upper[held] = unknowns[held]
        scatter = NOISES.index(noise.name), noise.offset, float(noise.scale_of(self.design.sample))
        room = np.empty(4 * (len(unknowns) + 2) ** 2)
        weights = np.ones(len(rows))
        if self.design.mortal:
            weights = living(noise, self.predict(unknowns)[0], Sample.plain(rows[:, 0]))[0]
        converged = shared_kernel().minimise(
            *self._kind, rows, weights, *scatter, unknowns, lower, upper, enough, room
        )
        return unknowns, converged

    def solve(
        self, start: Array, noise: Noise, held: int | None = None, enough: float = _FINE
    ) -> Point:
        """Its detail is the noise, with its most likely scale, and whether the search converged."""
        sample, height = self.design.sample, -math.inf
        for _ in range(30):
            start, converged = self.descend(start, noise, self.design.rows, enough, held)
            means = self.predict(start)[0]
            if not (np.isfinite(means) & (means > 0)).all():
                return Point(start, -math.inf, (noise, False))
            previous, mortal = height, self.design.mortal
            if mortal:
                noise, height = with_deaths(noise, means, sample)
            else:
                noise = noise.tuned(means, sample)
                height = noise.log_likelihood(means, sample)
            if not (noise.steers(sample) or mortal) or height - previous < max(1e-7, 1e3 * enough):
                break
        return Point(start, height, (noise, converged))

    def guess(self, crowding: float) -> Array:
        rows = self.design.rows
        alphas = np.full(len(self.design.neighbours), crowding * (self.form != "constant"))
        each = rows[:, 0].sum() / rows[:, 1].sum() * (1 + crowding)
        return np.clip(np.r_[math.log(each), 0.0, alphas], self.lower, self.upper)

    @property
    def _kind(self) -> tuple[int, int]:
        return list(FORMS).index(self.form), self.design.own


def _limits(name: str, form: str, bounds: Bounds) -> tuple[float, float]:
    if not name or (name == "alpha" and form == "constant"):
        return 0.0, 0.0
    if name == "alpha":
        low, high = bounds.get(name, (0.0, math.inf))
        return (max(low, 0.0), max(high, 0.0)) if form == "power" else (low, high)
    low, high = np.clip(bounds.get(name, _LIMITS[name]), *_LIMITS[name]).tolist()
    return low, high


class Estimate:
    """The best of several searches. `known` marks the unknowns that the design can tell apart."""

    def __init__(self, problem: Regression, starts: Iterable[Array] = ()) -> None:
        self.problem, self.design = problem, problem.design
        free = problem.lower < problem.upper
        self.rank, self.known = _identified(problem, free)
        guesses = [*starts, *map(problem.guess, (0.03, 0.5, 5.0))]
        if problem.form in HOLLING:
            guesses += [np.r_[guesses[0][0], size, guesses[0][2:]] for size in (0.3, 3.0, 30.0)]
        found = [problem.solve(guess, problem.noise) for guess in guesses]
        self.best = max(found, key=lambda point: round(point.log_likelihood, 7))

    @property
    def noise(self) -> Noise:
        noise: Noise = self.best.detail[0]
        return noise

    @property
    def spare(self) -> int:
        return len(self.design.rows) - self.rank

    @property
    def aicc(self) -> float:
        return corrected_aic(self.best.log_likelihood, self.estimated, len(self.design.rows))

    @property
    def estimated(self) -> int:
        return self.rank + self.noise.own_parameters + self.design.mortal

    @cached_property
    def dead(self) -> float:
        """The share of the plants."""
        return living(self.noise, self.means, self.design.sample)[1] if self.design.mortal else 0.0

    @cached_property
    def means(self) -> Array:
        return self.problem.predict(self.best.values)[0]

    def values(self, unknowns: Array) -> Array:
        """In the data's units, and NaN where the design cannot tell."""
        return np.where(self.known, self.problem.natural(unknowns), np.nan)

    def redraw(self, rng: np.random.Generator) -> Array:
        """The unknowns for offspring simulated from the fit, and then the share that died."""
        rows = self.design.rows.copy()
        rows[:, 0] = self._scatter.simulate(self.means, self.design.sample, rng).values
        if not self.design.mortal:
            return np.append(self.problem.descend(self.best.values, self.noise, rows, _FAIR)[0], 0)
        rows[rng.random(len(rows)) < self.dead, 0], found = 0, self.best.values
        for _ in range(2):  # who died is judged anew once the means have moved
            found = self.problem.descend(found, self.noise, rows, _FAIR)[0]
        means = self.problem.predict(found)[0]
        return np.append(found, living(self.noise, means, Sample.plain(rows[:, 0]))[1])

    @cached_property
    def _scatter(self) -> Noise:
        return self.noise.unbiased(len(self.design.rows), self.spare)

    def intervals(self) -> Array:
        """By unknown, the ends of its profile-likelihood interval, in the data's units."""
        problem, size = self.problem, len(self.known)

        def search(start: Array, held: int | None, near: Point) -> Point:
            return problem.solve(start, near.detail[0], held, _FAIR / 10)

        spare = None if self.noise.name == "poisson" else self.spare
        critical = critical_ratio(LEVEL, len(self.design.rows), spare)
        steps = np.where(problem.logged, 0.2, 0.1 + 0.3 * abs(self.best.values))
        space = problem.lower, problem.upper, problem.logged, np.full(size, 0.1)
        profiler = Profiler(search, self.best, critical, *space, steps, problem.guess(0.5))
        ends = np.full((2, size), np.nan)
        chosen = np.flatnonzero(self.known & (problem.lower < problem.upper)).tolist()
        for j, pair in profiler.intervals(chosen).items():
            ends[:, j] = pair
        self.best = profiler.best
        for name in "means", "dead":
            self.__dict__.pop(name, None)
        values = problem.natural(ends)
        values[:, 0] = np.select(
            [values[:, 0] > 9e16, values[:, 0] < 2e-17], [np.inf, 0], values[:, 0]
        )
        return values.T


def _identified(problem: Regression, free: Flags) -> tuple[int, Flags]:
    """How many unknowns the design determines, and which, at a point with nothing special."""
    point = np.random.default_rng(0).uniform(0.2, 0.8, len(free))
    slopes = problem.predict(point)[1][:, free]
    slopes = slopes / np.maximum(np.linalg.norm(slopes, axis=0), 1e-300)
    _, sizes, directions = np.linalg.svd(slopes, full_matrices=len(slopes) < free.sum())
    rank, known = int((sizes > 1e-9).sum()), np.ones(len(free), bool)
    known[free] = np.linalg.norm(directions[rank:], axis=0) < 1e-6
    return rank, known
