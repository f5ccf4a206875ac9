"""The search for attractors. One serves every kind of model, for many cells or for one.

The solver has found the sinks. Orbits from seeded starts find all else, and show whether the list
is complete.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from compcore.analysis import checks
from compcore.analysis.following import Follower
from compcore.analysis.starts import rescale_absent, starts_in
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
from compcore.solvers.rows import OTHER, SINK, UNSURE, EquilibriumRows
from compcore.support.arrays import Array, Flags, Integers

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

    def __post_init__(self) -> None:
        rescale_absent(self.dynamics, self.batch)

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
            starts = self.dynamics.confined(self.batch.points, starts)
        return cells, starts

    @cached_property
    def ends(self) -> Stretch:
        """A quick look at every start, a closer one where its verdict is in doubt, and a check."""
        (cells, starts), criteria, proven = self.starts, self.criteria, self.batch.proven
        ends = self.orbits(CRITERIA).settle(cells, starts)
        rows = np.flatnonzero(self._doubtful(ends))
        if criteria.rough:
            self.orbits(criteria).follow(ends, rows, criteria.second_look)
        else:
            self.orbits(criteria).settle_again(ends, rows, starts)
        checks.finish_slow_orbits(self.orbits(criteria), ends)
        checks.leave_saddles(self.orbits(criteria), ends)
        checks.deepen_heteroclinic(self.orbits(criteria), ends)
        checks.outlast_chaos(self.orbits(criteria), ends)
        checks.confirm_beside_chaos(self.orbits(criteria), ends)
        checks.confirm_cohorts(self.orbits(criteria), ends)
        checks.deepen_heteroclinic(self.orbits(criteria), ends)  # those that have turned up since
        checks.invade_faces(self.orbits(criteria), ends, self.face, self._stalled(ends))
        checks.invade_by_creeping(self.orbits(criteria), ends, self.face)
        checks.deepen_heteroclinic(self.orbits(criteria), ends)  # and those of the invaders
        checks.join_listed(criteria, ends)
        checks.join_heteroclinic(self.batch, criteria, ends)
        if criteria.rough:  # a closer look has the multipliers
            checks.doubt_around_centres(self.batch, ends)
        ruled_out = (CYCLE, IRREGULAR) * proven.no_cycles + (UNBOUNDED,) * proven.bounded
        ends.kinds[np.isin(ends.kinds, ruled_out)] = UNSETTLED
        return ends

    @cached_property
    def attracting(self) -> Flags:
        """By equilibrium: the sinks, and those of the `_possible` ones that orbits reach."""
        known = self.batch.equilibria
        found = known.verdicts == SINK
        possible = self._possible
        if (possible & ~found).any():
            ends, starts = self.ends, self.starts[1]
            there = np.flatnonzero(np.r_[possible & ~found, False][ends.equilibria])
            rows, scales = ends.equilibria[there], self.batch.scales[ends.cells[there]]
            distances = (abs(starts[there] - known.positions[rows]) / scales).max(axis=1)
            # An orbit that has only got near a repelling origin will leave it again.
            gone = (ends.last[there] == self.dynamics.to_kernel(0 * scales)).all(axis=1)
            gone |= (known.verdicts[rows] == UNSURE) | self.dynamics.singular_origin
            found[rows[(distances > self.criteria.afar) & gone]] = True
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

    @property
    def strays(self) -> EquilibriumRows:
        """Where orbits came to rest, and the solver knows of no equilibrium."""
        ends = self.ends
        ends = ends[np.flatnonzero((ends.kinds == EQUILIBRIUM) & (ends.equilibria == NOWHERE))]
        positions, count = self.dynamics.from_kernel(ends.last) * ends.present, len(ends)
        known = np.full(count, SINK), positions, np.ones(count, bool)
        return EquilibriumRows(ends.cells, communities(ends.present), *known)

    def orbits(self, criteria: Criteria) -> Follower:
        return Follower(self.dynamics, self.batch, criteria, self.threads)

    @cached_property
    def _possible(self) -> Flags:
        """Orbits can creep up to an equilibrium that is not hyperbolic, or land on 0.

        A singular origin or face can attract a sector, and repel along an axis.
        """
        known, dynamics = self.batch.equilibria, self.dynamics
        lands = dynamics.in_iterations and not self.batch.proven.positive
        origins = (known.sets == 0) & (lands or dynamics.singular_origin)
        found = np.asarray(((known.verdicts == UNSURE) & known.isolated) | origins)
        if dynamics.singular_origin and (rows := np.flatnonzero(known.verdicts == OTHER)).size:
            found[rows] |= checks.draws_sector_in(dynamics, self.batch, rows)
        return found

    def _stalled(self, ends: Stretch) -> Flags:
        """Those that rest at a saddle, and those without a verdict."""
        repelling = (self.batch.equilibria.verdicts == OTHER) & ~self._possible
        lost = (ends.kinds == UNSETTLED) & ~np.isnan(ends.last).any(axis=1)
        return np.asarray((np.r_[repelling, False][ends.equilibria] | lost) & (self.face is None))

    def _beyond_rest(self, kinds: Integers) -> Flags:
        return np.isin(kinds, (*MOVING, UNBOUNDED, *[LEAVES] * self.dynamics.in_iterations))

    def _doubtful(self, ends: Stretch) -> Flags:
        expected = (self.batch.equilibria.verdicts == SINK) | (self.face is not None)
        stray = (ends.kinds == EQUILIBRIUM) & ~np.r_[expected, False][ends.equilibria]
        if not self.criteria.rough:
            return np.asarray(stray | np.isin(ends.kinds, (*MOVING, UNSETTLED, UNBOUNDED)))
        return np.asarray(stray & ends.present.any(axis=1))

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
            self.orbits(PATIENT).follow(ends, rows)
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
