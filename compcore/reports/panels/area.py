"""The share of a map that allows coexistence, against the strength of a response."""

import warnings
from pathlib import Path
from typing import Annotated

import numpy as np

from compcore.models.axes import Parameters, Window, spans_of
from compcore.models.grid import make_grid
from compcore.outcomes.codes import coexistence_share
from compcore.reports.figures.families import CurvesPanel
from compcore.reports.figures.panel import Definitions, Inputs, Part
from compcore.support.arrays import Array
from compcore.support.entries import NOT_EMPTY, Pair, Whole, between, one_of
from compcore.support.errors import InputError

_TRENDS = {1: "increasing", 0: "constant", -1: "decreasing"}  # from one end to the other
_COURSES = ("rises", "falls", "falls_then_rises", "rises_then_falls")


class Curve(Part):
    model: str
    label: str
    strength: str  # the parameter that runs over `range`
    parameters: Parameters = {}
    shows: Annotated[str, one_of([*_COURSES, *_TRENDS.values()])]


class Area(CurvesPanel):
    axes: Window
    range: Pair
    points: Annotated[Whole, between(2, 1000)] = 41
    cells: Annotated[Whole, between(2, 1000)] = 300
    curves: Annotated[list[Curve], NOT_EMPTY]

    def check(self, definition: Definitions) -> None:
        for curve in self.curves:
            if not definition(curve.model).pool.paired:
                raise InputError(f"{curve.model} has no outcome, which needs two species.")
            make_grid(definition(curve.model), {curve.strength: self.range, **curve.parameters})

    def compute(self, inputs: Inputs, stem: Path) -> None:
        from compcore.cubes.sweep import sweep
        from compcore.reports.figures.curves import write_curves

        strengths, curves = np.linspace(self.range[0], self.range[1], self.points), {}
        axes = {span.name: span.centres(self.cells) for span in spans_of(self.axes)}
        for curve in self.curves:
            parameters = {curve.strength: strengths, **axes, **curve.parameters}
            outcome = sweep(inputs.models[curve.model], parameters)["outcome"].values
            share = coexistence_share(outcome, axis=(1, 2))
            # A threshold that crosses a row of cells moves the share by up to this much.
            _require(curve, share, noise=1 / self.cells)
            curves[curve.label] = (strengths, share)
        write_curves(stem, curves, "Strength of the response", "Share that allows coexistence")


def _require(curve: Curve, share: Array, noise: float) -> None:
    course = course_of(share, noise)
    found = course if curve.shows in _COURSES else _TRENDS[np.sign(share[-1] - share[0])]
    if found != curve.shows:
        raise InputError(f"{curve.label} must show {curve.shows}, but it shows {found}.")
    if curve.shows not in _COURSES and "then" in course:
        warnings.warn(
            f"{curve.label} {course.replace('_', ' ')}: {curve.shows} compares only its ends.",
            stacklevel=2,
        )


def course_of(values: Array, noise: float) -> str:
    """Its rises and falls by more than `noise`, in order."""
    moves: list[str] = []
    low = high = values[0]
    for value in values:
        low, high = min(low, value), max(high, value)
        for move, size in (("rises", value - low), ("falls", high - value)):
            if size > noise and moves[-1:] != [move]:
                moves.append(move)
                low = high = value
                break
    return "_then_".join(moves) or "constant"
