"""Counts with their fitted trajectories."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from compcore.plots.style import (
    INK,
    LINE_COLOURS,
    LINE_DASHES,
    SPECIES_COLOURS,
    SPECIES_MARKERS,
    axes_or_new,
    plain,
)
from compcore.support.errors import unknown


def trajectories(
    fit: xr.Dataset,
    series: Sequence[str] | None = None,
    *,
    ax: Axes | None = None,
    italic: bool = False,
) -> Axes:
    """Draw some series, by default all, of `Fit.to_dataset()`, with bands if it has them."""
    ax, names = axes_or_new(ax), list(fit["series"].values)
    for name in names if series is None else series:
        if name not in names:
            raise unknown("series", name, names)
        for i, species in enumerate(fit["species"].values):
            rows = (fit["row_series"] == names.index(name)) & (fit["row_species"] == i)
            if not rows.any():
                continue
            curve, colour = fit.sel(series=name).isel(species=i), SPECIES_COLOURS[i]
            if "band_low" in fit:
                band = curve["curve_time"], curve["band_low"], curve["band_high"]
                ax.fill_between(*band, color=colour, alpha=0.22, linewidth=0)
            ax.plot(curve["curve_time"], curve["curve"], color=colour)
            ax.plot(
                fit["time"][rows],
                fit["abundance"][rows],
                SPECIES_MARKERS[i],
                color=colour,
                markerfacecolor="white",
                clip_on=False,
                label=_italic(species) if italic else plain(species),
                gid=f"species {i}",
            )
    ax.set(xlabel="Time", ylabel="Abundance", ylim=(0, None))
    ax.margins(x=0.02)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def _italic(name: str) -> str:
    """Latin names are set in italics; anything but letters and full stops stays plain."""
    if not (name.isascii() and name.replace(".", "").replace(" ", "").isalpha()):
        return plain(name)
    return " ".join(rf"$\mathit{{{word}}}$" for word in name.split())


def residuals(fit: xr.Dataset, *, ax: Axes | None = None) -> Axes:
    """Standardised residuals against the fitted values. A funnel speaks against the noise."""
    ax = axes_or_new(ax)
    ax.axhline(0, color="#999999", linewidth=0.5)
    for i, species in enumerate(fit["species"].values):
        rows = fit["row_species"] == i
        style: dict[str, Any] = {"color": SPECIES_COLOURS[i], "markerfacecolor": "none", "ms": 3.5}
        points = fit["fitted"][rows], fit["residual"][rows]
        ax.plot(*points, SPECIES_MARKERS[i], label=plain(species), gid=f"species {i}", **style)
    ax.set(xlabel="Fitted abundance", ylabel="Standardised residual")
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def draw_cloud(fit: xr.Dataset, x: str, y: str, *, ax: Axes) -> Axes:
    """The bootstrap draws and the estimate, over an outcome map with the axes x and y."""
    draws = fit["draw_value"].sel(parameter=[x, y]).values[fit["draw_converged"].values]
    fixed: dict[str, Any] = {"scalex": False, "scaley": False, "color": INK}
    ax.plot(*draws.T, ".", ms=1.8, mew=0, alpha=0.6, label="Bootstrap draw", gid="y draws", **fixed)
    estimate = fit["value"].sel(parameter=[x, y]).values
    ax.plot(*estimate, "*", mfc="white", ms=9, mew=0.7, label="Estimate", gid="y estimate", **fixed)
    return ax


def draw_counts(fit: xr.Dataset, scales: Sequence[float], *, ax: Axes) -> Axes:
    """The mixtures' counts, divided by `scales`, over a phase portrait."""
    rows = fit[["row_series", "time", "row_species", "abundance"]].to_dataframe()
    means = rows.pivot_table("abundance", ["row_series", "time"], "row_species").dropna()
    style: dict[str, Any] = {"color": INK, "mfc": "white", "ms": 3, "mew": 0.6, "lw": 0.4}
    for _, series in means.groupby("row_series"):
        ax.plot(*(series.to_numpy() / scales).T, "^-", label="Counts in mixture", gid="y", **style)
    return ax


def feeding_trials(group: Mapping[str, Any], *, ax: Axes | None = None) -> Axes:
    """One group of a feeding analysis. A larger circle stands for more trials."""
    ax = axes_or_new(ax)
    points, counts = np.unique([group["offered"], group["eaten"]], axis=1, return_counts=True)
    ax.scatter(
        points[0], points[1], s=10 * counts, facecolor="none", edgecolor="#777777", linewidth=0.6
    )
    for k, fit in enumerate(sorted(group["fits"], key=lambda fit: fit["response"])):
        style = {"color": LINE_COLOURS[k], "linestyle": LINE_DASHES[k % len(LINE_DASHES)]}
        ax.plot(*fit["curve"], label=fit["response"].replace("_", " "), **style)
    ax.set(xlabel="Prey offered", ylabel="Prey eaten", xlim=(0, None))
    ax.spines[["top", "right"]].set_visible(False)
    return ax
