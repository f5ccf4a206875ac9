"""A phase portrait of predator and prey."""

from pathlib import Path
from typing import Annotated

from compcore.reports.figures.families import PortraitPanel
from compcore.reports.figures.panel import LISTED, Inputs
from compcore.reports.figures.predation import PredationPanel
from compcore.support.entries import Positive


class PredationPortrait(PredationPanel, PortraitPanel):
    capacity: Annotated[Positive, LISTED]
    death: Annotated[Positive, LISTED]

    def compute(self, inputs: Inputs, stem: Path) -> None:
        self.store(self.system().portrait(self.capacity, self.death, self.window), stem)
