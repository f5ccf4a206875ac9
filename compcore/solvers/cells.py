"""The results of a solver for whole arrays of parameters."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from typing import NamedTuple

import numpy as np

from compcore.outcomes.codes import EXACT, METHODS
from compcore.outcomes.equilibria import Equilibria
from compcore.solvers.neighbours import Lattice
from compcore.solvers.rows import SINK, EquilibriumRows
from compcore.support.arrays import Array, Integers
from compcore.support.limits import require_memory


@dataclass
class Interiors:
    """The interior equilibria by cell and rank, in order of the first state, padded with NaN."""

    positions: list[Array]  # one array for each state
    stable: Integers  # 1, 0, or -1 as padding
    real: Array
    imaginary: Array  # padded with 0, so that its memory is untouched if all are real

    @classmethod
    def allocate(cls, cells: int, ranks: int, states: int, totals: int = 0) -> "Interiors":
        require_memory(
            (24 * states + 1) * ranks * cells, f"storing {ranks} equilibria for each cell"
        )
        positions = [np.empty((cells, ranks)) for _ in range(states)]
        shape = cells, ranks, states - totals
        real, imaginary = np.empty(shape), np.zeros(shape)
        return cls(positions, np.empty((cells, ranks), np.int8), real, imaginary)

    @property
    def arrays(self) -> list[np.ndarray]:
        return [*self.positions, self.stable, self.real, self.imaginary]

    def clear(self, first: int, last: int) -> None:
        for array in *self.positions, self.real:
            array[first:last] = np.nan
        self.stable[first:last] = -1

    def record(self, cell: int, equilibria: Equilibria) -> None:
        for rank, point in enumerate(equilibria.interior):
            for array, value in zip(self.positions, point.position, strict=True):
                array[cell, rank] = value
            self.stable[cell, rank] = point.stable
            self.real[cell, rank] = np.real(point.eigenvalues)
            self.imaginary[cell, rank] = np.imag(point.eigenvalues)

    def record_rows(self, rows: EquilibriumRows, eigenvalues: np.ndarray) -> None:
        """Each cell's rows follow each other."""
        new = np.flatnonzero(np.diff(rows.cells, prepend=-1))
        rank = np.arange(len(rows.cells)) - np.repeat(new, np.diff(new, append=len(rows.cells)))
        kept = rank < self.stable.shape[1]
        at = rows.cells[kept], rank[kept]
        for array, column in zip(self.positions, rows.positions[kept].T, strict=True):
            array[at] = column
        self.stable[at] = rows.verdicts[kept] == SINK
        self.real[at], self.imaginary[at] = eigenvalues[kept].real, eigenvalues[kept].imag

    def sort(self) -> None:
        order = np.argsort(self.positions[0], axis=1)
        for array in self.arrays:
            array[:] = array[np.arange(len(order))[:, None], order]


class Task(NamedTuple):
    values: Sequence[Array]  # of each parameter, which broadcast to `shape`
    shape: tuple[int, ...]
    threads: int | None
    lattice: Lattice | None = None  # within which cells may share what has no proof


class Cells(ABC):
    """The outcome and the interior count of each cell, as flat arrays."""

    def __init__(self, task: Task) -> None:
        values, shape, self.threads, self.lattice = task
        self.shape = shape or (1,)
        self.values = [
            np.broadcast_to(np.require(v, float, ["A", "C"]), self.shape) for v in values
        ]
        # One block reaches the size for huge pages sooner; threads queue for small ones.
        self.outcome, self.n_interior = np.empty((2, prod(shape)), np.int8)
        # Indices into METHODS: one for all cells, or one for each.
        self.known_by = np.array(METHODS.index(EXACT), np.int8)

    @abstractmethod
    def interiors(self, ranks: int) -> Interiors:
        """Coordinates and eigenvalues, with room for `ranks` equilibria in each cell."""

    def extent(self) -> tuple[Array, Array]:
        """One row of the lowest parameters, and one of the highest."""
        held = [v[tuple(slice(None if step else 1) for step in v.strides)] for v in self.values]
        return np.array([[v.min() for v in held]]), np.array([[v.max() for v in held]])

    def points(self, cells: Integers) -> Array:
        """A row of parameters for each of these cells."""
        index = np.unravel_index(cells, self.shape)
        columns = [value[index] for value in self.values]
        return np.array(columns).reshape(len(columns), len(cells)).T.copy()
