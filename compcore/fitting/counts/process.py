"""The likelihood of counts whose populations are moved by chance too."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from compcore.fitting.counts.closure import compiled_moments, felt_parameters
from compcore.fitting.counts.entry import DEMOGRAPHIC
from compcore.fitting.counts.kernels.slots import ABSENT
from compcore.fitting.counts.observations import Observations
from compcore.fitting.counts.parameters import Layout, Limits
from compcore.fitting.counts.problem import (
    FAILED,
    FAIR,
    FINE,
    ROUGH,
    SECONDS_A_SEARCH,
    Precision,
    Problem,
    Solution,
    limits_of,
)
from compcore.fitting.counts.scaled import FILTER
from compcore.fitting.inference.noise import NOISES, Noise, Sample
from compcore.models.definition import Parameter
from compcore.models.species import SpeciesPool
from compcore.support.arrays import Array, Flags, Integers

ERROR, _TURNOVER = "counting_error", "turnover"
_SECONDS_A_STEP = 5e-7
# The closure is an approximation, so more digits of its likelihood would mean nothing.
_FINEST = FINE._replace(tolerance=2e-6, gain=1e-7)
_SMALL = 1e-2  # of a parameter's unit: below it, nudges no longer shrink with the value
_VAGUE = 0.5  # the variance of the logarithm of a start that is not known
_NO_SHOCKS = np.empty((0, 1))


def noise_names(process: str, pool: SpeciesPool, noise: Noise) -> list[str]:
    """The variance that all species share, each one's own, and those of the counting error."""
    count, groups = len(pool.species), noise.own_parameters
    own = _TURNOVER if process == DEMOGRAPHIC else process
    numbered = [f"{own}{k + 1}" for k in range(count)] if count > 1 else [own] * (own != process)
    errors = [f"{ERROR}{k + 1}" for k in range(groups)] if groups > 1 else [ERROR] * groups
    return [process, *numbered, *errors]


@dataclass(frozen=True, eq=False)
class Filtered(Solution):
    """Its means are the forecasts of the counts, each from those before it."""

    rows: Array  # the innovation and the deviance of each count
    credit: float

    @cached_property
    def noise(self) -> Noise:
        return self.assumed

    @cached_property
    def log_likelihood(self) -> float:
        return (
            -math.inf if self.status == FAILED else self.credit - 0.5 * float(self.rows[:, 1].sum())
        )

    @property
    def standardised(self) -> Array:
        return self.rows[:, 0]


