"""What an orbit can reach."""

from typing import NamedTuple

import numpy as np

# The kinds of attractor. Stored files hold the first four, and mark a heteroclinic cycle apart.
EQUILIBRIUM, CYCLE, IRREGULAR, UNBOUNDED, HETEROCLINIC = range(5)
# An orbit may instead leave the model's region, start outside it, fail, or not be done yet.
LEAVES, STARTS_OUTSIDE, FAILS, UNSETTLED = range(5, 9)
MOVING = CYCLE, IRREGULAR, HETEROCLINIC
KIND_NAMES = "equilibrium", "cycle", "irregular", "unbounded"


class Attractor(NamedTuple):
    """A solution with the period of the seasons is an EQUILIBRIUM that has a `period`."""

    kind: int
    support: tuple[bool, ...]  # which states are present
    position: tuple[float, ...] = ()  # a point on it; infinite for a state that grows without bound
    method: str = ""
    period: float = np.nan
    exponent: float = np.nan  # the growth rate of a small displacement off it
    multipliers: tuple[complex, ...] = ()  # of a cycle, without the 1 along a flow
    error: float = np.nan  # of a seasonal solution
    shifts: bool = False  # whether a displacement along it stays, as on a cycle of a steady flow

    @property
    def stored_kind(self) -> int:
        """As an index of KIND_NAMES."""
        return IRREGULAR if self.kind == HETEROCLINIC else self.kind

    @property
    def shown_kind(self) -> int:
        """The same as users see it, to whom all that has a period is a cycle."""
        return CYCLE if self.period > 0 else self.stored_kind

    @property
    def lyapunov_exponent(self) -> float:
        return 0.0 if self.shifts else self.exponent

    @property
    def return_time(self) -> float:
        return -1 / self.exponent if self.exponent < 0 else np.inf if self.exponent == 0 else np.nan
