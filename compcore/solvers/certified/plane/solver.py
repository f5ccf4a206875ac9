"""The interval search, behind the common protocol."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np

from compcore.jit.cache import load_kernel
from compcore.models.forms import growth_rate
from compcore.models.model import Model
from compcore.outcomes.codes import CERTIFIED, METHODS, NUMERICAL, UNDECIDED
from compcore.outcomes.equilibria import (
    Equilibria,
    Equilibrium,
    kind_from_invariants,
    kind_from_rates,
)
from compcore.solvers.cells import Cells, Interiors
from compcore.solvers.certified.plane import roots
from compcore.solvers.certified.plane.rows import INTERIOR, tape_of
from compcore.solvers.origin import closed_axes, origin_equilibrium
from compcore.support.arrays import Array, Flags
from compcore.support.threads import run_tasks, spans

_TILE = 64  # cells a side


class IntervalSolver:
    method, quick = "interval subdivision", False

    def __init__(self, model: Model) -> None:
        self.model = model

    @property
    def neutral(self) -> bool:
        pairs = zip(self.model.rates, self.model.state_symbols, strict=True)
        crowded = any(growth_rate(rate, state).has(state) for rate, state in pairs)
        return not (crowded or self.model.updates)

    def equilibria(self, points: Array) -> list[Equilibria]:
        return list(map(self._equilibria, points.tolist()))

    def _equilibria(self, values: Sequence[float]) -> Equilibria:
        point, kernel = np.array([values], float), shared_kernel()
        (outcome, _, status), records = (a[0] for a in _search_each(self.model, point, kernel.CELL))
        if outcome == UNDECIDED:
            records = _search_each(self.model, point, kernel.GUESS)[1][0]
        found = [_equilibrium(record) for record in records[_counted(records)]]
        found.sort(key=lambda point: (point.support[::-1], point.position))
        return Equilibria(
            (*origin_equilibrium(self.model, values), *found),
            undecided=outcome == UNDECIDED,
            method=CERTIFIED if status == kernel.PROVEN else NUMERICAL,
            flat_origin=True,
        )

    def closed_faces(self, values: Array) -> Flags:
        return closed_axes(self.model)

    def cells(self, values: Sequence[Array], shape: tuple[int, ...], threads: int | None) -> Cells:
        return _SearchedCells(self.model, values, shape, threads)

    def changes_along(self, values: Sequence[Array], axis: int) -> Array:
        """More values for an ascending axis, from halving each stretch that has no proof."""
        ends, found = np.array(np.broadcast_arrays(*values)).T, []
        stretches = np.stack([ends[:-1], ends[1:]], axis=1)
        for _ in range(16):
            if not 0 < len(stretches) < 400 + len(ends):
                break
            doubtful = stretches[[not _alike(self.model, pair) for pair in stretches]]
            middles = doubtful.mean(axis=1)
            halves = (
                np.stack(pair, axis=1)
                for pair in ((doubtful[:, 0], middles), (middles, doubtful[:, 1]))
            )
            stretches = np.concatenate(list(halves))
            found += middles[:, axis].tolist()
        return np.array(found)


class _SearchedCells(Cells):
    def __init__(
        self, model: Model, values: Sequence[Array], shape: tuple[int, ...], threads: int | None
    ) -> None:
        super().__init__(values, shape, threads)
        self.model = model
        self.known_by = search_cells(model, self)

    def interiors(self, ranks: int) -> Interiors:
        return search_interiors(self.model, self, ranks)


def search_cells(model: Model, cells: Cells) -> np.ndarray:
    """Fill in the outcomes, and give each one's index in METHODS."""
    # Tiles lie in the two longest dimensions. Scattered points make no useful blocks.
    order = np.argsort([1, *cells.shape], kind="stable")
    numbers = np.arange(len(cells.outcome)).reshape(1, *cells.shape).transpose(order)
    numbers = numbers.reshape(-1, *numbers.shape[-2:])
    height = min(_TILE, numbers.shape[1])
    rows = spans(numbers.shape[1], height)
    columns = spans(numbers.shape[2], _TILE**2 // max(height, 8))
    proven, kernel = np.empty(len(cells.outcome), bool), shared_kernel()

    def work(tile: tuple[int, tuple[int, int], tuple[int, int]]) -> None:
        chosen = numbers[tile[0], slice(*tile[1]), slice(*tile[2])]
        points = cells.points(chosen.ravel()).reshape(*chosen.shape, len(cells.values))
        steps = np.diff(points[0], axis=0)
        monotone = (steps >= 0).all(axis=0) | (steps <= 0).all(axis=0)
        ordered = bool(steps.size and monotone.mean() > 0.9)
        out = _run(model, points, kernel.CELL, ordered or len(chosen) > 1, np.empty((0, 0, 0, 0)))
        cells.outcome[chosen], cells.n_interior[chosen] = out[..., 0], out[..., 1]
        proven[chosen] = out[..., 2] == kernel.PROVEN

    run_tasks(work, list(product(range(len(numbers)), rows, columns)), cells.threads, progress=True)
    return np.where(proven, METHODS.index(CERTIFIED), METHODS.index(NUMERICAL)).astype(np.int8)


def search_interiors(model: Model, cells: Cells, ranks: int) -> Interiors:
    result = Interiors.allocate(len(cells.outcome), ranks, len(model.states))
    result.clear(0, len(cells.outcome))
    occupied = np.flatnonzero(cells.n_interior > 0)

    def work(span: tuple[int, int]) -> None:
        chosen = occupied[slice(*span)]
        records = _search_each(model, cells.points(chosen), shared_kernel().CELL)[1]
        kept = _counted(records) & (records[..., roots.PLACE] == INTERIOR)
        rank = kept.cumsum(axis=1) - 1
        kept &= rank < ranks
        at, found = (chosen[kept.nonzero()[0]], rank[kept]), records[kept]
        for array, low in zip(result.positions, (roots.X_LOW, roots.Y_LOW), strict=True):
            array[at] = found[:, low : low + 2].mean(axis=1)
        result.stable[at] = (found[:, roots.FIRST_SIGN] > 0) & (found[:, roots.SECOND_SIGN] < 0)
        eigenvalues = np.sort(np.linalg.eigvals(found[:, roots.JACOBIAN :].reshape(-1, 2, 2)) + 0j)
        result.real[at], result.imaginary[at] = eigenvalues.real, eigenvalues.imag

    run_tasks(work, spans(len(occupied), 1024), cells.threads, progress=True)
    result.sort()
    return result


def shared_kernel() -> Any:
    return load_kernel("compcore.solvers.kernels.subdivide")


def _run(model: Model, points: Array, effort: int, blocks: bool, found: Array) -> np.ndarray:
    (tape, form), out = tape_of(model), np.empty((*points.shape[:2], 3), np.int8)
    shared_kernel().subdivide(
        *tape.arrays(), form, np.ascontiguousarray(points), effort, blocks, out, found
    )
    return out


def _search_each(model: Model, points: Array, effort: int) -> tuple[np.ndarray, Array]:
    found = np.full((1, len(points), shared_kernel().MOST_ROOTS, roots.RECORD), -1.0)
    return _run(model, points[None], effort, False, found)[0], found[0]


def _alike(model: Model, ends: Array) -> bool:
    """Whether one proof covers all the parameters between two rows."""
    tape, form = tape_of(model)
    code, table, registers = tape.arrays()
    registers[2 : 2 + ends.shape[1]] = np.sort(ends, axis=0).T
    return bool(shared_kernel().alike(code, table, registers, form))


def _counted(records: Array) -> np.ndarray:
    return records[..., roots.COUNTS] > 0


def _equilibrium(record: Array) -> Equilibrium:
    position = record[: roots.PLACE].reshape(2, 2).mean(axis=1).tolist()
    signs = int(record[roots.FIRST_SIGN]), int(record[roots.SECOND_SIGN])
    interior = record[roots.PLACE] == INTERIOR
    kind = kind_from_invariants(*signs) if interior else kind_from_rates(*signs)
    jacobian = record[roots.JACOBIAN :]
    jacobian = np.where(abs(jacobian) > 1e290, np.copysign(np.inf, jacobian), jacobian)
    return Equilibrium(
        tuple(position), tuple(x > 0 for x in position), kind, tuple(jacobian.tolist())
    )
