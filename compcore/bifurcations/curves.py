"""The threshold curves of a map, as a table of points."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd
import xarray as xr

from compcore.bifurcations.conditions import conditions, specialise
from compcore.bifurcations.contours import contour_arcs, scenario_arcs
from compcore.bifurcations.faces import face_arcs
from compcore.bifurcations.plane import Arc, Plane
from compcore.bifurcations.tracing import trace
from compcore.models.axes import spans_of
from compcore.models.model import ModelLike, load_model
from compcore.models.symbolic import NotRationalError
from compcore.outcomes.two_species import VARIABLES
from compcore.support.budget import OverBudgetError, budget
from compcore.support.errors import InputError
from compcore.support.files import write_text
from compcore.support.netcdf import write_dataset

TIME_LIMIT = 15.0


def threshold_curves(
    model: ModelLike,
    axes: Mapping[str, Sequence[float]],
    parameters: Mapping[str, float | str] | None = None,
    *,
    cycles: bool = False,
    time_limit: float = TIME_LIMIT,
) -> pd.DataFrame:
    """The curves on which the equilibria change, in a window such as {"c12": (0, 2), ...}.

    One row for each point, in drawing order: `curve`, `kind`, `changes` and the two axes.
    `attrs["method"]` says whether they come from formulas or, failing that, from bisection.
    `time_limit` is the budget for the formulas, as in `thresholds`. `cycles` adds the homoclinic
    curves and folds of cycles that a map of two single states reveals.
    """
    if len(axes) != 2:
        raise InputError("the curves need a window with two axes.")
    x, y = spans_of(axes)
    return curves_in(Plane(load_model(model), x, y, parameters or {}, cycles), None, time_limit)


def curves_in(
    plane: Plane, cube: xr.Dataset | None = None, time_limit: float = TIME_LIMIT
) -> pd.DataFrame:
    if plane.model.planar:
        arcs, method = _planar_arcs(plane, cube, time_limit)
    else:
        still = replace(plane, cycles=False)
        arcs = face_arcs(still, still.cube(still.affordable(200)) if cube is None else cube)
        method = "found by bisection"
    rows = [
        (k, arc.kind, arc.changes, *point) for k, arc in enumerate(arcs) for point in arc.points
    ]
    table = pd.DataFrame(rows, columns=["curve", "kind", "changes", plane.x.name, plane.y.name])
    table.attrs["method"] = method
    return table


def _planar_arcs(plane: Plane, cube: xr.Dataset | None, time_limit: float) -> tuple[list[Arc], str]:
    try:
        with budget(time_limit):
            system = specialise(plane.model, *plane.constants())
            arcs = trace(plane, conditions(system, competitive=plane.model.competitive))
        method = "derived from the equations"
    except (NotRationalError, OverBudgetError) as error:
        cube = plane.cube(300) if cube is None else cube
        arcs = contour_arcs(plane, cube)
        method = (
            f"found by bisection, because {str(error) or 'the model or a tie is not algebraic'}"
        )
        if isinstance(error, OverBudgetError):
            warnings.warn(f"{plane.model.name}: the threshold curves are {method}", stacklevel=4)
    traced = not plane.model.discrete  # the edges of a map's other attractors are often fractal
    if traced and cube is None and plane.cycles:
        cube = plane.cube(250)
    names = [name for name in VARIABLES if cube is not None and name in cube and cube[name].ndim]
    if traced and cube is not None and names:
        arcs += scenario_arcs((plane.x, plane.y), cube, names, partial(plane.classify, names=names))
    return arcs, method


def write_map(plane: Plane, cells: int, stem: Path) -> xr.Dataset:
    """Write the cube and the curves of a map, as stem.nc and stem.thresholds.csv."""
    return write_with_curves(plane, plane.cube(cells), stem)


def write_with_curves(plane: Plane, cube: xr.Dataset, stem: Path) -> xr.Dataset:
    curves = curves_in(plane, cube)
    cube.attrs["threshold_method"] = curves.attrs["method"]
    write_dataset(cube, stem.with_suffix(".nc"))
    write_text(stem.with_suffix(".thresholds.csv"), curves.to_csv(index=False))
    return cube
