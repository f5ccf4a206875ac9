"""Schematic diagrams of boxes, circles and arrows."""

from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.patches import Circle, FancyArrowPatch, Rectangle

from compcore.plots.style import INK, OUTCOME_COLOURS, SPECIES_COLOURS, axes_or_new

FILLS = {
    "orange": OUTCOME_COLOURS["species_1_wins"],
    "blue": OUTCOME_COLOURS["species_2_wins"],
    "grey": OUTCOME_COLOURS["priority_effect"],
    "yellow": OUTCOME_COLOURS["coexistence"],
}
STROKES = {"orange": SPECIES_COLOURS[0], "blue": SPECIES_COLOURS[1], "black": INK}


def diagram(
    nodes: Sequence[Mapping[str, Any]],
    arrows: Sequence[Mapping[str, Any]] = (),
    *,
    ax: Axes | None = None,
) -> Axes:
    """Nodes and arrows have the keys of the kind of panel `diagram`."""
    ax, line = axes_or_new(ax), mpl.rcParams["lines.linewidth"]
    for node in nodes:
        x, y = node["at"]
        fill = FILLS[node["colour"]]
        style: dict[str, Any] = {"facecolor": fill, "edgecolor": INK, "lw": 0.5 * line}
        if node["size"]:
            width, height = node["size"]
            ax.add_patch(Rectangle((x - width / 2, y - height / 2), width, height, **style))
        elif node["radius"]:
            ax.add_patch(Circle((x, y), node["radius"], **style))
        ax.text(x, y, node["text"], ha=node["align"], va="center", color=INK)
    for arrow in arrows:
        ax.add_patch(
            FancyArrowPatch(
                tuple(arrow["start"]),
                tuple(arrow["to"]),
                arrowstyle="<|-|>" if arrow["both"] else "-|>",
                connectionstyle=f"arc3,rad={arrow['bend']}",
                mutation_scale=mpl.rcParams["font.size"],
                color=STROKES[arrow["colour"]],
                linewidth=0.8 * line,
                shrinkA=0,
                shrinkB=0,
            )
        )
    ax.set_aspect("equal")
    ax.autoscale_view()
    ax.set_axis_off()
    return ax
