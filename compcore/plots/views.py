"""Time series, projections and invasion graphs, in place of a portrait beyond the plane."""

import json
from collections import defaultdict
from collections.abc import Sequence
from itertools import permutations
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from compcore.models.species import SpeciesPool
from compcore.outcomes.attractors import CYCLE, EQUILIBRIUM, UNBOUNDED
from compcore.plots.style import INK, LINE_DASHES, OUTCOME_COLOURS, STATE_COLOURS, symbol
from compcore.support.errors import InputError, unknown

Residents = tuple[str, ...]
_MOST_JOINED = 40
_MOVING = ("#6a1b9a", "#8a1c2b", "#00875f", "#8c7400")


def time_series(views: xr.Dataset, index: int, ax: Axes) -> None:
    """The states of one species share a colour."""
    if not 0 <= index < views.sizes["attractor_index"]:
        raise InputError(
            f"there is no attractor {index}; there are {views.sizes['attractor_index']}."
        )
    _draw_states(views, views["course_time"].values[index], views["course"].values[index], ax)
    _scale_to(ax, views["course"].values[index])


def year(views: xr.Dataset, index: int, ax: Axes) -> None:
    """The course of one period, with every other season shaded."""
    if "year_logs" not in views.data_vars or not 0 <= index < views.sizes["attractor_index"]:
        raise InputError("the view year needs a model with a period, and an attractor.")
    times, decades = views["year_time"].values[index], views["year_logs"].values[index] / np.log(10)
    known = decades[np.isfinite(decades)]
    deep = known.size and np.ptp(known) > 2
    _draw_states(
        views, times, np.where(np.isfinite(decades), decades, np.nan) if deep else 10**decades, ax
    )
    if deep:  # an axis of its own kind would end at the smallest float
        ax.yaxis.set_major_locator(MaxNLocator(5, integer=True))
        ax.yaxis.set_major_formatter("$10^{{{x:.0f}}}$")
    else:
        ax.set_ylim(bottom=-0.02 * ax.get_ylim()[1])
    ends = np.unique(np.r_[0, views["season_end"].values])
    for start in np.arange(0, np.nanmax(times, initial=0) * 0.999, ends[-1]):
        for first, last in zip(ends[1:-1:2], ends[2::2], strict=True):
            ax.axvspan(start + first, start + last, color="#ececec", lw=0, zorder=0)


def _draw_states(views: xr.Dataset, times: np.ndarray, values: np.ndarray, ax: Axes) -> None:
    pool = SpeciesPool.stored_in(views.attrs)
    groups = [*pool.members, *(1 << i for i in pool.indices(pool.resources))]
    for colour, group in zip(STATE_COLOURS, groups, strict=False):
        for rank, i in enumerate(pool.indices(group)):
            style: dict[str, Any] = {"color": colour, "linestyle": LINE_DASHES[rank % 4], "lw": 1.0}
            if views.attrs["discrete"]:  # lines between many steps of a cycle would fill the panel
                joined = np.nanmax(times) < _MOST_JOINED
                style |= {"marker": ".+x1"[rank % 4], "ms": 2.5, "mew": 0.5, "lw": 0.6 * joined}
            label = symbol(pool.states[i])
            ax.plot(times, values[:, i], label=label, gid=f"a {i}", **style)
    ax.set(xlabel="Generation" if views.attrs["discrete"] else "Time", ylabel="Abundance")
    ax.margins(x=0)
    ax.spines[["top", "right"]].set_visible(False)


