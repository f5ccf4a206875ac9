"""Outcomes over two parameters, with the threshold curves."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import numpy as np

from compcore.models.axes import Parameters, Window, spans_of
from compcore.outcomes.stored import scenarios_in
from compcore.reports.figures.families import MapPanel
from compcore.reports.figures.panel import (
    COSMETIC,
    Definitions,
    Inputs,
    check_window,
    require_outcomes,
)
from compcore.support.entries import Whole, between, one_of
from compcore.support.errors import InputError

if TYPE_CHECKING:
    from compcore.bifurcations.plane import Plane

_QUANTITIES = ("scenario", "persistence", "period", "lyapunov_exponent")


class Map(MapPanel):
    model: str
    axes: Window
    log: list[str] = []
    cells: Annotated[Whole, between(2, 8000)] | None = None  # a side
    parameters: Parameters = {}
    cycles: bool = False  # also search each cell for cycles and unbounded growth
    quantity: Annotated[str, one_of(_QUANTITIES), COSMETIC] = "scenario"

    def check(self, definition: Definitions) -> None:
        check_window(definition(self.model), self.axes, self.parameters, self.log)
        if self.quantity in _QUANTITIES[2:]:
            reason = f"quantity: {self.quantity} needs a map of two states and `cycles: true`."
            definition(self.model).require_planar(reason)
            if not (self.cycles and definition(self.model).discrete):
                raise InputError(reason)

    def plane(self, inputs: Inputs) -> "Plane":
        from compcore.bifurcations.plane import Plane
        from compcore.models.model import load_model

        x, y = spans_of(self.axes, self.log)
        return Plane(load_model(inputs.models[self.model]), x, y, self.parameters, self.cycles)

    def compute(self, inputs: Inputs, stem: Path) -> None:
        from compcore.bifurcations.curves import write_map

        plane = self.plane(inputs)
        cube = write_map(plane, self.cells or plane.affordable(1000), stem)
        require_outcomes(self.shows, np.unique(cube.get("outcome", [])), scenarios_in(cube)[0])
