"""The interval search, behind the common protocol."""

from collections.abc import Callable, Sequence
from copy import copy
from functools import lru_cache, partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from compcore.jit.cache import load_kernel
from compcore.models.forms import growth_rate
from compcore.models.model import Model
from compcore.outcomes.codes import CERTIFIED, METHODS, NUMERICAL, UNCOUNTABLE, UNDECIDED
from compcore.outcomes.equilibria import (
    Equilibria,
    Equilibrium,
    kind_from_invariants,
    kind_from_rates,
    outcome_of_sinks,
    spectrum,
)
from compcore.outcomes.two_species import BOTH
from compcore.solvers.cells import Cells, Interiors, Task
from compcore.solvers.certified.plane import roots
from compcore.solvers.certified.plane.rows import INTERIOR, tape_of
from compcore.solvers.neighbours import SHARED_AT_ONCE
from compcore.solvers.origin import closed_axes, origin_equilibrium
from compcore.solvers.rates import Rates, rates_of
from compcore.solvers.rows import SINK, UNSURE, EquilibriumRows, Guesses
from compcore.solvers.unproven import search
from compcore.support.arrays import Array, Flags, Integers
from compcore.support.threads import run_tasks, spans

_TILE, _NEWTON_CELLS, _PROBES = 64, 512, 8  # cells a side; in one task; that are tried first
_WEAK = 1e-7  # of its fastest rate: without a proof, a slower one may be 0


class IntervalSolver:
    method, quick = "interval subdivision", False

    def __init__(self, model: Model) -> None:
        self.model = model

    @property
    def neutral(self) -> bool:
        pairs = zip(self.model.rates, self.model.state_symbols, strict=True)
        crowded = any(growth_rate(rate, state).has(state) for rate, state in pairs)
        return not (crowded or self.model.updates)

    def equilibria(self, points: Array, guesses: Guesses = None) -> list[Equilibria]:
        return list(map(self._equilibria, points.tolist()))

    def _equilibria(self, values: Sequence[float]) -> Equilibria:
        point, kernel = np.array([values], float), shared_kernel()
        (outcome, _, status), records = (a[0] for a in _search_each(self.model, point, kernel.CELL))
        if outcome == UNDECIDED:
            if (known := _unproven(self.model, point)).clear[0]:
                return self._listed(values, known.rows)
            records = _search_each(self.model, point, kernel.GUESS)[1][0]
        found = [_equilibrium(record) for record in records[_counted(records)]]
        found.sort(key=lambda point: (point.support[::-1], point.position))
        return Equilibria(
            (*origin_equilibrium(self.model, values), *found),
            undecided=outcome == UNDECIDED,
            method=CERTIFIED if status == kernel.PROVEN else NUMERICAL,
            flat_origin=True,
        )

    def _listed(self, values: Sequence[float], rows: EquilibriumRows) -> Equilibria:
        equations, found = rates_of(self.model), []
        arguments = np.array([values])[rows.cells], rows.positions
        jacobians, rates = equations.jacobians(*arguments), equations.exponents(*arguments)
        for k, position in enumerate(rows.positions.tolist()):
            kind = "source" if rates[k, 0].real >= 0 else "saddle"
            kind, support = (
                "sink" if rows.verdicts[k] == SINK else kind,
                tuple(x > 0 for x in position),
            )
            found.append(Equilibrium(tuple(position), support, kind, tuple(jacobians[k].flat)))
        points = *origin_equilibrium(self.model, values), *found
        return Equilibria(points, method=NUMERICAL, flat_origin=True)

    def closed_faces(self, values: Array) -> Flags:
        return closed_axes(self.model)

    def cells(self, task: Task) -> Cells:
        return _SearchedCells(self.model, task)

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
    def __init__(self, model: Model, task: Task) -> None:
        super().__init__(task)
        self.model = model
        if provable(model):
            self.known_by = search_cells(model, self)
        else:
            self.known_by = np.full(len(self.outcome), METHODS.index(NUMERICAL), np.int8)
            self.outcome[:], self.n_interior[:] = UNDECIDED, UNCOUNTABLE
        self.unproven = np.flatnonzero(self.outcome == UNDECIDED)
        self._for_unproven(self._count)

    def _for_unproven(self, work: Callable[[Integers, "_Unproven"], None]) -> None:
        size = SHARED_AT_ONCE if self.lattice else _NEWTON_CELLS

        def each(cells: Integers) -> None:
            rows, equations = None, _thorough(self.model)
            if self.lattice:
                places = np.unravel_index(cells, self.shape)
                rows = self.lattice.equilibria(equations, partial(search, equations), places)
            work(cells, _unproven(self.model, self.points(cells), rows))

        parts = [self.unproven[slice(*span)] for span in spans(len(self.unproven), size)]
        run_tasks(each, parts, self.threads, progress=True)

    def _count(self, cells: Integers, found: "_Unproven") -> None:
        sinks, counts = np.zeros((2, len(cells), 4), np.int8)
        np.add.at(counts, found.rows[:2], 1)
        np.add.at(sinks, found.rows[:2], found.rows.verdicts == SINK)
        self.outcome[cells[found.clear]] = outcome_of_sinks(sinks, (1, 2))[found.clear]
        self.n_interior[cells[found.clear]] = counts[found.clear, BOTH]

    def interiors(self, ranks: int) -> Interiors:
        result = search_interiors(self.model, self, ranks, self.unproven)

        def work(cells: Integers, found: _Unproven) -> None:
            rows = found.rows.chosen((found.rows.sets == BOTH) & found.clear[found.rows.cells])
            rows = rows.among(cells)
            jacobians = rates_of(self.model).jacobians(self.points(rows.cells), rows.positions)
            result.record_rows(rows, spectrum(jacobians))

        self._for_unproven(work)
        return result


