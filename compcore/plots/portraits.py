"""Phase portraits."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.markers import MarkerStyle

from compcore.outcomes.attractors import CYCLE, EQUILIBRIUM, IRREGULAR, Attractor
from compcore.outcomes.codes import FAILED, OUTSIDE, UNDECIDED, outcome_code
from compcore.outcomes.scenarios import GROWS, Scenario
from compcore.outcomes.stored import attractors_in
from compcore.outcomes.two_species import VARIABLES, encode
from compcore.outcomes.wording import species_names
from compcore.plots.style import (
    CELLS,
    INK,
    SPECIES_COLOURS,
    add_swatch,
    axes_or_new,
    codes_colour,
    indexed,
    legend_beside,
    symbol,
)
from compcore.plots.views import invasion_graph, projection, time_series, year
from compcore.support.errors import InputError

MARKERS: dict[str, tuple[str, dict[str, Any]]] = {
    "sink": ("Stable", {"marker": "o", "markerfacecolor": INK}),
    "saddle": ("Saddle", {"marker": MarkerStyle("o", fillstyle="left"), "markerfacecolor": INK}),
    "source": ("Source", {"marker": "o", "markerfacecolor": "white"}),
    "singular": ("Unstable, not smooth", {"marker": "s", "markerfacecolor": "white"}),
    "engulfing": ("Attracting, not smooth", {"marker": "s", "markerfacecolor": INK}),
    "degenerate": ("Not hyperbolic", {"marker": "D", "markerfacecolor": "#999999"}),
}
_CURVES: dict[str, tuple[str, str, Any, float]] = {
    "nullcline_1": ("Nullcline of {0}", SPECIES_COLOURS[0], "-", 1.0),
    "nullcline_2": ("Nullcline of {1}", SPECIES_COLOURS[1], (0, (4, 1.3)), 1.0),
    "separatrix": ("Separatrix", INK, "-", 0.65),
    "stable_cycle": ("Stable cycle", "#6a1b9a", "-", 1.4),
    "unstable_cycle": ("Unstable cycle", "#6a1b9a", (0, (1.5, 1.2)), 1.2),
}
_STATES = {
    "cycle_states": ("Points of a cycle", "^", 30.0),
    "irregular_states": ("Irregular attractor", "o", 0.35),
}
_ORBIT = "#858585"
_ORDINALS = ("", "second ", "third ", "fourth ")


def phase_portrait(
    portrait: xr.Dataset,
    *,
    ax: Axes | None = None,
    legend: bool = True,
    trapping: bool = False,
    names: Sequence[str] | None = None,
    view: str | int = "projection",
) -> Axes:
    """Draw the result of `compcore.portrait`. `trapping` hatches where the rates differ in sign.

    Beyond two single states, the `view` is the "projection" on two `names` of states or species,
    the graph of "invasions", or an attractor's number for the time series that leads to it. With a
    period there is also the "year" of the attractor with the most states.
    """
    ax = axes_or_new(ax)
    if "course" in portrait.data_vars and "power" not in portrait.attrs:
        if view == "projection":
            projection(portrait, names, ax)
        elif view == "invasions":
            invasion_graph(portrait, ax)
        elif view == "year":
            sizes = [int(states).bit_count() for states in portrait["attractor_states"]]
            year(portrait, int(np.argmax(sizes)) if sizes else -1, ax)
        elif isinstance(view, int):
            time_series(portrait, view, ax)
        else:
            raise InputError(f"the view is projection, invasions, year or a number, not {view!r}.")
        if legend:
            legend_beside(ax)
        return ax
    if view != "projection":
        raise InputError("two single states have only their phase portrait. Leave the view out.")
    power = np.asarray(portrait.attrs["power"])
    states = [str(name) for name in portrait["attractor"].dims]
    labels = [
        symbol(s if p == 1 else f"z{k}")
        for k, (s, p) in enumerate(zip(states, power, strict=True), 1)
    ]
    labels = list(map(symbol, names)) if names else labels
    width, height = np.asarray(portrait.attrs["window"]) ** power
    line = mpl.rcParams["lines.linewidth"]
    _shade(ax, portrait, names or states, (0, width, 0, height))
    if trapping:
        x, y = (portrait[state].values ** p for state, p in zip(states, power, strict=True))
        hatched = ax.contourf(
            x, y, portrait["opposed"].T, [0.5, 1.5], colors="none", hatches=["//"]
        )
        hatched.set(edgecolor="#555555", linewidth=0, hatch_linewidth=0.4)
        ax.fill([], [], fill=False, hatch="///", lw=0.3, label="Trapping region", gid="basin z")
    _draw_orbits(ax, portrait["orbit"].values ** power, np.array([width, height]), 0.35 * line)
    for rank, (name, (words, colour, dashes, weight)) in enumerate(_CURVES.items()):
        points = portrait[name].values ** power
        if (points <= (width, height)).all(axis=1).any():
            style = {"color": colour, "linestyle": dashes, "linewidth": weight * line}
            ax.plot(*points.T, label=words.format(*labels), gid=f"curve {rank}", **style)
    _draw_states(ax, portrait, np.array([width, height]), power)
    positions = portrait["position"].values ** power
    dying = 0 in np.sum([portrait[f"attractor_{state}"] for state in states], axis=0)
    kinds = np.where(dying & (portrait["kind"] == "singular"), "engulfing", portrait["kind"])
    for rank, (kind, (words, marker)) in enumerate(MARKERS.items()):
        chosen = (kinds == kind) & (positions <= (width, height)).all(axis=1)
        if chosen.any():
            edge = {"mec": INK, "mew": 0.55 * line, "markerfacecoloralt": "white"}
            (points,) = ax.plot(*positions[chosen].T, linestyle="none", **edge, **marker)
            points.set(label=words, gid=f"point {rank}", clip_on=False, zorder=5, in_layout=False)
    ax.set(xlim=(0, width), ylim=(0, height), xlabel=labels[0], ylabel=labels[1], box_aspect=1)
    if legend:
        legend_beside(ax)
    return ax


def _draw_states(ax: Axes, portrait: xr.Dataset, size: np.ndarray, power: np.ndarray) -> None:
    """The points of a map's cycles and irregular attractors."""
    for name, (words, marker, area) in _STATES.items():
        points = np.asarray(portrait.get(name, np.empty((0, 2)))) ** power
        if len(points := points[(points <= size).all(axis=1)]):
            areas = np.where(points.min(axis=1) == 0, max(area, 7), area)  # else an axis hides them
            style: dict[str, Any] = {"color": _CURVES["stable_cycle"][1], "marker": marker, "lw": 0}
            dots = ax.scatter(points[:, 0], points[:, 1], s=areas, **style)
            dots.set(clip_on=False, in_layout=False, zorder=4, rasterized=len(points) > 999)
            ax.scatter([], [], s=max(area, 7), label=words, gid=f"point {name}", **style)


