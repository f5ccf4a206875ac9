"""Maps of the first loss of a species."""

from collections.abc import Sequence

import matplotlib as mpl
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize

from compcore.plots.style import axes_or_new, symbol
from compcore.support.errors import InputError, unknown

_UNKNOWN = "#b5b5b5"


def extinction_map(
    data: xr.Dataset,
    species: str | None = None,
    *,
    ax: Axes | None = None,
    limits: Sequence[float] | None = None,
) -> Axes:
    """Of `extinction` over two axes: one species' chance to be lost first, or else the mean time.

    `limits` are the ends of the colour scale. Cells without an answer are grey.
    """
    if not isinstance(data, xr.Dataset) or data["mean_time"].ndim != 2:
        raise InputError("a map needs the result of `extinction` over two axes.")
    if species is None:
        values, label, colours = data["mean_time"].values, "Mean time to the first loss", "viridis"
        finite = values[np.isfinite(values)]
        norm: Normalize = (
            LogNorm(finite.min(), 1.001 * finite.max()) if finite.size else LogNorm(1, 10)
        )
        values = np.minimum(values, 1e300)
    elif species in (names := data["species"].values.tolist()):
        values, norm = data["lost_first"].values[..., names.index(species)], Normalize(0, 1)
        label, colours = f"Chance that {symbol(species)} is lost first", "cividis"
    else:
        raise unknown("species", species, names)
    ax, (x, y) = axes_or_new(ax), map(str, data["mean_time"].dims)
    if limits:
        norm.vmin, norm.vmax = limits
    beyond = "max" if limits and (values > limits[1]).any() else "neither"
    palette = mpl.colormaps[colours].with_extremes(bad=_UNKNOWN)
    mesh = ax.pcolormesh(data[x], data[y], values.T, cmap=palette, norm=norm, rasterized=True)
    ax.figure.colorbar(mesh, cax=ax.inset_axes((1.04, 0, 0.045, 1)), label=label, extend=beyond)
    ax.set(xlabel=symbol(x), ylabel=symbol(y), box_aspect=1)
    return ax
