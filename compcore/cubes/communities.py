"""What a cube holds beyond two single states: the attractors of each set of states."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from compcore.analysis.search import Search
from compcore.cubes.sharding import Block, within
from compcore.dynamics.batch import Batch
from compcore.dynamics.protocol import Dynamics
from compcore.models.definition import Definition
from compcore.models.grid import Grid, make_grid
from compcore.models.proofs import proofs
from compcore.outcomes.attractors import EQUILIBRIUM, LEAVES, UNBOUNDED
from compcore.outcomes.codes import METHODS, NUMERICAL
from compcore.outcomes.communities import BY_KIND, DIMENSION, MEANINGS, community_names
from compcore.outcomes.scenarios import GROWS, LEAVES_REGION
from compcore.solvers.faces import FaceCells
from compcore.solvers.neighbours import Lattice, spacing_of
from compcore.solvers.rows import EquilibriumRows
from compcore.support.arrays import Flags, Integers
from compcore.support.threads import run_tasks, spans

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
            return Search(dynamics, Batch.of(points, known, rates, proven))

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

    run_tasks(work, cells.neighbourhoods(cells.cells_a_task), cells.threads, progress=True)
    variables: dict[str, Any] = {}
    for kind, table in tables.items():
        values, meaning = table.reshape(*sizes.values(), -1), {"long_name": MEANINGS[kind]}
        variables[BY_KIND[kind]] = (*sizes, DIMENSION), values, meaning
    names = np.array(community_names(dynamics.pool), object)
    variables[DIMENSION] = DIMENSION, names, {"long_name": "the states that are present"}
    return found, variables


def lattice_around(
    model: Definition, parameters: Mapping[str, Any], block: Block, grid: Grid
) -> Lattice | None:
    """For the `grid` of a block. Cells share along the last two axes, which shards keep whole."""
    axes = [name for name in grid.sizes if name in parameters]
    spacings = {name: spacing_of(np.asarray(parameters[name])) for name in axes}
    if not (spacings := dict([own for own in spacings.items() if own[1] > 1][-2:])):
        return None
    wider, corner = dict(block), dict.fromkeys(grid.sizes, 0)
    for name in spacings.keys() & block.keys():
        part, spacing = block[name], spacings[name]
        corner[name] = part.start % spacing
        wider[name] = slice(part.start - corner[name], part.stop + (1 - part.stop) % spacing)
    around = make_grid(model, within(parameters, wider)) if block else grid
    steps = tuple(spacings.get(name, 1) for name in grid.sizes)
    return Lattice(list(around.values.values()), around.shape, steps, tuple(corner.values()))
