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
from compcore.flows.starts import few_shares
from compcore.models.confinement import into_region
from compcore.outcomes.scenarios import UNKNOWN
from compcore.support.arrays import Array, Integers


def starts_in(
    iteration: Iteration, parameters: Array, owners: Integers, unstable: Array
) -> tuple[Integers, Array, Array]:
    """Each start's row of parameters, its populations and their scales.

    Some lie beside the `unstable` interior fixed points, which belong to the rows `owners`.
    """
    scales = typical_scales(iteration, parameters)
    if len(iteration.logged) != 2:  # a stage or a patch does not grow alone
        scales = np.broadcast_to(scales.max(axis=1, keepdims=True), scales.shape)
    shares, beside = few_shares(scales.shape[1]), np.resize([1.02, 0.97, 1.01], scales.shape[1])
    rows = np.r_[np.tile(np.arange(len(parameters)), len(shares)), owners]
    starts = np.vstack([*(shares[:, None] * scales), beside * unstable])
    return rows, into_region(iteration.definition, parameters[rows], starts), scales[rows]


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
