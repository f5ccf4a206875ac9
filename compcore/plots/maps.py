"""Outcome maps with their threshold curves."""

import math
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array

from compcore.models.provenance import species_of
from compcore.outcomes.codes import DEGENERATE, regular
from compcore.outcomes.communities import WAYS, has_communities
from compcore.outcomes.scenarios import EXTRAS, OF_MAPS, as_if_resting, principal_scenarios
from compcore.plots.communities import named_scenarios
from compcore.plots.measures import exponent_colours, period_colours
from compcore.plots.style import (
    CENTRE_COLOUR,
    INK,
    add_scenario,
    add_swatch,
    axes_or_new,
    legend_beside,
    scenario_colour,
    symbol,
)
from compcore.support.errors import InputError

_MOST_CELLS = 64_000_000
_MINOR = "#ffffff"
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
    "homoclinic": ("Cycle meets a saddle", (0, (9, 1.6))),
    "cycle_fold": ("Fold of cycles", (0, (2, 1.2))),
    "all_die_out": ("Joint extinction sets in", (0, (7, 1.2, 2.5, 1.2))),
    "unbounded_growth": ("Unbounded growth sets in", (0, (7, 1.2, 1, 1.2, 1, 1.2))),
    "count": ("Only unstable equilibria change", (0, (1, 1.5))),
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
    general = has_communities(cube)
    outcome = cube["n_interior" if general else "outcome"]
    if outcome.ndim != 2 or min(outcome.shape) < 2:
        raise InputError(f"a map needs two axes, not {dict(outcome.sizes)}. Select with .sel().")
    ax = axes_or_new(ax)
    x, y = map(str, outcome.dims)
    if quantity not in (
        "scenario",
        "persistence",
        *(name for name in _MEASURES if name in cube.data_vars),
    ):
        raise InputError(
            f"this cube has no {quantity!r} to draw. Sweep a map with cycles=True for its period "
            "and lyapunov_exponent."
        )
    shown = cube[
        [
            name
            for name in dict.fromkeys(
                ("outcome", "n_interior" * general, *WAYS, *EXTRAS, "period", quantity)
            )
            if name in cube.data_vars
        ]
    ]
    if outcome.size > _MOST_CELLS:
        every = slice(None, None, math.ceil(math.sqrt(outcome.size / _MOST_CELLS)))
        shown = shown.isel({x: every, y: every})  # before any of a lazy cube is read
    shown = shown.compute().sortby([x, y]).transpose(x, y, ...)
    if quantity == "persistence" and not general:
        kept = shown.drop_vars([*OF_MAPS, "stable_cycles", "period"], errors="ignore")
        shown = kept.assign(outcome=((x, y), as_if_resting(shown.data_vars)))
    if general:
        names, ranks, degenerate = named_scenarios(ax, shown, quantity == "persistence")
        colours = _as_bytes(names)[_without_stripes(ranks, degenerate)]
    elif quantity in _MEASURES:
        colours = _MEASURES[quantity](ax, shown[quantity].values)
    else:
        colours = _scenario_colours(ax, shown)
    _draw_cells(ax, shown[outcome.name], colours.transpose(1, 0, 2), x, y)
    if curves is not None:
        _draw_curves(ax, curves, x, y)
    ax.set(xlabel=symbol(x), ylabel=symbol(y), box_aspect=1)
    if legend:
        legend_beside(ax)
    return ax


def _scenario_colours(ax: Axes, shown: xr.Dataset) -> np.ndarray:
    scenarios, ranks = principal_scenarios(shown.data_vars)
    ranks = _without_stripes(ranks, ~regular(shown["outcome"].values))
    colours = [scenario_colour(scenario) if scenario else _MINOR for scenario in scenarios]
    for rank in np.flatnonzero(np.bincount(ranks.ravel())):
        if (scenario := scenarios[rank]) is None:
            add_swatch(ax, _MINOR, "Other sets of attractors", "outcome z")
        elif scenario.outcome == DEGENERATE and "degeneracy" in shown.attrs:
            colours[rank] = CENTRE_COLOUR
            add_swatch(ax, CENTRE_COLOUR, "Neutral cycles around a centre", "outcome", "Degenerate")
        else:
            add_scenario(ax, scenario, species_of(shown.attrs))
    return _as_bytes(colours)[ranks]


def _as_bytes(colours: list[str]) -> np.ndarray:
    return np.round(255 * to_rgba_array(colours)).astype(np.uint8)


def _without_stripes(ranks: np.ndarray, special: np.ndarray) -> np.ndarray:
    """A threshold has no area, so a thin line of cells on one takes its neighbours' colours."""
    if special.all() or not special.any():
        return ranks
    from scipy import ndimage

    block = np.ones((3, 3), bool)
    thin = special & ~ndimage.binary_dilation(ndimage.binary_opening(special, block), block)
    nearest = ndimage.distance_transform_edt(special, return_distances=False, return_indices=True)
    return np.where(thin, ranks[tuple(nearest)], ranks)


def _draw_cells(ax: Axes, outcome: xr.DataArray, colours: np.ndarray, x: str, y: str) -> None:
    (x_edges, x_scale, x_even), (y_edges, y_scale, y_even) = _edges(outcome[x]), _edges(outcome[y])
    ax.set(xscale=x_scale, yscale=y_scale)
    if x_scale == y_scale == "linear" and x_even and y_even:
        # No interpolation: a PDF then holds every cell, however thin a region is.
        extent = (x_edges[0], x_edges[-1], y_edges[0], y_edges[-1])
        ax.imshow(colours, origin="lower", extent=extent, aspect="auto", interpolation="none")
    else:
        ax.pcolormesh(x_edges, y_edges, colours, rasterized=True)
    x_limits, y_limits = (
        outcome[name].attrs["limits"]
        if np.allclose(outcome[name].attrs.get("limits", np.nan), ends)
        else ends
        for name, ends in ((x, x_edges[[0, -1]]), (y, y_edges[[0, -1]]))
    )
    ax.set(xlim=x_limits, ylim=y_limits)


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
            color=INK,
            linestyle=dashes,
            linewidth=0.5 * mpl.rcParams["lines.linewidth"],
            label=None if label in labelled else label,
            gid=f"threshold {list(_CURVES).index(kind):02d}",
        )
        labelled.add(label)
