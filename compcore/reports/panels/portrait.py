"""A phase portrait."""

from pathlib import Path
from typing import Annotated

from compcore.models.axes import Parameters
from compcore.models.grid import make_grid
from compcore.reports.figures.families import PortraitPanel
from compcore.reports.figures.panel import COSMETIC, Definitions, Inputs
from compcore.support.entries import TWO, Whole, one_of


class Portrait(PortraitPanel):
    model: str
    parameters: Parameters = {}
    in_roots: bool = False  # draw in z = u^(1/q), where the model is smooth
    names: Annotated[Annotated[list[str], TWO] | None, COSMETIC] = None  # symbols for the states
    trapping: Annotated[bool, COSMETIC] = False  # hatch the regions between the nullclines
    # Beyond two single states. A number, from 0, gives the time series to that attractor.
    view: Annotated[
        Whole | Annotated[str, one_of(("projection", "invasions", "year"))], COSMETIC
    ] = "projection"

    def check(self, definition: Definitions) -> None:
        make_grid(definition(self.model), self.parameters)

    def compute(self, inputs: Inputs, stem: Path) -> None:
        from compcore.analysis.attractors import phase_space
        from compcore.analysis.portraits.portrait import portrait_of

        space = phase_space(inputs.models[self.model], self.parameters)
        self.store(portrait_of(space, self.window, self.in_roots), stem)
