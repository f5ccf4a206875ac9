"""The cells that are searched together, and the orbits that are followed in them."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from compcore.models.proofs import Proofs
from compcore.models.species import as_set
from compcore.outcomes.attractors import UNSETTLED
from compcore.outcomes.criteria import CRITERIA
from compcore.outcomes.equilibria import Equilibria
from compcore.solvers.rows import OTHER, SINK, UNSURE, EquilibriumRows
from compcore.support.arrays import Array, Flags, Integers

NOWHERE = -1  # in place of the row of an equilibrium
_SLOWEST = 1e-13  # of the fastest rate: a slower one is a rounded 0
_WITHOUT_PACE = 1e-6
_OTHER_STATES = 0.01  # a state can be all but 0 at the start of a season, and still be there


def communities(present: Flags) -> Integers:
    """Each row as a number with one bit for each state."""
    return np.asarray(sum(own * (1 << i) for i, own in enumerate(present.T)))


def typical_sizes(points: Array) -> Array:
    """Each population's largest value, or another's where it is always absent."""
    largest = points.max(axis=0, initial=0)
    return np.where(largest > 0, largest, largest.max() or 1.0)


def rounded(sizes: Array) -> Array:
    """A solver's last digits depend on the other cells, and chaos would magnify them in a start."""
    with np.errstate(divide="ignore"):
        return np.asarray(np.exp(np.round(np.log(sizes), 4)))


def by_cell(array: np.ndarray, cells: Integers) -> np.ndarray:
    """A row for each orbit. The kernels take a single row for all."""
    return array if len(array) == 1 else array.take(cells, axis=0)


@dataclass(frozen=True, eq=False)
class Batch:
    """An equilibrium that is known only by its community has the position NaN."""

    points: Array  # of parameters, one row for each cell
    equilibria: EquilibriumRows  # in order of their cells
    rates: np.ndarray  # the growth rates of small displacements from each
    scales: Array  # by cell, each state's usual size
    proven: Proofs
    borrowed: Flags  # by cell and state, whether its scale is only that of another state

    @classmethod
    def of(
        cls,
        points: Array,
        known: EquilibriumRows,
        rates: np.ndarray,
        proven: Proofs,
        least: Any = 0.0,
    ) -> "Batch":
        """No scale is below the `least`. A state that is always absent takes that of the others."""
        scales = np.full((len(points), known.positions.shape[1]), least)
        for own, column in zip(scales.T, known.positions.T, strict=True):
            np.maximum.at(own, known.cells, np.nan_to_num(column))
        borrowed = scales == 0
        scales = np.where(borrowed, scales.max(axis=1, keepdims=True), scales)
        return cls(
            points, known, rates, np.where(scales > 0, rounded(scales), 1.0), proven, borrowed
        )

    @classmethod
    def listing(
        cls, points: Array, found: Sequence[Equilibria], proven: Proofs, size: int
    ) -> "Batch":
        """From the equilibria at each point, which have that many states."""
        verdicts = {"sink": SINK, "degenerate": UNSURE, "singular": UNSURE}
        members = [(cell, own, point) for cell, own in enumerate(found) for point in own.points]
        columns = [(c, as_set(p.support), verdicts.get(p.kind, OTHER)) for c, _, p in members]
        cells, sets, kinds = np.reshape(columns, (-1, 3)).astype(np.int64).T
        positions = np.reshape([point.position for *_, point in members], (-1, size))
        isolated = np.array([not own.continuum for _, own, _ in members], bool)
        rates = np.reshape([(*p.exponents, *p.across) for *_, p in members], (-1, size)) + 0j
        return cls.of(
            points, EquilibriumRows(cells, sets, kinds, positions, isolated), rates, proven
        )

    @cached_property
    def paces(self) -> Array:
        """By cell, the slowest rate at any equilibrium."""
        sizes, paces = abs(self.rates), np.full(len(self.points), np.inf)
        fastest = sizes.max(axis=1, where=np.isfinite(sizes), initial=0, keepdims=True)
        slowest = sizes.min(axis=1, where=sizes > _SLOWEST * fastest, initial=np.inf)
        np.minimum.at(paces, self.equilibria.cells, slowest)
        return np.where(paces < np.inf, paces, _WITHOUT_PACE)

    @property
    def turning(self) -> Flags:
        """By equilibrium, whether orbits spiral away from it."""
        return np.asarray(((self.rates.real > 0) & (self.rates.imag != 0)).any(axis=1))

    @cached_property
    def _firsts(self) -> Integers:
        return np.searchsorted(self.equilibria.cells, np.arange(len(self.points) + 1))

    def pairs(self, cells: Integers) -> tuple[Integers, Integers]:
        """Each place in `cells` with each row of that cell's equilibria."""
        counts = np.diff(self._firsts)[cells]
        places = np.repeat(np.arange(len(cells)), counts)
        shifts = self._firsts[cells] - (counts.cumsum() - counts)
        return places, np.arange(len(places)) + shifts[places]

    def nearest(self, cells: Integers, populations: Array, present: Flags) -> Integers:
        """The equilibrium at which each orbit rests, or NOWHERE."""
        (places, rows), known = self.pairs(cells), self.equilibria
        unlike = known.sets[rows] != communities(present)[places]
        gaps, scales = np.zeros(len(rows)), self.scales.take(cells[places], axis=0)
        for i, column in enumerate(np.where(present, populations, 0).T):
            gaps += abs(column[places] - known.positions[rows, i]) / scales[:, i]
        unplaced = np.isnan(known.positions[rows, 0])
        near = np.flatnonzero(np.where(unplaced, ~unlike, gaps < CRITERIA.arrived))
        costs = np.where(unplaced, 0, gaps)[near] + _OTHER_STATES * unlike[near]
        near = near[np.argsort(-costs, kind="stable")]  # so that the nearest is written last
        found = np.full(len(cells), NOWHERE)
        found[places[near]] = rows[near]
        return found

    def trapping(self, cells: Integers, populations: Array) -> Integers:
        """The sink that each orbit is too near to get away from, or NOWHERE."""
        found, (sinks, radii) = np.full(len(cells), NOWHERE), self._traps
        for rows in sinks[:, cells]:
            inside = rows != NOWHERE
            for i, column in enumerate(populations.T):
                inside &= abs(column - self.equilibria.positions[rows, i]) < radii[rows, i]
            found[inside] = rows[inside]
        return found

    @cached_property
    def _traps(self) -> tuple[Integers, Array]:
        """Each cell's sinks by rank, and by equilibrium and state the reach of its trap."""
        known, (own, between) = self.equilibria, CRITERIA.trapped
        rows = np.flatnonzero(known.verdicts == SINK)
        sizes = np.where(known.positions > 0, known.positions, self.scales[known.cells])
        with np.errstate(invalid="ignore"):
            damping = np.fmin.reduce(abs(self.rates.real) / abs(self.rates), axis=1, initial=1.0)
        shares, (places, others) = (
            own * np.minimum(1, 4 * np.sqrt(damping)),
            self.pairs(known.cells[rows]),
        )
        places, others = rows[places][rows[places] != others], others[rows[places] != others]
        gaps = (abs(known.positions[others] - known.positions[places]) / sizes[places]).max(axis=1)
        np.fmin.at(shares, places, between * gaps)
        ranks = np.arange(len(rows)) - np.searchsorted(known.cells[rows], known.cells[rows])
        sinks = np.full((ranks.max(initial=-1) + 1, len(self.points)), NOWHERE)
        sinks[ranks, known.cells[rows]] = rows
        return sinks, shares[:, None] * sizes

    def sink_of(self, cells: Integers, present: Flags, populations: Array) -> Integers:
        """The nearest sink that has just the states which are present, or NOWHERE."""
        (places, rows), known = self.pairs(cells), self.equilibria
        fitting = (known.sets[rows] == communities(present)[places]) & (
            known.verdicts[rows] == SINK
        )
        places, rows = places[fitting], rows[fitting]
        gaps = abs(populations[places] - known.positions[rows]) / self.scales[cells[places]]
        order, found = np.argsort(-gaps.sum(axis=1), kind="stable"), np.full(len(cells), NOWHERE)
        found[places[order]] = rows[order]
        return found


