"""One model, one data set and one noise: the likelihood and a local search on it."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from compcore.fitting.counts.generations import in_generations
from compcore.fitting.counts.kernels.slots import ABSENT
from compcore.fitting.counts.observations import ENTERS, Observations
from compcore.fitting.counts.parameters import Layout, Limits
from compcore.fitting.counts.scaled import MEANS, ScaledModel
from compcore.fitting.inference.noise import NOISES, Noise, Sample
from compcore.models.grid import parameter_point
from compcore.support.arrays import Array, Flags, Integers
from compcore.support.errors import InputError, unknown
from compcore.support.fingerprints import fingerprint

Initial = str | Mapping[str, Mapping[str, float]]
STATUS_WORDS = (
    "converged",
    "did not converge: it ran out of iterations",
    "did not converge: no step improved it",
    "did not converge: the model blows up at every starting point",
)
FAILED = 3
WIDEST_LOG = 40.0
# What the machine in docs/performance.md takes. No clock is read, so results are repeatable.
_SECONDS_A_STEP, SECONDS_A_SEARCH = 4e-7, 1e-4


class Precision(NamedTuple):
    tolerance: float  # of a step of the integrator, in the log abundance
    gain: float  # the share of the deviance below which a search stops
    iterations: int
    steps: float  # of the integrator in one search, if the data are few
    goal: float = 0.0  # a deviance at which to stop
    blind: bool = False  # whether to take a last step that the means do not reflect


FINE = Precision(1e-8, 1e-10, 400, 3e6)
FAIR = Precision(1e-5, 1e-6, 200, 3e5)  # for refits, of which only a few digits matter
ROUGH = Precision(1e-4, 1e-3, 60, 1e5)  # to see where a start leads


@dataclass(frozen=True, eq=False)
class Solution:
    """Its noise and likelihood are worked out on demand, since a bootstrap needs neither."""

    unknowns: Array
    status: int
    means: Array
    sample: Sample
    assumed: Noise  # during the search
    seconds: float  # that the search costs
    stiff: bool  # whether it is near the point at which the integrator gives up

    @property
    def converged(self) -> bool:
        return self.status == 0

    @cached_property
    def noise(self) -> Noise:
        return (
            self.assumed if self.status == FAILED else self.assumed.tuned(self.means, self.sample)
        )

    @cached_property
    def log_likelihood(self) -> float:
        if self.status == FAILED:
            return -math.inf
        return self.noise.log_likelihood(self.means, self.sample)

    @property
    def standardised(self) -> Array:
        return self.noise.standardised(self.means, self.sample)


@dataclass(frozen=True, eq=False)
class Problem:
    """The unknowns are the parameters, then each series' log starting abundances.

    An unknown whose bounds are equal is held.
    """

    scaled: ScaledModel
    layout: Layout
    data: Observations
    noise: Noise
    lower: Array
    upper: Array
    hint: Array | None = field(default=None, kw_only=True)  # a better first guess than the defaults

    @classmethod
    def build(
        cls,
        scaled: ScaledModel,
        data: Observations,
        noise: Noise,
        limits: Limits,
        initial: Initial,
        differ: Collection[str] = (),
        lag: bool = False,
    ) -> "Problem":
        for i, edge in enumerate(scaled.model.edges):
            flows_in = scaled.model.pool.plain and edge.open and not edge.reached
            if flows_in and not data.present[:, i].all():
                raise InputError(
                    f"in {scaled.model.name}, {scaled.model.states[i]} flows in, but the series "
                    f"{data.series[data.present[:, i].argmin()]!r} has no count of it. Leave that "
                    "series out with `where`."
                )
        if scaled.model.discrete:
            if lag:
                raise InputError(f"{scaled.model.name} is a map, which cannot have a lag.")
            data = data if data.generation else in_generations(data, None)
        if calendar := scaled.model.calendar:
            if lag:
                raise InputError(f"{scaled.model.name} has seasons, so it cannot have a lag.")
            limits = {name: (scaled.model.defaults[name],) * 2 for name in calendar.timing} | {
                **limits
            }
            for name in (name for name in calendar.timing if limits[name][0] < limits[name][1]):
                raise InputError(
                    f"{name} times the seasons, so it is not estimated. Fix it instead."
                )
            parameter_point(
                scaled.model.definition, {name: limits[name][0] for name in calendar.timing}
            )
        layout = Layout.of(scaled, data, differ, lag)
        shared = [limits_of(layout, j, limits.get(base)) for j, base in enumerate(layout.bases)]
        fed = [edge.open and not scaled.model.pool.plain for edge in scaled.model.edges]
        starts = _start_limits(data, initial, fed).reshape(-1, 2)
        lower, upper = np.vstack([shared, starts]).T.copy()
        return cls(scaled, layout, data, noise, lower, upper)

    @property
    def fingerprint(self) -> str:
        data = self.data
        design = data.series, dict(data.quantities), data.edges, data.schedule, self.layout.slots
        return fingerprint(design, data.table, self.noise, self.lower, self.upper)

    @property
    def shared(self) -> int:
        """The number of parameters."""
        return len(self.layout.names)

    @property
    def noise_parameters(self) -> int:
        """Those that are not among the unknowns."""
        return self.noise.own_parameters

    @property
    def known_variance(self) -> bool:
        """Whether the means all but fix the scatter about them."""
        return self.noise.counts

    @property
    def drifts(self) -> bool:
        """Whether a fit can fall out of step with counts that oscillate."""
        model = self.scaled.model
        return not (model.competitive and model.polynomials.like_a_flow)

    @property
    def free(self) -> Flags:
        return self.lower < self.upper

    @cached_property
    def logged(self) -> Flags:
        return np.concatenate([self.layout.logged, np.ones(self.data.present.size, bool)])

    @cached_property
    def bounded(self) -> Flags:
        """The unknowns that are no logarithms and have two finite bounds."""
        return np.isfinite(self.upper - self.lower) & ~self.logged

    def natural(self, unknowns: Array) -> Array:
        return np.where(self.logged, np.exp(np.where(self.logged, unknowns, 0)), unknowns)

    def internal(self, values: Array) -> Array:
        logs = np.log(np.maximum(values, 1e-300))
        return np.clip(np.where(self.logged, logs, values), self.lower, self.upper)

    def holding(self, which: Any, unknowns: Array) -> "Problem":
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[which] = upper[which] = unknowns[which]
        return replace(self, lower=lower, upper=upper)

    def predict(
        self, unknowns: Array, data: Observations | None = None, precision: Precision = FINE
    ) -> Array:
        """By count: its mean, then the slopes of its log in its series' starts and parameters."""
        data = data or self.data
        out = np.empty((len(data.values), self._solver.WIDEST))
        setup = self._setup(data, data.table)
        if not self._solver.predict(setup, unknowns, precision.tolerance, out):
            out[:] = np.nan
        return out[:, : self._width]

    def means(self, unknowns: Array) -> Array:
        return self.predict(unknowns)[:, 0]

    def slopes(self, unknowns: Array, noise: Noise | None) -> tuple[Array, Integers]:
        """Of each log mean, or with a noise of its standardised residual; and their series."""
        rows = self.predict(unknowns, None, ROUGH)
        weights = 1 if noise is None else noise.weights(rows[:, 0], self.data.sample)[:, None]
        return rows[:, 1:] * weights, self.data.series_of_count

    def weights(self, best: Solution) -> Array:
        """The change in each standardised residual, for a unit change in its log mean."""
        return best.noise.weights(best.means, self.data.sample)

    def simulated(self, best: Solution, spare: int, rng: np.random.Generator) -> Sample:
        """New counts, with the scatter that so many degrees of freedom suggest."""
        noise = best.noise.unbiased(len(best.means), spare)
        return noise.simulate(best.means, self.data.sample, rng)

    def solve(
        self,
        start: Array,
        noise: Noise | None = None,
        precision: Precision = FINE,
        sample: Sample | None = None,
    ) -> Solution:
        """The local maximum that a search from `start` reaches, for these or the real counts."""
        data, sample, noise = self.data, sample or self.data.sample, noise or self.noise
        unknowns = np.minimum(np.maximum(start, self.lower), self.upper)
        steers, means = noise.steers(sample), np.zeros(len(sample.values))
        table = data.table if sample is data.sample and not steers else _table(data, sample)
        room = self._room(self._solver.ROW, self._width)
        tolerance, gain, iterations, steps, goal, blind = precision
        steps = max(steps, 0.5 * iterations * len(data.times))
        scatter = NOISES.index(noise.name), noise.offset
        settings = np.array([*scatter, tolerance, gain, iterations, steps, goal, blind])
        likelihood, seconds = -math.inf, 0.0
        if steers and not noise.counts and not noise.scales:
            noise = self._first_spread(unknowns, sample)
        for round_ in range(30):
            if steers:
                table[:, 2] = noise.scale_of(sample)
            status, work, strain = self._solver.minimise(
                self._setup(data, table), unknowns, self.lower, self.upper, settings, means, room
            )
            seconds += SECONDS_A_SEARCH + _SECONDS_A_STEP * work
            stiff = status == FAILED or strain > 1200 + len(data.times)
            found = Solution(unknowns, status, means, sample, noise, seconds, stiff)
            if not steers or status == FAILED or (round_ and status):
                break
            noise, previous, likelihood = found.noise, likelihood, found.log_likelihood
            if likelihood - previous < max(1e-5, 0.1 * gain * len(means)):
                break
        return found

    def _room(self, row: int, width: int) -> Array:
        """For blocks of the linear system, the rows of the counts, and vectors."""
        blocks = 3 * len(self.data.series) * width**2 + (self.shared + 2) ** 2
        return np.empty(blocks + len(self.data.values) * row + 5 * len(self.lower))

    def _first_spread(self, unknowns: Array, sample: Sample) -> Noise:
        """One for all species, lest the search start out by sacrificing one of them."""
        pooled, means = replace(self.noise, groups=1), self.predict(unknowns, None, ROUGH)[:, 0]
        spread = pooled.tuned(means, sample).scales if np.isfinite(means).all() else (1.0,)
        return replace(self.noise, scales=spread * self.noise.groups)

    @cached_property
    def _width(self) -> int:
        return 1 + self.data.states + self._slots.shape[1]

    @cached_property
    def _slots(self) -> Integers:
        """Of the parameters that the means depend on."""
        layout = self.layout
        return layout.slots[:, : len(layout.parameters) - len(layout.variances)].copy()

    @cached_property
    def _solver(self) -> Any:
        return self.scaled.solver(MEANS, self._slots.shape[1])

    @cached_property
    def _floors(self) -> Array:
        # A species that dies in finite time has log abundance -inf there; end it just before.
        dying, model = math.log(self.data.densities.max()) - 25, self.scaled.model
        floors = [dying if finite else ABSENT for finite in model.finite_extinction]
        generation = self.data.generation * model.discrete
        held = dict(zip(self.layout.bases, self.natural(self.lower), strict=False))
        ends = model.calendar.ends(held) * (generation or 1)
        return np.array([*floors, generation, *ends])

    def _setup(self, data: Observations, table: Array) -> tuple[Any, ...]:
        parameters = self.scaled.compiled, self.layout.logged, self._slots
        return *parameters, self._floors, data.edges, data.schedule, table


