"""The portrait at a fit's estimates, and the map around its draws."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import xarray as xr

from compcore.analysis.portraits.portrait import portrait
from compcore.bifurcations.curves import write_map
from compcore.bifurcations.plane import Plane
from compcore.dynamics.choice import equilibria_at
from compcore.fitting.counts.estimate import Estimate
from compcore.fitting.counts.starts import rough_levels
from compcore.models.axes import Span
from compcore.support.arrays import Array
from compcore.support.netcdf import write_dataset

_STIFFEST = 3e3  # the fastest rate at an equilibrium, in e-folds over the longest series


def write_geometry(fit: Estimate, treatment: str, drawn: xr.Dataset, folder: Path) -> list[str]:
    """Write best.portrait.nc and map.nc. Returns what is left out of them, in sentences."""
    model, layout, values = fit.model, fit.problem.layout, fit.by_treatment[treatment]
    point = {name: values[name] for name in model.parameters}
    notes = _write_portrait(fit, point, values, folder) if model.planar else []
    if len(model.definition.axes) == 2:
        columns = dict(zip(layout.parameters, layout.places[treatment], strict=True))
        draws = drawn["draw_value"].values[drawn["draw_converged"].values]
        spans, outside = [], np.zeros(len(draws), bool)
        for name in model.definition.axes:
            cloud = draws[:, columns[name]]
            spans.append(span := _around(fit, name, point[name], cloud))
            outside |= (cloud < span.low) | (cloud > span.high)
        others = {name: value for name, value in point.items() if name not in model.definition.axes}
        plane = Plane(model, spans[0], spans[1], others, cycles=model.kind.often_cycles)
        write_map(plane, plane.affordable(model.kind.fitted_side), folder / "map")
        if outside.any():
            notes.append(f"{outside.sum()} of {len(draws)} draws lie outside the map.")
    return notes


def _write_portrait(
    fit: Estimate, point: Mapping[str, float], values: Mapping[str, float], folder: Path
) -> list[str]:
    data, equilibria = fit.problem.data, equilibria_at(fit.model, point).points
    fastest = np.nanmax([0, *(abs(value) for p in equilibria for value in p.eigenvalues)])
    if fastest * np.ptp(data.times) > _STIFFEST and (fit.redundant or fit.solution.stiff):
        return ["The portrait is left out: an undetermined estimate makes the equations stiff."]
    scales = np.array([values[name] if name else 1.0 for name in fit.problem.scaled.scales])
    counted = np.nanmax(rough_levels(data), axis=0) / scales
    # An equilibrium far beyond the counts would squeeze them into a corner.
    near = [p.position for p in equilibria if (np.array(p.position) < 6 * counted).all()]
    width, height = 1.15 * np.max([counted, *near], axis=0)
    picture = portrait(fit.model, point, window=(width, height)).assign_attrs(scales=scales)
    write_dataset(picture, folder / "best.portrait.nc")
    return []


def _around(fit: Estimate, name: str, estimate: float, draws: Array) -> Span:
    """A window on the estimate, the middle of the model's own map, and the bulk of the draws."""
    middle = float(np.mean(fit.model.definition.axes[name]))
    domain = fit.model.parameters[name].domain
    if estimate > 30 * middle > 0:
        return Span(name, middle / 10, min(10 * estimate, domain.high), log=True)
    reach = 3 * max(abs(estimate), abs(middle))
    bulk = draws[abs(draws - estimate) <= reach]
    values = [estimate, middle, *(np.quantile(bulk, [0.002, 0.998]) if bulk.size else ())]
    margin = 0.25 * max(float(np.ptp(values)), 0.1 * max(values), 1e-9)
    return Span(name, max(min(values) - margin, domain.low), min(max(values) + margin, domain.high))
