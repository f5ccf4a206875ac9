"""The growth of one species alone."""

from pathlib import Path
from typing import Annotated

import numpy as np

from compcore.models.scaling import malthus, verhulst
from compcore.reports.figures.families import CurvesPanel
from compcore.reports.figures.panel import LISTED, Inputs, Part
from compcore.support.arrays import Array
from compcore.support.entries import NOT_EMPTY, Number, Pair, Positive


class Curve(Part):
    label: str
    r: Annotated[Number, LISTED]
    K: Annotated[Positive, LISTED] = np.inf
    x0: Annotated[Positive, LISTED] = 1


class Growth(CurvesPanel):
    range: Pair
    per_capita: bool = False
    curves: Annotated[list[Curve], NOT_EMPTY]

    def compute(self, inputs: Inputs, stem: Path) -> None:
        from compcore.reports.figures.curves import write_curves

        x, size = np.linspace(self.range[0], self.range[1], 400), "Population size $x$"
        labels = (size, "Per capita growth rate") if self.per_capita else ("Time $t$", size)
        write_curves(stem, {c.label: (x, self._heights(c, x)) for c in self.curves}, *labels)

    def _heights(self, curve: Curve, x: Array) -> Array:
        if self.per_capita:
            return curve.r * (1 - x / curve.K)
        if np.isinf(curve.K):
            return malthus(x, curve.x0, curve.r)
        return verhulst(x, curve.x0, curve.r, curve.K)
