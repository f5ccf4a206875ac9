"""What a cube holds beyond two single states: the attractors of each set of states."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from compcore.analysis.search import Search
from compcore.dynamics.batch import Batch
from compcore.dynamics.protocol import Dynamics
from compcore.models.proofs import proofs
from compcore.outcomes.attractors import EQUILIBRIUM, LEAVES, UNBOUNDED
from compcore.outcomes.codes import METHODS, NUMERICAL
from compcore.outcomes.communities import BY_KIND, DIMENSION, MEANINGS, community_names
from compcore.outcomes.scenarios import GROWS, LEAVES_REGION
from compcore.solvers.faces import FaceCells
from compcore.solvers.rows import EquilibriumRows
from compcore.support.arrays import Flags, Integers
from compcore.support.threads import progress_bar, run_tasks, spans

_CELLS_A_SEARCH = 1024


def community_variables(
    dynamics: Dynamics, cells: FaceCells, sizes: Mapping[str, int], search: bool
) -> tuple[dict[str, np.ndarray], dict[str, Any]]:
    """Those with one value for each cell, and those along DIMENSION."""
    tables, found = {EQUILIBRIUM: cells.sinks}, {"error": cells.errors} if cells.errors.size else {}
    if search:
        steps, count, proven = dynamics.in_iterations, len(cells.sinks), proofs(dynamics.model, {})
        kinds = [kind for kind in BY_KIND if kind != EQUILIBRIUM]
        flags = {UNBOUNDED: GROWS} | ({LEAVES: LEAVES_REGION} if steps else {})
        tables |= {kind: np.zeros_like(cells.sinks) for kind in kinds}
        found |= {name: np.zeros(count, np.int8) for name in flags.values()}
        found["unsettled"] = np.empty(count, np.float32)

        def searched(chosen: Integers, known: EquilibriumRows) -> Search:
            points = cells.points(chosen)
            rates = cells.solver.equations.exponents(points[known.cells], known.positions)
            return Search(dynamics, Batch.of(points, known, rates, proven), threads=cells.threads)

        def note(chosen: Integers, own: Search, kept: Flags) -> None:
            places, reached, sets = (column[kept[own.listed.cells]] for column in own.listed)
            for kind, table in tables.items():
                at = chosen[places[reached == kind]], sets[reached == kind]
                table[at] += table[at] == 0
            for kind, name in flags.items():
                found[name][chosen[places[reached == kind]]] = 1
            found["unsettled"][chosen[kept]] = own.unsettled[kept]

    def work(chosen: Integers) -> None:
        known = cells.solve(chosen, locate=search)
        advance(len(chosen))
        for span in spans(len(chosen) * search, _CELLS_A_SEARCH):
            part = chosen[slice(*span)]
            own = searched(part, known.within(np.arange(*span)))
            # Where orbits rest at no known equilibrium, the solver goes on from there.
            strays, doubtful = own.strays, np.zeros(len(part), bool)
            doubtful[strays.cells] = cells.known_by[part[strays.cells]] == METHODS.index(NUMERICAL)
            note(part, own, ~doubtful)
            if (again := np.flatnonzero(doubtful)).size:
                leads = EquilibriumRows.joined([own.batch.equilibria, strays], len(dynamics.states))
                more = cells.solve(part[again], True, leads.within(again))
                note(part[again], searched(part[again], more), doubtful[again])
            advance(len(part))

    with progress_bar(len(cells.sinks) * (1 + search)) as advance:
        run_tasks(work, cells.neighbourhoods(cells.cells_a_task), cells.threads)
    variables: dict[str, Any] = {}
    for kind, table in tables.items():
        values, meaning = table.reshape(*sizes.values(), -1), {"long_name": MEANINGS[kind]}
        variables[BY_KIND[kind]] = (*sizes, DIMENSION), values, meaning
    names = np.array(community_names(dynamics.pool), object)
    variables[DIMENSION] = DIMENSION, names, {"long_name": "the states that are present"}
    return found, variables
