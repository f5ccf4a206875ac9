"""Boxes, circles and arrows."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from compcore.reports.figures.panel import Panel
from compcore.support.entries import Entry, Number, Pair, one_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Node(Entry):
    at: Pair
    text: str = ""
    size: Pair | None = None
    radius: Number | None = None
    align: Annotated[str, one_of(("left", "center", "right"))] = "center"
    colour: Annotated[str, one_of(("orange", "blue", "grey", "yellow"))] = "grey"


class Arrow(Entry):
    start: Pair = Field(alias="from")
    to: Pair
    bend: Number = 0
    both: bool = False
    colour: Annotated[str, one_of(("orange", "blue", "black"))] = "black"


class Diagram(Panel):
    nodes: list[Node]
    arrows: list[Arrow] = []

    def draw(self, ax: "Axes", stem: Path) -> None:
        from compcore.plots.diagrams import diagram

        diagram([vars(node) for node in self.nodes], [vars(arrow) for arrow in self.arrows], ax=ax)
