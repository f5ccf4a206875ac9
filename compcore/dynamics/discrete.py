"""The dynamics of a model in discrete time."""

import warnings
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from compcore.dynamics.batch import NOWHERE, Batch, Stretch, by_cell
from compcore.dynamics.depths import (
    PEAK,
    REMEMBERED,
    doubt_deep_turns,
    find_heteroclinic,
    out_of_the_depths,
)
from compcore.dynamics.iteration import Iteration, Measures, iteration_of
from compcore.dynamics.kernels.measures import (
    GOING,
    LONGEST_PERIOD,
    NEGATIVE,
    OVERFLOWED,
    UNDEFINED,
)
from compcore.dynamics.products import log_multipliers, long_product, mean_and_error
from compcore.dynamics.protocol import (
    Dynamics,
    Orbit,
    gone_from,
    heteroclinic_distances,
    heteroclinic_orbit,
)
from compcore.outcomes.attractors import (
    CYCLE,
    EQUILIBRIUM,
    HETEROCLINIC,
    IRREGULAR,
    LEAVES,
    UNBOUNDED,
    UNSETTLED,
    Attractor,
)
from compcore.outcomes.codes import NUMERICAL
from compcore.outcomes.criteria import CRITERIA, Criteria, Iterations
from compcore.outcomes.equilibria import Equilibria, Equilibrium, FixedPoint, along_totals
from compcore.solvers.rates import step_jacobians
from compcore.solvers.rows import Guesses
from compcore.support.arrays import Array, Flags, Integers
from compcore.support.errors import InputError

_STEPS_A_TASK = 1_000_000
_ENDINGS = {
    OVERFLOWED: "overflow",
    NEGATIVE: "leave the positive quadrant",
    UNDEFINED: "leave the positive quadrant or the model's region",
}


