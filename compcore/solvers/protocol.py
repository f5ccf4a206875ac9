"""What the rest of the engine may ask of a solver."""

from collections.abc import Sequence
from typing import Protocol

from compcore.outcomes.census import Census
from compcore.solvers.cells import Cells
from compcore.support.arrays import Array


class Solver(Protocol):
    """Finds the equilibria of one model. `values` has one item for each parameter, in order."""

    method: str  # how its answers are known
    quick: bool  # whether a million cells take about a second or less

    @property
    def neutral(self) -> bool:
        """Whether the trace is known to be 0 at every interior equilibrium."""

    def prepare(self) -> str:
        """Put the kernel for sweeps into the cache, and say which it is."""

    def census(self, values: Sequence[float]) -> Census: ...

    def cells(self, values: Sequence[Array], shape: tuple[int, ...], threads: int | None) -> Cells:
        """The outcomes for arrays of values that broadcast to `shape`."""
