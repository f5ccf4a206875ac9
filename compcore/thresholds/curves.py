"""The threshold curves of a map, as a table of points."""

from pathlib import Path

import pandas as pd
import xarray as xr

from compcore.cubes.storage import write_dataset
from compcore.files import write_text
from compcore.thresholds.conditions import conditions, specialise
from compcore.thresholds.plane import Plane
from compcore.thresholds.tracing import trace


def threshold_curves(plane: Plane) -> pd.DataFrame:
    """One row for each point, in drawing order: `curve`, `kind`, `changes` and the two axes."""
    system = specialise(plane.model, *plane.constants())
    arcs = trace(plane, conditions(system, competitive=plane.model.competitive))
    rows = [
        (k, arc.kind, arc.changes, *point) for k, arc in enumerate(arcs) for point in arc.points
    ]
    return pd.DataFrame(rows, columns=["curve", "kind", "changes", plane.x.name, plane.y.name])


def write_map(plane: Plane, cells: int, stem: Path) -> xr.Dataset:
    """Write the cube and the curves of a map, as stem.nc and stem.thresholds.csv."""
    cube = plane.cube(cells)
    write_dataset(cube, stem.with_suffix(".nc"))
    write_text(stem.with_suffix(".thresholds.csv"), threshold_curves(plane).to_csv(index=False))
    return cube