@dataclass(frozen=True, eq=False)
class FilteredProblem(Problem):
    """The variances are parameters like the model's, and come after those.

    A start that is not known is averaged over, as in restricted maximum likelihood. An exact
    estimate of it would take up a culture's early drift, and so hide the process noise.
    """

    process: str
    units: Mapping[str, float]  # by parameter, a change that the counts would plainly show
    known_starts: bool
    credit: float = 0.0  # see `cost_of_starts`

    @classmethod
    def beside(
        cls, plain: Problem, best: Solution, process: str, limits: Limits, known_starts: bool
    ) -> "FilteredProblem":
        """What the fit without process noise holds is held here too."""
        old, data = plain.layout, plain.data.unweighted()
        guesses = _variance_guesses(plain, best, process)
        variances = {name: Parameter(value) for name, value in guesses.items()}
        layout = Layout.of(plain.scaled, data, old.differing, old.lag, variances)
        more = [
            limits_of(layout, j, limits.get(layout.names[j]))
            for j in range(len(old.names), len(layout.names))
        ]
        lower, upper = (
            np.insert(bound, plain.shared, ends)
            for bound, ends in zip((plain.lower, plain.upper), np.transpose(more), strict=True)
        )
        slopes = np.nan_to_num(plain.predict(best.unknowns, None, ROUGH)[:, 1 + data.states :])
        effects = np.sqrt(np.mean(slopes.clip(-1e100, 1e100) ** 2, axis=0)) + 1e-100
        sizes = {} if plain.hint is None else dict(zip(old.bases, abs(plain.hint), strict=False))
        units = {
            name: min(1 / effect, max(abs(own.default) or 1.0, sizes.get(name, 0.0)))
            for (name, own), effect in zip(old.parameters.items(), effects, strict=True)
        }
        parts = plain.scaled, layout, data, plain.noise, lower, upper
        hint = (
            None if plain.hint is None else np.insert(plain.hint, plain.shared, [*guesses.values()])
        )
        return cls(*parts, process, units | guesses, known_starts, hint=hint)

    def cost_of_starts(self, plain: Solution) -> float:
        """The log-likelihood that a plain fit would lose by averaging over its starts.

        Giving it back makes likelihoods with and without process noise comparable.
        """
        if self.known_starts:
            return 0.0
        noise, first = plain.noise, self.shared - len(self.layout.variances)
        errors = [1 / scale if noise.counts else scale**2 for scale in noise.scales]
        variances = [0.0] * (len(self.layout.variances) - len(errors)) + errors
        point = np.insert(plain.unknowns, first, variances)
        found = self.holding(slice(self.shared), point).solve(point, precision=FAIR)
        cost = plain.log_likelihood - found.log_likelihood
        return cost if math.isfinite(cost) else 0.0

    @property
    def noise_parameters(self) -> int:
        return 0

    @property
    def known_variance(self) -> bool:
        return False

    @property
    def drifts(self) -> bool:
        return False

    @property
    def fingerprint(self) -> str:
        return f"{super().fingerprint} {self.process} {self.known_starts}"

    def solve(
        self,
        start: Array,
        noise: Noise | None = None,
        precision: Precision = FINE,
        sample: Sample | None = None,
    ) -> Solution:
        unknowns, sample = np.clip(start, self.lower, self.upper), sample or self.data.sample
        means, kernel, setup = np.zeros(len(sample.values)), self._filter, self._filtering(sample)
        tolerance, gain = np.maximum(precision[:2], _FINEST[:2])
        steps = 5 * max(precision.steps, 0.5 * precision.iterations * len(self.data.times))
        settings = np.array([0, 0, tolerance, gain, precision.iterations, steps, -math.inf, 0])
        room = self._room(kernel.ROW, 1 + self.data.states + len(self.layout.parameters))
        status, work, strain = kernel.minimise(
            setup, unknowns, self.lower, self.upper, settings, means, room
        )
        rows = self._rows(self._filtering(sample, slopes=False), unknowns, tolerance)
        seconds = SECONDS_A_SEARCH + _SECONDS_A_STEP * work
        stiff = status == FAILED or strain > 3600 + 40 * len(self.data.times)
        found = unknowns, status, means, sample, self._counting(unknowns), seconds, stiff
        return Filtered(*found, rows[:, 1:, 0], self.credit)

    def slopes(self, unknowns: Array, noise: Noise | None) -> tuple[Array, Integers]:
        """Two rows for each count: of its forecast, and of the spread about that."""
        rows = self._rows(self._filtering(self.data.sample), unknowns, ROUGH.tolerance)
        width = self.data.states + len(self.layout.parameters)
        return rows[:, :2, 1 : 1 + width].reshape(-1, width), self.data.series_of_count.repeat(2)

    def weights(self, best: Solution) -> Array:
        gaps = np.log((self.data.values + 1e-300) / best.means)
        return np.full(len(gaps), 0.7 / (np.median(abs(gaps)) + 1e-300))

    def simulated(self, best: Solution, spare: int, rng: np.random.Generator) -> Sample:
        """The populations are drawn from one moment to the next, and then counted."""
        unknowns, data = best.unknowns.copy(), self.data
        variances = slice(self.shared - len(self.layout.variances), self.shared)
        unknowns[variances] *= np.where(self.free[variances], len(data.values) / max(1, spare), 1)
        for _ in range(10):  # a draw can get where the model has no value
            setup = self._filtering(data.sample, False, rng.standard_normal(data.events.shape))
            if np.isfinite(means := self._rows(setup, unknowns, ROUGH.tolerance)[:, 0, 0]).all():
                break
        means = np.where(np.isfinite(means), means, best.means)
        return self._counting(unknowns, self._rounding).simulate(means, data.sample, rng)

    def _rows(self, setup: tuple[Any, ...], unknowns: Array, tolerance: float) -> Array:
        out = np.empty((len(self.data.values), self._filter.ROW))
        if not self._filter.predict(setup, unknowns, tolerance, out):
            out[:] = np.nan
        return out.reshape(len(out), 3, -1)

    def _counting(self, unknowns: Array, rounding: Any = 0.0) -> Noise:
        """The counting error alone."""
        variances = unknowns[self.shared - self.noise.own_parameters : self.shared]
        if self.noise.counts:
            return replace(self.noise, scales=tuple(1 / (variances + 1e-12)))
        return replace(self.noise, scales=tuple(np.sqrt(variances + np.median(rounding) + 1e-300)))

    @cached_property
    def _filter(self) -> Any:
        return self.scaled.solver(FILTER, len(self.layout.parameters))

    @cached_property
    def _rounding(self) -> Array:
        return _rounding_variances(self.data, self.noise)

    def _filtering(
        self, sample: Sample, slopes: bool = True, shocks: Array = _NO_SHOCKS
    ) -> tuple[Any, ...]:
        (model, *settings), data, table = self._constants, self.data, self._table
        if sample is not data.sample:
            table = table.copy()
            table[:, 0], table[:, 1] = sample.values, sample.sides
        schedule = self._schedule if sample is data.sample and not len(shocks) else data.schedule
        design = self.layout.logged, self.layout.slots, self._floors, data.edges, schedule
        return model, *design, table, *settings, self._wanted & slopes, shocks

    @cached_property
    def _schedule(self) -> Array:
        """A species that is measured as 0 to the end has died out, and is taken out of its culture.

        A log-normal law cannot say so: it would leave a trace, which has to be kept from growing.
        """
        data, schedule = self.data, self.data.schedule.copy()
        closed = [not edge.open for edge in self.scaled.model.edges]
        measured = self.process == DEMOGRAPHIC and not self.noise.counts
        for k, i in np.argwhere(data.present & closed & measured):
            rows = np.arange(data.edges[k], data.edges[k + 1])
            last = rows[data.seen[rows, i] > 0].max(initial=-1)
            if last >= 0 and len(zeros := rows[(rows > last) & (data.seen[rows, i] == 0)]) > 1:
                schedule[zeros[1], 2 + i] = 2 * ABSENT
        return schedule

    @cached_property
    def _table(self) -> Array:
        data = self.data
        table = np.column_stack([data.table, data.sample.kinds * (self.noise.groups > 1)])
        table[:, 2] = self._rounding
        return table

    @cached_property
    def _constants(self) -> tuple[np.ndarray, ...]:
        """See `kernels.slots`."""
        data, layout, pool = self.data, self.layout, self.scaled.model.pool
        count, species = len(layout.parameters), np.full(data.states, -1)
        for k, own in enumerate(pool.members):
            species[pool.indices(own)] = k
        firsts = (
            len(self.scaled.names),
            count - len(layout.variances),
            count - self.noise.own_parameters,
        )
        kinds = self.process == DEMOGRAPHIC, NOISES.index(self.noise.name)
        model = [compiled_moments(self.scaled, self._filter.WIDEST), *firsts, *kinds, *species]
        generation, ends = self._floors[data.states], self._floors[data.states + 1 :]
        interval = 1.0 if generation else _interval(data)
        settings = interval, generation, self.noise.offset, _VAGUE * (not self.known_starts)
        units = [_SMALL * self.units[base] for base in layout.bases]
        return np.array(model, np.int64), np.array(settings), ends.copy(), np.array(units)

    @cached_property
    def _wanted(self) -> Flags:
        """By series and column, whether the slope in that unknown is needed."""
        layout, data, scaled = self.layout, self.data, self.scaled
        starts = self.free[self.shared :].reshape(data.present.shape)
        felt = np.ones(layout.slots.shape, bool)
        own = len(layout.parameters) - len(layout.variances) + 1
        members = scaled.model.pool.members[: len(layout.variances) - 1 - self.noise.own_parameters]
        for row, present in zip(felt, data.present.tolist(), strict=True):
            names = felt_parameters(scaled, tuple(present))
            row[: len(scaled.names)] = [name in names for name in scaled.names]
            row[own : own + len(members)] = [
                any(present[i] for i in scaled.model.pool.indices(m)) for m in members
            ]
        return np.column_stack([starts[:, 0], starts, felt & self.free[layout.slots]])


