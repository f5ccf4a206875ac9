"""From an orbit of a flow that keeps moving to its attractor, with multipliers or an exponent."""

from collections.abc import Callable

import numpy as np

from compcore.dynamics.batch import Batch, Stretch
from compcore.dynamics.integrator.field import Field, orders_for
from compcore.dynamics.products import long_product, mean_and_error
from compcore.dynamics.protocol import Orbit, heteroclinic_orbit
from compcore.dynamics.tangents import Tangents
from compcore.models.species import SpeciesPool, as_set
from compcore.outcomes.attractors import CYCLE, HETEROCLINIC, IRREGULAR, Attractor
from compcore.outcomes.codes import NUMERICAL
from compcore.outcomes.criteria import CRITERIA
from compcore.support.arrays import Array

_STRETCHES, _POINTS = 16, 600  # on an irregular attractor, half a return apart
_AROUND = 3000  # points on a cycle


def refined_orbit(
    field: Field, pool: SpeciesPool, batch: Batch, end: Stretch, stays: Callable[[Array], bool]
) -> Orbit | None:
    """None if the orbit is on its way elsewhere, or on one of a family of closed orbits."""
    present, tangents = end.present[0], Tangents(field, batch.points)
    logs, support = np.where(present, field.to_logs(end.last[0]), -np.inf), tuple(present.tolist())
    if end.kinds[0] == HETEROCLINIC:
        return heteroclinic_orbit(np.exp(logs), present)
    closed = tangents.close(logs, end.period[0]) if end.kinds[0] == CYCLE else None
    if closed and abs(closed[2]).max() < CRITERIA.attracting_multiplier:
        # Differences between neighbouring orbits say nothing of a multiplier at such depths.
        if tangents.around(*closed[:2])[0][:, present].min() < -CRITERIA.beyond_cycles:
            return _unclosed_cycle(field, batch, *closed[:2])
        return _cycle(tangents, pool, batch.scales[0], *closed)
    if closed and abs(abs(closed[2]).max() - 1) < CRITERIA.neutral_multiplier:
        return None
    depth, gap = CRITERIA.unclosable
    if (
        end.kinds[0] == CYCLE
        and end.gap[0] < gap
        and (end.least[0] < np.exp(-depth) * end.most[0])[present].any()
    ):
        return _unclosed_cycle(field, batch, logs, float(end.period[0]))
    span, tangents = end.period[0] / 2, Tangents(field, batch.points, 1e-9)
    if not 0 < span < np.inf:
        return None
    starts = tangents.later(logs, 7.3 * span * np.arange(_STRETCHES))
    starts += 1e-7 * np.arange(_STRETCHES)[:, None]
    points = tangents.later(starts, span * np.arange(200, 200 + _POINTS))
    if not stays(field.from_logs(points[:, -1])):
        return None
    growth = long_product(tangents.along(points, present, span))[1]
    exponent, cloud = mean_and_error(growth / (span * _POINTS))[0], np.exp(np.vstack(list(points)))
    top = _top(cloud, batch.scales[0])
    # A line to draw comes first, and the cloud that gives its whole extent follows.
    with np.errstate(divide="ignore"):
        line = np.exp(tangents.later(np.log(top), np.linspace(0, 80 * span, 6000)))
    attractor = Attractor(IRREGULAR, support, top, NUMERICAL, exponent=exponent)
    return Orbit(attractor, np.vstack([line, cloud]), points, span)


def _cycle(
    tangents: Tangents, pool: SpeciesPool, scales: Array, logs: Array, period: float, own: Array
) -> Orbit:
    """`own` are its multipliers among the states that are present."""
    support, multipliers = tuple((logs > -np.inf).tolist()), own
    points, span = tangents.around(logs, period)
    for absent in filter(None, (m & ~as_set(support) for m in (*pool.members, pool.resources))):
        gains = tangents.invasion(points, pool.indices(absent), span, True)
        multipliers = np.r_[multipliers, np.exp(np.minimum(gains.real, 700) + 1j * gains.imag)]
    multipliers = multipliers[np.argsort(-abs(multipliers))]
    with np.errstate(divide="ignore"):
        exponent = float(np.log(abs(multipliers[0])) / period)
    loop = np.exp(tangents.later(logs, _times_around(tangents, logs, period)))
    place = support, _top(loop, scales), NUMERICAL
    attractor = Attractor(CYCLE, *place, period, exponent, tuple(multipliers.tolist()), shifts=True)
    return Orbit(attractor, loop, points, span)


def _times_around(tangents: Tangents, logs: Array, period: float) -> Array:
    """Even ones, and the integrator's own within an outbreak that would fall between them."""
    field, even = tangents.field, np.linspace(0, period, _AROUND)
    arguments = tangents.values, field.from_logs(logs[None]), orders_for()
    steps = field.follow(*arguments, records=2 * _AROUND, every_step=True).states[0, :, -1]
    times = steps.cumsum()
    return np.union1d(even, times[(steps < even[1]) & (times < period)])


def _unclosed_cycle(field: Field, batch: Batch, logs: Array, period: float) -> Orbit:
    """It has no multipliers."""
    start, orders = field.from_logs(logs[None]), orders_for()
    steps = field.follow(batch.points, start, orders, records=6000, every_step=True).states[0]
    loop = field.from_kernel(steps[:, : len(logs)])
    place = tuple((logs > -np.inf).tolist()), _top(loop, batch.scales[0]), NUMERICAL
    return Orbit(Attractor(CYCLE, *place, period, shifts=True), loop)


def _top(points: Array, scales: Array) -> tuple[float, ...]:
    return tuple(points[np.nanargmax(points @ (1 / scales))].tolist())
