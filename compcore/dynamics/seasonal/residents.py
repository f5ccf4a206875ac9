"""Invasion rates of a seasonal model over a grid, against the state that residents settle in."""

from collections.abc import Sequence
from functools import lru_cache, reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from compcore.dynamics.seasonal.period_map import period_map_of
from compcore.dynamics.seasonal.solutions import Returns
from compcore.models.model import Model
from compcore.solvers.newton import newton
from compcore.support.arrays import Array, Flags, Integers

# The first period only has to come near. Each later one is finer, so its change bounds its error.
_TOLERANCES = 2e-3, 1e-4, 1e-5, 2e-6, 4e-7, 8e-8
_ACCURACY = 1e-6
_STRIDE, _STENCIL = 8, 8  # between the leading cells of a line, and how many of them predict a cell


class Residents(NamedTuple):
    """Of the cells in which they all last."""

    cells: Integers
    z: Array
    rates: Array  # by state, for each unit of time
    errors: Array
    still: Flags


class _Approach:
    """The residents of each cell, followed from one period to the next."""

    def __init__(self, model: Model, points: Array, present: Flags) -> None:
        self.map, self.points, self.present = period_map_of(model), points, present
        self.periods, shape = self.map.period(points), (len(points), len(present))
        self.z, self.rates = np.full(shape, np.nan), np.full(shape, np.nan)
        self.errors, self.moves = np.full(len(points), np.inf), np.full(len(points), np.nan)

    def from_one(self, cells: Integers) -> None:
        self.z[cells] = self.map.to_kernel(self.present * 1.0)
        self.rates[cells] = self.moves[cells] = np.nan
        rough = (self.present & self.map.logged).any()
        self._follow(cells, [1.0, *_TOLERANCES[not rough :]], 0.25)

    def from_neighbours(self, leaders: Integers, weights: Array) -> None:
        """`leaders` are by line, and `weights` by place in a line and leader.

        The interpolated solution stands for the rough periods. A cell's own period then checks it.
        """

        def between(values: Array) -> Array:
            own = np.nan_to_num(values[leaders], posinf=0, neginf=0)
            return (weights @ own).reshape(len(values), -1)

        doubts = (np.fmin(self.errors[leaders], 1.0) @ (weights != 0).T).ravel() / _STENCIL
        # Scattered points lie on no line.
        smooth = _largest((between(self.points) - self.points) / (abs(self.points) + 1e-300)) < 1e-3
        chosen = smooth & (doubts < _ACCURACY)
        chosen[leaders] = False
        cells = np.flatnonzero(chosen)
        z = np.where(self.present, between(self.z)[cells], self.map.to_kernel(0.0))
        self.z[cells], self.rates[cells], self.moves[cells] = z, between(self.rates)[cells], 0
        self._follow(cells, _TOLERANCES[1:4], 1.0)
        self.errors[cells] = np.maximum(self.errors[cells], doubts[cells])

    def unsettled(self) -> Integers:
        return np.flatnonzero(~(self.errors < _ACCURACY))

    def _follow(self, cells: Integers, tolerances: Sequence[float], least: float) -> None:
        """`least` is the share of the first period's changes that remains as an error, at best."""
        logged, present = self.map.logged, self.present
        for earlier, tolerance in pairwise(tolerances):
            if not cells.size:
                break
            here, own, moved = self.z[cells], self.periods[cells], self.moves[cells]
            answer = self.map.at(tolerance).stretch(self.points[cells], here, 0, 1)
            with np.errstate(all="ignore"):
                changes = np.where(logged, answer, np.log(answer / here))
                move, new = _largest(changes[:, present]), changes / own[:, None]
                # What is left of the last change: by the approach, or by the finer tolerance.
                left = np.maximum(move / (moved + earlier), least)
                change = _largest((new - self.rates[cells])[:, ~present])
                # An invader's gain can feel the residents' error several times over.
                error = np.maximum(left * change, 4 * least * move / own)
                self.z[cells] = np.where(logged, here + answer, answer)
            error = np.where(move < 0.3 * moved + earlier, error, np.inf)
            self.rates[cells], self.moves[cells], self.errors[cells] = new, move, error
            cells, least = cells[~(error < _ACCURACY)], 0.25


