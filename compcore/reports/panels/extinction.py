"""A map of who is lost first, or of how long that takes."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from compcore.models.axes import Parameters, Window, spans_of
from compcore.reports.figures.families import Individuals, check_individuals
from compcore.reports.figures.panel import (
    COSMETIC,
    LISTED,
    Definitions,
    Inputs,
    Panel,
    check_window,
)
from compcore.support.entries import Number, Pair, Whole, between

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Extinction(Panel):
    model: str
    axes: Window
    parameters: Parameters = {}
    start: Annotated[list[Number], LISTED]
    size: Annotated[Individuals, LISTED]
    cells: Annotated[Whole, between(2, 400)] = 40
    lost_first: Annotated[str | None, COSMETIC] = None  # a species; without one, the mean time
    limits: Annotated[Pair | None, COSMETIC] = None  # of the colours

    def check(self, definition: Definitions) -> None:
        check_window(definition(self.model), self.axes, self.parameters)
        check_individuals(definition(self.model), self.start, self.lost_first)

    def compute(self, inputs: Inputs, stem: Path) -> None:
        from compcore.analysis.extinction import extinction
        from compcore.support.netcdf import write_dataset

        axes = {span.name: span.centres(self.cells) for span in spans_of(self.axes)}
        model, parameters = inputs.models[self.model], {**axes, **self.parameters}
        write_dataset(
            extinction(model, parameters, self.start, size=self.size), stem.with_suffix(".nc")
        )

    def draw(self, ax: "Axes", stem: Path) -> None:
        from compcore.plots.losses import extinction_map
        from compcore.support.netcdf import read_dataset

        extinction_map(
            read_dataset(stem.with_suffix(".nc")), self.lost_first, ax=ax, limits=self.limits
        )
