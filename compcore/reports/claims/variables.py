"""What a claim can refer to, beside its own parameters."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np
import xarray as xr

from compcore.cubes.sweep import sweep
from compcore.dynamics.choice import equilibria_at
from compcore.models.grid import parameter_point
from compcore.models.model import Model
from compcore.outcomes.codes import USUAL, codes_up_to, decoded, outcome_name, regular
from compcore.support.arrays import Array
from compcore.support.errors import InputError

OUTCOMES = {outcome_name(code): code for code in codes_up_to(USUAL) if regular(code)}
_COORDINATES = [f"{letter}{rank}" for letter in ("x", "y", "sink") for rank in range(1, 6)]
_COUNTS = ["outcome", "n_interior", "stable_1", "stable_2", "sinks", "saddles", "sources"]
STEPWISE = [
    *OUTCOMES,
    *_COUNTS,
    "origin_stable",
    "sinks_versus",
]  # these change only on a threshold
ENDS = ["x_end", "y_end"]
NAMES = [*STEPWISE, *_COORDINATES, *ENDS, "changes", "n_below", "n_above"]
_LONG = 1e5  # an orbit nears a fold only as 1 / t


def engine_variables(
    model: Model,
    parameters: Mapping[str, Array | str],
    values: Mapping[str, Array],
    wanted: Collection[str],
    across: tuple[str, float] | None,
    versus: Mapping[str, float] | None = None,
) -> dict[str, Any]:
    """The variables at each point, and `usable` where no equilibrium is degenerate.

    With `across` = (parameter, step), the points are moved that relative step down and up.
    """

    def classify(values: Mapping[str, Array | str], equilibria: bool = False) -> xr.Dataset:
        points = {
            k: v if isinstance(v, str) else xr.DataArray(v, dims="point") for k, v in values.items()
        }
        return sweep(model, points, equilibria=equilibria)

    if not model.pool.paired:
        raise InputError(f"claims are about two species, and {model.name} has not two.")
    for name in {*wanted} & {*_COORDINATES, *ENDS, "saddles", "sources"}:
        model.definition.require_planar(f"{name} exists only for two single states.")
    if across:
        name, step = across
        if isinstance(parameters.get(name, ""), str):
            raise InputError(f"across: {name} must be a parameter with a value in sample or where.")
        below, above = (
            classify({**parameters, name: np.asarray(parameters[name]) * f})
            for f in (1 - step, 1 + step)
        )
        changes = (below.outcome != above.outcome) | (below.n_interior != above.n_interior)
        usable = regular(below.outcome) & regular(above.outcome)
        counts = {"n_below": below.n_interior.values, "n_above": above.n_interior.values}
        return {**OUTCOMES, "changes": changes.values, **counts, "usable": usable.values}
    ends = {} if {*ENDS}.isdisjoint(wanted) else _ends(model, parameters, values)
    if {*wanted} <= ends.keys():
        return ends
    located = not {*_COORDINATES, "saddles", "sources"}.isdisjoint(wanted)
    cube = classify(parameters, located)
    outcome = cube.outcome.values.astype(int)
    variables: dict[str, Any] = OUTCOMES | ends | {"outcome": outcome, "usable": regular(outcome)}
    variables |= dict(zip(("stable_1", "stable_2", "sinks"), decoded(outcome), strict=True))
    variables["n_interior"] = cube.n_interior.values
    if versus:
        other = classify({**parameters, **{k: np.full(len(outcome), v) for k, v in versus.items()}})
        variables["sinks_versus"] = decoded(other.outcome.values.astype(int))[2]
        variables["usable"] &= regular(other.outcome.values)
    elif "sinks_versus" in wanted:
        raise InputError("sinks_versus needs the parameters to compare with, under `versus`.")
    if located:
        growing = (cube.eigenvalue_real.values > 0).sum(axis=2)
        variables |= {"saddles": (growing == 1).sum(axis=1), "sources": (growing == 2).sum(axis=1)}
        for letter, name in zip(("x", "y", "sink"), (*model.states, "stable"), strict=True):
            columns = np.pad(
                cube[name].values.astype(float), ((0, 0), (0, 5)), constant_values=np.nan
            )
            variables |= {f"{letter}{rank + 1}": columns[:, rank] for rank in range(5)}
    if "origin_stable" in wanted:
        points = (parameter_point(model.definition, row) for row in _rows(parameters))
        origins = (equilibria_at(model, point).origin for point in points)
        variables["origin_stable"] = np.array([bool(o and o.stable) for o in origins])
    return variables


def _rows(parameters: Mapping[str, Array | str]) -> Iterator[dict[str, Any]]:
    numbers = {name: value for name, value in parameters.items() if not isinstance(value, str)}
    for row in zip(*numbers.values(), strict=True):
        yield {**parameters, **dict(zip(numbers, map(float, row), strict=True))}


def _ends(
    model: Model, parameters: Mapping[str, Array | str], values: Mapping[str, Array]
) -> dict[str, Any]:
    """Where the orbit is in the end that starts at the sampled values of the states."""
    from compcore.analysis.trajectories import trajectories

    if not {*model.states} <= values.keys():
        raise InputError(f"x_end and y_end need a start. Sample {' and '.join(model.states)}.")
    starts = np.column_stack([values[state] for state in model.states])
    rows = list(_rows(parameters)) or [dict(parameters)] * len(starts)
    ends, keys = np.empty_like(starts), np.array(list(map(str, rows)))
    for key in np.unique(keys):
        shared = np.flatnonzero(keys == key)
        orbits = trajectories(model, rows[shared[0]], starts[shared], [_LONG])
        ends[shared] = np.column_stack([orbits[state].values[:, 0] for state in model.states])
    return dict(zip(ENDS, ends.T, strict=True))
