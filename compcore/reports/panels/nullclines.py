"""Species 1's nullcline in several models."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import numpy as np

from compcore.models.axes import Parameters
from compcore.models.grid import make_grid
from compcore.reports.figures.families import CurvesPanel, Extent
from compcore.reports.figures.panel import Definitions, Inputs, Part
from compcore.support.arrays import Array
from compcore.support.entries import NOT_EMPTY, Whole, one_of
from compcore.support.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Curve(Part):
    model: str
    label: str
    parameters: Parameters = {}
    shows: Annotated[str, one_of(("decreasing", "humped"))]


class Nullclines(CurvesPanel):
    window: Extent
    crossings: Whole | None = None  # how often the first two curves must cross
    curves: Annotated[list[Curve], NOT_EMPTY]

    def check(self, definition: Definitions) -> None:
        if self.crossings is not None and len(self.curves) < 2:
            raise InputError("crossings needs two curves.")
        for curve in self.curves:
            make_grid(definition(curve.model), curve.parameters)

    def compute(self, inputs: Inputs, stem: Path) -> None:
        from compcore.analysis.attractors import phase_space
        from compcore.analysis.curves import nullclines
        from compcore.reports.figures.curves import write_curves

        graphs = []
        for curve in self.curves:
            branches = nullclines(
                phase_space(inputs.models[curve.model], curve.parameters), self.window
            )[0]
            if len(branches) != 1:
                raise InputError(
                    f"{curve.label} has {len(branches)} branches in the window, not 1."
                )
            graphs.append(branches[0][np.argsort(branches[0][:, 0])])
            shape = "humped" if np.diff(graphs[-1][:, 1]).clip(0).sum() > 1e-4 else "decreasing"
            if shape != curve.shows:
                raise InputError(f"{curve.label} must be {curve.shows}, but it is {shape}.")
        if self.crossings is not None and (count := _crossings(*graphs[:2])) != self.crossings:
            raise InputError(f"the nullclines must cross {self.crossings} times, not {count}.")
        labelled = {curve.label: graph.T for curve, graph in zip(self.curves, graphs, strict=True)}
        write_curves(stem, labelled, "$u_1$", "$u_2$")

    def draw(self, ax: "Axes", stem: Path) -> None:
        super().draw(ax, stem)
        ax.set(xlim=(0, self.window[0]), ylim=(0, self.window[1]), box_aspect=1)


def _crossings(first: Array, second: Array) -> int:
    x = np.linspace(0, min(first[-1, 0], second[-1, 0]), 2000)[1:-1]
    return int(np.count_nonzero(np.diff(np.interp(x, *first.T) > np.interp(x, *second.T))))
