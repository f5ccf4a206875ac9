"""The attractors of a map that are no sinks, for many parameter points at once."""

import numpy as np

from compcore.flows.maps.iteration import Iteration
from compcore.flows.maps.settling import (
    CYCLES,
    FOR_MAPS,
    GROWS,
    LEAVES,
    RESTS,
    WANDERS,
    settle,
    typical_scales,
)
from compcore.outcomes.scenarios import UNKNOWN
from compcore.support.arrays import Array, Integers

# In shares of each population's scale: either one rare, both rare, and both common.
_STARTS = np.array([[0.83, 1e-4], [1e-4, 0.79], [0.031, 0.037], [0.61, 0.53]])
_BESIDE = np.array([1.02, 0.97])


def starts_in(
    iteration: Iteration, parameters: Array, owners: Integers, unstable: Array
) -> tuple[Integers, Array, Array]:
    """Each start's row of parameters, its populations and their scales.

    Some lie beside the `unstable` interior fixed points, which belong to the rows `owners`.
    """
    scales = typical_scales(iteration, parameters)
    rows = np.r_[np.tile(np.arange(len(parameters)), len(_STARTS)), owners]
    return rows, np.vstack([*(_STARTS[:, None] * scales), _BESIDE * unstable]), scales[rows]


def search_cells(
    iteration: Iteration, parameters: Array, owners: Integers, unstable: Array
) -> dict[str, np.ndarray]:
    """A cube's variables, by name."""
    count, (rows, starts, scales) = (
        len(parameters),
        starts_in(iteration, parameters, owners, unstable),
    )
    reached, found = settle(iteration, parameters[rows], starts, scales, FOR_MAPS)
    first, second = found.present.T

    def anywhere(chosen: np.ndarray) -> Integers:
        return (np.bincount(rows[chosen], minlength=count) > 0).astype(np.int8)

    cycles, wanders = reached == CYCLES, reached == WANDERS
    variables = {
        "all_die_out": anywhere((reached == RESTS) & ~first & ~second),
        "stable_cycles": anywhere(cycles & first & second),
        "unbounded_growth": anywhere(reached == GROWS),
        "irregular_coexistence": anywhere(wanders & first & second),
        "leaves_quadrant": anywhere(reached == LEAVES),
    }
    for name, alone in ("first", first & ~second), ("second", second & ~first):
        variables[f"{name}_fluctuates"] = anywhere(cycles & alone) + 2 * anywhere(wanders & alone)

    # The most complex attractor of a cell speaks for it: an irregular one, or the longest cycle.
    settled = np.flatnonzero(reached <= WANDERS)
    ranks = np.where(wanders, np.inf, found.period)[settled]
    order = settled[np.lexsort((found.exponent[settled], ranks, rows[settled]))]
    best = order[np.diff(rows[order], append=count) > 0]
    period, exponent = np.full(count, UNKNOWN, np.int16), np.full(count, np.nan, np.float32)
    period[rows[best]], exponent[rows[best]] = found.period[best], found.exponent[best]
    return variables | {"period": period, "lyapunov_exponent": exponent}
