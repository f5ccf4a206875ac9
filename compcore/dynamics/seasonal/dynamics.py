"""The dynamics of a model with seasons: those of its period map, told in time."""

from functools import cached_property
from typing import Any

import numpy as np

from compcore.dynamics.batch import Batch, Stretch, by_cell
from compcore.dynamics.discrete import Discrete, require_steps
from compcore.dynamics.iteration import Measures
from compcore.dynamics.protocol import Dynamics, Orbit, gone_from
from compcore.dynamics.seasonal.period_map import PeriodMap, period_map_of
from compcore.dynamics.seasonal.solutions import SeasonalSolver
from compcore.models.model import Model
from compcore.outcomes.attractors import EQUILIBRIUM, UNBOUNDED
from compcore.outcomes.criteria import CRITERIA, Criteria, Iterations
from compcore.outcomes.equilibria import Equilibria, Equilibrium, FixedPoint
from compcore.solvers.rows import Guesses
from compcore.support.arrays import Array
from compcore.support.errors import InputError

_MOST_PERIODS = 1e6
_ONE_PERIOD = 1200  # points, to draw a periodic solution


class Seasonal(Discrete):
    change_name = "Change in one period"
    remark = " (periodic solutions at the period's start; the eigenvalues are Floquet exponents)"
    # Each step is an integration, so far fewer are taken.
    cloud, for_exponent, for_invasion, previewed, pause = 2352, 1250, 6250, 75, 2
    on_cycle, fewest_shown, columns = CRITERIA.on_periods, 2, ("error",)
    overshoots, costly = False, True
    solver: SeasonalSolver

    def __init__(self, model: Model) -> None:
        super().__init__(model, SeasonalSolver(model))

    @cached_property
    def map(self) -> PeriodMap:
        return period_map_of(self.model)

    def _fixed_point(self, point: Equilibrium) -> FixedPoint:
        return FixedPoint(
            point.position, point.support, point.kind, point.jacobian, across=point.across
        )

    def equilibria_closely(self, values: Array, guesses: Guesses = None) -> Equilibria:
        return self.solver.solutions(values, self.solver.equilibria(values, guesses)[0])

    def as_eigenvalues(self, real: Array) -> None:
        return  # they are the multipliers already

    def step(self, values: Array) -> float:
        return float(self.map.period(values)[0])

    def orbit_at(self, point: Equilibrium, method: str, values: Array) -> Orbit:
        loop = self._within_periods(
            values, np.array(point.position), self.step(values), _ONE_PERIOD
        )
        return Orbit(point.as_attractor(method), np.vstack([point.position, np.exp(loop[1:, 1:])]))

    def iterations(self, criteria: Criteria) -> Iterations:
        plan = criteria.periods
        if self.map.in_steps and criteria.rough:  # those periods are cheap, and lock in late
            return plan._replace(torus=plan.first << plan.windows - 1)
        return plan

    def load(self, window: int, criteria: Criteria) -> int:
        return max(64, 1024 >> window)

    def screen(self, batch: Batch, orbits: Stretch, criteria: Criteria) -> None:
        """Stop those in which each state soon stays, or falls by the same factor each time."""
        rough, small = self.map.at(1e-4), CRITERIA.screened
        for periods in (5, 12, 30) * criteria.rough:
            if not (rows := np.flatnonzero(orbits.going)).size:
                break
            values = by_cell(batch.points, orbits.cells[rows])
            last = range(periods - 2, periods + 1)
            ends = rough.record(values, orbits.last[rows], last)[0]
            with np.errstate(invalid="ignore"):
                changes = np.diff(rough.logs(ends), axis=1)
            there = np.isfinite(rough.logs(ends[:, 1:]))
            earlier, later = np.where(there, changes, 0).transpose(1, 0, 2)
            calm = ((abs(later - earlier) < small * (1 + abs(later))) & (later < small)).all(axis=1)
            calm &= (ends[:, -1] > -CRITERIA.bottomless).all(axis=1, where=there[:, 1])
            kept = ~np.isnan(ends).any(axis=(1, 2))  # the full search says how the others end
            orbits.last[rows[kept]], done = ends[kept, -1], rows[kept & calm]
            orbits.kinds[done], orbits.going[done], orbits.period[done] = EQUILIBRIUM, False, 1
            orbits.present[done] = (there[:, 1] & (later > -small))[kept & calm]

    def measure(
        self, batch: Batch, orbits: Stretch, steps: tuple[int, int, int], criteria: Criteria
    ) -> Measures:
        """The errors of the integration can keep an orbit from closing as soon as it should."""
        period_map = self.map.at(criteria.tolerance)
        points, scales = (by_cell(own, orbits.cells) for own in (batch.points, batch.scales))
        found = period_map.measure(points, orbits.last, scales, steps)
        for period in np.unique(found.period[found.period > 1]).astype(int).tolist():
            rows = np.flatnonzero(found.period == period)
            z = period_map.record(by_cell(points, rows), found.last[rows], range(2 * period))[0]
            logs = np.where(found.present[rows, None], period_map.logs(z), 0)
            for part in (n for n in range(period - 1, 0, -1) if not period % n):
                closed = (
                    abs(logs[:, part:] - logs[:, :-part]).max(axis=(1, 2)) < criteria.same_phase
                )
                found.period[rows[closed]] = part
        return found

    def trajectories(
        self, values: Array, starts: Array, times: Array, tolerance: float, threads: int | None
    ) -> tuple[Array, Array]:
        if self.map.in_steps:
            require_steps(self.model.name, times)
        with np.errstate(divide="ignore"):
            z = np.where(self.map.logged, np.log(starts), starts)
        logs = _course_logs(self.map.at(tolerance), values, z, times, threads)
        return np.exp(logs), gone_from(logs == -np.inf, starts, times)

    def course(self, values: Array, start: Array, end: float, points: int) -> Array:
        step = self.step(values)
        found = self._within_periods(values, start, step * np.clip(end // step + 1, 3, 40), points)
        return np.column_stack([found[:, 0], np.exp(found[:, 1:])])

    def sample_times(self, end: float, count: int) -> Array:
        return (Discrete if self.map.in_steps else Dynamics).sample_times(self, end, count)

    def about_seasons(self, values: Array, orbits: list[Orbit], points: int) -> dict[str, Any]:
        """One turn of each attractor, or a few periods of one that does not repeat."""
        years = np.full((len(orbits), points, 1 + len(self.states)), np.nan)
        for year, (attractor, on, *_) in zip(years, orbits, strict=True):
            if attractor.kind != UNBOUNDED:
                turns = 1 if attractor.kind == EQUILIBRIUM else 6
                end = np.nan_to_num(attractor.period, nan=turns * self.step(values))
                course = self._within_periods(values, on[0], float(end), points)
                year[: len(course)] = course
        named = dict(zip(self.model.parameters, values[0], strict=True))
        return {
            "year_time": (("attractor_index", "step"), years[..., 0]),
            "year_logs": (("attractor_index", "step", "coordinate"), years[..., 1:]),
            "season_end": ("season", self.model.calendar.ends(named)),
        }

    def _within_periods(self, values: Array, start: Array, end: float, points: int) -> Array:
        """Rows of the time and the populations' logarithms."""
        times = np.linspace(0, end, points)
        times = np.unique(times.round()) if self.map.in_steps else times
        logs = _course_logs(self.map, values, self.to_kernel([start]), times, 1)[0]
        return np.column_stack([times, logs])


def _course_logs(
    period_map: PeriodMap, values: Array, z: Array, times: Array, threads: int | None
) -> Array:
    """The populations' logarithms by start, time and state, from states at the time 0."""
    turns = times / period_map.period(values)[0]
    whole = np.floor(turns + 1e-11)
    if whole[-1] > _MOST_PERIODS:
        raise InputError(f"the times span {whole[-1]:.3g} periods, and the limit is a million.")
    knots, index = np.unique(whole, return_inverse=True)
    starts = period_map.record(values, z, knots, threads)[0][:, index]
    shares = np.where(turns - whole > 1e-11, turns - whole, 0)
    rows = starts.reshape(-1, z.shape[1])
    logs = period_map.logs(period_map.later(values, rows, np.tile(shares, len(z))))
    return np.where(np.isnan(rows) | (logs == np.inf), np.nan, logs).reshape(starts.shape)
