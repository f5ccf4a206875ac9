"""The equilibria at one point of parameter space, whichever method found them."""

import cmath
import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from compcore.models.species import as_set
from compcore.outcomes.attractors import EQUILIBRIUM, Attractor
from compcore.outcomes.codes import DEGENERATE, EXACT, UNCOUNTABLE, UNDECIDED, outcome_code
from compcore.support.arrays import Array, Integers


@dataclass(frozen=True)
class Equilibrium:
    position: tuple[float, ...]
    support: tuple[bool, ...]  # which states are present
    # One of sink, saddle, source, degenerate, or singular for a non-smooth origin that is no sink.
    kind: str
    jacobian: tuple[float, ...]  # by rows; infinite across a non-smooth axis
    across: tuple[float, ...] = field(default=(), kw_only=True)  # see `Model.across_totals`

    @property
    def stable(self) -> bool:
        return self.kind == "sink"

    @property
    def interior(self) -> bool:
        return all(self.support)

    @property
    def matrix(self) -> Array:
        return np.reshape(self.jacobian, (len(self.position), -1))

    @property
    def eigenvalues(self) -> tuple[complex, ...]:
        """In order of their real parts."""
        if self.across:
            return tuple(along_totals(spectrum(self.matrix), self._omitted).tolist())
        if len(self.position) != 2:
            return tuple(spectrum(self.matrix).tolist())
        a, b, c, d = self.jacobian
        if not (self.interior or (0 < abs(b * c) < math.inf)):
            return complex(min(a, d)), complex(max(a, d))
        half, root = (a + d) / 2, cmath.sqrt((a - d) * (a - d) / 4 + b * c)
        if root.imag or not (half or root):
            return half - root, half + root
        # The smaller one comes from the determinant, as the other root would cancel.
        large = half + (root.real if half > 0 else -root.real)
        small = (a * d - b * c) / large
        return complex(min(large, small)), complex(max(large, small))

    @property
    def exponents(self) -> np.ndarray:
        """The growth rates of small displacements."""
        return self._as_rates(np.array(self.eigenvalues))

    def growth(self, states: list[int]) -> float:
        """Of a small change in some states."""
        block = self.matrix[np.ix_(states, states)]
        return float(self._as_rates(block[0] if len(states) == 1 else spectrum(block)).real.max())

    def invasion(self, states: list[int]) -> tuple[float, float]:
        """The same for absent ones, with its error."""
        return self.growth(states), 0.0

    def as_attractor(self, method: str) -> Attractor:
        rate = float(self.exponents.real.max()) if self.stable else math.nan
        return Attractor(EQUILIBRIUM, self.support, self.position, method, exponent=rate)

    def row(self, states: tuple[str, ...]) -> dict[str, Any]:
        """As `compcore.equilibria` lists it."""
        values = {f"eigenvalue_{k}": value for k, value in enumerate(self.eigenvalues, 1)}
        place = dict(zip(states, self.position, strict=True))
        return {**place, "stable": self.stable, "kind": self.kind, **values}

    @property
    def _omitted(self) -> Any:
        return self.across

    def _as_rates(self, eigenvalues: np.ndarray) -> np.ndarray:
        return eigenvalues


class FixedPoint(Equilibrium):
    """Its Jacobian is that of one step, so its eigenvalues are multipliers."""

    @property
    def _omitted(self) -> Any:
        return np.exp(self.across)

    def _as_rates(self, eigenvalues: np.ndarray) -> np.ndarray:
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.asarray(np.log(eigenvalues + 0j))


@dataclass(frozen=True)
class Equilibria:
    """All isolated equilibria without a negative state, face by face from the origin inwards.

    The origin is missing where a state flows in, as with immigration.
    """

    points: tuple[Equilibrium, ...]
    interior_continuum: bool = False
    boundary_continuum: bool = False
    undecided: bool = False
    method: str = EXACT
    # A non-hyperbolic origin that is so for all parameters marks no threshold, and is no part of
    # the outcome.
    flat_origin: bool = False
    members: tuple[int, ...] = (1, 2)  # each species' set of states

    @property
    def origin(self) -> Equilibrium | None:
        return next((point for point in self.points if not any(point.support)), None)

    @property
    def interior(self) -> list[Equilibrium]:
        return [point for point in self.points if point.interior]

    @property
    def continuum(self) -> bool:
        return self.interior_continuum or self.boundary_continuum

    @property
    def n_interior(self) -> int:
        return UNCOUNTABLE if self.interior_continuum or self.undecided else len(self.interior)

    @property
    def outcome(self) -> int:
        if self.undecided:
            return UNDECIDED
        judged = [p for p in self.points if any(p.support) or not self.flat_origin]
        if self.continuum or any(point.kind == "degenerate" for point in judged):
            return DEGENERATE
        sinks = [as_set(point.support) for point in self.points if point.stable]
        return int(outcome_of_sinks(np.bincount(sinks, minlength=1), self.members))


def outcome_of_sinks(sinks: Integers, members: tuple[int, ...]) -> Integers:
    """From their counts by set of states, in the last axis. It is 0 unless two species compete."""
    if len(members) != 2:
        return np.zeros(sinks.shape[:-1], np.int8)
    first, second = (np.arange(sinks.shape[-1]) & own > 0 for own in members)
    one, other = (sinks[..., chosen].any(axis=-1) for chosen in (first & ~second, second & ~first))
    both = np.minimum(sinks[..., first & second].sum(axis=-1), 30)
    return np.asarray(outcome_code(one, other, both), np.int8)


def spectrum(matrices: Array) -> np.ndarray:
    """Eigenvalues in order of their real parts. An infinite slope gives an infinite one."""
    values = np.linalg.eigvals(np.nan_to_num(matrices).clip(-1e100, 1e100)) + 0j
    return np.sort(np.where(abs(values) > 1e99, np.copysign(np.inf, values.real), values))


def along_totals(values: np.ndarray, omitted: Any) -> np.ndarray:
    """Eigenvalues in the last axis, less the one that is nearest to each of the `omitted`."""
    for own in omitted:
        with np.errstate(invalid="ignore"):
            gaps = values.real if np.all(own == -np.inf) else abs(values - own)
        kept = np.arange(values.shape[-1]) != gaps.argmin(axis=-1)[..., None]
        values = values[kept].reshape(*values.shape[:-1], values.shape[-1] - 1)
    return values


def kind_from_rates(first: int, second: int) -> str:
    """The kind of an equilibrium from the signs of two real growth rates."""
    if first == 0 or second == 0:
        return "degenerate"
    return "saddle" if first != second else "sink" if first < 0 else "source"


def kind_from_invariants(determinant: int, trace: int) -> str:
    """The kind of an equilibrium from the signs of its determinant and trace."""
    if determinant < 0:
        return "saddle"
    return kind_from_rates(trace, trace) if determinant else "degenerate"


def kind_from_jury(determinant: int, turn: int, flip: int) -> str:
    """For a map, from the signs of `PolynomialSystem.determinant` and of its `jury`."""
    if determinant < 0:
        return "source" if flip > 0 else "saddle"
    return kind_from_invariants(-determinant * flip, turn)