@dataclass
class Stretch:
    """What each orbit showed in the last window that it was followed for."""

    cells: Integers
    last: Array  # the state, in the kernel's coordinates
    kinds: Integers  # of what it has reached, from `outcomes.attractors`
    going: Flags  # whether one more window would tell more
    present: Flags
    equilibria: Integers  # the row of the one at which it rests
    least: Array  # each population's
    most: Array
    period: Array  # of a cycle; for a flow without one, the mean time between returns
    exponent: Array  # of steps: the largest Lyapunov exponent
    gap: Array  # how nearly it repeats; in steps, a bound on the distance from its periodic limit
    memory: Array  # what else its dynamics carries from one window to the next

    @classmethod
    def starting(cls, cells: Integers, z: Array, remembered: int) -> "Stretch":
        count, (least, most) = len(z), np.full((2, *z.shape), np.nan)
        period, exponent, gap = np.full((3, count), np.nan)
        kinds, going = np.full(count, UNSETTLED, np.int8), np.ones(count, bool)
        known = kinds, going, np.ones(z.shape, bool), np.full(count, NOWHERE)
        return cls(
            cells, z, *known, least, most, period, exponent, gap, np.zeros((count, remembered))
        )

    def overlapping(self, one: Integers, other: Integers, share: Any) -> Flags:
        """Whether two orbits have the same states, and extremes within a share of their swings."""
        with np.errstate(invalid="ignore"):
            apart = abs(self.most[one] - self.most[other]) + abs(
                self.least[one] - self.least[other]
            )
            near = (
                apart
                <= share * (self.most[other] - self.least[other])
                + CRITERIA.still * self.most[other]
            )
        present = self.present[one]
        return np.asarray(((present == self.present[other]) & (near | ~present)).all(axis=1))

    def __len__(self) -> int:
        return len(self.cells)

    def __getitem__(self, rows: Any) -> "Stretch":
        return Stretch(*(getattr(self, own.name).take(rows, axis=0) for own in fields(self)))

    def __setitem__(self, rows: Integers, other: "Stretch") -> None:
        for own in fields(self)[1:]:
            getattr(self, own.name)[rows] = getattr(other, own.name)
