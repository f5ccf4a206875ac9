"""What a claim can refer to, beside its own parameters."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import xarray as xr

from compcore.cubes.sweep import sweep
from compcore.models.model import Model
from compcore.outcomes.codes import USUAL, codes_up_to, decoded, outcome_name, regular
from compcore.solvers.choice import take_census
from compcore.support.arrays import Array

OUTCOMES = {outcome_name(code): code for code in codes_up_to(USUAL) if regular(code)}
_COORDINATES = [f"{letter}{rank}" for letter in ("x", "y", "sink") for rank in range(1, 6)]
_COUNTS = ["outcome", "n_interior", "stable_1", "stable_2", "sinks", "saddles", "sources"]
NAMES = [*OUTCOMES, *_COUNTS, *_COORDINATES, "origin_stable", "changes", "n_below", "n_above"]


def engine_variables(
    model: Model,
    parameters: Mapping[str, Array | str],
    wanted: Collection[str],
    across: tuple[str, float] | None,
) -> dict[str, Any]:
    """The variables at each point, and `usable` where no equilibrium is degenerate.

    With `across` = (parameter, step), the points are moved that relative step down and up.
    """

    def classify(values: Mapping[str, Array | str], equilibria: bool = False) -> xr.Dataset:
        points = {
            k: v if isinstance(v, str) else xr.DataArray(v, dims="point") for k, v in values.items()
        }
        return sweep(model, points, equilibria=equilibria)

    if across:
        name, step = across
        below, above = (
            classify({**parameters, name: np.asarray(parameters[name]) * f})
            for f in (1 - step, 1 + step)
        )
        return {
            **OUTCOMES,
            "changes": (
                (below.outcome != above.outcome) | (below.n_interior != above.n_interior)
            ).values,
            "n_below": below.n_interior.values,
            "n_above": above.n_interior.values,
            "usable": (regular(below.outcome) & regular(above.outcome)).values,
        }
    located = not {*_COORDINATES, "saddles", "sources"}.isdisjoint(wanted)
    cube = classify(parameters, located)
    outcome = cube.outcome.values.astype(int)
    variables = OUTCOMES | {
        "outcome": outcome,
        "n_interior": cube.n_interior.values,
        **dict(zip(("stable_1", "stable_2", "sinks"), decoded(outcome), strict=True)),
        "usable": regular(outcome),
    }
    if located:
        growing = (cube.eigenvalue_real.values > 0).sum(axis=2)
        variables |= {"saddles": (growing == 1).sum(axis=1), "sources": (growing == 2).sum(axis=1)}
        for letter, name in zip(("x", "y", "sink"), (*model.states, "stable"), strict=True):
            columns = np.pad(
                cube[name].values.astype(float), ((0, 0), (0, 5)), constant_values=np.nan
            )
            variables |= {f"{letter}{rank + 1}": columns[:, rank] for rank in range(5)}
    if "origin_stable" in wanted:
        numbers = {name: value for name, value in parameters.items() if not isinstance(value, str)}
        points = (
            dict(zip(numbers, row, strict=True)) for row in zip(*numbers.values(), strict=True)
        )
        censuses = (take_census(model, model.defaults | point) for point in points)
        variables["origin_stable"] = np.array(
            [bool(c.origin and c.origin.stable) for c in censuses]
        )
    return variables