def settled_residents(
    model: Model, points: Array, face: int, line: int
) -> tuple[Residents, Integers]:
    """With the cells that need the whole search, as where residents have a longer period.

    Each `line` points in a row differ only along one axis.
    """
    present = face >> np.arange(len(model.states)) & 1 > 0
    approach, count = _Approach(model, points, present), len(points)
    leading, still = np.zeros(count, bool), np.zeros(count, bool)
    if line >= _STRIDE * _STENCIL:
        places, weights = _interpolation(line)
        leaders = np.arange(0, count, line)[:, None] + places
        approach.from_one(leaders.ravel())
        approach.from_neighbours(leaders, weights)
        leading[leaders] = True
        # A cell that has not moved from the constant solution of its whole line has it too.
        calm = constant(model, points[leading], approach.z[leading]).reshape(leaders.shape)
        still = np.repeat(calm.all(axis=1), line) & (approach.moves < 2e-5)
    waiting = approach.unsettled()
    approach.from_one(waiting[~leading[waiting]])
    z, rates, errors, waiting = approach.z, approach.rates, approach.errors, approach.unsettled()
    lasting, unsure = np.ones(count, bool), waiting[:0]
    if waiting.size:
        z[waiting], rates[waiting], errors[waiting], found, gone = _by_newton(
            model, points[waiting], z[waiting], present
        )
        lasting[waiting], unsure = found, waiting[~found & ~gone]
    asked = lasting & ~still
    still[asked] = constant(model, points[asked], z[asked])
    cells = np.flatnonzero(lasting)
    return Residents(cells, z[cells], rates[cells], errors[cells], still[cells]), unsure


@lru_cache(maxsize=8)
def _interpolation(line: int) -> tuple[Integers, Array]:
    """The leaders' places, and Lagrange's weights of the nearest ones for each place."""
    places = np.linspace(0, line - 1, -(-line // _STRIDE) + 1).round().astype(np.int64)
    weights = np.zeros((line, len(places)))
    firsts = (places.searchsorted(range(line)) - _STENCIL // 2).clip(0, len(places) - _STENCIL)
    for first in np.unique(firsts).tolist():
        near, own = slice(first, first + _STENCIL), np.flatnonzero(firsts == first)
        powers = np.vander((np.r_[places[near], own] - own.mean()) / (4 * _STRIDE), _STENCIL)
        weights[own, near] = np.linalg.solve(powers[:_STENCIL].T, powers[_STENCIL:].T).T
    return places, weights


def constant(model: Model, points: Array, z: Array) -> Flags:
    """Whether each solution stays where it starts."""
    period_map, rows = period_map_of(model).at(1e-6), np.arange(len(z))
    for share in 0.013, 0.37, 0.999:
        with np.errstate(all="ignore"):
            later = period_map.later(points[rows], z[rows], share)
            changes = np.where(period_map.logged, later - z[rows], np.log(later / z[rows]))
        rows = rows[~(_largest(np.nan_to_num(changes)) > 1e-4)]
    return np.bincount(rows, minlength=len(z)) > 0


def _largest(columns: Array) -> Array:
    """Of each row's sizes. NumPy's own is slow along so short an axis."""
    return reduce(np.maximum, abs(columns).T, np.zeros(len(columns)))


def _by_newton(
    model: Model, points: Array, z: Array, present: Flags
) -> tuple[Array, Array, Array, Flags, Flags]:
    """With whether a stable state is found, and else whether a resident is dying out."""
    equations = Returns(model)
    period_map, size = equations.map, len(present)
    with np.errstate(all="ignore"):
        start = period_map.logs(z)
        logs, found = newton(equations, points, start)
        z = np.where(period_map.logged, logs, np.exp(logs))
        fine, rough = (
            period_map.at(t).stretch(points, z, 0, 1, sloped=t > 1e-9) for t in (1e-10, 1e-8)
        )
        slopes = np.nan_to_num(rough[:, size:].reshape(-1, size, size)[:, present][:, :, present])
        stable = abs(np.linalg.eigvals(slopes.clip(-1e50, 1e50))).max(axis=1, initial=0) < 1
        errors = abs(fine - rough[:, :size])[:, ~present].max(axis=1) / period_map.period(points)
        dying = (present & period_map.logged & (fine < 0) & (logs < start - 4)).any(axis=1)
    return z, fine / period_map.period(points)[:, None], errors, found & stable, ~found & dying
