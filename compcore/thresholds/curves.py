"""The threshold curves of a map, as a table of points."""

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd
import xarray as xr

from compcore.cubes.axes import spans_of
from compcore.cubes.storage import write_dataset
from compcore.errors import InputError
from compcore.files import write_text
from compcore.models.model import ModelLike, load_model
from compcore.models.symbolic import NotRationalError
from compcore.thresholds.conditions import conditions, specialise
from compcore.thresholds.contours import contour_arcs
from compcore.thresholds.plane import Arc, Plane
from compcore.thresholds.tracing import trace
from compcore.time_limit import within

TIME_LIMIT = 15.0


def threshold_curves(
    model: ModelLike,
    axes: Mapping[str, Sequence[float]],
    parameters: Mapping[str, float | str] | None = None,
    *,
    time_limit: float = TIME_LIMIT,
) -> pd.DataFrame:
    """The curves on which the equilibria change, in a window such as {"c12": (0, 2), ...}.

    One row for each point, in drawing order: `curve`, `kind`, `changes` and the two axes.
    `attrs["method"]` says whether they come from formulas or, failing that, from bisection.
    """
    if len(axes) != 2:
        raise InputError("the curves need a window with two axes.")
    x, y = spans_of(axes)
    return curves_in(Plane(load_model(model), x, y, parameters or {}), None, time_limit)


def curves_in(
    plane: Plane, cube: xr.Dataset | None = None, time_limit: float = TIME_LIMIT
) -> pd.DataFrame:
    def derive() -> list[Arc]:
        return trace(plane, conditions(system, competitive=plane.model.competitive))

    plane.cube(2)  # compiling is not symbolic work
    try:
        system = specialise(plane.model, *plane.constants())
        arcs, method = within(time_limit, derive), "derived from the equations"
    except (NotRationalError, TimeoutError) as error:
        arcs = contour_arcs(plane, plane.cube(300) if cube is None else cube)
        method = (
            f"found by bisection, because {str(error) or 'the model or a tie is not algebraic'}"
        )
        if isinstance(error, TimeoutError):
            warnings.warn(f"{plane.model.name}: the threshold curves are {method}", stacklevel=3)
    rows = [
        (k, arc.kind, arc.changes, *point) for k, arc in enumerate(arcs) for point in arc.points
    ]
    table = pd.DataFrame(rows, columns=["curve", "kind", "changes", plane.x.name, plane.y.name])
    table.attrs["method"] = method
    return table


def write_map(plane: Plane, cells: int, stem: Path) -> xr.Dataset:
    """Write the cube and the curves of a map, as stem.nc and stem.thresholds.csv."""
    cube = plane.cube(cells)
    curves = curves_in(plane, cube)
    cube.attrs["threshold_method"] = curves.attrs["method"]
    write_dataset(cube, stem.with_suffix(".nc"))
    write_text(stem.with_suffix(".thresholds.csv"), curves.to_csv(index=False))
    return cube
