"""The exact solver, behind the common protocol."""

from collections.abc import Sequence

from compcore.models.model import Model
from compcore.outcomes.census import Census
from compcore.solvers.cells import Cells
from compcore.solvers.planar.cells import ExactCells
from compcore.solvers.planar.compiled import compile_system
from compcore.solvers.planar.exact import exact_census
from compcore.support.arrays import Array


class ExactSolver:
    method, quick = "exact", True

    def __init__(self, model: Model) -> None:
        self.model, self.system = model, model.polynomials

    def prepare(self) -> str:
        kernels = compile_system(self.system)
        return kernels.classify.__module__ if kernels else "one for each set of fixed parameters"

    def census(self, values: Sequence[float]) -> Census:
        return exact_census(self.system, values)

    def cells(self, values: Sequence[Array], shape: tuple[int, ...], threads: int | None) -> Cells:
        return ExactCells(self.model, values, shape, threads)

    @property
    def neutral(self) -> bool:
        kernels = compile_system(self.system)
        return bool(kernels and kernels.plan.neutral)
