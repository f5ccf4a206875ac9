"""The exact solver, behind the common protocol."""

from compcore.models.model import Model
from compcore.outcomes.equilibria import Equilibria
from compcore.solvers.cells import Cells, Task
from compcore.solvers.exact.arithmetic import exact_equilibria
from compcore.solvers.exact.cells import ExactCells
from compcore.solvers.exact.compiled import compile_system
from compcore.solvers.origin import closed_axes
from compcore.solvers.rows import Guesses
from compcore.support.arrays import Array, Flags


class ExactSolver:
    method, quick = "exact", True

    def __init__(self, model: Model) -> None:
        self.model, self.system = model, model.polynomials

    def equilibria(self, points: Array, guesses: Guesses = None) -> list[Equilibria]:
        return [exact_equilibria(self.system, values) for values in points.tolist()]

    def closed_faces(self, values: Array) -> Flags:
        return closed_axes(self.model)

    def cells(self, task: Task) -> Cells:
        return ExactCells(self.model, task)

    @property
    def neutral(self) -> bool:
        kernels = compile_system(self.system)
        return bool(kernels and kernels.plan.neutral)
