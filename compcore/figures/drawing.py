"""Drawing one configured panel from its data files."""

from pathlib import Path

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.ticker import AutoLocator, FormatStrFormatter, MaxNLocator

from compcore.cubes.storage import read_dataset
from compcore.figures.kinds import Panel
from compcore.plots.fits import trajectories
from compcore.plots.lines import lines
from compcore.plots.maps import outcome_map
from compcore.plots.style import INK


def draw_panel(ax: Axes, panel: Panel, stem: Path) -> None:
    data = read_dataset(stem.with_suffix(".nc"))
    match panel["kind"]:
        case "map":
            curves = pd.read_csv(stem.with_suffix(".thresholds.csv"))
            outcome_map(data, curves, ax=ax, legend=False)
        case "fit":
            trajectories(data, panel.get("series"), ax=ax, italic=panel.get("italic", False))
        case _:
            lines(data, ax=ax, markers=panel.get("markers", False))
    _decorate(ax, panel)


def _decorate(ax: Axes, panel: Panel) -> None:
    for key in ("xscale", "yscale", "xlabel", "ylabel", "xlim", "ylim"):
        if key in panel:
            ax.set(**{key: panel[key]})
    for axis in ax.xaxis, ax.yaxis:
        if isinstance(axis.get_major_locator(), AutoLocator):
            axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
            axis.set_major_formatter(FormatStrFormatter("%g"))
    halo = [withStroke(linewidth=1.6, foreground="white", alpha=0.75)]
    for label in panel.get("labels", ()):
        pointer = {"arrowstyle": "-", "linewidth": 0.5, "color": INK, "shrinkA": 0, "shrinkB": 0}
        ax.annotate(
            label["text"],
            label.get("to", label["at"]),
            label["at"],
            ha="center",
            va="center",
            color=INK,
            path_effects=halo if label.get("halo") else None,
            arrowprops=pointer if "to" in label else None,
        )
    if "frame" in panel:
        (left, right), (bottom, top) = panel["frame"]
        size = right - left, top - bottom
        ax.add_patch(Rectangle((left, bottom), *size, fill=False, color=INK, lw=0.5, zorder=4))
    if "legend" in panel:
        ax.legend(loc=panel["legend"])
