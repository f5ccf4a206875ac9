"""Equilibria without a proof: Newton's method from many starts on every face."""

from abc import abstractmethod
from functools import cache

import numpy as np
import scipy  # which loads each part only when it is used

from compcore.models.model import Model
from compcore.models.totals import shares_of_totals
from compcore.outcomes.equilibria import spectrum
from compcore.solvers.newton import Roots, distinct, newton
from compcore.solvers.rows import OTHER, SINK, UNSURE, EquilibriumRows, Guesses
from compcore.support.arrays import Array, Flags, Integers

_TRACE = 1e-4  # of its usual size: rare, and yet its square stands out of an integration's error
_APART = 2e-4  # in the logarithms, within which two roots are one
_FLAT = 0.95  # a root with a lesser slope may have close neighbours; a fast state has 1


class Equations(Roots):
    model: Model
    size: int
    starts_a_state = 14
    lifts: tuple[float, ...] = ()  # in the logarithms, from the spread of starts to further ones
    sidesteps: tuple[float, ...] = ()  # in the logarithms, from a known root to further starts

    @abstractmethod
    def faces(self, values: Array) -> Flags:
        """By row and set of states, whether the other states may stay at 0."""

    @abstractmethod
    def admits(self, values: Array, positions: Array) -> Flags:
        """Whether the point is in the region, and its absent states stay so."""

    @abstractmethod
    def jacobians(self, values: Array, positions: Array) -> Array: ...

    def exponents(self, values: Array, positions: Array) -> Array:
        """The growth rates of small displacements. Their real parts ascend."""
        return spectrum(self.jacobians(values, positions))

    def as_eigenvalues(self, exponents: Array) -> Array:
        """Those of `jacobians`, for the exponents across totals."""
        return exponents

    @property
    def sketch(self) -> "Equations":
        """Cheaper ones, to see where each start leads."""
        return self

    def noise(self, exponents: Array) -> Array:
        """By row, the size below which an exponent has no sign."""
        return np.asarray(
            1e-9 * abs(exponents).max(axis=1, where=np.isfinite(exponents), initial=0)
        )

    def positions(self, z: Array) -> Array:
        with np.errstate(over="ignore"):
            return np.exp(z)

    def logarithms(self, positions: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.log(positions)

    def first_steps(self, values: Array, z: Array) -> Array:
        """Better starts for Newton's method."""
        return z

    def orbit_ends(self, values: Array, z: Array) -> Array | None:
        """Where orbits from there are after a while, if following them is cheap beside a search."""
        return None

    def rare_starts(self, values: Array, z: Array, rare: Array) -> Array:
        """By guess, row and state: `z` with the state that is 1 in `rare` far lower."""
        return np.asarray(z - 8 * rare)[None]

    def rough_positions(self, values: Array) -> Array:
        """By row, guess and state."""
        return np.ones((len(values), 1, self.size)) * np.array([1.1, 1e-5, 1e4, 1e9])[:, None]


def search(
    equations: Equations, values: Array, guesses: Guesses = None, sizes: Guesses = None
) -> EquilibriumRows:
    """From the `guesses` too. Other equilibria that show the states' `sizes` save far starts."""
    size, sketch = equations.size, equations.sketch
    cells, sets = np.nonzero(equations.faces(values))
    present, keys = sets[:, None] >> np.arange(size) & 1 > 0, cells << size | sets

    def solved(faces: Integers, starts: Array) -> tuple[Integers, Array]:
        z = sketch.first_steps(values[cells[faces]], np.where(present[faces], starts, -np.inf))
        z, found = newton(sketch, values[cells[faces]], z)
        return faces[found], z[found]

    rough = np.log(equations.rough_positions(values))
    if sizes:
        usual = np.zeros((len(values), size))
        np.maximum.at(usual, sizes.cells, sizes.positions)
        known = (usual > 0).all(axis=1)
        rough[known] = np.log(usual[known, None]) + np.log([1.1, 1e-4, 0.03, 8])[:, None]
    owners = np.repeat(np.arange(len(cells)), rough.shape[1])
    first = solved(owners, rough[cells].reshape(-1, size) + 0.1 * np.sin(np.arange(size)))
    tops = _tops(cells[first[0]], first[1], len(values), rough[:, 0, 0])
    spread = spread_starts(size, equations.starts_a_state)
    owners, ranks = np.nonzero(
        np.arange(len(spread)) < equations.starts_a_state * present.sum(axis=1)[:, None]
    )
    second = solved(owners, tops[cells[owners]] + spread[ranks])
    lifted = [solved(owners, tops[cells[owners]] + spread[ranks] + up) for up in equations.lifts]
    # Near a threshold of invasion, one state is rare and the others are as they are without it.
    owners, rare = np.nonzero(present & (present.sum(axis=1) > 1)[:, None])
    usual = np.where(present[owners], tops[cells[owners]], -np.inf)
    starts = sketch.rare_starts(values[cells[owners]], usual, np.eye(size)[rare])
    ends = [first, second, *lifted, solved(np.tile(owners, len(starts)), starts.reshape(-1, size))]
    owners = np.repeat(np.flatnonzero(sets == (1 << size) - 1), size + 1)
    starts = tops[cells[owners]] + np.resize(
        np.r_[4 * np.eye(size) - 4, -np.ones((1, size))], (len(owners), size)
    )
    if (later := sketch.orbit_ends(values[cells[owners]], starts)) is not None:
        whole = np.isfinite(later).all(axis=1)
        ends.append(solved(owners[whole], later[whole]))
    if guesses:
        owners = np.flatnonzero(np.isin(own := guesses.cells << size | guesses.sets, keys))
        starts = equations.logarithms(guesses.positions[owners])
        ends.append(solved(np.searchsorted(keys, own[owners]), starts))
    apart = _APART if sketch is equations else 5e-3
    faces, z = _pooled(ends, apart)
    if equations.sidesteps:
        owners, starts = _beside(sketch, values[cells[faces]], z)
        faces, z = _pooled([(faces, z), solved(faces[owners], starts)], apart)
    if sketch is not equations:
        z, found = newton(equations, values[cells[faces]], z)
        chosen = np.flatnonzero(found)[distinct(faces[found], z[found], _APART)]
        faces, z = faces[chosen], z[chosen]
    return _judged(equations, values, cells[faces], z, tops)


def continued(
    equations: Equations, values: Array, cells: Integers, starts: Array
) -> EquilibriumRows:
    """The roots near these logarithms alone. Each start has its row of `values` in `cells`."""
    z, found = newton(equations, values[cells], starts)
    cells, z, size = cells[found], z[found], equations.size
    chosen = distinct(cells << size | (z > -np.inf) @ (1 << np.arange(size)), z, _APART)
    return _judged(equations, values, cells[chosen], z[chosen], _tops(cells, z, len(values), 0.0))


def _tops(cells: Integers, z: Array, count: int, otherwise: Array | float) -> Array:
    """By cell, each state's largest logarithm. One that is always absent takes the others'."""
    tops = np.full((count, z.shape[1]), -np.inf)
    np.maximum.at(tops, cells, z)
    others = np.where(tops.max(axis=1) > -np.inf, tops.max(axis=1), otherwise)
    return np.where(tops > -np.inf, tops, others[:, None])


def _judged(
    equations: Equations, values: Array, cells: Integers, z: Array, tops: Array
) -> EquilibriumRows:
    """Those of the roots that are equilibria, with their stability."""
    positions, sets = equations.positions(z), (z > -np.inf) @ (1 << np.arange(equations.size))
    kept = equations.admits(values[cells], positions)
    # Far beyond a total, the terms that hold it are lost to rounding.
    for shares in shares_of_totals(equations.model.definition, values[cells], positions):
        kept &= shares < 2
    # Where a state grows as its own square, its residual vanishes on the way down to 0.
    for own in np.unique(sets).tolist():
        for i in equations.model.pool.indices(own):
            if i in equations.model.flat_states(own - (1 << i)):
                rows = np.flatnonzero(sets == own)
                kept[rows] &= ~_vanishing(equations, values[cells[rows]], z[rows], i)
    cells, sets, positions = cells[kept], sets[kept], positions[kept]
    rates = equations.exponents(values[cells], positions)
    noise = equations.noise(rates)
    rates = _beyond_first_order(equations, values[cells], positions, tops[cells], rates)
    leading = rates[:, -1].real
    verdicts = np.select([leading < -noise, leading > noise], [SINK, OTHER], UNSURE)
    singular = (abs(rates) <= 100 * noise[:, None]).any(axis=1)
    faces = cells << equations.size | sets
    isolated = ~singular | (np.bincount(faces, singular)[faces] < 4)
    return EquilibriumRows(cells, sets, verdicts, positions, isolated)


def _vanishing(equations: Equations, values: Array, z: Array, state: int) -> Flags:
    """Whether it is as good a root with that state far lower."""
    with np.errstate(all="ignore"):
        lower = equations.residuals(values, z - 3 * np.eye(z.shape[1])[state])
    return np.asarray(abs(lower[:, state]) < 10 * equations.precision)


def _beyond_first_order(
    equations: Equations, values: Array, positions: Array, tops: Array, rates: Array
) -> Array:
    """A state that grows as its own square has the exponent 0 whatever the parameters are.

    That marks no threshold. In its place comes 1 or -1, for whether a trace of it grows.
    """
    sets, rates = (positions > 0) @ (1 << np.arange(equations.size)), rates.copy()
    for present in np.unique(sets).tolist():
        for i in equations.model.flat_states(present):
            rows = np.flatnonzero(sets == present)
            with np.errstate(all="ignore"):
                z = np.log(positions[rows])
                z[:, i] = tops[rows, i] + np.log(_TRACE)
                signs = np.nan_to_num(np.sign(equations.residuals(values[rows], z)[:, i]))
            size = abs(rates[rows]).max(axis=1, where=np.isfinite(rates[rows]), initial=0)
            rates[rows, abs(rates[rows]).argmin(axis=1)] = signs * size
    return np.sort(rates)


def _pooled(ends: list[tuple[Integers, Array]], apart: float) -> tuple[Integers, Array]:
    faces, z = map(np.concatenate, zip(*ends, strict=True))
    chosen = distinct(faces, z, apart)
    return faces[chosen], z[chosen]


def _beside(equations: Equations, values: Array, z: Array) -> tuple[Integers, Array]:
    """Starts, with their roots. The roots of one fold lie along each other's flattest direction."""
    with np.errstate(all="ignore"):
        slopes = np.nan_to_num(equations.linearised(values, z)[1], posinf=0, neginf=0)
    _, sizes, directions = np.linalg.svd(slopes)
    owners = np.flatnonzero(sizes[:, -1] < _FLAT)
    steps = np.outer([-1, 1], equations.sidesteps).ravel()
    starts = z[owners] + np.multiply.outer(steps, directions[owners, -1])
    return np.tile(owners, len(steps)), starts.reshape(-1, z.shape[1])


@cache
def spread_starts(size: int, each: int) -> Array:
    """Logarithms of shares of the scales: by turns even, and even in the logarithm."""
    points = scipy.stats.qmc.Halton(size, seed=0).random(each * size)
    points[::2], points[1::2] = np.log(1.4 * points[::2]), 9 * points[1::2] - 7
    return np.asarray(points)