def _scale_to(ax: Axes, course: np.ndarray) -> None:
    """Logarithmic if a state that lasts would lie flat on the axis."""
    late = np.nan_to_num(course[np.isfinite(course).all(axis=1)])
    peaks = late[len(late) // 2 :].max(axis=0, initial=0)
    lasting = peaks[(peaks > 0.3 * late[: len(late) // 2].max(axis=0, initial=0)) & (peaks > 0)]
    if lasting.size and lasting.min() < late.max() / 200:
        ax.set(yscale="log", ylim=(lasting.min() / 300, 3 * late.max()))
    else:
        ax.set_ylim(bottom=-0.02 * ax.get_ylim()[1])


def projected(pool: SpeciesPool, names: Sequence[str] | None) -> tuple[tuple[str, str], np.ndarray]:
    """Two states or species, by default the first and the last, and each state's weight in them."""
    choices = {state: 1 << i for i, state in enumerate(pool.states)}
    choices |= dict(zip(pool.species, pool.members, strict=True))
    usual = pool.species if len(pool.species) > 1 else pool.states
    first, second = names or (usual[0], usual[-1])
    for name in (name for name in (first, second) if name not in choices):
        raise unknown("state or species", name, choices)
    sets = np.array([choices[first], choices[second]])
    return (first, second), sets >> np.arange(len(pool.states))[:, None] & 1


def projection(views: xr.Dataset, names: Sequence[str] | None, ax: Axes) -> None:
    names, weights = projected(SpeciesPool.stored_in(views.attrs), names)
    moving, seasonal = 0, "year_logs" in views.data_vars
    for index, kind in enumerate(views["attractor_kind"].values):
        if seasonal and kind == EQUILIBRIUM:
            loop = views["shape"].values[index] @ weights
            ax.plot(*loop.T, color=_MOVING[0], lw=1.2, label="One period", gid="c")
        elif not (views.attrs["discrete"] or seasonal):
            course = views["course"].values[index] @ weights
            ax.plot(*course.T, color="#b0b0b0", lw=0.4, label="An orbit", gid="b", zorder=1)
        if kind in (EQUILIBRIUM, UNBOUNDED):
            continue
        style: dict[str, Any] = {"lw": 1.4 if kind == CYCLE else 0.35}
        if views.attrs["discrete"] or seasonal:
            style = {"lw": 0, "marker": "^" if kind == CYCLE else "o", "mew": 0}
            style["ms"] = 5 if kind == CYCLE else 0.8
        words = "Heteroclinic cycle" if views["heteroclinic"][index] else "Irregular attractor"
        label = ("Stable cycle" if kind == CYCLE else words) + f" {moving + 1}" * bool(moving)
        points, colour = views["shape"].values[index] @ weights, _MOVING[moving % len(_MOVING)]
        ax.plot(*points.T, color=colour, label=label, gid="c", rasterized=kind != CYCLE, **style)
        moving += 1
    _mark_equilibria(views, weights, ax)
    totals = [
        symbol(n) + ", total" * bool(k > 1) for n, k in zip(names, weights.sum(axis=0), strict=True)
    ]
    ax.set(xlabel=totals[0], ylabel=totals[1], xlim=(0, None), ylim=(0, None), box_aspect=1)


def _mark_equilibria(views: xr.Dataset, weights: np.ndarray, ax: Axes) -> None:
    seasonal = "year_logs" in views.data_vars
    stable = views["kind"].values == "sink"
    for chosen, label, face in (~stable, "Unstable", "white"), (stable, "Stable", INK):
        if chosen.any():
            dots: dict[str, Any] = {"mfc": face, "mec": INK, "mew": 0.7, "ms": 4, "clip_on": False}
            points = views["position"].values[chosen] @ weights
            label += ", at the period's start" * seasonal
            ax.plot(*points.T, "o", label=label, gid=f"d {face}", in_layout=False, zorder=4, **dots)


def phase_line(views: xr.Dataset, x: np.ndarray, change: np.ndarray, ax: Axes) -> None:
    """For a single state: how it changes, with its equilibria."""
    known = change[np.isfinite(change)]
    reach = 1.3 * (known.max(initial=0) or abs(known).max(initial=0) / 2 or 1)
    ax.axhline(0, color="#b0b0b0", lw=0.6)
    ax.plot(x, change, color=STATE_COLOURS[0])
    _mark_equilibria(views, np.eye(1, 2), ax)
    ax.set(xlim=(0, x[-1]), ylim=(-reach, reach))


def invasion_edges(
    rates: dict[Residents, dict[str, list[float]]],
) -> list[tuple[Residents, Residents]]:
    """One community leads to another if each newcomer can invade the first, and none that is lost
    can invade the second (Hofbauer and Schreiber 2022)."""

    def invades(name: str, residents: Residents) -> bool:
        return any(rate > 0 for rate in rates[residents].get(name, ()))

    def fails(name: str, residents: Residents) -> bool:
        return any(rate < 0 for rate in rates[residents].get(name, ()))

    def leads(a: Residents, b: Residents) -> bool:
        gained, lost = set(b) - set(a), set(a) - set(b)
        return (
            all(invades(n, a) for n in gained) and all(fails(n, b) for n in lost) and bool(gained)
        )

    return [(a, b) for a, b in permutations(rates, 2) if leads(a, b)]


def invasion_graph(views: xr.Dataset, ax: Axes) -> None:
    """Arrows are drawn for one invader at a time. Communities that attract are filled."""
    pool = SpeciesPool.stored_in(views.attrs)
    rates: dict[Residents, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for invader, residents, rate in json.loads(views.attrs["invasions"]):
        rates[tuple(residents)][invader].append(rate)
    lasting = (views["heteroclinic"] == 0) & (views["attractor_kind"] != UNBOUNDED)
    ends = {pool.species_in(int(k)) for k in views["attractor_states"].values[lasting.values]}
    nodes = sorted({*rates, *ends}, key=lambda n: (len(n), *map(pool.species.index, n)))
    widest = max(map([len(n) for n in nodes].count, range(7)))
    short = len(max(pool.species, key=len)) * widest * len(pool.species) ** 0.5 < 17
    names = {n: symbol(n) if short else str(k + 1) for k, n in enumerate(pool.species)}
    boxes = {}
    for node in nodes:
        level = [other for other in nodes if len(other) == len(node)]
        # Staggered, so that an arrow within a level passes no box.
        place = (
            (level.index(node) + 0.5) / len(level),
            len(node) + 0.3 * (level.index(node) % 2) * (len(level) > 2),
        )
        face = OUTCOME_COLOURS["coexistence"] if node in ends else "white"
        box = {"boxstyle": "round,pad=0.25", "facecolor": face, "edgecolor": INK, "lw": 0.5}
        text = (" " if short else "").join(names[name] for name in node) or "none"
        boxes[node] = ax.text(
            *place, text, ha="center", va="center", bbox=box, size=8 if widest < 8 else 5, zorder=3
        )
    for a, b in invasion_edges({node: rates[node] for node in nodes}):
        if len(set(b) - set(a)) == 1:
            arrow: dict[str, Any] = {
                "arrowstyle": "-|>",
                "color": "#555555",
                "lw": 0.6,
                "mutation_scale": 7,
            }
            arrow |= {"patchA": boxes[a].get_bbox_patch(), "patchB": boxes[b].get_bbox_patch()}
            arrow["connectionstyle"] = "arc3,rad=0.12"
            ax.annotate(
                "", boxes[b].get_position(), boxes[a].get_position(), arrowprops=arrow, zorder=4
            )
    top = max(map(len, nodes), default=0) + 0.6
    ax.set(xlim=(0, 1), ylim=(-0.3, top), xticks=[], yticks=[], box_aspect=1)
    ax.spines[:].set_visible(False)
    if not short:
        key = [f"{k + 1}: {symbol(name)}" for k, name in enumerate(pool.species)]
        ax.set_xlabel("\n".join(", ".join(key[k : k + 3]) for k in range(0, len(key), 3)), size=8)
    colour = OUTCOME_COLOURS["coexistence"]
    ax.fill([], [], fc=colour, ec=INK, lw=0.5, label="Community that attracts", gid="e")
