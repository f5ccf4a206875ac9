"""Outcomes for whole arrays of parameters: the fast kernel first, exact arithmetic for the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from math import prod

import numpy as np

from compcore.arrays import Array, Integers
from compcore.capacity import require_memory
from compcore.equilibria.boxes import box_censuses, box_kernel
from compcore.equilibria.compiled import CompiledPlan, compile_system
from compcore.equilibria.exact import exact_census
from compcore.equilibria.outcomes import UNDECIDED
from compcore.equilibria.points import Census
from compcore.models.model import Model
from compcore.threads import run_tasks, spans

# From this many cells on, a kernel of their own is cheaper than exact arithmetic for each.
_WORTH_A_KERNEL = 500


@dataclass
class Interiors:
    """The interior equilibria by cell and rank, in order of u1, and padded with NaN."""

    u1: Array
    u2: Array
    stable: Integers  # 1, 0, or -1 as padding
    real: Array
    imaginary: Array  # padded with 0, so that its memory is untouched if all are real

    @classmethod
    def allocate(cls, cells: int, ranks: int) -> "Interiors":
        u1, u2 = np.empty((cells, ranks)), np.empty((cells, ranks))
        real, imaginary = np.empty((cells, ranks, 2)), np.zeros((cells, ranks, 2))
        return cls(u1, u2, np.empty((cells, ranks), np.int8), real, imaginary)

    @property
    def arrays(self) -> list[np.ndarray]:
        return [getattr(self, field.name) for field in fields(self)]

    def clear(self, first: int, last: int) -> None:
        self.u1[first:last] = self.u2[first:last] = self.real[first:last] = np.nan
        self.stable[first:last] = -1

    def record(self, cell: int, census: Census) -> None:
        for rank, point in enumerate(census.interior):
            self.u1[cell, rank], self.u2[cell, rank] = point.position
            self.stable[cell, rank] = point.stable
            self.real[cell, rank] = np.real(point.eigenvalues)
            self.imaginary[cell, rank] = np.imag(point.eigenvalues)

    def sort(self) -> None:
        order = np.argsort(self.u1, axis=1)
        for array in self.arrays:
            array[:] = array[np.arange(len(order))[:, None], order]


class Cells:
    """The outcome and the interior count of each cell, as flat arrays.

    `values` holds one array for each parameter; they broadcast to `shape`.
    """

    def __init__(
        self,
        model: Model,
        values: Sequence[Array],
        shape: tuple[int, ...],
        threads: int | None,
        zeros: tuple[int, ...] = (),
    ) -> None:
        self.model, self.shape, self.threads = model, shape or (1,), threads
        system = model.system
        self.values = [
            np.broadcast_to(np.require(v, float, ["A", "C"]), self.shape) for v in values
        ]
        # One block reaches the size for huge pages sooner; threads queue for small ones.
        self.outcome, self.n_interior = np.empty((2, prod(shape)), np.int8)
        self.kernels = compile_system(system, zeros) if system else None
        self.special: list[tuple[Integers, Cells]] = []
        self.exact: dict[int, Census] = {}
        left = self._run_kernel(self.kernels) if self.kernels else self._run_boxes()
        if system is None:
            return
        for pattern, cells in self._zero_patterns(left, zeros):
            part = Cells(model, list(self._points(cells).T), cells.shape, threads, pattern)
            self.outcome[cells], self.n_interior[cells] = part.outcome, part.n_interior
            self.special.append((cells, part))
        left = left[self.outcome[left] == UNDECIDED]
        known: dict[bytes, Census] = {}

        def decide(task: tuple[int, Array]) -> None:
            cell, point = task
            if point.tobytes() not in known:
                known[point.tobytes()] = exact_census(system, point.tolist())
            census = self.exact[cell] = known[point.tobytes()]
            self.outcome[cell], self.n_interior[cell] = census.outcome, census.n_interior

        run_tasks(decide, list(zip(left, self._points(left), strict=True)), 1, len(left) > 200)

    def interiors(self, ranks: int) -> Interiors:
        """Coordinates and eigenvalues, with room for `ranks` equilibria in each cell."""
        require_memory(49 * ranks * len(self.outcome), f"storing {ranks} equilibria for each cell")
        result = Interiors.allocate(len(self.outcome), ranks)
        if self.kernels is None:
            result.clear(0, len(self.outcome))
            for first, last in spans(len(self.outcome), 1024):
                cells = np.arange(first, last)[self.n_interior[first:last] > 0]
                for cell, census in zip(
                    cells, box_censuses(self.model, self._points(cells)), strict=True
                ):
                    result.record(cell, census)
        else:
            self._locate(self.kernels, result)
        for cells, part in self.special:
            for array, piece in zip(result.arrays, part.interiors(ranks).arrays, strict=True):
                array[cells] = piece
        for cell, census in self.exact.items():
            result.record(cell, census)
        return result

    def _layout(self, inner: int) -> tuple[Integers, Integers, Integers]:
        """Addresses, strides and shape for the kernel, with lines along the axis `inner`."""
        order = [*(axis for axis in range(len(self.shape)) if axis != inner), inner]
        arrays = [*self.values, self.outcome.reshape(self.shape)]
        strides = [[array.strides[axis] // array.itemsize for axis in order] for array in arrays]
        # The kernel takes the first address even of a model without parameters.
        addresses = [array.ctypes.data for array in self.values] or [self.outcome.ctypes.data]
        return np.array(addresses), np.array(strides), np.array(self.shape)[order]

    def _line(self, kernels: CompiledPlan) -> tuple[int, int]:
        """The longest axis on which one affine parameter alone varies, and that parameter."""
        for axis in sorted(range(len(self.shape)), key=lambda axis: (-self.shape[axis], -axis)):
            varying = [k for k, value in enumerate(self.values) if value.strides[axis]]
            if self.shape[axis] >= 8 and len(varying) == 1 and kernels.affine[varying[0]]:
                return axis, varying[0]
        return len(self.shape) - 1, -1

    def _run_boxes(self) -> Integers:
        """Without a plan, the interval search stands in for the kernel."""
        subdivide, nothing = box_kernel(self.model).subdivide, np.empty((0, 0, 0))

        def work(span: tuple[int, int]) -> None:
            cells = slice(*span)
            subdivide(
                self._points(np.arange(*span)), self.outcome[cells], self.n_interior[cells], nothing
            )

        run_tasks(work, spans(len(self.outcome), 1024), self.threads, progress=True)
        return np.flatnonzero(self.outcome == UNDECIDED)

    def _run_kernel(self, kernels: CompiledPlan) -> Integers:
        """Fill the outputs, and return the cells that are still undecided."""
        inner, affine = self._line(kernels)
        layout, classify, nothing = self._layout(inner), kernels.classify, np.empty((0, 0))

        def work(span: tuple[int, int]) -> int:
            return int(classify(*layout, affine, *span, self.outcome, self.n_interior, nothing)[0])

        tasks = spans(len(self.outcome), 2**14 if affine < 0 else 2**16)
        if sum(run_tasks(work, tasks, self.threads, progress=len(tasks) > 200)):
            return np.flatnonzero(self.outcome == UNDECIDED)
        return np.empty(0, np.int64)

    def _locate(self, kernels: CompiledPlan, result: Interiors) -> None:
        layout, classify, locate = (
            self._layout(len(self.shape) - 1),
            kernels.classify,
            kernels.locate,
        )
        scratch = np.empty_like(self.outcome), np.empty_like(self.outcome)

        def work(span: tuple[int, int]) -> None:
            found = np.empty((max(1, 2**12 * kernels.most_roots), 6 + len(self.values)))
            # Short runs keep the roots in the processor's cache between the two kernels.
            for first in range(*span, 2**12):
                last = min(first + 2**12, span[1])
                _, rows = classify(*layout, -1, first, last, *scratch, found)
                result.clear(first, last)
                locate(found[:rows], *result.arrays)

        run_tasks(work, spans(len(self.outcome), 2**14), self.threads)
        if kernels.plan.elimination.x == 1:
            result.sort()

    def _points(self, cells: Integers) -> Array:
        index = np.unravel_index(cells, self.shape)
        columns = [value[index] for value in self.values]
        return np.array(columns).reshape(len(columns), len(cells)).T.copy()

    def _zero_patterns(
        self, cells: Integers, known: tuple[int, ...]
    ) -> Iterator[tuple[tuple[int, ...], Integers]]:
        """Large groups of cells that share their zeros, which often void the general plan."""
        if len(cells) < _WORTH_A_KERNEL:
            return
        codes = (self._points(cells) == 0) @ (1 << np.arange(len(self.values)))
        for code, count in zip(*np.unique(codes, return_counts=True), strict=True):
            pattern = tuple(k for k in range(len(self.values)) if code >> k & 1)
            if count >= _WORTH_A_KERNEL and pattern != known:
                yield pattern, cells[codes == code]
