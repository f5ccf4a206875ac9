"""Equilibria of many cells, as flat arrays."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from compcore.support.arrays import Array, Flags, Integers

UNSURE, OTHER, SINK = -1, 0, 1


class EquilibriumRows(NamedTuple):
    cells: Integers
    sets: Integers  # of the states that are present
    verdicts: Integers  # SINK, OTHER, or UNSURE where no eigenvalue is clearly above 0 and one is 0
    positions: Array
    isolated: Flags

    def chosen(self, rows: Any) -> "EquilibriumRows":
        return EquilibriumRows(*(column[rows] for column in self))

    def among(self, cells: Integers) -> "EquilibriumRows":
        """With each cell's number in the whole, from its number in that part."""
        return self._replace(cells=cells[self.cells])

    def within(self, cells: Integers) -> "EquilibriumRows":
        """Those of some cells, which ascend, numbered by their places among them."""
        own = self.chosen(np.isin(self.cells, cells))
        return own._replace(cells=np.searchsorted(cells, own.cells))

    @classmethod
    def joined(cls, parts: Sequence["EquilibriumRows"], size: int) -> "EquilibriumRows":
        """In order of cell, face and position."""
        none = np.empty(0, np.int64)
        empty = cls(none, none, none, np.empty((0, size)), np.empty(0, bool))
        whole = cls(*map(np.concatenate, zip(empty, *parts, strict=True)))
        # Rounded, so that the order of mirror images does not hang on the last digit.
        places = whole.positions.clip(max=1e38).astype(np.float32).T[::-1]
        return whole.chosen(np.lexsort((*places, whole.sets, whole.cells)))


Guesses = EquilibriumRows | None  # where orbits came to rest, for a search that has no proof
