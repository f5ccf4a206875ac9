"""Drawing the files that several kinds of panel and page share."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from compcore.outcomes.communities import DIMENSION
from compcore.plots.lines import lines
from compcore.plots.maps import outcome_map
from compcore.plots.portraits import phase_portrait
from compcore.support.netcdf import read_dataset


def draw_stored_map(
    stem: Path, ax: Axes, species: Sequence[str] = (), **options: Any
) -> tuple[str, ...]:
    """Draw stem.nc with the curves in stem.thresholds.csv. Returns the names of its axes."""
    cube = read_dataset(stem.with_suffix(".nc"))
    if species and DIMENSION not in cube.dims:  # in place of the model's names
        cube.attrs |= {"equations": json.dumps(dict.fromkeys(species, "")), "species": "null"}
    outcome_map(
        cube, pd.read_csv(stem.with_suffix(".thresholds.csv")), ax=ax, legend=False, **options
    )
    return tuple(map(str, cube["n_interior"].dims))


def draw_stored_portrait(stem: Path, ax: Axes, **options: Any) -> None:
    phase_portrait(read_dataset(stem.with_suffix(".nc")), ax=ax, legend=False, **options)


def draw_stored_curves(stem: Path, ax: Axes, *, markers: bool = False) -> None:
    lines(read_dataset(stem.with_suffix(".nc")), ax=ax, markers=markers)
