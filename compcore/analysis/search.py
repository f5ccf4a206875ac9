"""The search for attractors. One serves every kind of model, for many cells or for one.

The solver has found the sinks. Orbits from seeded starts find all else, and show whether the list
is complete.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from compcore.analysis.starts import starts_in
from compcore.dynamics.batch import NOWHERE, Batch, Stretch, communities
from compcore.dynamics.protocol import Dynamics, Orbit
from compcore.outcomes.attractors import (
    CYCLE,
    EQUILIBRIUM,
    HETEROCLINIC,
    IRREGULAR,
    LEAVES,
    MOVING,
    STARTS_OUTSIDE,
    UNBOUNDED,
    UNSETTLED,
    Attractor,
)
from compcore.outcomes.criteria import CRITERIA, PATIENT, Criteria
from compcore.solvers.rows import SINK, UNSURE
from compcore.support.arrays import Array, Flags, Integers
from compcore.support.threads import run_tasks, spans

_LINGERERS = 32  # orbits that are followed on at a time, in case it is in vain


class Listed(NamedTuple):
    """One row for each attractor. Leaving the region counts as one where the dynamics lists it."""

    cells: Integers
    kinds: Integers
    sets: Integers  # of the states that are present


@dataclass(eq=False)
class Search:
    """Each result is worked out when it is first asked for."""

    dynamics: Dynamics
    batch: Batch
    criteria: Criteria = CRITERIA
    face: int | None = None  # the set of states to search among, if not all
    threads: int | None = 1

    @cached_property
    def listed(self) -> Listed:
        known = self.batch.equilibria.chosen(self.attracting)
        resting = known.cells, np.full(len(known.cells), EQUILIBRIUM), known.sets
        return Listed(*map(np.concatenate, zip(resting, self.others, strict=True)))

    @cached_property
    def unsettled(self) -> Array:
        """By cell, the share of the starts that reached nothing listed."""
        ends, count = self.ends, len(self.batch.points)
        inside = ends.kinds != STARTS_OUTSIDE
        lost = np.bincount(ends.cells[inside & ~self.settled], minlength=count)
        return np.asarray(lost / np.maximum(np.bincount(ends.cells[inside], minlength=count), 1))

    @cached_property
    def starts(self) -> tuple[Integers, Array]:
        cells, starts = starts_in(self.dynamics, self.batch, self.criteria)
        if self.face is not None:
            starts = starts * (self.face >> np.arange(starts.shape[1]) & 1)
        return cells, starts

    @cached_property
    def ends(self) -> Stretch:
        """A quick look at every start, and a closer one where its verdict is in doubt."""
        (cells, starts), criteria, proven = self.starts, self.criteria, self.batch.proven
        ends = self.settle(cells, starts, CRITERIA, self.threads)
        rows = np.flatnonzero(self._doubtful(ends))
        if criteria.rough:
            self.follow(ends, rows, criteria, criteria.second_look, self.threads)
            self._close_cycles(ends, rows)
        else:
            ends[rows] = self.settle(cells[rows], starts[rows], criteria, self.threads)
        ruled_out = (CYCLE, IRREGULAR) * proven.no_cycles + (UNBOUNDED,) * proven.bounded
        ends.kinds[np.isin(ends.kinds, ruled_out)] = UNSETTLED
        return ends

    @cached_property
    def attracting(self) -> Flags:
        """By equilibrium. Orbits can creep up to one that is not hyperbolic, or land on 0."""
        known = self.batch.equilibria
        found = known.verdicts == SINK
        possible = (known.verdicts == UNSURE) & known.isolated
        possible |= (
            (known.sets == 0) & self.dynamics.in_iterations & (not self.batch.proven.positive)
        )
        if (possible & ~found).any():
            ends, starts = self.ends, self.starts[1]
            there = np.flatnonzero(np.r_[possible & ~found, False][ends.equilibria])
            rows, scales = ends.equilibria[there], self.batch.scales[ends.cells[there]]
            distances = (abs(starts[there] - known.positions[rows]) / scales).max(axis=1)
            found[rows[distances > self.criteria.afar]] = True
        return np.asarray(found)

    @cached_property
    def others(self) -> Listed:
        """The attractors that are no equilibria: one of each kind for a set of states."""
        ends, size = self.ends, len(self.dynamics.states)
        rows = np.flatnonzero(self._beyond_rest(ends.kinds))
        cells, kinds, sets = ends.cells[rows], ends.kinds[rows], communities(ends.present[rows])
        if (turns := kinds == HETEROCLINIC).any():  # an orbit can get too deep to visit every state
            visited = np.zeros(len(self.batch.points), np.int64)
            np.bitwise_or.at(visited, cells[turns], sets[turns])
            sets[turns] = visited[cells[turns]]
        first = np.unique(((cells * UNSETTLED + kinds) << size) + sets, return_index=True)[1]
        return Listed(cells[first], kinds[first], sets[first])

    @property
    def settled(self) -> Flags:
        """By start, whether it reached something listed."""
        ends = self.ends
        return np.asarray(
            np.r_[self.attracting, False][ends.equilibria] | self._beyond_rest(ends.kinds)
        )

    def settle(
        self, cells: Integers, starts: Array, criteria: Criteria, threads: int | None
    ) -> Stretch:
        """Follow the orbits from these populations until it is clear what each has reached."""
        ends = Stretch.starting(cells, self.dynamics.to_kernel(starts), self.dynamics.remembered)
        self.follow(ends, np.arange(len(cells)), criteria, 0, threads)
        return ends

    def follow(
        self, ends: Stretch, rows: Integers, criteria: Criteria, first: int, threads: int | None
    ) -> None:
        """Some orbits, from the window with the number `first` on."""
        dynamics, batch = self.dynamics, self.batch
        ends.going[rows], ends.equilibria[rows] = True, NOWHERE

        def work(task: tuple[int, Integers]) -> None:
            window, part = task
            own = ends if len(part) == len(ends) else ends[part]
            dynamics.advance(batch, own, window, criteria)
            at = np.flatnonzero((own.kinds == EQUILIBRIUM) & (own.equilibria == NOWHERE))
            populations = dynamics.from_kernel(own.last[at])
            own.equilibria[at] = batch.nearest(own.cells[at], populations, own.present[at])
            if own is not ends:
                ends[part] = own

        for window in range(first, dynamics.windows(criteria)):
            if not (rows := rows[ends.going[rows]]).size:
                break
            parts = spans(len(rows), dynamics.load(window, criteria))
            run_tasks(work, [(window, rows[slice(*span)]) for span in parts], threads)

    def _close_cycles(self, ends: Stretch, rows: Integers) -> None:
        """Where these orbits still show a cycle beside chaos, it must close as at a point."""
        places = (ends.cells[rows] << len(self.dynamics.states)) + communities(ends.present[rows])
        cycles, irregular = (ends.kinds[rows] == kind for kind in (CYCLE, IRREGULAR))
        for place in np.intersect1d(places[cycles], places[irregular]):
            own = rows[cycles & (places == place)]
            if not self.dynamics.closes(self.batch, ends[own[:1]]):
                ends.kinds[own] = IRREGULAR

    def _beyond_rest(self, kinds: Integers) -> Flags:
        return np.isin(kinds, (*MOVING, UNBOUNDED, *[LEAVES] * self.dynamics.in_iterations))

    def _doubtful(self, ends: Stretch) -> Flags:
        known, size = self.batch.equilibria, len(self.dynamics.states)
        expected = (known.verdicts == SINK) | (self.face is not None)
        stray = (ends.kinds == EQUILIBRIUM) & ~np.r_[expected, False][ends.equilibria]
        if not self.criteria.rough:
            return np.asarray(stray | np.isin(ends.kinds, (*MOVING, UNSETTLED, UNBOUNDED)))
        # Chaos beside something simpler with the same states is often a long way to it, and an
        # orbit in chaos can shadow a cycle for a while.
        places = (ends.cells << size) + communities(ends.present)
        simpler, chaotic = np.zeros((2, len(self.batch.points) << size), bool)
        cycles, irregular = ends.kinds == CYCLE, ends.kinds == IRREGULAR
        simpler[places[cycles]] = chaotic[places[irregular]] = True
        simpler[((known.cells << size) + known.sets)[expected]] = True
        rivals = (cycles | irregular) & (simpler & chaotic)[places]
        return np.asarray((stray & ends.present.any(axis=1)) | rivals)

    # The rest describes the attractors of a batch of one cell.

    @cached_property
    def moving(self) -> list[Orbit]:
        """Each once, and the simplest first. Orbits that only lingered are followed on."""
        dynamics, batch, ends = self.dynamics, self.batch, self.ends
        found: list[Orbit] = []
        left, lingered = np.isin(ends.kinds, MOVING), np.zeros(len(ends), bool)

        def near(orbit: Orbit, rows: Integers) -> Integers:
            return rows[dynamics.distances(batch, orbit, ends[rows], True) <= 1]

        while (rows := np.flatnonzero(left)).size:
            fullest = -ends.present.sum(axis=1)
            order = ends.gap, np.round(ends.period), fullest, ends.kinds, ~lingered
            first = rows[np.lexsort([key[rows] for key in order])[:1]]
            left[first], end = False, ends[first]
            if new := dynamics.refine(batch, end, found):
                found += [new] * all(new is not other for other in found)
                left[near(new, rows)] = False
                continue
            shape = Attractor(IRREGULAR, tuple(end.present[0].tolist()))
            alike = near(Orbit(shape, np.vstack([end.least, end.most])), rows)
            alike = np.union1d(first, alike[ends.kinds[alike] == end.kinds[0]])
            if lingered[first]:
                left[alike], ends.kinds[alike] = False, UNSETTLED
                continue
            rows = alike[~lingered[alike]][:_LINGERERS]
            self.follow(ends, rows, PATIENT, 0, self.threads)
            lingered[rows], left[rows] = True, np.isin(ends.kinds[rows], MOVING)
            for known in found:
                left[near(known, np.flatnonzero(left))] = False
        return found

    @cached_property
    def runaways(self) -> Array:
        """Late on each orbit that grows without bound, with infinity for a state that does."""
        ends = self.dynamics.from_kernel(self.ends.last[self.ends.kinds == UNBOUNDED])
        late = np.where(ends > CRITERIA.vast, np.inf, np.where(ends < CRITERIA.extinct, 0.0, ends))
        # The other states of a wild swing are there or not by the chance of where it was stopped.
        growing, present = communities(late == np.inf), communities(late > 0)
        for way in np.unique(growing):
            usual = np.bincount(present[growing == way]).argmax()
            late[growing == way] = late[(growing == way) & (present == usual)][-1]
        return late
