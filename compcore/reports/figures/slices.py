"""Maps of slices through a stored cube, which is read lazily."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from compcore.plots.layout import render
from compcore.plots.maps import outcome_map
from compcore.plots.style import symbol
from compcore.support.files import PathLike
from compcore.support.netcdf import open_dataset


def draw_slices(
    path: PathLike, slices: Sequence[Mapping[str, Any]], outputs: Iterable[PathLike]
) -> None:
    """Each slice gives values for all axes but two; the nearest cells are taken."""
    with open_dataset(path) as cube:
        planes = [
            cube.isel({name: _nearest(cube[name], v) for name, v in place.items()})
            for place in slices
        ]
        titles = [
            ", ".join(f"{symbol(name)} = {plane[name].item():g}" for name in place)
            for plane, place in zip(planes, slices, strict=True)
        ]
        render(
            [(title, partial(_draw, plane)) for title, plane in zip(titles, planes, strict=True)],
            outputs,
        )


def _nearest(axis: xr.DataArray, value: float) -> int:
    values = axis.values
    low, high, step = values.min(), values.max(), np.diff(np.sort(values)).max(initial=0)
    if not low - step <= value <= high + step:
        warnings.warn(f"slices: {axis.name} = {value:g} is far outside its axis", stacklevel=2)
    return int(abs(values - value).argmin())


def _draw(plane: xr.Dataset, ax: Axes) -> None:
    outcome_map(plane, ax=ax, legend=False)
