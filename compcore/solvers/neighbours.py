"""The cells of a grid share their equilibria, where each would need a search from many starts.

Anchors, some cells apart, get that search. Then the gaps are halved. A cell between others starts
Newton's method from all their equilibria, and judges what it finds at its own parameters. Unless
it then has the same kinds of equilibria as one of them, it gets the whole search too.

A cell's answer depends only on its place in the whole grid, and so not on shards or threads.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from compcore.solvers.newton import clusters
from compcore.solvers.rows import UNSURE, EquilibriumRows, Guesses
from compcore.solvers.unproven import Equations, continued
from compcore.support.arrays import Array, Integers

SHARED_AT_ONCE = 4096  # cells: with fewer, the anchors at their edges would cost too much
_WIDEST, _FEWEST_GAPS = 8, 12  # cells between two anchors; and such gaps along an axis
_SAME = 0.3  # in the logarithms: neighbours' equilibria that are nearer give one start, their mean
_WEIGHTS = np.random.default_rng(0).integers(1, 1 << 48, 1 << 8)  # of a set of states and a verdict

FullSearch = Callable[[Array, Guesses], EquilibriumRows]


def spacing_of(axis: Array) -> int:
    """Of the anchors. It is 1 on an axis that is short or out of order."""
    ordered = len(axis) > _FEWEST_GAPS and abs(np.sign(np.diff(axis)).sum()) == len(axis) - 1
    return min(_WIDEST, 1 << (len(axis) // _FEWEST_GAPS).bit_length() - 1) if ordered else 1


@dataclass(frozen=True)
class Lattice:
    """A grid whose edges lie on anchors, around the block that is swept."""

    values: Sequence[Array]  # of each parameter, which broadcast to `shape`
    shape: tuple[int, ...]
    spacings: tuple[int, ...]
    corner: tuple[int, ...]  # the place of the block's first cell

    def equilibria(
        self, equations: Equations, search: FullSearch, places: Sequence[Integers]
    ) -> EquilibriumRows:
        """Of some cells of the block, which are numbered in the order of their `places`."""
        index = tuple(own + first for own, first in zip(places, self.corner, strict=True))
        needed = wanted = np.ravel_multi_index(index, self.shape)
        gaps = [1 << k for k in range(max(self.spacings).bit_length() - 1)]
        for gap in gaps:
            needed = np.union1d(needed, self._around(needed[self._gaps(needed) == gap], gap))
        cells = needed[self._gaps(needed) == _WIDEST]
        known = search(self._points(cells), None).among(cells)
        for gap in reversed(gaps):
            cells = needed[self._gaps(needed) == gap]
            found = _between(
                equations, search, self._points(cells), known, self._around(cells, gap)
            )
            known = EquilibriumRows.joined([known, found.among(cells)], equations.size)
        owners, rows = _rows_of(known, wanted)
        return known.chosen(rows)._replace(cells=owners)

    def _points(self, cells: Integers) -> Array:
        index = np.unravel_index(cells, self.shape)
        return np.column_stack([np.broadcast_to(own, self.shape)[index] for own in self.values])

    def _axis_gaps(self, cells: Integers) -> Integers:
        """By axis and cell, how far away the cells are that it lies between."""
        index = np.array(np.unravel_index(cells, self.shape))
        anchored = (index.T % self.spacings == 0) | (self.shape == index.T + 1)
        return np.where(anchored.T, _WIDEST, index & -index)

    def _gaps(self, cells: Integers) -> Integers:
        return np.asarray(self._axis_gaps(cells).min(axis=0))

    def _around(self, cells: Integers, gap: int) -> Integers:
        """By corner and cell, those that it lies between. Along a line, each comes twice."""
        index, steps = np.unravel_index(cells, self.shape), gap * (self._axis_gaps(cells) == gap)
        ways = product(*((-1, 1) if spacing > 1 else (0,) for spacing in self.spacings))
        corners = (tuple(index + np.array(way)[:, None] * steps) for way in ways)
        return np.array([np.ravel_multi_index(own, self.shape, "clip") for own in corners])


def _between(
    equations: Equations,
    search: FullSearch,
    points: Array,
    known: EquilibriumRows,
    around: Integers,
) -> EquilibriumRows:
    """At the `points`, from the `known` equilibria of the cells that are `around` each."""
    places, rows = _rows_of(known, around.ravel())
    theirs = known.chosen(rows)._replace(cells=places)
    owners, z = places % max(1, len(points)), equations.logarithms(theirs.positions)
    groups = (owners << equations.size | theirs.sets) * 3 + theirs.verdicts - UNSURE
    firsts, leaders = clusters(groups, z, _SAME)
    sums = np.column_stack([np.bincount(leaders, column)[firsts] for column in z.T])
    found = continued(equations, points, owners[firsts], sums / np.bincount(leaders)[firsts, None])
    theirs_kinds = _kinds(theirs, around.size).reshape(around.shape)
    novel = (_kinds(found, len(points)) != theirs_kinds).all(axis=0)
    novel[found.cells[(found.verdicts == UNSURE) & (found.sets > 0) | ~found.isolated]] = True
    if not (cells := np.flatnonzero(novel)).size:
        return found
    searched = search(points[cells], found.within(cells)).among(cells)
    return EquilibriumRows.joined([found.chosen(~novel[found.cells]), searched], equations.size)


def _rows_of(known: EquilibriumRows, cells: Integers) -> tuple[Integers, Integers]:
    """Each place in `cells` with each row of that cell."""
    order = np.argsort(known.cells, kind="stable")
    firsts, lasts = (np.searchsorted(known.cells[order], cells, side) for side in ("left", "right"))
    places = np.repeat(np.arange(len(cells)), lasts - firsts)
    return places, order[np.arange(len(places)) + (lasts - (lasts - firsts).cumsum())[places]]


def _kinds(rows: EquilibriumRows, count: int) -> Integers:
    """By cell, a number that stands for how many equilibria of each stability every face has."""
    found = np.zeros(count, np.int64)
    np.add.at(found, rows.cells, _WEIGHTS[rows.sets * 3 + rows.verdicts - UNSURE])
    return found
