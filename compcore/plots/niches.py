"""The plane of niche and fitness differences, and offspring against crowding."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.ticker import NullFormatter

from compcore.plots.style import INK, OUTCOME_COLOURS, SPECIES_COLOURS, add_swatch

MOST_NUMBERED = 20
_LOWEST, _WIDEST = -1.5, 300.0  # pairs beyond these are drawn on the edge
_REGIONS = {
    "coexistence": "Each invades the other",
    "priority_effect": "Neither invades",
    "species_2_wins": "Only the second invades",
    "species_1_wins": "Only the first invades",
}


def niche_plane(pairs: Sequence[Mapping[str, Any]], *, ax: Axes) -> Axes:
    """Rows of a fit's `pairs`, each with a `number`. A few get their 95 % intervals."""

    def ranged(name: str) -> np.ndarray:
        rows = [[row[name + end] for end in ("", "_low", "_high")] for row in pairs]
        return np.array(rows, float).reshape(-1, 3)

    niche, ratio = ranged("niche_difference"), ranged("fitness_ratio")
    left = max(_LOWEST, min(-0.3, niche[:, 0].min(initial=0) - 0.15))
    with np.errstate(divide="ignore"):
        top = min(_WIDEST, max(4.0, 2 * np.exp(abs(np.log(ratio[:, 0])).max(initial=0))))
    x = np.unique(np.r_[np.linspace(left, 1 - 1e-9, 300), 0])
    upper = np.maximum(1 - x, 1 / (1 - x))
    bands = [
        (x >= 0, 1 / upper, upper),
        (x <= 0, 1 / upper, upper),
        (None, upper, 1e12),
        (None, 1e-12, 1 / upper),
    ]
    for rank, ((name, words), (part, low, high)) in enumerate(
        zip(_REGIONS.items(), bands, strict=True)
    ):
        colour = 0.45 + 0.55 * np.array(to_rgb(OUTCOME_COLOURS[name])) - 0.06 * (rank == 1)
        ax.fill_between(x, low, high, where=part, color=colour, linewidth=0)
        add_swatch(ax, colour, words, f"region {rank}")
    ax.plot(x, upper, x, 1 / upper, color=INK, linewidth=0.6)
    inside = (niche[:, 0] >= left) & (abs(np.log(np.maximum(ratio[:, 0], 1e-300))) <= np.log(top))
    niche, ratio = np.clip(niche, left, 1), np.clip(ratio, 1 / top, top)
    for chosen, face, label in (inside, INK, "A pair"), (~inside, "white", "Beyond the edge"):
        if chosen.any():
            style = {"ms": 3.5, "mfc": face, "mec": INK, "mew": 0.7, "clip_on": False, "zorder": 4}
            ax.plot(niche[chosen, 0], ratio[chosen, 0], "o", label=label, gid="z", **style)  # type: ignore[arg-type]
    ax.set(yscale="log", xlim=(left, 1), ylim=(1 / top, top), box_aspect=1)
    if len(pairs) <= MOST_NUMBERED:
        ax.hlines(ratio[:, 0], niche[:, 1], niche[:, 2], "#777777", linewidth=0.45)
        ax.vlines(niche[:, 0], ratio[:, 1], ratio[:, 2], "#777777", linewidth=0.45)
        _number(ax, [str(row["number"]) for row in pairs], niche[:, 0], ratio[:, 0])
    if top < 30:
        ax.set_yticks([t for t in (0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20) if 1 / top <= t <= top])
    ax.yaxis.set_major_formatter("{x:g}")
    ax.yaxis.set_minor_formatter(NullFormatter())
    ax.set(xlabel="Niche difference", ylabel="Fitness ratio, second over first")
    return ax


def _number(ax: Axes, texts: Sequence[str], x: np.ndarray, y: np.ndarray) -> None:
    """Each on the side of its point that has the most room."""
    (left, right), top = ax.get_xlim(), ax.get_ylim()[1]
    points = np.column_stack([(x - left) / (right - left), 0.5 + 0.5 * np.log(y) / np.log(top)])
    taken, sides = list(points), 0.032 * np.array([[1, 1], [-1, 1], [1, -1], [-1, -1]])
    for k, (text, point) in enumerate(zip(texts, points, strict=True)):
        others = np.delete(taken, k, axis=0)
        room = [
            min(np.hypot(*(others - place).T).min(initial=0.08), 3 * min(*place, *(1 - place)))
            for place in point + sides
        ]
        taken.append(point + sides[np.argmax(room)])
        ax.text(*taken[-1], text, transform=ax.transAxes, ha="center", va="center", size=8)  # type: ignore[call-arg]


def offspring_curve(curve: Mapping[str, Any], *, ax: Axes) -> Axes:
    crowding, seen = np.array(curve["crowding"]), np.array(curve["seen"])
    dots = {"ms": 2.2, "alpha": 0.55, "mew": 0, "color": SPECIES_COLOURS[1], "clip_on": False}
    ax.plot(crowding, seen, "o", label="Observed", in_layout=False, **dots)  # type: ignore[arg-type]
    ax.plot(curve["levels"], curve["fitted"], color=SPECIES_COLOURS[0], label="Fitted")
    least = seen[seen > 0].min()
    if seen.max() > 50 * least:  # a symmetric logarithm keeps the zeros
        ax.set_yscale(
            "log" if seen.all() else "symlog", **({} if seen.all() else {"linthresh": least})
        )
    ax.set_ylim(bottom=None if ax.get_yscale() == "log" else 0)
    ax.set(xlabel="Crowding $C$", ylabel="Offspring of one parent")
    ax.spines[["top", "right"]].set_visible(False)
    return ax
