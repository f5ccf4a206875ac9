"""The full system of group defence against its reduced model."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import numpy as np

from compcore.defence.entry import check_rates
from compcore.reports.figures.families import CurvesPanel
from compcore.reports.figures.panel import LISTED, Definitions, Inputs
from compcore.reports.figures.predation import PredationPanel
from compcore.support.entries import NOT_EMPTY, Pair, Positive, one_of
from compcore.support.errors import InputError


class TimeScales(PredationPanel, CurvesPanel):
    quantity: Annotated[str, one_of(("prey", "distance"))]
    capacity: Annotated[Positive, LISTED]
    death: Annotated[Positive, LISTED]
    duration: Positive
    start: Annotated[Pair, LISTED]
    epsilon: Annotated[list[Positive], NOT_EMPTY, LISTED]

    def check(self, definition: Definitions) -> None:
        if self.clusters is None:
            raise InputError("the key 'clusters' is missing.")
        check_rates(self.clusters)

    def compute(self, inputs: Inputs, stem: Path) -> None:
        from compcore.defence.clusters import Clusters
        from compcore.defence.time_scales import FullSystem, distance
        from compcore.reports.figures.curves import write_curves

        system, scales, start = self.system(), self.epsilon, (self.start[0], self.start[1])
        constants = system.r, self.capacity, system.conversion, self.death
        mortal = FullSystem(Clusters(**(self.clusters or {})), *constants, fighters_die=True)
        spared, times = replace(mortal, fighters_die=False), np.linspace(0, self.duration, 300)
        gause = mortal.reduced(start, times)
        runs = [mortal.populations(epsilon, start, times) for epsilon in scales]
        if self.quantity == "prey":
            curves = {"Reduced model (1.2)": (times, gause[0])}
            curves |= {
                rf"$\varepsilon = {e:g}$": (times, run[0])
                for e, run in zip(scales, runs, strict=True)
            }
            write_curves(stem, curves, "Time", "Prey")
            return

        as_printed = [spared.populations(epsilon, start, times) for epsilon in scales]
        own = spared.reduced(start, times)
        gaps = {
            "All die, from (1.2)": [distance(run, gause) for run in runs],
            "Fighters spared, from (1.2)": [distance(run, gause) for run in as_printed],
            "Fighters spared, from its own limit": [distance(run, own) for run in as_printed],
        }
        if not np.array_equal(np.argsort(gaps["All die, from (1.2)"]), np.argsort(scales)):
            raise InputError("the distance must shrink as the time scales separate.")
        labels = r"Ratio of time scales $\varepsilon$", "Largest relative distance"
        write_curves(stem, {name: (scales, gap) for name, gap in gaps.items()}, *labels)
