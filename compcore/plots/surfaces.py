"""Stacked surfaces over two variables."""

from typing import Any

import numpy as np
import xarray as xr

from compcore.plots.style import OUTCOME_COLOURS, symbol

_TONES = ("coexistence_or_2_wins", "priority_effect", "species_1_wins")


def surfaces(heights: xr.DataArray, *, ax: Any) -> Any:
    """Draw `heights(surface, x, y)`, the lowest first, on an Axes with projection="3d"."""
    _, x, y = map(str, heights.dims)
    grid = np.meshgrid(heights[x], heights[y], indexing="ij")
    ax.computed_zorder = False
    for name, tone in zip(heights["surface"].values, _TONES, strict=False):
        style = {"color": OUTCOME_COLOURS[tone], "edgecolor": "#444444", "linewidth": 0.15}
        values = heights.sel(surface=name).values
        ax.plot_surface(
            *grid, values, rcount=30, ccount=15, alpha=0.8, shade=False, label=name, **style
        )
    ax.set(xlabel=symbol(x), ylabel=symbol(y), zlim=(0, float(heights.max())))
    ax.invert_xaxis()
    ax.set_zlabel("Ratio of neighbouring sizes", rotation=90)
    # From the side on which the surfaces are farthest apart, so that none hides another.
    ax.view_init(elev=9, azim=118)
    ax.set_box_aspect((4, 4, 3), zoom=0.88)
    return ax
