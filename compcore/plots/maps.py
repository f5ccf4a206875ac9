"""Outcome maps with their threshold curves."""

import math
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes

from compcore.outcomes.stored import SCENARIO_VARIABLES
from compcore.plots.measures import exponent_colours, period_colours
from compcore.plots.scenarios import coloured_scenarios
from compcore.plots.style import CELLS, INK, axes_or_new, indexed, legend_beside, symbol
from compcore.support.errors import InputError

_MOST_CELLS = 64_000_000
_MEASURES = {"period": period_colours, "lyapunov_exponent": exponent_colours}
_CURVES: dict[str, tuple[str, Any]] = {
    "invasion": ("Invasion threshold", "-"),
    "fold": ("Fold or pitchfork", (0, (4, 1.6))),
    "hopf": ("Hopf bifurcation", (0, (6, 1.4, 1.2, 1.4))),
    "flip": ("Flip bifurcation", (0, (7, 1.3, 1.2, 1.3, 1.2, 1.3))),
    "neimark_sacker": ("Neimark–Sacker bifurcation", (0, (12, 1.6, 3, 1.6))),
    "origin": ("Equilibrium leaves through the origin", (0, (3, 1.2, 1, 1.2, 1, 1.2))),
    "escape": ("Equilibrium leaves through infinity", (0, (3, 1.2, 1, 1.2, 1, 1.2))),
    "wall": ("Equilibrium leaves the region", (0, (3, 1.2, 1, 1.2, 1, 1.2))),
    "homoclinic": ("Cycle meets a saddle", (0, (1, 1))),
    "cycle_fold": ("Fold of cycles", (0, (2, 1.2))),
    "all_die_out": ("Joint extinction sets in", (0, (7, 1.2, 2.5, 1.2))),
    "unbounded_growth": ("Unbounded growth sets in", (0, (7, 1.2, 1, 1.2, 1, 1.2))),
    "count": ("Only unstable equilibria change", (0, (1, 1.5))),
}
# Dashes alone do not tell those apart that concern cycles.
_COLOURS = {
    "hopf": "#d0021b",
    "neimark_sacker": "#d0021b",
    "homoclinic": "#00494d",
    "cycle_fold": "#23237d",
    "flip": "#23237d",
}


def outcome_map(
    cube: xr.Dataset,
    curves: pd.DataFrame | None = None,
    *,
    ax: Axes | None = None,
    legend: bool = True,
    quantity: str = "scenario",
) -> Axes:
    """Draw the scenarios of a cube with two axes, the first across, and the `curves` over them.

    The `quantity` persistence says only who persists, whether at rest or not. For a map that was
    swept with `cycles=True`, it may also be period or lyapunov_exponent.
    """
    outcome = cube["outcome" if "outcome" in cube.data_vars else "n_interior"]
    if outcome.ndim != 2 or min(outcome.shape) < 2:
        raise InputError(f"a map needs two axes, not {dict(outcome.sizes)}. Select with .sel().")
    ax = axes_or_new(ax)
    x, y = map(str, outcome.dims)
    if quantity not in ("scenario", "persistence", *_MEASURES.keys() & cube.data_vars.keys()):
        raise InputError(
            f"this cube has no {quantity!r} to draw. Sweep a map with cycles=True for its period "
            "and lyapunov_exponent."
        )
    wanted = outcome.name, quantity, *SCENARIO_VARIABLES
    shown = cube[[name for name in cube.data_vars if name in wanted]]
    if outcome.size > _MOST_CELLS:
        every = slice(None, None, math.ceil(math.sqrt(outcome.size / _MOST_CELLS)))
        shown = shown.isel({x: every, y: every})  # before any of a lazy cube is read
    shown = shown.compute().sortby([x, y]).transpose(x, y, ...)
    if quantity in _MEASURES:
        colours, ranks = _MEASURES[quantity](ax, shown[quantity].values)
    else:
        colours, ranks = coloured_scenarios(ax, shown, quantity == "persistence")
    _draw_cells(ax, shown[outcome.name], ranks.T, indexed(colours), x, y)
    if curves is not None:
        _draw_curves(ax, curves, x, y)
    ax.set(xlabel=symbol(x), ylabel=symbol(y), box_aspect=1)
    if legend:
        legend_beside(ax)
    return ax


def _draw_cells(
    ax: Axes, outcome: xr.DataArray, ranks: np.ndarray, palette: dict[str, Any], x: str, y: str
) -> None:
    (x_edges, x_scale, x_even), (y_edges, y_scale, y_even) = _edges(outcome[x]), _edges(outcome[y])
    ax.set(xscale=x_scale, yscale=y_scale)
    if x_scale == y_scale == "linear" and x_even and y_even:
        extent = (x_edges[0], x_edges[-1], y_edges[0], y_edges[-1])
        ax.imshow(ranks, extent=extent, **CELLS, **palette)
    else:
        ax.pcolormesh(x_edges, y_edges, ranks, rasterized=True, **palette)
    for name, ends, set_limits in (x, x_edges, ax.set_xlim), (y, y_edges, ax.set_ylim):
        limits = outcome[name].attrs.get("limits", np.nan)
        set_limits(*(limits if np.allclose(limits, ends[[0, -1]]) else ends[[0, -1]]))


def _edges(axis: xr.DataArray) -> tuple[np.ndarray, str, bool]:
    """The cell edges, the scale that suits the values, and whether they are even on it."""

    def even(values: np.ndarray) -> bool:
        return bool(np.allclose(np.diff(values), np.diff(values).mean(), rtol=1e-6, atol=0))

    values = axis.values.astype(float)
    log = not even(values) and values[0] > 0 and even(np.log(values))
    spaced = np.log(values) if log else values
    middles = (spaced[1:] + spaced[:-1]) / 2
    edges = np.concatenate([[2 * spaced[0] - middles[0]], middles, [2 * spaced[-1] - middles[-1]]])
    return (np.exp(edges), "log", True) if log else (edges, "linear", even(values))


def _draw_curves(ax: Axes, curves: pd.DataFrame, x: str, y: str) -> None:
    labelled = set()
    for _, points in curves.groupby("curve"):
        kind = "count" if points["changes"].iloc[0] == "count" else points["kind"].iloc[0]
        label, dashes = _CURVES[kind]
        ax.plot(
            points[x],
            points[y],
            color=_COLOURS.get(kind, INK),
            linestyle=dashes,
            linewidth=(0.9 if kind in _COLOURS else 0.5) * mpl.rcParams["lines.linewidth"],
            label=None if label in labelled else label,
            gid=f"threshold {list(_CURVES).index(kind):02d}",
        )
        labelled.add(label)
