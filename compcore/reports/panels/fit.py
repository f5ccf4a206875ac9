"""Counts with their fitted curves."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from compcore.fitting.counts.entry import NO_PROCESS, NOISE, NoiseName, ProcessName
from compcore.reports.figures.panel import (
    COSMETIC,
    Definitions,
    Inputs,
    Outcomes,
    Panel,
    require_outcomes,
)
from compcore.support.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Fit(Panel):
    kernels = ("optimiser",)

    model: str
    file: str
    noise: NoiseName = NOISE
    process: ProcessName = NO_PROCESS
    shows: Outcomes
    series: Annotated[list[str] | None, COSMETIC] = None
    italic: Annotated[bool, COSMETIC] = False  # for the species' names

    def files(self) -> list[str]:
        return [self.file]

    def check(self, definition: Definitions) -> None:
        definition(self.model)

    def compute(self, inputs: Inputs, stem: Path) -> None:
        from compcore.dynamics.choice import equilibria_at
        from compcore.fitting.counts.fit import fit
        from compcore.support.netcdf import write_dataset

        model, data = inputs.models[self.model], inputs.data[self.file]
        result = fit(model, data, noise=self.noise, process=self.process)
        if not result.converged:
            raise InputError(f"the fit {result.status}.")
        require_outcomes(self.shows, [equilibria_at(result.model, result.parameters).outcome])
        write_dataset(result.to_dataset(), stem.with_suffix(".nc"))

    def draw(self, ax: "Axes", stem: Path) -> None:
        from compcore.plots.fits import trajectories
        from compcore.support.netcdf import read_dataset

        trajectories(read_dataset(stem.with_suffix(".nc")), self.series, ax=ax, italic=self.italic)
