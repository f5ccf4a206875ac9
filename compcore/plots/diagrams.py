"""Schematic diagrams of boxes, circles and arrows."""

from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.patches import Circle, FancyArrowPatch, Rectangle

from compcore.plots.style import INK, SPECIES_COLOURS, axes_or_new, outcome_colour

FILLS = {
    name: outcome_colour(code)
    for name, code in {"orange": 1, "blue": 2, "grey": 3, "yellow": 4}.items()
}
STROKES = {"orange": SPECIES_COLOURS[0], "blue": SPECIES_COLOURS[1], "black": INK}


def diagram(
    nodes: Sequence[Mapping[str, Any]],
    arrows: Sequence[Mapping[str, Any]] = (),
    *,
    ax: Axes | None = None,
) -> Axes:
    """A node has `text` and `at`, and a `size` or a `radius`. An arrow has `from` and `to`."""
    ax, line = axes_or_new(ax), mpl.rcParams["lines.linewidth"]
    for node in nodes:
        x, y = node["at"]
        style: dict[str, Any] = {
            "facecolor": FILLS[node.get("colour", "grey")],
            "edgecolor": INK,
            "lw": 0.5 * line,
        }
        if "size" in node:
            width, height = node["size"]
            ax.add_patch(Rectangle((x - width / 2, y - height / 2), width, height, **style))
        elif "radius" in node:
            ax.add_patch(Circle((x, y), node["radius"], **style))
        ax.text(x, y, node.get("text", ""), ha=node.get("align", "center"), va="center", color=INK)
    for arrow in arrows:
        ax.add_patch(
            FancyArrowPatch(
                tuple(arrow["from"]),
                tuple(arrow["to"]),
                arrowstyle="<|-|>" if arrow.get("both") else "-|>",
                connectionstyle=f"arc3,rad={arrow.get('bend', 0)}",
                mutation_scale=mpl.rcParams["font.size"],
                color=STROKES[arrow.get("colour", "black")],
                linewidth=0.8 * line,
                shrinkA=0,
                shrinkB=0,
            )
        )
    ax.set_aspect("equal")
    ax.autoscale_view()
    ax.set_axis_off()
    return ax
