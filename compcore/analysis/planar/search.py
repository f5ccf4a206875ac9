"""The search in a planar flow, whose cycles return maps find sooner and more surely than orbits.

Orbits from the starts then only check the list. An orbit's label is the row of an equilibrium, or
comes after those: one for each cycle, and then one for each set of states that can run away.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from compcore.analysis.planar.cycles import Centres, Cycles
from compcore.analysis.planar.extremes import origin_draws_in, runaways
from compcore.analysis.search import Listed, Search
from compcore.analysis.starts import starts_in
from compcore.dynamics.batch import NOWHERE, Stretch, by_cell, communities
from compcore.dynamics.flow import PlanarFlow
from compcore.dynamics.integrator.endings import CROSSED, LEFT, RESTED
from compcore.dynamics.integrator.field import Field, orders_for
from compcore.dynamics.protocol import Orbit
from compcore.outcomes.attractors import CYCLE, EQUILIBRIUM, STARTS_OUTSIDE, UNBOUNDED, Attractor
from compcore.outcomes.codes import FAILED, FINISHED, NUMERICAL, OUTSIDE
from compcore.outcomes.criteria import CRITERIA, Criteria
from compcore.outcomes.two_species import BOTH
from compcore.solvers.rows import SINK, UNSURE
from compcore.support.arrays import Array, Flags, Integers

_STEPS_A_ROUND = 400


class PlanarSearch(Search):
    dynamics: PlanarFlow

    @cached_property
    def centres(self) -> Integers:
        """The rows of the equilibria that a cycle could surround, or a swing that keeps growing."""
        known, rates, proven = self.batch.equilibria, self.batch.rates, self.batch.proven
        chosen = (rates.real[:, 0] * rates.real[:, 1] > 0) | (known.verdicts == UNSURE)
        if proven.no_cycles:
            chosen = (rates.real[:, 0] > 0) & (rates.imag[:, 0] != 0) & (known.verdicts != UNSURE)
            chosen &= not proven.bounded
        return np.flatnonzero(chosen & (known.sets == BOTH))

    @cached_property
    def cycles(self) -> Cycles | None:
        known = self.batch.equilibria
        if not len((own := known.chosen(self.centres)).cells):
            return None
        crowded = np.bincount(known.cells[known.sets == BOTH])[own.cells] > 1
        verdicts = own.verdicts == SINK, crowded, own.verdicts == UNSURE
        centres = Centres(own.cells, own.positions, *verdicts)
        return Cycles(self.dynamics.deep, self.batch.points, centres, self.criteria.sampling)

    @property
    def real_cycles(self) -> Cycles | None:
        return None if self.batch.proven.no_cycles else self.cycles

    def cycle_counts(self, stable: bool) -> Integers:
        cycles = self.real_cycles
        return cycles.counts(stable) if cycles else np.zeros(len(self.batch.points), np.int64)

    @cached_property
    def attracting(self) -> Flags:
        known = self.batch.equilibria
        found = known.verdicts == SINK
        for row in np.flatnonzero(known.verdicts == UNSURE).tolist():
            if known.sets[row] == 0:
                values = self.batch.points[known.cells[row], None]
                found[row] = origin_draws_in(self.dynamics.logs, values)[0]
            elif known.isolated[row] and not self.is_centre(row):
                found[row] = self._closing_in(row) < CRITERIA.closing_in
        return np.asarray(found)

    @cached_property
    def _runaways(self) -> tuple[Integers, Array]:
        batch, known = self.batch, self.batch.equilibria
        if batch.proven.bounded:
            return np.empty(0, np.int64), np.empty((0, 2))
        cells, late = runaways(self.dynamics.logs, batch.points)
        if cycles := self.cycles:
            # Swings can get too deep to follow before they get vast. With no other end, they do.
            ends = np.bincount(known.cells[self.attracting], minlength=len(batch.points))
            alone = (ends + self.cycle_counts(True) == 0) & (not self.dynamics.walled)
            owners = cycles.centres.cells
            rays = np.flatnonzero(cycles.scan.explodes & alone[owners])
            peaks = cycles.peaks(rays)
            # The peaks of a bounded model level off, however deep its troughs are.
            level = abs(cycles.peaks(rays, CRITERIA.widening) / peaks - 1) < CRITERIA.same_extent
            rays = rays[(peaks > CRITERIA.wild) & ~level]
            swinging = np.setdiff1d(np.r_[owners[cycles.scan.diverges], owners[rays]], cells)
            cells, late = np.r_[cells, swinging], np.r_[late, np.full((len(swinging), 2), np.inf)]
        return cells, late

    @cached_property
    def runaways(self) -> Array:
        return self._runaways[1]

    @cached_property
    def others(self) -> Listed:
        """Here every stable cycle has a row."""
        cycling = np.repeat(np.arange(len(self.batch.points)), self.cycle_counts(True))
        growing, sets = np.divmod(
            np.unique(4 * self._runaways[0] + communities(self.runaways > 0)), 4
        )
        kinds = np.repeat([CYCLE, UNBOUNDED], [len(cycling), len(growing)])
        return Listed(np.r_[cycling, growing], kinds, np.r_[np.full(len(cycling), BOTH), sets])

    @cached_property
    def starts(self) -> tuple[Integers, Array]:
        cells, starts = starts_in(self.dynamics, self.batch, replace(self.criteria, nudged=(0, 0)))
        kept = self._in_doubt[cells] if self.criteria.rough else slice(None)
        return cells[kept], starts[kept]

    @property
    def _in_doubt(self) -> Flags:
        """Around a lone interior equilibrium, the return map's own orbits have checked the list."""
        known, count = self.batch.equilibria, len(self.batch.points)
        weights = (known.sets == BOTH) + 2 * (known.verdicts == UNSURE)
        found = (np.bincount(known.cells, weights, count) > 1) | self.dynamics.walled
        if cycles := self.cycles:
            last = np.nan_to_num(cycles.scan.sampled).argmax(axis=1)
            gains = cycles.scan.gains[np.arange(len(last)), last]
            found[cycles.centres.cells[~(gains < 0) & (gains != np.inf)]] = True
        return np.asarray(found | (np.bincount(self.listed.cells, minlength=count) == 0))

    @cached_property
    def ends(self) -> Stretch:
        """Only their kinds and equilibria."""
        (cells, starts), first = self.starts, len(self.batch.equilibria.cells)
        labels = self.labels(cells, starts, self.criteria, 1)
        ends = Stretch.starting(cells, starts, 0)
        ends.kinds[labels >= 0] = EQUILIBRIUM
        ends.kinds[labels >= first] = CYCLE
        ends.kinds[labels >= self.first_runaway] = UNBOUNDED
        if (rows := np.flatnonzero(labels == OUTSIDE)).size:
            rates = self.dynamics.growth(self.batch.points[cells[rows]], starts[rows, None])
            ends.kinds[rows[np.isnan(rates[:, 0, 0])]] = STARTS_OUTSIDE
        ends.equilibria[:] = np.where(ends.kinds == EQUILIBRIUM, labels, NOWHERE)
        return ends

    @property
    def settled(self) -> Flags:
        unforeseen = (self.ends.kinds == UNBOUNDED) & ~np.isin(self.ends.cells, self._runaways[0])
        return super().settled & ~unforeseen

    @property
    def first_runaway(self) -> int:
        cycles = self.real_cycles
        return len(self.batch.equilibria.cells) + (len(cycles.cells) if cycles else 0)

    def labels(
        self, cells: Integers, starts: Array, criteria: Criteria, threads: int | None
    ) -> Integers:
        """Below 0 is FINISHED for no attractor, FAILED or OUTSIDE."""
        field, batch, rounds = self.dynamics.deep, self.batch, criteria.rounds
        labels, waiting = np.full(len(starts), FINISHED, np.int32), np.arange(len(starts))
        z, box = field.to_kernel(starts), field.unlogged([criteria.unbounded] * 2)
        # The integrator has one set of traps for all its orbits.
        traps = (
            None if criteria.rough else self.traps(field, batch.equilibria.verdicts == SINK, 1e-4)
        )
        for turn in range(rounds.most):
            rays, section = self._sections(turn)
            orbits = field.follow(
                by_cell(batch.points, cells),
                z,
                by_cell(orders_for(rounds.tolerance, rounds.rest * batch.paces, section), cells),
                traps=traps,
                scales=1 / field.unlogged(batch.scales[0]),
                box=box,
                most_steps=_STEPS_A_ROUND * (1 + turn // 10),
                threads=threads,
            )
            found, finals = orbits.results.astype(np.int32), orbits.finals
            if (at := np.flatnonzero(found == CROSSED)).size:
                found[at] = self._beyond(by_cell(rays, cells[at]), finals[at])
            if (at := np.flatnonzero(found == RESTED)).size:
                places = field.from_kernel(finals[at])
                present = places > criteria.extinct * by_cell(batch.scales, cells[at])
                found[at] = batch.nearest(cells[at], places, present)
            if (at := np.flatnonzero(found == LEFT)).size:
                present = field.from_kernel(finals[at]) > criteria.extinct
                found[at] = self.first_runaway + communities(present)
            labels[waiting], at = found, np.flatnonzero(found == FAILED)
            at = at[~np.isnan(finals[at]).any(axis=1)]
            waiting, cells, z = waiting[at], cells[at], finals[at]
            labels[waiting] = FINISHED
            if not (waiting.size and len(self.listed.cells)):
                break
        # A steep blow-up can use all its steps before it gets far enough to be stopped.
        sizes = field.from_kernel(z) / by_cell(batch.scales, cells)
        far = np.flatnonzero(sizes.max(axis=1, initial=0) > criteria.escaped)
        labels[waiting[far]] = self.first_runaway + communities(sizes[far] > criteria.extinct)
        return labels

    def traps(self, field: Field, chosen: Flags, share: float, others: float = -1.0) -> Array:
        """One cell's equilibria, with a radius for the `chosen`: a share of the way to the next.

        In logarithms an orbit can pass closer to a saddle than a float can tell, and leave again,
        so the `others` catch nothing.
        """
        z = field.unlogged(self.batch.equilibria.positions)
        gaps = (np.abs(z[:, None] - z) / field.unlogged(self.batch.scales[0])).sum(axis=2)
        radii = share * (gaps + np.diag(np.full(len(z), np.inf))).min(axis=1, initial=1.0)
        return np.column_stack([z, np.where(chosen, radii, others)])

    @cached_property
    def _zones(self) -> tuple[Array, Integers, Array]:
        """By ray: its cycles' depths, where orbits from between them go, and how deep that holds.

        Up to the first orbit that gets away, each tends to the stable thing next to it.
        """
        cycles = self.cycles
        assert cycles
        found, first = cycles.scan, len(self.batch.equilibria.cells)
        reach = found.sampled.max(
            axis=1, where=np.logical_and.accumulate(np.isfinite(found.gains), axis=1), initial=0
        )
        real = (cycles.numbers >= 0) & (found.depths <= reach[:, None]) & bool(self.real_cycles)
        width = max(1, np.flatnonzero(real.any(axis=0)).max(initial=0) + 1)
        real, depths = real[:, :width], found.depths[:, :width]
        stable = np.where(
            real & (found.slopes[:, :width] < 0), first + cycles.numbers[:, :width], FINISHED
        )
        centres = np.where(self.attracting[self.centres], self.centres, FINISHED)
        inner = np.column_stack([centres, stable])
        outer = np.column_stack([stable, 0 * centres - 1])
        goals = np.where(inner >= 0, inner, outer)
        edges = np.column_stack([np.where(real, depths, reach[:, None]), reach])
        limits = edges.max(axis=1, where=goals >= 0, initial=0)
        # A guess beside a degenerate centre is passed over, and nothing lies beyond the last cycle.
        return np.where(real, depths, np.where(depths <= reach[:, None], 0, np.inf)), goals, limits

    def _sections(self, turn: int) -> tuple[Integers, list[Array]]:
        """An orbit that turns is known by where it crosses a ray. Each round watches one a cell."""
        count = len(self.batch.points)
        rays, section = np.zeros(count, np.int64), np.zeros((4, count))
        if cycles := self.cycles:
            limits = self._zones[2]
            useful = np.flatnonzero(limits > 0)
            cells, firsts, counts = np.unique(cycles.centres.cells[useful], True, False, True)
            rays[cells] = own = useful[firsts + turn % counts]
            (x, y), lowest = cycles.rays.centres[own].T, cycles.rays.points(own, limits[own])[:, 1]
            section[:, cells] = cycles.rays.way[own], x, lowest, y
        return rays, list(section)

    def _beyond(self, rays: Integers, crossings: Array) -> Integers:
        """The label of orbits that cross the rays there."""
        assert self.cycles
        (edges, goals, _), depths = self._zones, self.cycles.rays.depths(rays, crossings)
        passed = sum(column[rays] < depths for column in edges.T)
        return np.asarray(goals.ravel()[rays * goals.shape[1] + passed])

    @cached_property
    def moving(self) -> list[Orbit]:
        if not (cycles := self.real_cycles):
            return []
        at = tuple(index[cycles.stable] for index in cycles.at)
        places = self.dynamics.from_kernel(cycles.rays.points(at[0], cycles.scan.depths[at]))
        periods = cycles.scan.periods[at]
        with np.errstate(divide="ignore"):
            exponents = np.log(np.maximum(0, 1 + cycles.scan.slopes[at])) / periods
        found = []
        for place, period, rate in zip(places, periods.tolist(), exponents.tolist(), strict=True):
            cycle = Attractor(CYCLE, (True, True), tuple(place.tolist()), NUMERICAL, period, rate)
            found.append(Orbit(cycle._replace(shifts=True), place[None]))
        return found

    def is_centre(self, row: int) -> bool:
        """Whether neutral cycles surround that equilibrium."""
        rate, known = self.batch.rates[row, 0], self.batch.equilibria
        if known.verdicts[row] != UNSURE or not abs(rate.imag) > CRITERIA.neutral_turn * abs(
            rate.real
        ):
            return False
        if not (cycles := self.real_cycles) or row not in self.centres:
            return True
        gains = cycles.scan.gains[np.searchsorted(self.centres, row), 1:4]
        return not (abs(gains) > CRITERIA.neutral_gain).any()

    def _closing_in(self, row: int) -> float:
        """The least share of its distance that an orbit from a ring around it keeps."""
        batch, field, radius = self.batch, self.dynamics.deep, CRITERIA.arrived
        centre, cell = batch.equilibria.positions[row], batch.equilibria.cells[row]
        sizes = np.where(centre > 0, centre, batch.scales[cell])
        angles = (np.arange(16) + 0.37) * np.pi / 8
        starts = centre + radius * sizes * np.column_stack([np.cos(angles), np.sin(angles)])
        z, end = field.to_kernel(starts[(starts > 0).all(axis=1)]), 1e6 / batch.paces[cell]
        values = batch.points[cell, None]
        orbits = field.follow(values, z, orders_for(1e-9), times=[end], most_steps=300_000)
        gaps = np.sort(np.hypot(*((field.from_kernel(orbits.finals) - centre) / sizes).T))
        return float(gaps[min(1, len(gaps) - 1)] / radius)  # a single one may be a saddle's own
