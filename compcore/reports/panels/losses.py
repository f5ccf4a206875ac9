"""The mean time to the first loss, or one species' chance of being lost first, against the size."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import numpy as np

from compcore.models.axes import Parameters
from compcore.models.grid import parameter_point
from compcore.reports.figures.families import CurvesPanel, check_individuals
from compcore.reports.figures.panel import LISTED, Definitions, Inputs, Part
from compcore.support.entries import NOT_EMPTY, Number, Pair, Positive
from compcore.support.errors import InputError

if TYPE_CHECKING:
    from compcore.models.model import Model


class Curve(Part):
    model: str
    label: str
    parameters: Parameters = {}
    start: Annotated[list[Number] | None, LISTED] = None  # by default where all coexist
    shows: Pair | None = None  # what its last value must lie between


class Losses(CurvesPanel):
    sizes: Annotated[list[Positive], NOT_EMPTY]
    lost_first: str | None = None  # a species; without one, the mean time
    curves: Annotated[list[Curve], NOT_EMPTY]

    def check(self, definition: Definitions) -> None:
        for curve in self.curves:
            parameter_point(definition(curve.model), curve.parameters)
            check_individuals(definition(curve.model), curve.start, self.lost_first)

    def compute(self, inputs: Inputs, stem: Path) -> None:
        from compcore.analysis.extinction import extinction
        from compcore.models.model import load_model
        from compcore.reports.figures.curves import write_curves

        curves = {}
        for curve in self.curves:
            model, heights = load_model(inputs.models[curve.model]), []
            start = np.array(curve.start or _coexistence(model, curve))
            for size in self.sizes:
                nearest = np.maximum((start * size).round(), start > 0) / size
                table = extinction(model, curve.parameters, nearest, size=size)
                row = model.pool.species.index(self.lost_first) if self.lost_first else 0
                heights.append(float(table["lost_first" if self.lost_first else "mean_time"][row]))
            if curve.shows and not curve.shows[0] <= heights[-1] <= curve.shows[1]:
                raise InputError(
                    f"{curve.label} must end in {curve.shows}, not at {heights[-1]:.4g}."
                )
            curves[curve.label] = self.sizes, heights
        height = f"Chance that ${self.lost_first}$ is lost first"
        write_curves(
            stem,
            curves,
            "Individuals in one unit",
            height if self.lost_first else "Mean time to the first loss",
        )


def _coexistence(model: "Model", curve: Curve) -> tuple[float, ...]:
    from compcore.dynamics.choice import equilibria_at

    found = equilibria_at(model, parameter_point(model.definition, curve.parameters)).interior
    if len(sinks := [point.position for point in found if point.stable]) != 1:
        raise InputError(
            f"{curve.label} has {len(sinks)} stable states with all present. Give its `start`."
        )
    return sinks[0]
