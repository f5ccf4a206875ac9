"""Orbits of a map in which a state falls so deep that its return would take too long to follow."""

import numpy as np

from compcore.dynamics.batch import Batch, Stretch, by_cell
from compcore.dynamics.iteration import Iteration
from compcore.dynamics.kernels.findings import CAME_BACK, DEEPEST, RECORDS
from compcore.dynamics.returns import shared_kernel
from compcore.outcomes.attractors import HETEROCLINIC, UNBOUNDED, UNSETTLED
from compcore.outcomes.criteria import CRITERIA, Iterations
from compcore.support.arrays import Array
from compcore.support.threads import spans

# An orbit's memory: the window that began after it was lifted; its highest peak since then, as a
# multiple of the scales; and 1 once it has been tried for a heteroclinic cycle.
LIFTED, PEAK, TRIED, REMEMBERED = range(4)
_ORBITS_AT_ONCE = 16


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
    """Unsettled orbits with two faded states are lifted, to see if these keep taking turns."""
    floors = np.exp(-CRITERIA.faded) * batch.scales[orbits.cells]
    wanted = (orbits.kinds == UNSETTLED) & ((orbits.least < floors).sum(axis=1) >= 2)
    wanted = np.flatnonzero(wanted & (orbits.memory[:, TRIED] == 0))
    orbits.memory[wanted, TRIED], size = 1, orbits.last.shape[1]
    for rows in (wanted[slice(*span)] for span in spans(len(wanted), _ORBITS_AT_ONCE)):
        own, memory = orbits[rows], np.zeros((len(rows), CAME_BACK + size))
        starts = _lifted(iteration, batch, own, absent_too=True)
        logs = iteration.logs(
            iteration.record(by_cell(batch.points, own.cells), starts, range(steps))[0]
        )
        with np.errstate(invalid="ignore"):
            changes = np.diff(logs, axis=1, prepend=logs[:, :1])
        records = np.concatenate([logs, changes, np.ones((len(rows), steps, 1))], axis=2)
        places, scales = np.arange(len(rows)), batch.scales[own.cells]
        shared_kernel().comebacks(records, places, np.zeros(size), scales, memory, 0 * places)
        came_back, final = (
            memory[:, CAME_BACK:] > 0,
            (logs[:, steps // 2 :] - np.log(scales)[:, None]),
        )
        # On a cycle of any depth, the last troughs would be no deeper than the deepest so far.
        sinking = (
            -np.where(came_back, final.min(axis=1), 0).min(axis=1)
            > CRITERIA.deeper * memory[:, DEEPEST]
        )
        turning = (
            (memory[:, RECORDS] >= CRITERIA.records - 1) & (came_back.sum(axis=1) >= 3) & sinking
        )
        turning &= (memory[:, DEEPEST] > 3 * CRITERIA.faded) & (
            final.max(axis=(1, 2)) < np.log(CRITERIA.wild)
        )
        orbits.kinds[rows[turning]], orbits.going[rows[turning]] = HETEROCLINIC, False
        orbits.present[rows[turning]] |= came_back[turning]


def _lifted(iteration: Iteration, batch: Batch, orbits: Stretch, absent_too: bool = False) -> Array:
    traces = iteration.to_kernel(CRITERIA.trace * batch.scales[orbits.cells])
    low = (np.isfinite(orbits.last) | absent_too) & (orbits.last < traces) & iteration.logged
    return np.where(low, traces, orbits.last)
