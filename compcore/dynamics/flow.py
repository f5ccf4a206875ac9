"""The dynamics of differential equations in a constant world."""

from functools import cached_property
from typing import Any

import numpy as np

from compcore.dynamics.batch import NOWHERE, Batch, Stretch, by_cell
from compcore.dynamics.closing import refined_orbit
from compcore.dynamics.integrator.endings import LEFT, RESTED
from compcore.dynamics.integrator.field import Field, deep_field, log_field, orders_for
from compcore.dynamics.kernels.findings import CAME_BACK, DEEPEST, RECORDS
from compcore.dynamics.products import mean_and_error
from compcore.dynamics.protocol import Dynamics, Orbit, heteroclinic_distances
from compcore.dynamics.returns import judge, taking_turns
from compcore.dynamics.tangents import Tangents
from compcore.outcomes.attractors import (
    CYCLE,
    EQUILIBRIUM,
    HETEROCLINIC,
    IRREGULAR,
    LEAVES,
    STARTS_OUTSIDE,
    UNBOUNDED,
    UNSETTLED,
    Attractor,
)
from compcore.outcomes.codes import FAILED, FINISHED, OUTSIDE
from compcore.outcomes.criteria import CRITERIA, FOR_BASINS, Criteria
from compcore.outcomes.equilibria import along_totals
from compcore.support.arrays import Array, Flags, Integers

_NUMBERS_A_TASK = 600_000
_LEG_TOLERANCE = 1e-4  # the way to an attractor need not be followed as closely as the attractor
_SHALLOW = 3.0  # e-folds below its scale, within which a state still acts on the others
_TIMELESS = 1e8  # of the slowest time scale, where a float no longer tells two passages apart


