"""Equilibria without a proof: Newton's method in logarithms, from many starts on every face."""

from abc import ABC, abstractmethod
from functools import cache

import numpy as np
from scipy.stats import qmc

from compcore.outcomes.census import spectrum
from compcore.solvers.many.equilibria import Equilibria
from compcore.solvers.many.layout import OTHER, SINK, UNSURE
from compcore.support.arrays import Array, Flags, Integers

_NUDGE, _LONGEST_STEP = 1e-6, 2.5


class Equations(ABC):
    """Each argument has a row for each point. In the logarithms `z`, an absent state is -inf."""

    size: int
    starts_a_state = 14
    iterations = 45
    precision = 1e-9  # of a root's logarithms, and of an eigenvalue as a share of the largest

    @abstractmethod
    def faces(self, values: Array) -> Flags:
        """By row and set of states, whether the other states may stay at 0."""

    @abstractmethod
    def residuals(self, values: Array, z: Array) -> Array:
        """Those of the present states are 0 at an equilibrium."""

    @abstractmethod
    def admits(self, values: Array, positions: Array) -> Flags:
        """Whether the point is in the region, and its absent states stay so."""

    @abstractmethod
    def jacobians(self, values: Array, positions: Array) -> Array: ...

    def exponents(self, values: Array, positions: Array) -> Array:
        """The growth rates of small displacements. Their real parts ascend."""
        return spectrum(self.jacobians(values, positions))

    def rough_positions(self, values: Array) -> Array:
        """By row, guess and state."""
        return np.ones((len(values), 1, self.size)) * np.array([1.1, 1e-5, 1e4, 1e9])[:, None]


def search(equations: Equations, values: Array) -> Equilibria:
    size = equations.size
    cells, sets = np.nonzero(equations.faces(values))
    present = sets[:, None] >> np.arange(size) & 1 > 0

    def solved(faces: Integers, starts: Array) -> tuple[Integers, Array]:
        z, found = newton(
            equations, values[cells[faces]], np.where(present[faces], starts, -np.inf)
        )
        return faces[found], z[found]

    rough = np.log(equations.rough_positions(values))
    owners = np.repeat(np.arange(len(cells)), rough.shape[1])
    first = solved(owners, rough[cells].reshape(-1, size) + 0.1 * np.sin(np.arange(size)))
    tops = np.full((len(values), size), -np.inf)
    np.maximum.at(tops, cells[first[0]], first[1])
    others = np.where(tops.max(axis=1) > -np.inf, tops.max(axis=1), rough[:, 0, 0])
    tops = np.where(tops > -np.inf, tops, others[:, None])
    spread = _spread(size, equations.starts_a_state)
    owners, ranks = np.nonzero(
        np.arange(len(spread)) < equations.starts_a_state * present.sum(axis=1)[:, None]
    )
    second = solved(owners, tops[cells[owners]] + spread[ranks])
    faces, z = _distinct(*map(np.concatenate, zip(first, second, strict=True)))
    with np.errstate(over="ignore"):
        positions = np.exp(z)
    kept = equations.admits(values[cells[faces]], positions)
    faces, positions = faces[kept], positions[kept]
    rates = equations.exponents(values[cells[faces]], positions)
    noise = equations.precision * abs(rates).max(axis=1, where=np.isfinite(rates), initial=0)
    leading = rates[:, -1].real
    verdicts = np.select([leading < -noise, leading > noise], [SINK, OTHER], UNSURE)
    singular = (abs(rates) <= 100 * noise[:, None]).any(axis=1)
    isolated = ~singular | (np.bincount(faces, singular, len(cells))[faces] < 4)
    return Equilibria(cells[faces], sets[faces], verdicts, positions, isolated)


def newton(equations: Equations, values: Array, starts: Array) -> tuple[Array, Flags]:
    """Where each start ends, and whether that is a root."""
    z, size, last = starts.copy(), starts.shape[1], np.full(len(starts), np.inf)
    waiting, unit = np.arange(len(z)), np.eye(size)
    with np.errstate(all="ignore"):
        for _ in range(equations.iterations):
            here, present = z[waiting], z[waiting] > -np.inf
            residual = np.where(present, equations.residuals(values[waiting], here), 0)
            slopes = np.tile(unit, (len(here), 1, 1))
            for j in range(size):
                rows = np.flatnonzero(present[:, j])
                moved = equations.residuals(values[waiting[rows]], here[rows] + _NUDGE * unit[j])
                slopes[rows, :, j] = np.where(present[rows], moved - residual[rows], 0) / _NUDGE
            # So slight a shift moves no root, and keeps a singular matrix from stopping the rest.
            heights = abs(slopes).max(axis=2) + 1e-9 * abs(residual) + 1e-300
            tiny = abs(residual).max(axis=1) < 1e-13
            slopes, residual = slopes / heights[:, :, None] - 1.37e-11 * unit, residual / heights
            fine = np.isfinite(slopes).all(axis=(1, 2)) & np.isfinite(residual).all(axis=1)
            last[waiting[~fine]], waiting = np.inf, waiting[fine]
            step = np.linalg.solve(slopes[fine], -residual[fine, :, None])[..., 0]
            # At a nearly multiple root, rounding alone would keep the steps long.
            step[tiny[fine] & (abs(step).max(axis=1) < 1e-2)] = 0
            last[waiting] = length = abs(step).max(axis=1)
            z[waiting] += step * np.minimum(1, _LONGEST_STEP / length)[:, None]
            waiting = waiting[length > equations.precision]
            if not waiting.size:
                break
    return z, last < 1e-4


@cache
def _spread(size: int, each: int) -> Array:
    """Logarithms of shares of the scales: by turns even, and even in the logarithm."""
    points = qmc.Halton(size, seed=0).random(each * size)
    points[::2], points[1::2] = np.log(1.4 * points[::2]), 9 * points[1::2] - 7
    return np.asarray(points)


def _distinct(faces: Integers, z: Array) -> tuple[Integers, Array]:
    finite, kept = np.maximum(z, -1e300), []
    left = np.argsort(faces, kind="stable")
    while left.size:
        new = np.diff(faces[left], prepend=-1) > 0
        kept.append(left[new])
        left = left[abs(finite[left] - finite[left[new]][new.cumsum() - 1]).max(axis=1) > 2e-4]
    chosen = np.concatenate([left, *kept])
    return faces[chosen], z[chosen]
