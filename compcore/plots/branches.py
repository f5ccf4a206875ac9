"""One-parameter bifurcation diagrams."""

import pandas as pd
from matplotlib.axes import Axes

from compcore.outcomes.wording import is_numbered
from compcore.plots.style import (
    INK,
    SPECIES_COLOURS,
    STATE_COLOURS,
    axes_or_new,
    legend_beside,
    plain,
    symbol,
)
from compcore.support.errors import unknown

_NUMBERED = ["Species 1", "Species 2"]
_PLACES = {
    (True, True): ("Both species", INK),
    (True, False): ("{0} alone", SPECIES_COLOURS[0]),
    (False, True): ("{1} alone", SPECIES_COLOURS[1]),
    (False, False): ("Neither", "#a5a5a5"),
}
_ORBITS = (("irregular", "Irregular", "#8a1c2b", 0.12), ("cycle", "Stable cycle", "#6a1b9a", 1.0))


def bifurcation_diagram(
    branches: pd.DataFrame, state: str | None = None, *, ax: Axes | None = None, legend: bool = True
) -> Axes:
    """Draw one state, by default the first, of the result of `compcore.branches`."""
    columns = list(branches.columns)
    ax, (parameter, _, *states) = axes_or_new(ax), columns[: columns.index("stable")]
    named = "community" in columns[2 + len(states) :]
    communities = list(dict.fromkeys(branches["community"][branches["stable"]])) if named else []
    state = state or states[0]
    if state not in states:
        raise unknown("state", state, states)
    labelled, names = set(), _NUMBERED if is_numbered(states) else list(map(symbol, states))
    for kind, words, colour, area in _ORBITS:
        points = branches[(branches["branch"] < 0) & (branches["kind"] == kind)]
        if len(points):
            dots = {"color": colour, "lw": 0}
            ax.scatter(points[parameter], points[state], area, rasterized=True, **dots)  # type: ignore[arg-type]
            ax.scatter([], [], 8, label=words, gid=f"orbit {kind}", **dots)  # type: ignore[arg-type]
    for _, branch in branches[branches["branch"] >= 0].groupby("branch"):
        first = branch.iloc[0]
        ending = ", stable" if first["stable"] else ", unstable"
        if named and not first["stable"]:  # they are too many to tell apart
            label, numbered, colour, rank = "Unstable", "", "#8a8a8a", 99
        elif named:
            label, numbered = f"Stable: {plain(first['community'])}", ""
            rank = communities.index(first["community"])
            colour = STATE_COLOURS[rank % len(STATE_COLOURS)]
        else:
            place = bool(first[states[0]] > 0), bool(first[states[1]] > 0)
            (words, colour), rank = _PLACES[place], list(_PLACES).index(place)
            label, numbered = words.format(*names) + ending, words.format(*_NUMBERED) + ending
        solid, dashed = {"ls": "-", "lw": 1.6, "zorder": 3}, {"ls": (0, (3, 2)), "lw": 0.9}
        style = solid if first["stable"] else dashed
        (line,) = ax.plot(branch[parameter], branch[state], color=colour, **style)  # type: ignore[arg-type]
        line.set(gid=f"branch {rank:02d}: {numbered}", label=None if label in labelled else label)
        labelled.add(label)
    ax.set(xlabel=symbol(parameter), ylabel=symbol(state))
    ax.margins(x=0)
    ax.spines[["top", "right"]].set_visible(False)
    if legend:
        legend_beside(ax)
    return ax
