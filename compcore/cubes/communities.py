"""What a cube holds beyond two single states: the attractors of each set of states."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from compcore.flows.many.search import search_communities
from compcore.outcomes.communities import DIMENSION, WAYS, community_names
from compcore.outcomes.scenarios import extra_attributes
from compcore.solvers.many.solver import FaceCells
from compcore.support.arrays import Integers
from compcore.support.threads import run_tasks

_CELLS_A_TASK = 512


def community_variables(cells: FaceCells, sizes: Mapping[str, int], search: bool) -> dict[str, Any]:
    found = {"stable_equilibria": cells.sinks}
    if search:
        found |= {
            name: np.empty((len(cells.sinks), *values.shape[1:]), np.int8)
            for name, values in search_communities(cells.solver, cells.points(np.arange(1))).items()
        }

        def work(chosen: Integers) -> None:
            for name, values in search_communities(cells.solver, cells.points(chosen)).items():
                found[name][chosen] = values

        run_tasks(work, cells.neighbourhoods(_CELLS_A_TASK), cells.threads, progress=True)
    variables: dict[str, Any] = {
        name: (
            (*sizes, DIMENSION)[: len(sizes) + values.ndim - 1],
            values.reshape((*sizes.values(), *values.shape[1:])),
            {"long_name": WAYS[name]} if name in WAYS else extra_attributes(name),
        )
        for name, values in found.items()
    }
    if cells.errors.size:
        meaning = "estimated error of one period, in the logarithms of the periodic solutions"
        variables["error"] = (
            tuple(sizes),
            cells.errors.reshape(tuple(sizes.values())),
            {"long_name": meaning},
        )
    names = np.array(community_names(cells.solver.model.roster), object)
    return variables | {DIMENSION: (DIMENSION, names, {"long_name": "the states that are present"})}
