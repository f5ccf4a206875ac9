"""Drawing one configured panel from its data files."""

from pathlib import Path

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from compcore.cubes.storage import read_dataset
from compcore.figures.kinds import Panel
from compcore.plots.branches import bifurcation_diagram
from compcore.plots.diagrams import diagram
from compcore.plots.fits import trajectories
from compcore.plots.lines import lines
from compcore.plots.maps import outcome_map
from compcore.plots.portraits import phase_portrait
from compcore.plots.style import INK
from compcore.plots.surfaces import surfaces


def draw_panel(ax: Axes, panel: Panel, stem: Path) -> None:
    if panel["kind"] == "diagram":
        _decorate(diagram(panel["nodes"], panel.get("arrows", ()), ax=ax), panel)
        return
    if panel["kind"] in ("map", "predation_map"):
        draw_stored_map(stem, ax)
        _decorate(ax, panel)
        return
    if panel["kind"] == "bifurcation":
        branches = pd.read_csv(stem.with_suffix(".csv"))
        _decorate(bifurcation_diagram(branches, panel.get("state"), ax=ax, legend=False), panel)
        return
    data = read_dataset(stem.with_suffix(".nc"))
    match panel["kind"]:
        case "portrait" | "predation_portrait":
            phase_portrait(
                data,
                ax=ax,
                legend=False,
                trapping=panel.get("trapping", False),
                names=panel.get("names"),
            )
        case "nullclines":
            lines(data, ax=ax).set(
                xlim=(0, panel["window"][0]), ylim=(0, panel["window"][1]), box_aspect=1
            )
        case "surfaces":
            surfaces(data["height"], ax=ax)
        case "fit":
            trajectories(data, panel.get("series"), ax=ax, italic=panel.get("italic", False))
        case _:
            lines(data, ax=ax, markers=panel.get("markers", False))
    _decorate(ax, panel)


def draw_stored_map(stem: Path, ax: Axes) -> tuple[str, ...]:
    """Draw stem.nc with the curves in stem.thresholds.csv. Returns the names of its axes."""
    cube = read_dataset(stem.with_suffix(".nc"))
    outcome_map(cube, pd.read_csv(stem.with_suffix(".thresholds.csv")), ax=ax, legend=False)
    return tuple(map(str, cube["outcome"].dims))


def _decorate(ax: Axes, panel: Panel) -> None:
    for key in ("xscale", "yscale", "xlabel", "ylabel", "xlim", "ylim"):
        if key in panel:
            ax.set(**{key: panel[key]})
    halo = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0}
    for label in panel.get("labels", ()):
        pointer = {"arrowstyle": "-", "linewidth": 0.5, "color": INK, "shrinkA": 0, "shrinkB": 0}
        ax.annotate(
            label["text"],
            label.get("to", label["at"]),
            label["at"],
            ha="center",
            va="center",
            color=INK,
            bbox=halo if label.get("halo") else None,
            arrowprops=pointer if "to" in label else None,
        )
    if "frame" in panel:
        (left, right), (bottom, top) = panel["frame"]
        size = right - left, top - bottom
        ax.add_patch(Rectangle((left, bottom), *size, fill=False, color=INK, lw=0.5, zorder=4))
    for handle, words in zip(*ax.get_legend_handles_labels(), strict=True):
        handle.set_label(panel.get("words", {}).get(words, words))
    if "legend" in panel:
        ax.legend(loc=panel["legend"])
