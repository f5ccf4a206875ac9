"""The attractors that are no sinks, for many parameter points of a flow or a map at once."""

import numpy as np

from compcore.flows.field import deep_field
from compcore.flows.many.settling import FOR_SWEEPS, TAKES_TURNS, Setting, settle_flow
from compcore.flows.maps.settling import CYCLES, FOR_MAPS, GROWS, LEAVES, UNSETTLED, WANDERS, settle
from compcore.flows.seasons.courses import still_moving
from compcore.flows.seasons.period_map import PeriodMap, map_of
from compcore.flows.starts import few_shares
from compcore.models.confinement import into_region
from compcore.models.proofs import proofs
from compcore.solvers.many.layout import SINK
from compcore.solvers.many.solver import FaceSolver
from compcore.support.arrays import Array, Integers

_WAYS = {
    "stable_cycles": CYCLES,
    "irregular_attractors": WANDERS,
    "heteroclinic_cycles": TAKES_TURNS,
}
_MOST_BESIDE = 4


def search_communities(solver: FaceSolver, points: Array) -> dict[str, Integers]:
    """A cube's variables, by name."""
    model, count, known = solver.model, len(points), solver.locate(points)
    size, rates = (
        len(model.states),
        solver.equations.exponents(points[known.cells], known.positions),
    )
    scales = np.zeros((count, size))
    np.maximum.at(scales, known.cells, known.positions)
    scales = np.where(scales > 0, scales, scales.max(axis=1, keepdims=True))
    scales[scales == 0] = 1
    # Cycles are born where an equilibrium starts to turn, so the fullest of those get a start.
    turning = np.flatnonzero(((rates.real > 0) & (rates.imag != 0)).any(axis=1))[::-1]
    rank = np.arange(len(turning)) - np.searchsorted(-known.cells[turning], -known.cells[turning])
    turning = turning[rank < _MOST_BESIDE]
    centres, owners = known.positions[turning], known.cells[turning]
    beside = np.where(
        centres > 0, centres * np.resize([1.1, 0.93, 1.04], size), 1e-4 * scales[owners]
    )
    shares = few_shares(size)
    rows = np.r_[np.tile(np.arange(count), len(shares)), owners]
    starts = np.vstack([*(shares[:, None] * scales), beside])
    starts = into_region(model.definition, points[rows], starts)
    if model.stepped:
        iteration = map_of(model)
        if isinstance(iteration, PeriodMap):
            iteration = iteration.at(1e-6)
            going, starts = still_moving(iteration.at(1e-4), points[rows], starts)
            rows, starts = rows[going], starts[going]
        reached, orbits = settle(iteration, points[rows], starts, scales[rows], FOR_MAPS)
        present = orbits.present
    else:
        paces, sinks = np.full(count, np.inf), np.full((count, 1 << size, size), np.nan)
        np.minimum.at(paces, known.cells, abs(rates).min(axis=1, where=rates != 0, initial=np.inf))
        stable = known.chosen(known.verdicts == SINK)
        sinks[stable.cells, stable.sets] = stable.positions
        setting = Setting(points, scales, np.where(paces < np.inf, paces, 1e-6), sinks).of(rows)
        field = deep_field(model)
        reached, present = settle_flow(field, setting, field.to_kernel(starts), FOR_SWEEPS)[:2]
    sets, found = present @ (1 << np.arange(size)), {}
    if proofs(model, {}).no_cycles:
        reached = np.where(np.isin(reached, (CYCLES, WANDERS)), UNSETTLED, reached)
    turns = reached == TAKES_TURNS  # an orbit can get too deep to be seen to visit every state
    visited = np.zeros(count, np.int64)
    np.bitwise_or.at(visited, rows[turns], sets[turns])
    sets[turns] = visited[rows[turns]]
    # Beside each other, a cycle and chaos are nearly always one attractor and a long way to it.
    votes = np.zeros((count, 1 << size))
    np.add.at(votes, (rows, sets), (reached == CYCLES) * 1.0 - (reached == WANDERS))
    moving = np.isin(reached, (CYCLES, WANDERS))
    reached = np.where(moving, np.where(votes[rows, sets] >= 0, CYCLES, WANDERS), reached)
    for name, way in list(_WAYS.items())[: 2 if model.stepped else None]:
        found[name] = np.zeros((count, 1 << size), np.int8)
        found[name][rows[reached == way], sets[reached == way]] = 1
    for name, way in [("unbounded_growth", GROWS)] + [("leaves_quadrant", LEAVES)] * model.stepped:
        found[name] = (np.bincount(rows[reached == way], minlength=count) > 0).astype(np.int8)
    return found