def _shade(
    ax: Axes, portrait: xr.Dataset, names: Sequence[str], extent: tuple[float, float, float, float]
) -> None:
    ends = portrait["attractor"].values
    palette = np.ones((portrait.sizes["attractor_index"] - OUTSIDE, 3))
    plain = [words for _, _, words in _basins(portrait, None)]
    for (index, codes, words), numbered in zip(_basins(portrait, names), plain, strict=True):
        if (ends == index).any():
            palette[index] = 0.45 + 0.55 * np.array(to_rgb(codes_colour(codes)))
            order = "basin " + "".join(
                f"{codes.get(n, 0):02d}" for n in ("outcome", *VARIABLES)[::-1]
            )
            add_swatch(ax, palette[index], words, order, numbered)
    if (ends == OUTSIDE).any():
        palette[OUTSIDE] = to_rgb("#e2e2e2")
        leaving = "Leaves the quadrant" if "cycle_states" in portrait else ""
        add_swatch(ax, palette[OUTSIDE], leaving or "Outside the region, or leaves it", "basin y")
    ax.imshow(ends.T % len(palette), extent=extent, **CELLS, **indexed(palette))


def _basins(
    portrait: xr.Dataset, names: Sequence[str] | None
) -> Iterator[tuple[int, dict[str, int], str]]:
    """For each attractor: the codes whose colour its basin takes, and words."""
    species, seen = species_names(names, symbol), Counter[Attractor]()
    for index, found in enumerate(attractors_in(portrait)):
        kind, (first, second), rank = found.kind, found.support, seen[found]
        seen[found] += 1
        ordinal, alone = _ORDINALS[min(rank, 3)], f"{species[second]} alone"
        who = "" if first and second else f" of {alone}"
        if kind in (CYCLE, IRREGULAR):
            codes = encode(Scenario().listing([found]))
            codes["stable_cycles"] += rank  # which gives a second one its shade
            what = "cycle" if kind == CYCLE else "irregular attractor"
            yield index, codes, f"To the {ordinal}{what}{who}"
        elif kind != EQUILIBRIUM:
            codes = {"outcome": outcome_code(first, second, 0) * bool(who), GROWS: 1}
            yield index, codes, f"Unbounded growth{who}"
        elif first and second:
            yield index, {"outcome": outcome_code(0, 0, 1 + rank)}, f"To {ordinal}coexistence"
        elif first or second:
            # A second state of one species takes the darker shade of its colour.
            codes = {"outcome": outcome_code(first, second, min(rank, 2))}
            yield index, codes, f"To {alone}" + f", {ordinal}state" * bool(rank)
        else:
            yield index, {"all_die_out": 1}, "To extinction of both"
    yield FAILED, {"outcome": UNDECIDED}, "Integration failed"


def _draw_orbits(ax: Axes, points: np.ndarray, size: np.ndarray, width: float) -> None:
    ax.plot(*points.T, color=_ORBIT, linewidth=width, zorder=1.5)
    heads = []
    for orbit in np.split(points / size, np.flatnonzero(np.isnan(points[:, 0])) + 1):
        if len(orbit) > 3:
            length = np.cumsum(np.hypot(*np.diff(orbit[:-1], axis=0).T))
            k = int(np.searchsorted(length, length[-1] / 2))
            along = (orbit[k + 1] - orbit[k]) / np.hypot(*(orbit[k + 1] - orbit[k]))
            across = along[::-1] * (1, -1)
            heads.append(
                (orbit[k] + 0.015 * np.array([along, -along + 0.6 * across, -along - 0.6 * across]))
                * size
            )
    ax.add_collection(
        PolyCollection(heads, facecolor=_ORBIT, linewidth=0, zorder=1.5), autolim=False
    )
