"""The results of a study on synthetic data."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from compcore.plots.style import INK, SPECIES_COLOURS, axes_or_new, symbol


def coverage(study: xr.Dataset, name: str, *, ax: Axes | None = None) -> Axes:
    """Each replicate's interval for one parameter, in order of the estimates."""
    ax, one = axes_or_new(ax), study.sel(parameter=name)
    one = one.sortby("estimate")
    rank, truth = np.arange(1, one.sizes["replicate"] + 1), float(one["truth"])
    covers = ((one["low"] <= truth) & (truth <= one["high"])).values
    high = np.minimum(one["high"].values, 10 * max(truth, 1))
    for chosen, colour, label in (
        (covers, "#9cc3e6", "covers"),
        (~covers, SPECIES_COLOURS[0], "misses"),
    ):
        ends = one["low"].values[chosen], high[chosen]
        ax.vlines(rank[chosen], *ends, color=colour, linewidth=0.6, label=f"95 % interval {label}")
    ax.plot(rank, one["estimate"], color=SPECIES_COLOURS[1], linewidth=0.9, label="Estimate")
    ax.axhline(truth, color=INK, linewidth=0.7, linestyle="--", label="True value")
    ax.set(xlabel="Synthetic experiment", ylabel=symbol(name))
    return ax


def detection(study: xr.Dataset, *, ax: Axes | None = None) -> Axes:
    """How often the true model is preferred, by the starting densities of the one mixture."""
    ax, shares = axes_or_new(ax), study["detected"].values
    ax.imshow(shares.T, origin="lower", cmap="Blues", vmin=0, vmax=1.15)
    for (i, j), share in np.ndenumerate(shares):
        colour = "white" if share > 0.65 else INK
        ax.text(i, j, f"{100 * share:.0f}", ha="center", va="center", color=colour)
    for axis, k in ((ax.xaxis, 1), (ax.yaxis, 2)):
        values = study[f"start_{k}"].values
        axis.set_ticks(range(len(values)), [f"{value:g}" for value in values])
        axis.set_label_text(f"Start of species {k}, as a share of $K_{k}$")
    return ax
