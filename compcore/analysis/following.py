"""Following orbits from one window to the next, until it is clear what each has reached."""

from dataclasses import dataclass

import numpy as np

from compcore.dynamics.batch import NOWHERE, Batch, Stretch
from compcore.dynamics.protocol import Dynamics
from compcore.outcomes.attractors import EQUILIBRIUM, UNSETTLED
from compcore.outcomes.criteria import Criteria
from compcore.support.arrays import Array, Flags, Integers
from compcore.support.threads import run_tasks, spans

_FATES = 3  # of one cell, that orbits are sorted into
_WITNESSES = 16  # orbits that are followed again on their own, whatever their fate


@dataclass(frozen=True)
class Follower:
    dynamics: Dynamics
    batch: Batch
    criteria: Criteria
    threads: int | None

    def settle(self, cells: Integers, starts: Array) -> Stretch:
        """From these populations."""
        return self.settle_from(cells, self.dynamics.to_kernel(starts))

    def settle_from(self, cells: Integers, z: Array) -> Stretch:
        ends = Stretch.starting(cells, z, self.dynamics.remembered)
        self.dynamics.screen(self.batch, ends, self.criteria)
        self._place(ends)
        self.follow(ends, np.flatnonzero(ends.going))
        return ends

    def settle_again(self, ends: Stretch, rows: Integers, starts: Array) -> None:
        """From their starts. Where orbits are costly, a few stand for all that shared a fate."""
        leaders = self._leaders(ends, rows, len(rows)) if self.dynamics.costly else rows
        leaders[:_WITNESSES] = rows[:_WITNESSES]
        own = rows[leaders == rows]
        ends[own] = self.settle(ends.cells[own], starts[own])
        ends[rows] = ends[leaders]

    def follow(self, ends: Stretch, rows: Integers, first: int = 0) -> None:
        """Some orbits, from the window with the number `first` on."""
        dynamics, criteria, joined = self.dynamics, self.criteria, []
        ends.going[rows], ends.equilibria[rows] = True, NOWHERE

        def work(task: tuple[int, Integers]) -> None:
            window, part = task
            own = ends if len(part) == len(ends) else ends[part]
            dynamics.advance(self.batch, own, window, criteria)
            if criteria.rough:
                dynamics.trap(self.batch, own, np.flatnonzero(own.kinds == UNSETTLED))
            self._place(own)
            if own is not ends:
                ends[part] = own

        for window in range(first, dynamics.windows(criteria)):
            if not (rows := rows[ends.going[rows]]).size:
                break
            if window and criteria.rough:
                leaders = self._leaders(ends, rows, _FATES)
                joined.append((rows[leaders != rows], leaders[leaders != rows]))
                rows = rows[leaders == rows]
            parts = spans(len(rows), dynamics.load(window, criteria))
            run_tasks(work, [(window, rows[slice(*span)]) for span in parts], self.threads)
        for followers, leaders in reversed(joined):
            ends[followers] = ends[leaders]

    def _place(self, ends: Stretch) -> None:
        at = np.flatnonzero((ends.kinds == EQUILIBRIUM) & (ends.equilibria == NOWHERE))
        populations = self.dynamics.from_kernel(ends.last[at])
        ends.equilibria[at] = self.batch.nearest(ends.cells[at], populations, ends.present[at])

    def _leaders(self, ends: Stretch, rows: Integers, fates: int) -> Integers:
        """For each orbit, the first one of its cell that shares its fate."""
        leaders, left = rows.copy(), np.argsort(ends.cells[rows], kind="stable")
        for _ in range(fates):
            if not left.size:
                break
            new = np.diff(ends.cells[rows[left]], prepend=-1) > 0
            left, firsts = left[~new], rows[left[new]][new.cumsum() - 1][~new]
            alike = self._alike(ends, rows[left], firsts)
            leaders[left[alike]], left = firsts[alike], left[~alike]
        return leaders

    def _alike(self, ends: Stretch, one: Integers, other: Integers) -> Flags:
        (close, loose), gaps = self.criteria.same_fate, ends.gap[[one, other]]
        repeats, wanders = gaps < self.criteria.nearly_repeats, gaps >= self.criteria.nearly_repeats
        shares = np.where(wanders.all(axis=0), loose, close)[:, None]
        alike = (repeats[0] == repeats[1]) & (ends.kinds[one] == ends.kinds[other])
        alike &= ~repeats[0] | np.isclose(
            ends.period[one], ends.period[other], close, equal_nan=True
        )
        return np.asarray(ends.overlapping(one, other, shares) & alike)
