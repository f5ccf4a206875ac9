"""What a cube holds beyond two single states: the attractors of each set of states."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from compcore.analysis.search import Search
from compcore.dynamics.batch import Batch
from compcore.dynamics.protocol import Dynamics
from compcore.models.proofs import proofs
from compcore.outcomes.attractors import EQUILIBRIUM, HETEROCLINIC, LEAVES, UNBOUNDED
from compcore.outcomes.communities import BY_KIND, DIMENSION, MEANINGS, community_names
from compcore.outcomes.scenarios import GROWS, LEAVES_REGION
from compcore.solvers.faces import FaceCells
from compcore.support.arrays import Integers
from compcore.support.threads import run_tasks

_CELLS_A_TASK = 512


def community_variables(
    dynamics: Dynamics, cells: FaceCells, sizes: Mapping[str, int], search: bool
) -> tuple[dict[str, np.ndarray], dict[str, Any]]:
    """Those with one value for each cell, and those along DIMENSION."""
    tables, found = {EQUILIBRIUM: cells.sinks}, {"error": cells.errors} if cells.errors.size else {}
    if search:
        # Orbits in steps are never seen to take turns, and only they are said to leave.
        steps, count, proven = dynamics.in_iterations, len(cells.sinks), proofs(dynamics.model, {})
        kinds = [
            kind for kind in BY_KIND if kind != EQUILIBRIUM and not (steps and kind == HETEROCLINIC)
        ]
        flags = {UNBOUNDED: GROWS} | ({LEAVES: LEAVES_REGION} if steps else {})
        tables |= {kind: np.zeros_like(cells.sinks) for kind in kinds}
        found |= {name: np.zeros(count, np.int8) for name in flags.values()}
        found["unsettled"] = np.empty(count, np.float32)

        def work(chosen: Integers) -> None:
            points = cells.points(chosen)
            own = Search(dynamics, Batch.of(points, *cells.located(points), proven))
            places, reached, sets = own.listed
            for kind, table in tables.items():
                at = chosen[places[reached == kind]], sets[reached == kind]
                table[at] += table[at] == 0
            for kind, name in flags.items():
                found[name][chosen[places[reached == kind]]] = 1
            found["unsettled"][chosen] = own.unsettled

        run_tasks(work, cells.neighbourhoods(_CELLS_A_TASK), cells.threads, progress=True)
    variables: dict[str, Any] = {}
    for kind, table in tables.items():
        values, meaning = table.reshape(*sizes.values(), -1), {"long_name": MEANINGS[kind]}
        variables[BY_KIND[kind]] = (*sizes, DIMENSION), values, meaning
    names = np.array(community_names(dynamics.pool), object)
    variables[DIMENSION] = DIMENSION, names, {"long_name": "the states that are present"}
    return found, variables
