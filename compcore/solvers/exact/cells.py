"""Outcomes for whole arrays of parameters: the fast kernel first, exact arithmetic for the rest."""

from collections.abc import Iterator
from functools import partial
from math import prod

import numpy as np

from compcore.models.model import Model
from compcore.outcomes.codes import (
    DEGENERATE,
    EXACT,
    METHODS,
    UNCOUNTABLE,
    UNDECIDED,
    decoded,
    regular,
)
from compcore.outcomes.equilibria import Equilibria
from compcore.solvers.cells import Cells, Interiors, Task
from compcore.solvers.certified.plane.solver import search_cells, search_interiors
from compcore.solvers.exact.arithmetic import exact_equilibria
from compcore.solvers.exact.compiled import CompiledPlan, Fixed, compile_system
from compcore.support.arrays import Integers
from compcore.support.threads import run_tasks, spans

# From this many cells on, a kernel of their own is cheaper than exact arithmetic for each.
_WORTH_A_KERNEL, _WORTH_A_SEARCH = 500, 2000
_WORTH_A_TRIAL = 50_000
_NO_VALUE = np.zeros(1)


class ExactCells(Cells):
    """`folded` lists parameters that have one value in every cell, for a kernel of their own."""

    def __init__(self, model: Model, task: Task, folded: Fixed = ()) -> None:
        super().__init__(task)
        values, threads = task.values, task.threads
        self.model, system, size = model, model.polynomials, len(self.outcome)
        self.fixed = fixed = tuple(
            (k, float(value)) for k, value in enumerate(values) if not np.ndim(value)
        )
        self.kernels = compile_system(system, folded)
        if self.kernels is None and size >= _WORTH_A_KERNEL:
            folded = tuple(sorted({*folded, *fixed}))
            self.kernels = compile_system(system, folded)
        while size >= _WORTH_A_TRIAL and (more := {*fixed} - {*folded}) and self._often_undecided():
            folded = tuple(sorted({*folded, *({pair for pair in more if pair[1] == 0} or more)}))
            self.kernels = compile_system(system, folded)
        self.special: list[tuple[Integers, ExactCells]] = []
        self.searched = self.kernels is None and size >= _WORTH_A_SEARCH

        if self.kernels:
            left = self._run_kernel(self.kernels)
        elif self.searched:  # without a plan, exact arithmetic would take minutes
            self.known_by = search_cells(model, self)
            left = np.flatnonzero(self.outcome == UNDECIDED)
            self.known_by[left] = METHODS.index(EXACT)
        else:
            left, self.outcome[:], self.n_interior[:] = np.arange(size), UNDECIDED, UNCOUNTABLE
        for special, cells in self._special_cases(left, folded, fixed):
            columns = list(self.points(cells).T)
            for k, value in fixed:
                columns[k] = np.array(value)
            part = ExactCells(model, Task(columns, cells.shape, threads), special)
            self.outcome[cells], self.n_interior[cells] = part.outcome, part.n_interior
            self.special.append((cells, part))
            if part.known_by.ndim:
                self.known_by = np.array(np.broadcast_to(self.known_by, size))
                self.known_by[cells] = part.known_by
        self.exact = left[self.outcome[left] == UNDECIDED]
        for cell, found in self._exactly(self.exact, located=False):
            self.outcome[cell], self.n_interior[cell] = found.outcome, found.n_interior

    def _often_undecided(self) -> bool:
        """Where fixed values void the plan, each cell is searched to its full depth in vain."""
        if not self.kernels or self.fixed in self.kernels.tried:
            return False
        layout, classify = self._layout(len(self.shape) - 1), self.kernels.classifier(0, ())
        cells = np.random.default_rng(0).integers(len(self.outcome), size=32).tolist()
        outputs = self.outcome, self.n_interior, np.empty((0, 0))
        often = bool(sum(classify(*layout, -1, cell, cell + 1, *outputs)[0] for cell in cells) > 2)
        self.kernels.tried.extend([self.fixed] * (not often))
        return often

    def _exactly(self, cells: Integers, located: bool) -> Iterator[tuple[int, Equilibria]]:
        points, places = np.unique(self.points(cells), axis=0, return_inverse=True)
        solve = partial(exact_equilibria, self.model.polynomials, located=located)
        found = run_tasks(solve, points.tolist(), 1, len(points) > 500)
        return ((cell, found[k]) for cell, k in zip(cells.tolist(), places.ravel(), strict=True))

    def interiors(self, ranks: int) -> Interiors:
        if self.searched:
            result = search_interiors(self.model, self, ranks)
        else:
            result = Interiors.allocate(len(self.outcome), ranks, len(self.model.states))
            if self.kernels:
                self._locate(self.kernels, result)
            else:
                result.clear(0, len(self.outcome))
        for cells, part in self.special:
            for array, piece in zip(result.arrays, part.interiors(ranks).arrays, strict=True):
                array[cells] = piece
        for cell, equilibria in self._exactly(
            self.exact[self.n_interior[self.exact] != 0], located=True
        ):
            result.record(cell, equilibria)
        return result

    def _layout(self, inner: int) -> tuple[Integers, Integers, Integers]:
        """The kernel's blocks, strides and shape, with lines along the axis `inner`."""
        order = [*(axis for axis in range(len(self.shape)) if axis != inner), inner]
        arrays = [*self.values, self.outcome.reshape(self.shape)]
        strides = [[array.strides[axis] // array.itemsize for axis in order] for array in arrays]
        # The kernel takes the first address even of a model without parameters.
        blocks = [(array.ctypes.data, _extent(array)) for array in self.values or [_NO_VALUE]]
        return np.array(blocks), np.array(strides), np.array(self.shape)[order]

    def _line(self, kernels: CompiledPlan) -> tuple[int, int]:
        """The longest axis on which one affine parameter alone varies, and that parameter."""
        for axis in sorted(range(len(self.shape)), key=lambda axis: (-self.shape[axis], -axis)):
            varying = [k for k, value in enumerate(self.values) if value.strides[axis]]
            if self.shape[axis] >= 8 and len(varying) == 1 and kernels.affine[varying[0]]:
                return axis, varying[0]
        return len(self.shape) - 1, -1

    def _run_kernel(self, kernels: CompiledPlan) -> Integers:
        """Fill the outputs, and return the cells that are still undecided."""
        inner, affine = self._line(kernels)
        layout = self._layout(inner)
        classify = kernels.classifier(len(self.outcome), self.fixed)
        nothing = np.empty((0, 0))

        def work(span: tuple[int, int]) -> int:
            return int(classify(*layout, affine, *span, self.outcome, self.n_interior, nothing)[0])

        tasks = spans(len(self.outcome), 2**14 if affine < 0 else 2**16)
        undecided = sum(run_tasks(work, tasks, self.threads, progress=len(tasks) > 200))
        if kernels.plan.neutral:
            self.outcome[regular(self.outcome) & (decoded(self.outcome)[2] > 0)] = DEGENERATE
        return np.flatnonzero(self.outcome == UNDECIDED) if undecided else np.empty(0, np.int64)

    def _locate(self, kernels: CompiledPlan, result: Interiors) -> None:
        layout = self._layout(len(self.shape) - 1)
        classify = kernels.classifier(len(self.outcome), self.fixed)
        locate = kernels.locate
        scratch = np.empty_like(self.outcome), np.empty_like(self.outcome)

        def work(span: tuple[int, int]) -> None:
            found = np.empty((max(1, 2**12 * kernels.most_roots), kernels.row_size))
            # Short runs keep the roots in the processor's cache between the two kernels.
            for first in range(*span, 2**12):
                last = min(first + 2**12, span[1])
                _, rows = classify(*layout, -1, first, last, *scratch, found)
                result.clear(first, last)
                locate(found[:rows], *result.arrays)

        run_tasks(work, spans(len(self.outcome), 2**14), self.threads)
        for array, unit in zip(result.positions, kernels.units, strict=True):
            if unit != 1:
                array *= unit
        if kernels.plan.neutral:
            np.minimum(result.stable, 0, out=result.stable)
        if kernels.plan.elimination.x == 1:
            result.sort()

    def _special_cases(
        self, cells: Integers, folded: Fixed, fixed: Fixed
    ) -> Iterator[tuple[Fixed, Integers]]:
        """Large groups of cells whose zeros, or else whose fixed values, void the general plan."""
        if len(cells) < _WORTH_A_KERNEL:
            return
        codes = (self.points(cells) == 0) @ (1 << np.arange(len(self.values)))
        for code, count in zip(*np.unique(codes, return_counts=True), strict=True):
            zeros = {(k, 0.0) for k in range(len(self.values)) if code >> k & 1}
            more = zeros - {*folded} or {*fixed} - {*folded}
            if count >= _WORTH_A_KERNEL and more:
                yield tuple(sorted({*folded, *more})), cells[codes == code]


def _extent(array: np.ndarray) -> int:
    """The items that a broadcast array really holds."""
    return prod(size for size, stride in zip(array.shape, array.strides, strict=True) if stride)
