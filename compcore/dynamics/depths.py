"""Orbits of a map in which a state falls so deep that its return would take too long to follow."""

import numpy as np

from compcore.dynamics.batch import Batch, Stretch, by_cell
from compcore.dynamics.iteration import Iteration
from compcore.dynamics.kernels.findings import CAME_BACK, DEEPEST, RECORDS
from compcore.dynamics.returns import shared_kernel
from compcore.outcomes.attractors import HETEROCLINIC, IRREGULAR, UNBOUNDED, UNSETTLED
from compcore.outcomes.criteria import CRITERIA, Iterations
from compcore.support.arrays import Array, Flags
from compcore.support.threads import spans

# An orbit's memory: the window that began after it was lifted; its highest peak since then, as a
# multiple of the scales; and 1 once it has been tried for a heteroclinic cycle.
LIFTED, PEAK, TRIED, REMEMBERED = range(4)
_ORBITS_AT_ONCE, _SAMPLES = 2048, 200
_AVERAGED = 8  # samples, over which a deep state's rate is taken before its wait is skipped
_DEEP = 3 * CRITERIA.faded  # e-folds, which the troughs of chaos seldom reach
_DEEPEST = 1e9  # e-folds, from which a logarithm would lose its changes to rounding


def out_of_the_depths(
    iteration: Iteration, batch: Batch, orbits: Stretch, window: int, plan: Iterations
) -> Stretch:
    """The first time, the deep states are lifted to a trace, since the start may be to blame.

    If they fall as deep again after a vast peak, the swings grow without bound.
    """
    lifted, peaks = orbits.memory[:, LIFTED].copy(), orbits.memory[:, PEAK]
    depths = -orbits.last.min(axis=1, where=np.isfinite(orbits.last), initial=0)
    sudden = depths > CRITERIA.sudden_fall * plan.first * (2.0 ** (window + 1) - 2**lifted)
    vast, first = (lifted > 0) & (sudden | (peaks > CRITERIA.wild)), lifted == 0
    orbits.kinds[:] = np.where(vast, UNBOUNDED, UNSETTLED)
    orbits.last[first], orbits.last[vast] = _lifted(iteration, batch, orbits)[first], np.inf
    orbits.memory[first, LIFTED], orbits.memory[first, PEAK] = window + 1, 0
    orbits.going[:] = first & (window + 1 < plan.windows)
    return orbits


def find_heteroclinic(iteration: Iteration, batch: Batch, orbits: Stretch, steps: int) -> None:
    """Orbits with two faded states are lifted, to see if these keep taking turns."""
    depths = np.where(orbits.kinds == IRREGULAR, _DEEP, CRITERIA.faded)[:, None]
    faded = orbits.least < np.exp(-depths) * batch.scales[orbits.cells]
    wanted = np.isin(orbits.kinds, (UNSETTLED, IRREGULAR)) & (faded.sum(axis=1) >= 2)
    wanted = np.flatnonzero(wanted & (orbits.memory[:, TRIED] == 0))
    orbits.memory[wanted, TRIED], size = 1, orbits.last.shape[1]
    for rows in (wanted[slice(*span)] for span in spans(len(wanted), _ORBITS_AT_ONCE)):
        own, memory = orbits[rows], np.zeros((len(rows), CAME_BACK + size))
        logs = _hastened(iteration, batch, own, steps // (2 * _SAMPLES))
        with np.errstate(invalid="ignore"):
            changes = np.diff(logs, axis=1, prepend=logs[:, :1])
        records = np.concatenate([logs, changes, np.ones((len(rows), _SAMPLES, 1))], axis=2)
        places, scales = np.arange(len(rows)), batch.scales[own.cells]
        shared_kernel().comebacks(records, places, np.zeros(size), scales, memory, 0 * places)
        came_back, final = (
            memory[:, CAME_BACK:] > 0,
            (logs[:, _SAMPLES // 2 :] - np.log(scales)[:, None]),
        )
        # On a cycle of any depth, the last troughs would be no deeper than the deepest so far.
        sinking = (
            -np.where(came_back, final.min(axis=1), 0).min(axis=1)
            > CRITERIA.deeper * memory[:, DEEPEST]
        )
        turning = (
            (memory[:, RECORDS] >= CRITERIA.records - 1) & (came_back.sum(axis=1) >= 3) & sinking
        )
        turning &= (memory[:, DEEPEST] > _DEEP) & (final.max(axis=(1, 2)) < np.log(CRITERIA.wild))
        orbits.kinds[rows[turning]], orbits.going[rows[turning]] = HETEROCLINIC, False
        orbits.present[rows[turning]] |= came_back[turning]


def doubt_deep_turns(batch: Batch, orbits: Stretch, uneven: Flags) -> None:
    """A slow heteroclinic cycle passes for a closed curve, but for its `uneven` troughs."""
    deep = orbits.present & (orbits.least < np.exp(-_DEEP) * batch.scales[orbits.cells])
    orbits.kinds[(orbits.kinds == IRREGULAR) & (deep & uneven).any(axis=1)] = UNSETTLED


def _hastened(iteration: Iteration, batch: Batch, orbits: Stretch, stride: int) -> Array:
    """The logarithms by orbit, sample and state, after the lift.

    Deep states affect nothing, so they go on at their mean rates until the first of them is back.
    """
    z, logs = _lifted(iteration, batch, orbits, absent_too=True), []
    floors = np.log(batch.scales[orbits.cells]) - CRITERIA.comeback
    drifts, ages = np.zeros(z.shape), np.zeros((len(z), 1))
    for _ in range(_SAMPLES):
        rows, after = np.flatnonzero(z.min(axis=1) > -_DEEPEST), z.copy()
        points = by_cell(batch.points, orbits.cells[rows])
        after[rows] = iteration.record(points, z[rows], [stride])[0][:, 0]
        deep = (after < floors) & iteration.logged
        with np.errstate(all="ignore"):
            drifts += iteration.logs(after) - iteration.logs(z)
            calm = np.where(deep, z < floors, abs(drifts) < CRITERIA.comeback / 2)
            calm = np.min(calm, axis=1, keepdims=True)
            ages, drifts = (ages + 1) * calm, np.where(calm, drifts, 0)
            waits = np.where(deep & (drifts > 0), (floors - after) / drifts, np.inf).min(1)[:, None]
            skipped = (ages >= _AVERAGED) & (waits > 1) & (waits < np.inf)
            z = np.where(skipped & deep, after + waits * drifts, after)
        logs.append(iteration.logs(z))
    return np.stack(logs, axis=1)


def _lifted(iteration: Iteration, batch: Batch, orbits: Stretch, absent_too: bool = False) -> Array:
    traces = iteration.to_kernel(CRITERIA.trace * batch.scales[orbits.cells])
    low = (np.isfinite(orbits.last) | absent_too) & (orbits.last < traces) & iteration.logged
    return np.where(low, traces, orbits.last)
