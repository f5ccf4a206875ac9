"""Colours for the periods and the Lyapunov exponents of a map's cells, with their keys."""

from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import TwoSlopeNorm

from compcore.plots.style import add_swatch

_NONE = "#b5b5b5"
_PERIODS = {
    "At rest": "#ffffff",
    "Period 2": "#b9e0b0",
    "Period 3": "#f2b8d4",
    "Period 4": "#4fa86b",
    "Period 5 to 7": "#c779cf",
    "Period 8": "#14573b",
    "Longer period": "#e3c100",
    "Irregular": "#5b1f80",
    "No attractor": _NONE,
}
_CLASSES = np.array([7, 0, 1, 2, 3, 4, 4, 4, 5, 6, 8])  # of the periods 0 to 9, and of -1


def period_colours(ax: Axes, periods: np.ndarray) -> tuple[Any, np.ndarray]:
    """The colours, and each cell's index among them."""
    classes = _CLASSES[np.minimum(periods, 9)]
    for k, (words, colour) in enumerate(_PERIODS.items()):
        if (classes == k).any():
            add_swatch(ax, colour, words, f"period {k}")
    return list(_PERIODS.values()), classes


def exponent_colours(ax: Axes, exponents: np.ndarray) -> tuple[Any, np.ndarray]:
    """Blue below 0 and red above. The few superstable cells, near -inf, set no end of the scale."""
    finite = exponents[np.isfinite(exponents)]
    low, high = np.quantile(finite, [0.03, 1]) if finite.size else (0, 0)
    norm = TwoSlopeNorm(0, min(low, -0.05), max(high, 0.05))
    scale = ScalarMappable(norm, mpl.colormaps["RdBu_r"].with_extremes(bad=_NONE))
    key = ax.figure.colorbar(scale, cax=ax.inset_axes((1.04, 0, 0.045, 1)), extend="min")
    key.set_label("Lyapunov exponent")
    key.ax.set_yscale("linear")
    shades = np.minimum(255, 256 * np.asarray(norm(np.clip(exponents, norm.vmin, norm.vmax))))
    return [*scale.cmap(range(256)), _NONE], np.where(np.isnan(exponents), 256, shades).astype(
        np.int16
    )