def _table(data: Observations, sample: Sample) -> Array:
    table = data.table.copy()
    table[:, 0], table[:, 1] = sample.values, sample.sides
    return table


def limits_of(layout: Layout, j: int, given: tuple[float, float] | None) -> list[float]:
    name, logged = layout.bases[j], layout.logged[j]
    domain = layout.parameters[name].domain
    low = domain.low if domain.includes_low else domain.low + 1e-9
    high = domain.high if domain.includes_high else domain.high - 1e-9
    if logged:
        low, high = math.exp(-WIDEST_LOG), math.exp(WIDEST_LOG)
    if given is not None and given[0] == given[1]:
        domain.check(name, given[0])
        low = high = given[0]
    elif given is not None:
        low, high = max(given[0], low), min(given[1], high)
        if not low <= high:
            raise InputError(f"the bounds of {name} leave nothing of its domain {domain}.")
    return [math.log(low), math.log(high)] if logged else [low, high]


def _start_limits(data: Observations, initial: Initial, fed: list[bool]) -> Array:
    """By series and species, the bounds on the log of the starting abundance.

    A state that is `fed` by others may start at 0, for which a trace stands.
    """
    centre, least = np.log([data.densities.max(), data.densities[data.densities > 0].min()])
    limits = np.where(data.present[..., None], [min(centre - 24, least - 5), centre + 5], ABSENT)
    # Nothing gives the size of a state that is never counted.
    limits[data.present & np.isnan(data.seen).all(axis=0) & (data.states > 2)] += -8, 12
    if isinstance(initial, str):
        if initial not in ("free", "observed"):
            raise unknown("choice of initial", initial, ("free", "observed"))
        initial = {} if initial == "free" else _first_counts(data)
    for series, values in initial.items():
        if series not in data.series:
            raise unknown("series", series, data.series)
        k = data.series.index(series)
        held = [name for name, there in zip(data.species, data.present[k], strict=False) if there]
        for species, value in values.items():
            if species not in held:
                raise unknown(f"species in the series {series!r}:", species, held)
            if value == 0 and fed[data.species.index(species)]:
                value = 1e-8 * math.exp(least)
            if not 0 < value < math.inf:
                raise InputError(
                    f"series {series!r} needs a starting abundance above 0 for {species!r}, not "
                    f"{value}. Give one under `initial`, or leave the starts free."
                )
            limits[k, data.species.index(species)] = math.log(value)
    return limits


def _first_counts(data: Observations) -> dict[str, dict[str, float]]:
    counts: dict[str, dict[str, float]] = {series: {} for series in data.series}
    for moment, i in np.argwhere(data.events == ENTERS):
        series = data.series[data.series_of_moment[moment]]
        if data.states == 2 or not np.isnan(data.seen[:, i]).all():
            counts[series][data.species[i]] = float(data.seen[moment, i])
    return counts


def best_of(solutions: Sequence[Solution]) -> Solution:
    """The most likely; among equals the first that converged, so rounding picks no winner."""
    highest = max(solution.log_likelihood for solution in solutions)
    equals = [solution for solution in solutions if solution.log_likelihood >= highest - 1e-9]
    return next((solution for solution in equals if solution.converged), equals[0])
