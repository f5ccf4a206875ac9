"""Invasion rates of a seasonal model over a grid, against the state that residents settle in."""

from functools import reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from compcore.flows.seasons.period_map import period_map_of
from compcore.flows.seasons.solutions import Returns
from compcore.models.model import Model
from compcore.solvers.many.numerical import newton
from compcore.support.arrays import Array, Flags, Integers

# The first period only has to come near. The change between the later ones estimates the error.
_TOLERANCES = 2e-3, 1e-4, 1e-5, 1e-5, 1e-5, 1e-6
_ACCURACY = 1e-6


class Residents(NamedTuple):
    """Of the cells in which they all last."""

    cells: Integers
    z: Array
    rates: Array  # by state, for each unit of time
    errors: Array


def settled_residents(model: Model, points: Array, room: int) -> tuple[Residents, Integers]:
    """With the cells that need the whole search, as where residents have a longer period."""
    period_map, present = period_map_of(model), room >> np.arange(len(model.states)) & 1 > 0
    periods, count = period_map.period(points), len(points)
    z = np.tile(period_map.to_kernel(present * 1.0), (count, 1))
    rates, errors = np.full(z.shape, np.nan), np.full(count, np.inf)
    waiting, moves = np.arange(count), np.full(count, np.nan)
    for earlier, tolerance in pairwise(
        [1.0, *_TOLERANCES[not (present & period_map.logged).any() :]]
    ):
        here, own = z[waiting], periods[waiting]
        answer = period_map.at(tolerance).stretch(points[waiting], here, 0, 1)
        with np.errstate(all="ignore"):
            changes = np.where(period_map.logged, answer, np.log(answer / here))
            move = _largest(changes[:, present])
            # What is left of the last change: by the approach, or by the finer tolerance.
            left = np.maximum(move / (moves[waiting] + 0.1 * earlier), 0.25)
            new = changes / own[:, None]
            error = np.maximum(left * _largest((new - rates[waiting])[:, ~present]), move / own)
            z[waiting] = np.where(period_map.logged, here + answer, answer)
        errors[waiting] = np.where(move < 0.3 * moves[waiting] + earlier, error, np.inf)
        rates[waiting], moves[waiting] = new, move
        waiting = waiting[~(errors[waiting] < _ACCURACY)]
        if not waiting.size:
            break
    lasting, unsure = np.ones(count, bool), waiting[:0]
    if waiting.size:
        z[waiting], rates[waiting], errors[waiting], found, gone = _by_newton(
            model, points[waiting], z[waiting], present
        )
        lasting[waiting], unsure = found, waiting[~found & ~gone]
    return Residents(np.flatnonzero(lasting), z[lasting], rates[lasting], errors[lasting]), unsure


def constant(model: Model, points: Array, z: Array) -> Flags:
    """Whether each solution stays where it starts."""
    period_map, rows = period_map_of(model).at(1e-3), np.arange(len(z))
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
        start = np.where(period_map.logged, z, np.log(z))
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