class Discrete(Dynamics):
    in_iterations, change_name = True, "Change in one step"
    fewest_to_move, overshoots = 1, True
    remembered = REMEMBERED
    remark = " (a map: x' is the next value, and the eigenvalues are multipliers)"
    # Steps: on an irregular attractor, to draw it; along each of 16 stretches of it, for its
    # exponent and for an invader's rate; in a preview; and between two windows.
    cloud, for_exponent, for_invasion, previewed, pause = 20_000, 20_000, 100_000, 1200, 32
    on_cycle = CRITERIA.on_steps

    @cached_property
    def map(self) -> Iteration:
        return iteration_of(self.model)

    def equilibria(self, points: Array, guesses: Guesses = None) -> list[Equilibria]:
        return [
            replace(found, points=tuple(map(self._fixed_point, found.points)))
            for found in self.solver.equilibria(points, guesses)
        ]

    def _fixed_point(self, point: Equilibrium) -> FixedPoint:
        jacobian = step_jacobians(self.model, point.matrix[None], np.array([point.support]))
        known = point.position, point.support, point.kind, tuple(jacobian.flat)
        moved = FixedPoint(*known, across=point.across)
        kinds = ("sink", "saddle", "source")
        if any(point.support) or point.kind not in kinds or not self.blank.planar:
            return moved
        # The solvers judge the origin as a flow's. Only a multiplier that overshoots adds to that.
        overshooting = sum(value.real < 1 < abs(value) for value in moved.eigenvalues)
        return replace(moved, kind=kinds[min(2, kinds.index(point.kind) + overshooting)])

    def as_eigenvalues(self, real: Array) -> None:
        real += 1  # from those of the rates to the multipliers

    def as_rates(self, eigenvalues: np.ndarray) -> np.ndarray:
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(eigenvalues + 1))

    def to_kernel(self, populations: Any) -> Array:
        return self.map.to_kernel(populations)

    def from_kernel(self, z: Array) -> Array:
        return self.map.from_kernel(z)

    def growth(self, points: Array, populations: Array) -> Array:
        found = [self.map.growth(points, one) for one in populations.swapaxes(0, 1)]
        return np.array(found).swapaxes(0, 1)

    def iterations(self, criteria: Criteria) -> Iterations:
        return criteria.steps

    def windows(self, criteria: Criteria) -> int:
        return self.iterations(criteria).windows

    def load(self, window: int, criteria: Criteria) -> int:
        return 8 * max(1, _STEPS_A_TASK // (8 * criteria.steps.first << window))

    def measure(
        self, batch: Batch, orbits: Stretch, steps: tuple[int, int, int], criteria: Criteria
    ) -> Measures:
        points, scales = (by_cell(own, orbits.cells) for own in (batch.points, batch.scales))
        return self.map.measure(points, orbits.last, scales, steps)

    def screen(self, batch: Batch, orbits: Stretch, criteria: Criteria) -> None:
        """Plain steps are the cheapest. They replace the first window's transient."""
        if criteria.legs:
            points = by_cell(batch.points, orbits.cells)
            later, endings = self.map.record(points, orbits.last, [criteria.steps.first // 2])
            rows = np.flatnonzero(endings == GOING)
            orbits.last[rows] = later[rows, 0]
            self.trap(batch, orbits, rows)

    def advance(self, batch: Batch, orbits: Stretch, window: int, criteria: Criteria) -> None:
        plan = self.iterations(criteria)
        length, screened = plan.first << window, criteria.legs and not self.costly
        unwatched = self.pause if window or screened else length
        longest = max(plan.longest_period, min(LONGEST_PERIOD, length // 8))
        seen = self.measure(batch, orbits, (unwatched, length, longest), criteria)
        least, most = self.from_kernel(seen.least), self.from_kernel(seen.most)
        present = seen.present
        with np.errstate(invalid="ignore"):
            moved = abs(most - orbits.most) + abs(least - orbits.least)
            alike = moved < criteria.same_extent_steps * (most - least) + 1e-9 * most
            # In a second look, a longer window may well reach further.
            as_wide = most - least > criteria.overlap * (orbits.most - orbits.least)
            alike |= (orbits.kinds == IRREGULAR)[:, None] & as_wide
        steady = _all((alike | ~present) & (orbits.present == present))
        chaotic = seen.exponent * length > criteria.chaotic
        orbits.going[:] = (seen.ending == GOING) & ~(seen.gap < plan.gap)
        with np.errstate(invalid="ignore"):
            narrower = (most - least < criteria.unslowed * (orbits.most - orbits.least)) | ~present
        contracting = _all(narrower) & (seen.exponent * length < -criteria.contracting)
        if final := window + 1 == plan.windows:
            # Rare peaks, or swings that shrink ever more slowly and not towards a sink, will do.
            sinks = batch.sink_of(orbits.cells, present, (least + most) / 2)
            roughly = _all((moved < criteria.same_extent * (most - least)) | ~present)
            steady |= roughly & ((sinks == NOWHERE) | ~_all(narrower))
        # What forgets a displacement that quickly has a period, if a longer one than was sought.
        steady &= ~contracting & (final | ~(seen.exponent * length < -criteria.locked))
        widening = ~_all(~(most > criteria.widening * orbits.most) | ~present)
        orbits.going &= ~(steady & ~widening & (chaotic | (length >= plan.torus)))
        with np.errstate(all="ignore"):
            as_deep = abs(np.log(least / orbits.least)) < criteria.comeback
        unproven = (seen.period > 1) & (seen.gap >= plan.gap) & (~orbits.going | final)
        drifting = self._drifting(batch, orbits.cells, seen, unproven, length)
        # On a closed curve, an orbit that nearly repeats and forgets displacements is locking in.
        locking = drifting & (seen.exponent * length < -criteria.contracting)
        seen.period[drifting], orbits.going[locking], steady[locking] = 0, True, False
        orbits.last[:], orbits.least[:], orbits.most[:] = seen.last, least, most
        orbits.present[:], orbits.period[:] = present, seen.period
        orbits.exponent[:], orbits.gap[:] = seen.exponent, seen.gap

        # An orbit that climbs through the whole window is on its way somewhere.
        with np.errstate(invalid="ignore"):
            swings, counted = seen.most - seen.least, self.map.logged & present
            rising = counted & (swings > 0) & (seen.growth * length > criteria.dominant * swings)
            # By chance, a window of chaos can begin at its bottom and end at its top.
            rising &= ~steady[:, None] | ((swings > criteria.widest_swing) & ~as_deep)
        returning = counted & (seen.growth > 0) & (seen.ending == GOING)[:, None]
        peaks = (most / batch.scales[orbits.cells]).max(axis=1)
        # After a vast peak, a state can fall so far that rounding hides its return.
        returning |= counted & (seen.last < -criteria.bottomless) & (peaks > criteria.wild)[:, None]
        orbits.going &= _all(~(returning & (seen.last < -criteria.bottomless)))
        depths = np.where(rising, criteria.bottomless_climb, criteria.bottomless)
        deep = ~_all(~(returning & (seen.last < -depths)))
        seen.period[_all(~present & ~returning) & (steady | final)] = 1  # all fall for good
        periodic = (seen.period > 0) & ((seen.exponent < criteria.repelling) | _all(~present))
        wandering = (seen.period == 0) & (steady | chaotic) & _all(~rising) & ~widening
        wandering &= _all(~present | (seen.least > -criteria.bottomless))
        wandering &= ~_all(~present | (most < (1 + criteria.still) * least))
        orbits.kinds[:] = np.select(
            [seen.ending >= NEGATIVE, deep | (seen.ending != GOING), periodic, wandering],
            [LEAVES, UNBOUNDED, np.where(seen.period == 1, EQUILIBRIUM, CYCLE), IRREGULAR],
            UNSETTLED,
        )
        escaping = widening & ~_all(most < criteria.escaped * batch.scales[orbits.cells])
        escaping &= final
        escaping |= ~orbits.going & (peaks > criteria.vast)  # held only by the limit of its steps
        escaping &= orbits.kinds == UNSETTLED
        orbits.kinds[escaping], orbits.last[escaping] = UNBOUNDED, np.inf
        orbits.going &= not final
        orbits.kinds[orbits.going] = UNSETTLED
        orbits.memory[:, PEAK] = np.fmax(orbits.memory[:, PEAK], peaks)
        if (rows := np.flatnonzero(deep)).size:
            orbits[rows] = out_of_the_depths(self.map, batch, orbits[rows], window, plan)
        if window >= criteria.second_look and len(self.states) > 2:
            find_heteroclinic(self.map, batch, orbits, self.cloud)
            doubt_deep_turns(batch, orbits, ~chaotic[:, None] & ~as_deep)

    def _drifting(
        self, batch: Batch, cells: Integers, seen: Measures, chosen: Flags, length: int
    ) -> Flags:
        """An orbit on a closed curve nearly repeats too, but then strays further than its gap."""
        found = np.zeros(len(chosen), bool)
        for period in np.unique(seen.period[chosen]).astype(int).tolist():
            rows = np.flatnonzero(chosen & (seen.period == period))
            times = np.arange(5) * period * max(1, length // period // 3)
            z = self.map.record(by_cell(batch.points, cells[rows]), seen.last[rows], times)[0]
            sizes = np.where(seen.present[rows, None], self.from_kernel(z), 0)
            floors = CRITERIA.rare * self.from_kernel(seen.most[rows, None]) + CRITERIA.underflow
            drifts = abs(sizes - sizes[:, :1]) / (sizes + sizes[:, :1] + floors)
            found[rows] = drifts.max(axis=(1, 2)) > seen.gap[rows]
        return found

    def refine(self, batch: Batch, end: Stretch, known: list[Orbit]) -> Orbit:
        values, support, period = batch.points, end.present[0], int(end.period[0])
        if end.kinds[0] == HETEROCLINIC:
            return heteroclinic_orbit(self.from_kernel(end.last[0]), support)
        start = np.where(support, end.last, self.to_kernel(np.zeros(len(support))))
        z = self.map.record(values, start, range(period or self.cloud))[0][0]
        multipliers: tuple[complex, ...] = ()
        if period:
            logs = log_multipliers(self.map.jacobians(values, z))
            logs = along_totals(logs, np.multiply(self.across, period * self.step(values)))
            exponent, multipliers = logs[0].real / period, tuple(np.exp(logs).tolist())
        else:
            exponent = self._long_runs(batch, start[0], self.for_exponent).exponent.mean()
        points, step = self.from_kernel(z[~np.isnan(z).any(axis=1)]), self.step(values)
        top = self.map.reported(points[np.argmax(points @ (1 / batch.scales[0]))])
        place = tuple(support.tolist()), tuple(top.tolist()), NUMERICAL
        times = (period or np.nan) * step, float(exponent) / step
        return Orbit(Attractor(int(end.kinds[0]), *place, *times, multipliers), points)

    def _long_runs(self, batch: Batch, z: Array, steps: int) -> Measures:
        """Sixteen orbits from beside a state, which chaos makes independent of each other."""
        starts = self.map.record(batch.points, z[None], range(0, 16 * 61, 61))[0][0]
        starts = starts * (1 + 1e-9 * np.arange(1, 17)[:, None])
        lengths = self.for_exponent // 10, steps, 1
        return self.map.measure(batch.points, starts, batch.scales, lengths)

    def distances(self, batch: Batch, orbit: Orbit, ends: Stretch, closely: bool) -> Array:
        """On a cloud, one point may be near by chance, so `closely` the median of many counts."""
        from scipy.spatial import KDTree

        if orbit.attractor.kind == HETEROCLINIC:
            return heteroclinic_distances(orbit, ends)
        support, known = orbit.attractor.support, orbit.points / batch.scales
        found, alike = np.full(len(ends), np.inf), np.flatnonzero(_all(ends.present == support))
        z = self.map.record(batch.points, ends.last[alike], range(15 if closely else 1))[0]
        places = np.nan_to_num(self.from_kernel(z) * support, posinf=1e100) / batch.scales
        reach: Any = CRITERIA.near_cloud
        if closely:
            bound = self.on_cycle + 20 * ends.gap[alike].clip(0, CRITERIA.repeats_steps)
            cloudy = CRITERIA.on_cloud * np.ptp(known, axis=0).max() + self.on_cycle
            # Chaos or a closed curve can pass close to a cycle, but does not contract as that does.
            apart = ends.exponent[alike] > orbit.attractor.exponent * self.step(batch.points) / 2
            bound[apart & (ends.kinds[alike] == IRREGULAR)] = self.on_cycle
            reach = cloudy if orbit.attractor.kind == IRREGULAR else bound
        found[alike] = np.median(KDTree(known).query(places)[0], axis=1) / reach
        return found

    def invasion(self, batch: Batch, orbit: Orbit, states: list[int]) -> tuple[float, float]:
        if orbit.attractor.kind == HETEROCLINIC:  # its averages over time have no limit
            return np.nan, np.nan
        values, closed = batch.points, orbit.attractor.kind == CYCLE
        z = self.to_kernel(orbit.points)
        if len(states) == 1 and self.map.logged[states[0]]:
            if closed:
                found = float(self.map.growth(values, orbit.points)[:, states[0]].mean()), 0.0
            else:
                runs = self._long_runs(batch, z[-1], self.for_invasion)
                found = mean_and_error(runs.growth[:, states[0]])
        else:
            blocks = self.map.jacobians(values, z)[:, states][:, :, states]
            if closed:
                found = float(log_multipliers(blocks)[0].real / len(z)), 0.0
            else:
                stretches = blocks[: len(z) // 16 * 16].reshape(16, -1, *blocks.shape[1:])
                found = mean_and_error(long_product(stretches)[1] / stretches.shape[1])
        return found[0] / self.step(values), found[1] / self.step(values)

    def trajectories(
        self, values: Array, starts: Array, times: Array, tolerance: float, threads: int | None
    ) -> tuple[Array, Array]:
        require_steps(self.model.name, times)
        z, endings = self.map.record(values, self.to_kernel(starts), times, threads)
        for ending, words in _ENDINGS.items():
            if count := np.count_nonzero(endings == ending):
                message = f"{count} of {len(starts)} orbits {words}, and are NaN from there on"
                warnings.warn(f"{self.model.name}: {message}", stacklevel=3)
        return self.from_kernel(z), gone_from(z == self.to_kernel(0 * starts[0]), starts, times)

    def preview(self, batch: Batch, start: Array) -> tuple[Array, Array]:
        steps = np.arange(self.previewed)
        z = self.map.record(batch.points, self.to_kernel(start[None]), steps)[0][0]
        return np.asarray(steps * self.step(batch.points)), self.from_kernel(z)

    def turns_shown(self, batch: Batch, attractor: Attractor, times: Array) -> float:
        return 80 * self.step(batch.points) + 3 * float(np.nan_to_num(attractor.period))

    def course(self, values: Array, start: Array, end: float, points: int) -> Array:
        steps = np.arange(min(points, max(30, int(end) + 1)))
        z = self.map.record(values, self.to_kernel(start[None]), steps)[0][0]
        return np.column_stack([steps, self.from_kernel(z)])

    def change(self, values: Array, populations: Array) -> Array:
        after = self.map.record(values, self.to_kernel(populations), [1])[0][:, 0]
        return np.asarray(self.from_kernel(after) - populations)

    def sample_times(self, end: float, count: int) -> Array:
        return np.unique(np.ceil(np.linspace(0, end, count)))


def require_steps(name: str, times: Array) -> None:
    if (times % 1).any() or times[-1] > 1e9:
        raise InputError(f"{name} is a map, so times must be whole numbers up to 1e9.")


def _all(flags: Flags) -> Flags:
    """Of each row. NumPy's own is slow along so short an axis."""
    found = flags[:, 0].copy()
    for column in flags.T[1:]:
        found &= column
    return found
