"""The two ratios of cluster sizes under constant rates."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import numpy as np

from compcore.defence.closed_forms import cluster_ratios
from compcore.models.axes import Window
from compcore.reports.figures.panel import Inputs, Panel
from compcore.support.entries import must
from compcore.support.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Surfaces(Panel):
    projection = "3d"

    axes: Annotated[Window, must({"alpha", "gamma"}.issuperset, "the axes are alpha and gamma.")]
    upper: bool = True  # whether to show the larger root

    def compute(self, inputs: Inputs, stem: Path) -> None:
        import xarray as xr

        from compcore.support.netcdf import write_dataset

        alpha, gamma = (
            np.linspace(self.axes[n][0], self.axes[n][1], 61) for n in ("alpha", "gamma")
        )
        lower, upper = cluster_ratios(alpha[:, None], gamma)
        if not ((lower <= 1 + 1e-12) & (upper >= 1 - 1e-12)).all():
            raise InputError("the two ratios must lie on either side of 1.")
        heights = {r"$\lambda_-$": lower, "1": np.ones_like(lower), r"$\lambda_+$": upper}
        shown = list(heights)[: 3 if self.upper else 2]
        surfaces = xr.DataArray(
            [heights[name] for name in shown], {"surface": shown, "alpha": alpha, "gamma": gamma}
        )
        write_dataset(surfaces.to_dataset(name="height"), stem.with_suffix(".nc"))

    def draw(self, ax: "Axes", stem: Path) -> None:
        from compcore.plots.surfaces import surfaces
        from compcore.support.netcdf import read_dataset

        surfaces(read_dataset(stem.with_suffix(".nc"))["height"], ax=ax)