def _interval(data: Observations) -> float:
    gaps = np.diff(data.times)[np.diff(data.series_of_moment) == 0]
    return float(np.median(gaps[gaps > 0])) if (gaps > 0).any() else 1.0


def _rounding_variances(data: Observations, noise: Noise) -> Array:
    """Counts on a grid are no more exact than its step, and the chance of one is at most 1."""
    values = np.unique(data.values)
    step = np.diff(values).min() if len(values) > 4 else 0.0
    if not (step and np.allclose(values / step, (values / step).round(), rtol=0, atol=1e-3)):
        step = 0.0
    sizes = data.values + noise.offset if noise.name == "lognormal" else np.ones(len(data.values))
    least = 1e-6 if noise.name == "lognormal" else 1e-6 * np.median(values)
    return np.asarray(((step / sizes) ** 2 + least**2) / (2 * math.pi))


def _variance_guesses(plain: Problem, best: Solution, process: str) -> dict[str, float]:
    """The scatter of the plain fit, half of which is put down to each sort of noise."""
    data, noise, pool = plain.data, best.noise, plain.scaled.model.pool
    size = float(np.median(data.densities[data.densities > 0]))
    gaps = (data.values - best.means) / (0.5 * (data.values + best.means) + 1e-300)
    relative = max(float(np.median(gaps**2)), 1e-8)
    steps = _interval(data) / data.generation if plain.scaled.model.updates else _interval(data)
    names = noise_names(process, pool, noise)
    own = 0.5 * relative / steps * (size if process == DEMOGRAPHIC else 1.0)
    # In a turnover of about one an interval, the events make as much noise as the rest.
    guesses = dict.fromkeys(names, own) | {process: own * (steps if process == DEMOGRAPHIC else 1)}
    errors = [0.5 / s if noise.counts else 0.25 * max(s * s, 1e-200) for s in noise.scales]
    return guesses | dict(zip(names[len(names) - len(errors) :], errors, strict=True))
