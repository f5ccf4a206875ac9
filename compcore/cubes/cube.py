"""The layout of an outcome cube."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from compcore.arrays import Integers
from compcore.cubes.grid import Grid
from compcore.equilibria.outcomes import UNDECIDED, outcome_name
from compcore.version import __version__

FORMAT_VERSION = 1


def provenance(
    name: str, title: str, equations: Mapping[str, str], fixed: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """The attributes of every file that comes from a model."""
    return {
        "Conventions": "CF-1.10",
        "format_version": FORMAT_VERSION,
        "compcore_version": __version__,
        "model": name,
        "title": title,
        "equations": json.dumps(dict(equations)),
        **({} if fixed is None else {"fixed_parameters": json.dumps(dict(fixed))}),
    }


def outcome_attributes(highest: int) -> dict[str, Any]:
    codes = np.arange(UNDECIDED, max(highest, 15) + 1, dtype=np.int8)
    return {
        "long_name": "stable_1 + 2 * stable_2 + 4 * (stable interior equilibria)",
        "flag_values": codes,
        "flag_meanings": " ".join(map(outcome_name, codes.tolist())),
    }


def assemble_cube(
    grid: Grid, outcome: Integers, n_interior: Integers, attributes: Mapping[str, Any]
) -> xr.Dataset:
    dimensions = tuple(grid.sizes)
    count_name = {"long_name": "equilibria in the open positive quadrant; -1 if not countable"}
    return xr.Dataset(
        {
            "outcome": (dimensions, outcome.reshape(grid.shape), outcome_attributes(outcome.max())),
            "n_interior": (dimensions, n_interior.reshape(grid.shape), count_name),
        },
        coords=grid.coordinates,
        attrs={
            **attributes,
            "fixed_parameters": json.dumps(grid.fixed),
            "tied_parameters": json.dumps(grid.tied),
        },
    )