class _Unproven(NamedTuple):
    rows: EquilibriumRows  # without the origin
    clear: Flags  # by cell, whether each of them is isolated and hyperbolic


def _unproven(model: Model, points: Array, shared: Guesses = None) -> _Unproven:
    """Newton's method, where large terms cancel too closely for intervals to exclude a root."""
    rows = EquilibriumRows.joined([shared or search(_thorough(model), points)], 2)
    rows = rows.chosen(rows.sets > 0)
    rates = rates_of(model).exponents(points[rows.cells], rows.positions)
    fastest = abs(rates).max(axis=1, where=np.isfinite(rates), initial=0, keepdims=True)
    flat = np.array([len(model.flat_states(present)) for present in range(BOTH + 1)])
    weak = (abs(rates.real) <= _WEAK * fastest).sum(axis=1) > flat[rows.sets]
    unclear = weak | ~rows.isolated | (rows.verdicts == UNSURE)
    return _Unproven(rows, np.bincount(rows.cells[unclear], minlength=len(points)) == 0)


@lru_cache(maxsize=64)
def _thorough(model: Model) -> Rates:
    """Two states leave time for more starts: far above the first roots, and beside each."""
    equations = copy(rates_of(model))
    equations.lifts, equations.sidesteps = (3.0,), (0.3, 0.8, 1.6, 3.0)
    return equations


@lru_cache(maxsize=64)
def provable(model: Model) -> bool:
    """Whether a proof succeeds at the defaults, or at a few points of the model's own map."""
    rng, points = np.random.default_rng(0), np.tile([*model.defaults.values()], (_PROBES, 1))
    for name, (low, high) in model.definition.axes.items():
        points[1:, list(model.defaults).index(name)] = rng.uniform(low, high, _PROBES - 1)
    return any(
        _search_each(model, own[None], shared_kernel().CELL)[0][0, 0] != UNDECIDED
        for own in points.astype(float)
    )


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


def search_interiors(
    model: Model, cells: Cells, ranks: int, without: Integers | None = None
) -> Interiors:
    result = Interiors.allocate(len(cells.outcome), ranks, len(model.states))
    result.clear(0, len(cells.outcome))
    occupied = np.setdiff1d(
        np.flatnonzero(cells.n_interior > 0), () if without is None else without
    )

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
