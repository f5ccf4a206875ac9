"""Families of curves over one variable."""

import xarray as xr
from matplotlib.axes import Axes

from compcore.plots.style import LINE_COLOURS, LINE_DASHES, axes_or_new


def lines(data: xr.Dataset, *, ax: Axes | None = None, markers: bool = False) -> Axes:
    """Draw `y(curve, point)` against `x`. Dashes tell the curves apart without colour."""
    ax = axes_or_new(ax)
    for k in range(data.sizes["curve"]):
        curve = data.isel(curve=k)
        ax.plot(
            curve["x"],
            curve["y"],
            color=LINE_COLOURS[k % len(LINE_COLOURS)],
            linestyle="none" if markers else LINE_DASHES[k % len(LINE_DASHES)],
            marker="o.^sv"[k % 5] if markers else None,
            # Open and filled by turns, so that a point hides no other.
            markerfacecolor="none" if k % 2 == 0 else None,
            markeredgewidth=0.6,
            markersize=3.6,
            label=str(curve["curve"].item()) or None,
        )
    ax.set(xlabel=data["x"].attrs.get("label"), ylabel=data["y"].attrs.get("label"))
    if data["y"].min() < 0 < data["y"].max():
        ax.axhline(0, color="#999999", linewidth=0.5, zorder=0)
    ax.margins(x=0.02 if markers else 0)
    ax.spines[["top", "right"]].set_visible(False)
    return ax