class Flow(Dynamics):
    costly = True

    @property
    def remembered(self) -> int:  # type: ignore[override]
        return CAME_BACK + len(self.states)

    @cached_property
    def deep(self) -> Field:
        return deep_field(self.model)

    def to_kernel(self, populations: Any) -> Array:
        return self.deep.to_kernel(populations)

    def from_kernel(self, z: Array) -> Array:
        return self.deep.from_kernel(z)

    def growth(self, points: Array, populations: Array) -> Array:
        return self.deep.rates(points, self.to_kernel(populations))

    def windows(self, criteria: Criteria) -> int:
        return len(criteria.windows)

    def load(self, window: int, criteria: Criteria) -> int:
        return max(8, _NUMBERS_A_TASK // (criteria.windows[window] * (2 * len(self.states) + 1)))

    def screen(self, batch: Batch, orbits: Stretch, criteria: Criteria) -> None:
        field, rows = self.deep, np.arange(len(orbits))
        box = field.unlogged(np.full(len(self.states), criteria.unbounded))
        for steps in criteria.legs:
            cells, orders = orbits.cells[rows], orders_for(_LEG_TOLERANCE)
            leg = field.follow(
                by_cell(batch.points, cells), orbits.last[rows], orders, box=box, most_steps=steps
            )
            # The first window says how the others end.
            moved = (leg.results == FAILED) & (leg.durations > 0) & (leg.durations < 1e100)
            rows = rows[moved]
            orbits.last[rows] = leg.finals[moved]
            rows = rows[~self.trap(batch, orbits, rows)]

    def advance(self, batch: Batch, orbits: Stretch, window: int, criteria: Criteria) -> None:
        rows, ahead = np.arange(len(orbits)), self._advance(batch, orbits, window, criteria)
        for _ in range(criteria.leaps):
            leaping = orbits.going[rows]
            leaping &= ~np.isnan(ahead).any(axis=1)
            if not (rows := rows[leaping]).size:
                break
            orbits.last[rows] = self.deep.from_logs(ahead[leaping])
            ahead = self._advance(batch, own := orbits[rows], window, criteria)
            if criteria.rough:
                self.trap(batch, own, np.flatnonzero(own.going))
            orbits[rows] = own

    def _advance(self, batch: Batch, orbits: Stretch, window: int, criteria: Criteria) -> Array:
        """Gives the logarithms that each orbit is drifting towards, or NaN."""
        ahead, wandered = np.full(orbits.last.shape, np.nan), orbits.kinds == IRREGULAR
        field, steps, paces = self.deep, criteria.windows[window], batch.paces[orbits.cells]
        followed = field.follow(
            by_cell(batch.points, orbits.cells),
            orbits.last,
            orders_for(criteria.tolerance, criteria.rest * paces),
            records=steps,
            every_step=True,
            box=field.unlogged(np.full(len(self.states), criteria.unbounded)),
            most_steps=20 * steps,
        )
        self.note_endings(batch, orbits, followed)
        left = len(criteria.windows) - 1 - window
        finished = followed.results == FINISHED
        if (going := np.flatnonzero(finished)).size and (window or not left or criteria.legs):
            orbits[going], ahead[going] = judge(
                field, batch, orbits[going], followed.states, going, left, criteria
            )
            if self.creeps and left:  # a whole window can pass in the return from one trough
                places = self.from_kernel(orbits.last) * orbits.present
                sinks = batch.sink_of(orbits.cells, orbits.present, places)
                paused = finished & (orbits.kinds == EQUILIBRIUM) & (sinks == NOWHERE)
                orbits.kinds[paused] = UNSETTLED
        watched = np.flatnonzero(finished | (followed.durations * paces > _TIMELESS))
        late, roots = left <= criteria.spare_windows, field.roots * ~field.logged
        turning = watched[taking_turns(roots, batch, orbits, followed.states, watched, late)]
        # Chaos sets a record now and then too, but none beyond the depths of a cycle.
        deep = orbits.memory[turning, DEEPEST] > CRITERIA.beyond_cycles
        turning = turning[(orbits.kinds[turning] != CYCLE) & (deep | ~wandered[turning])]
        if self.creeps:  # then a plain cycle can be any depth, and its first turns set records too
            turning = turning[orbits.memory[turning, RECORDS] >= 2 * criteria.records]
        turning = turning[self._can_take_turns(orbits.memory[turning, CAME_BACK:] > 0)]
        orbits.kinds[turning] = HETEROCLINIC
        orbits.present[turning] |= orbits.memory[turning, CAME_BACK:] > 0
        orbits.going[:] = finished & (orbits.kinds == UNSETTLED)
        return ahead

    def _can_take_turns(self, returning: Flags) -> Flags:
        """States that feed each other are no logarithms, so they cannot be tried much deeper.

        They count as one, and it takes three to tell a ring of rivals from a deep boom and bust.
        """
        if self.deep.logged.all() or not len(returning):
            return np.ones(len(returning), bool)
        groups = returning.copy()
        for circle in map(self.pool.indices, self.model.feeding_circles(self.pool.everything)):
            groups[:, circle] = False
            groups[:, circle[0]] = returning[:, circle].any(axis=1)
        return np.asarray(
            ((returning & self.deep.logged).sum(axis=1) >= 2) | (groups.sum(axis=1) >= 3)
        )

    def deepened(self, batch: Batch, orbits: Stretch) -> tuple[Integers, Array]:
        """Near the boundary, all depths grow in proportion."""
        levels = np.log(batch.scales[orbits.cells])
        depths = levels - orbits.last
        deep = self.deep.logged & (depths > _SHALLOW) & (depths < np.inf)
        deepest = depths.max(axis=1, where=deep, initial=_SHALLOW, keepdims=True)
        z = np.where(deep, levels - depths * CRITERIA.tried_depth / deepest, orbits.last)
        rows = np.flatnonzero(deep.any(axis=1) & (orbits.memory[:, DEEPEST] < CRITERIA.tried_depth))
        return rows, z[rows]

    def note_endings(self, batch: Batch, orbits: Stretch, followed: Any) -> None:
        """What the integrator itself can say of them."""
        results, orbits.last[:] = followed.results, followed.finals
        outside = np.where(followed.durations > 0, LEAVES, STARTS_OUTSIDE)
        endings = [results == RESTED, results == LEFT, results == OUTSIDE]
        orbits.kinds[:] = np.select(endings, [EQUILIBRIUM, UNBOUNDED, outside], UNSETTLED)
        floors = by_cell(np.log(CRITERIA.extinct * batch.scales), orbits.cells)
        orbits.present[:] = self.deep.to_logs(followed.finals) > floors

    def refine(self, batch: Batch, end: Stretch, known: list[Orbit]) -> Orbit | None:
        def stays(z: Array) -> bool:
            """Whether most orbits from these states are irregular too."""
            ends = Stretch.starting(np.zeros(len(z), np.int64), z, self.remembered)
            for window in range(self.windows(FOR_BASINS)):
                if (rows := np.flatnonzero(ends.going)).size:
                    self.advance(batch, own := ends[rows], window, FOR_BASINS)
                    ends[rows] = own
            alike = (ends.kinds == IRREGULAR) & (ends.present == end.present).all(axis=1)
            return bool(alike.mean() >= 0.5)

        new = refined_orbit(self.deep, self.pool, batch, end, stays)
        if new and new.attractor.multipliers and self.across:
            period, own = new.attractor.period, np.array(new.attractor.multipliers)
            own = along_totals(own, np.exp(np.multiply(self.across, period)))
            rate = float(np.log(abs(own).max(initial=1e-300)) / period)
            new = new._replace(
                attractor=new.attractor._replace(multipliers=tuple(own.tolist()), exponent=rate)
            )
        return new and next((other for other in known if _same(new, other)), new)

    def distances(self, batch: Batch, orbit: Orbit, ends: Stretch, closely: bool) -> Array:
        """By the states that are present, and by how far each of them swings."""
        kind, own = orbit.attractor.kind, list(orbit.attractor.support)
        if kind == HETEROCLINIC:
            return heteroclinic_distances(orbit, ends)
        scales = batch.scales[0, own]
        low, high = ends.least[:, own] / scales, ends.most[:, own] / scales
        least, most = (end[own] / scales for end in _extent(orbit))
        with np.errstate(all="ignore"):
            if kind == CYCLE:
                apart = np.maximum(abs(low - least), abs(high - most)).max(axis=1)
                gaps = apart / (CRITERIA.on_cycle * (most - least).max())
            else:
                shared = (np.minimum(high, most) - np.maximum(low, least)).sum(axis=1).clip(0)
                gaps = CRITERIA.overlap * np.maximum(high - low, most - least).sum(axis=1) / shared
        alike = (ends.present == own).all(axis=1) & (ends.kinds != HETEROCLINIC)
        return np.where(alike, gaps, np.inf)

    def invasion(self, batch: Batch, orbit: Orbit, states: list[int]) -> tuple[float, float]:
        if not orbit.logs.size:  # the averages over a heteroclinic cycle have no limit
            return np.nan, np.nan
        closed = orbit.attractor.kind == CYCLE
        tangents = Tangents(self.deep, batch.points, 1e-12 if closed else 1e-8)
        gains = tangents.invasion(orbit.logs, states, orbit.span, closed).real
        rates = gains / (orbit.span * orbit.logs.shape[-2])
        return (float(rates[0]), 0.0) if closed else mean_and_error(rates)

    def trajectories(
        self, values: Array, starts: Array, times: Array, tolerance: float, threads: int | None
    ) -> tuple[Array, Array]:
        z, orders = self.to_kernel(starts), orders_for(tolerance)
        found = self.deep.follow(
            values, z, orders, times=times, records=len(times), threads=threads
        )
        return self.from_kernel(found.states), found.extinction

    def preview(self, batch: Batch, start: Array) -> tuple[Array, Array]:
        z, orders = self.to_kernel(start[None]), orders_for(1e-9, CRITERIA.rest * batch.paces)
        steps = self.deep.follow(
            batch.points, z, orders, records=20_000, every_step=True, box=CRITERIA.vast
        ).states[0]
        steps = steps[~np.isnan(steps[:, -1])]
        return steps[:, -1].cumsum(), self.from_kernel(steps[:, : len(start)])

    def turns_shown(self, batch: Batch, attractor: Attractor, times: Array) -> float:
        return float(5 * attractor.period if attractor.period > 0 else times[:5001][-1])

    def course(self, values: Array, start: Array, end: float, points: int) -> Array:
        times = np.linspace(0, end, points if end > 0 else 1)
        return np.column_stack(
            [times, self.trajectories(values, start[None], times, 1e-9, 1)[0][0]]
        )

    def change(self, values: Array, populations: Array) -> Array:
        z = self.plain.to_kernel(populations)
        return np.asarray(self.plain.rates(values, z[None])[0] * self.plain.roots * populations / z)


class PlanarFlow(Flow):
    """Of two single states. Its cycles are the fixed points of return maps."""

    remembered = 0

    @cached_property
    def logs(self) -> Field:
        return log_field(self.model)


def _extent(orbit: Orbit) -> tuple[Array, Array]:
    return np.nanmin(orbit.points, axis=0), np.nanmax(orbit.points, axis=0)


def _same(one: Orbit, other: Orbit) -> bool:
    if one.attractor[:2] != other.attractor[:2] or one.attractor.kind == HETEROCLINIC:
        return False
    (low, high), (least, most) = _extent(one), _extent(other)
    if one.attractor.kind == IRREGULAR:
        shared = np.minimum(high, most) - np.maximum(low, least)
        return bool((shared >= CRITERIA.overlap * (high - low)).all())
    first = np.r_[one.attractor.period, high, high - low]
    second = np.r_[other.attractor.period, most, most - least]
    return bool(np.allclose(first, second, rtol=CRITERIA.same_cycle, atol=0))
