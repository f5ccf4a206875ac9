"""Whether a singular origin attracts, and whether populations can grow without bound.

Both are numerical blow-ups. On an arc very near the origin or very far out, the ratio of the two
populations settles in certain directions, and there they either both fall or one rises.
"""

import numpy as np

from compcore.dynamics.integrator.endings import LEFT
from compcore.dynamics.integrator.field import Field, orders_for
from compcore.outcomes.criteria import CRITERIA
from compcore.support.arrays import Array, Flags, Integers

# Logarithms: of y / x along the inner arc, and of the smaller population along the outer.
_RATIOS = np.array([-30, -14, -8, -5, -3, -1.5, -0.5, 0.5, 1.5, 3, 5, 8, 14, 30])
_NEAR, _FAR = -60.0, 60.0
_LESSER = np.array([-1e3, -20, -6, 0, 6, 30, 50, 56, 58.5, _FAR + 0.1])
_HALFWAY = 5


def origin_draws_in(logs: Field, parameters: Array) -> Flags:
    """For each row of parameters. `logs` has every state as a logarithm."""

    def arc(ratios: Array) -> Array:
        return _NEAR + np.stack([-np.maximum(ratios, 0), np.minimum(ratios, 0)], axis=-1)

    rates = logs.rates(parameters, arc(_RATIOS)[None])
    turn = rates[..., 1] - rates[..., 0]
    drawn = ((turn[:, 0] < 0) & (rates[:, 0, 0] < 0)) | ((turn[:, -1] > 0) & (rates[:, -1, 1] < 0))
    drawn |= (rates < 0).all(axis=(1, 2))
    # A fractional power, as in sqrt(x) y, takes over only much closer to an axis.
    x, y = logs.rates(parameters, np.array([[[-1e5, -20], [-20, -1e5]]])).T
    drawn |= ((x[0] < y[0]) & (y[0] < 0)) | ((y[1] < x[1]) & (x[1] < 0))

    rows, points = _steady_directions(logs, parameters, arc(_RATIOS), (turn > 0) & ~drawn[:, None])
    drawn[rows[logs.rates(parameters[rows], points[:, None])[:, 0].sum(axis=1) < 0]] = True
    return drawn


def _steady_directions(
    logs: Field, parameters: Array, arc: Array, onward: Flags
) -> tuple[Integers, Array]:
    """Where the ratio settles. `onward` marks the points from which it moves along the arc."""
    rows, places = np.nonzero(onward[:, :-1] & ~onward[:, 1:])
    low, high, chosen = arc[places], arc[places + 1], parameters[rows]
    way = np.sign(np.diff(high - low)[:, 0])
    for _ in range(20 if rows.size else 0):
        middle = (low + high) / 2
        ahead = np.diff(logs.rates(chosen, middle[:, None])[:, 0]) * way[:, None] > 0
        low, high = np.where(ahead, middle, low), np.where(ahead, high, middle)
    return rows, (low + high) / 2


def runaways(logs: Field, parameters: Array) -> tuple[Integers, Array]:
    """Rows of parameters with orbits that grow without bound, and where each such orbit is late.

    A population there is infinite if it keeps growing, and 0 if it dies out.
    """
    rows, starts = [], []
    for large in 0, 1:
        arc = np.column_stack([np.full(len(_LESSER), _FAR), _LESSER])[:, :: 1 - 2 * large]
        rates = logs.rates(parameters, arc[None])
        own, other = rates[..., large], rates[..., 1 - large]
        rising, gaining = other > 0, other > own
        # The lesser population dies, settles, keeps pace or lags. Any of these can go on for ever.
        settles = np.zeros(own.shape, bool)
        settles[:, :-1] = rising[:, :-1] & ~rising[:, 1:]
        settles[:, 1:] |= settles[:, :-1].copy()
        settles[:, 0] |= ~rising[:, 0]
        settles[:, -1] |= rising[:, -1]
        settles[:, _HALFWAY] |= rising[:, _HALFWAY] & ~gaining[:, _HALFWAY]
        found, places = np.nonzero(settles & (own > 0))
        pacing, points = _steady_directions(logs, parameters, arc, gaining)
        growing = logs.rates(parameters[pacing], points[:, None])[:, 0].sum(axis=1) > 0
        rows += [found, pacing[growing]]
        starts += [arc[places], points[growing]]
    owners, points = np.concatenate(rows), np.concatenate(starts)
    if not owners.size:
        return owners, points
    orders = orders_for(1e-3, 1e-100)
    orbits = logs.follow(
        parameters[owners], points, orders, box=CRITERIA.unbounded, most_steps=1500
    )
    left = orbits.results == LEFT
    ends, grown = orbits.finals[left], (orbits.finals - points)[left]
    late = np.where(ends < -100, 0.0, np.where((grown > 1) & (ends > 40), np.inf, np.exp(ends)))
    return owners[left], late
