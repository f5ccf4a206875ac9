"""Outcomes of predator and prey over the carrying capacity and the death rate."""

from pathlib import Path
from typing import Annotated

import numpy as np

from compcore.models.axes import Window, spans_of
from compcore.reports.figures.families import MapPanel
from compcore.reports.figures.panel import Inputs, require_outcomes
from compcore.reports.figures.predation import PredationPanel
from compcore.support.entries import must
from compcore.support.files import write_text

_CELLS, _CYCLE_STEP = 1000, 7


class PredationMap(PredationPanel, MapPanel):
    kernels = ("integrator",)

    axes: Annotated[
        Window, must({"capacity", "death"}.issuperset, "the axes are capacity and death.")
    ]

    def compute(self, inputs: Inputs, stem: Path) -> None:
        from compcore.support.netcdf import write_dataset

        system, spans = self.system(), {span.name: span for span in spans_of(self.axes)}
        cube = system.cube(
            spans["capacity"].centres(_CELLS), spans["death"].centres(_CELLS), _CYCLE_STEP
        )
        require_outcomes(self.shows, np.unique(cube["outcome"]))
        write_dataset(cube, stem.with_suffix(".nc"))
        curves = system.curves(spans["capacity"], spans["death"], cube)
        write_text(stem.with_suffix(".thresholds.csv"), curves.to_csv(index=False))
