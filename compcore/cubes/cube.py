"""The layout of an outcome cube."""

import json
from collections.abc import Mapping
from typing import Any

import xarray as xr

from compcore.models.grid import Grid
from compcore.outcomes.codes import flag_attributes
from compcore.outcomes.stored import variable_attributes
from compcore.support.arrays import Integers
from compcore.support.conventions import conventions


def assemble_cube(
    grid: Grid,
    outcome: Integers,
    n_interior: Integers,
    attributes: Mapping[str, Any],
    by_cell: Mapping[str, Integers],
    more: Mapping[str, Any] | None = None,
) -> xr.Dataset:
    dimensions = tuple(grid.sizes)
    count_name = {"long_name": "equilibria with every state above 0; -1 if not countable"}
    variables: dict[str, Any] = {
        "outcome": (dimensions, outcome.reshape(grid.shape), flag_attributes(outcome.max())),
        "n_interior": (dimensions, n_interior.reshape(grid.shape), count_name),
    }
    for name, values in by_cell.items():
        shaped = (dimensions, values.reshape(grid.shape)) if values.ndim else ((), values)
        if name not in grid.coordinates:
            variables[name] = *shaped, variable_attributes(name)
    variables |= more or {}
    axes = {name: values for name, (_, values) in grid.coordinates.items() if name in grid.sizes}
    about = conventions(axes, [*variables, *grid.coordinates, *grid.sizes])
    coordinates = {name: (*axis, {"long_name": name}) for name, axis in grid.coordinates.items()}
    ties = {"tied_parameters": json.dumps(grid.tied)}
    return xr.Dataset(variables, coordinates, {**about, **attributes, **ties})
