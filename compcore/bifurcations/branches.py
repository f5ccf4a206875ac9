"""All equilibria along one parameter, joined into branches."""

from collections.abc import Mapping
from itertools import groupby, pairwise
from typing import Any

import numpy as np
import pandas as pd

from compcore.models.grid import make_grid, parameter_point
from compcore.models.model import ModelLike, load_model
from compcore.outcomes.census import Census
from compcore.outcomes.codes import regular
from compcore.solvers.choice import take_census
from compcore.support.errors import InputError

Sample = tuple[float, Census]


def branches(model: ModelLike, parameters: Mapping[str, Any]) -> pd.DataFrame:
    """A bifurcation diagram. `parameters` is as in `sweep`, with one axis.

    Columns: the axis, `branch`, the two states, `stable`, `kind` and the point's `outcome`.
    Points are added where the equilibria change, so that the branches meet.
    """
    from scipy.optimize import linear_sum_assignment

    model = load_model(model)
    grid = make_grid(model.definition, parameters)
    if len(grid.coordinates) != 1 or not grid.sizes.keys() <= model.parameters.keys():
        raise InputError("a bifurcation diagram needs exactly one axis.")
    (name,) = grid.sizes

    def sample(value: float) -> Sample:
        return value, take_census(
            model, parameter_point(model.definition, {**parameters, name: value})
        )

    def between(left: Sample, right: Sample, depth: int = 12) -> list[Sample]:
        if depth == 0 or _structure(left) == _structure(right):
            return []
        middle = sample((left[0] + right[0]) / 2)
        return [*between(left, middle, depth - 1), middle, *between(middle, right, depth - 1)]

    coarse = [sample(value) for value in np.unique(grid.values[name]).tolist()]
    samples = coarse[:1] + [s for a, b in pairwise(coarse) for s in (*between(a, b), b)]
    rows, first_branch = [], 0
    for structure, run in groupby((s for s in samples if regular(s[1].outcome)), _structure):
        previous = None
        for value, census in run:
            positions = np.array([point.position for point in census.equilibria])
            order = np.arange(len(positions))
            if previous is not None:
                order = linear_sum_assignment(((previous[:, None] - positions) ** 2).sum(axis=2))[1]
            previous = positions[order]
            for branch, point in enumerate((census.equilibria[k] for k in order), first_branch):
                rows.append(
                    (value, branch, *point.position, point.stable, point.kind, census.outcome)
                )
        first_branch += len(structure)
    table = pd.DataFrame(rows, columns=[name, "branch", *model.states, "stable", "kind", "outcome"])
    return table.sort_values(["branch", name], ignore_index=True)


def _structure(sample: Sample) -> list[tuple[Any, ...]]:
    return sorted((point.support, point.kind) for point in sample[1].equilibria)
