"""What the rest of the engine may ask of a solver."""

from typing import Protocol

from compcore.outcomes.equilibria import Equilibria
from compcore.solvers.cells import Cells, Task
from compcore.solvers.rows import Guesses
from compcore.support.arrays import Array, Flags


class Solver(Protocol):
    """Finds the equilibria of one model."""

    method: str  # how its answers are known
    quick: bool  # whether a million cells take about a second or less

    @property
    def neutral(self) -> bool:
        """Whether the trace is known to be 0 at every interior equilibrium."""

    def equilibria(self, points: Array, guesses: Guesses = None) -> list[Equilibria]:
        """For each row of parameters."""

    def closed_faces(self, values: Array) -> Flags:
        """By set of states, whether the others stay out once they are absent."""

    def cells(self, task: Task) -> Cells:
        """The outcomes for whole arrays of parameters."""
