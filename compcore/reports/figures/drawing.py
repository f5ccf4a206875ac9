"""Drawing a configured figure from its data files."""

from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from compcore.plots.layout import render
from compcore.plots.scenarios import OF_BOTH
from compcore.plots.style import INK, numbered_label
from compcore.reports.figures.entry import FigureEntry
from compcore.reports.figures.panel import Panel
from compcore.support.files import PathLike


def draw_figure(
    figure: FigureEntry, folders: Mapping[str, PathLike], outputs: Iterable[PathLike]
) -> None:
    """`folders` has the data of each of the figure's groups."""
    drawings = [
        (panel.title, partial(_draw, panel, Path(folders.get(panel.group, ""), letter)))
        for letter, panel in figure.lettered.items()
    ]
    options = {k: v for k in ("columns", "layout", "size", "format") if (v := getattr(figure, k))}
    projections = {letter: panel.projection for letter, panel in figure.lettered.items()}
    render(drawings, outputs, projections=projections, **options)


def _draw(panel: Panel, stem: Path, ax: Axes) -> None:
    panel.draw(ax, stem)
    for key in ("xscale", "yscale", "xlabel", "ylabel", "xlim", "ylim"):
        if (value := getattr(panel, key)) is not None:
            ax.set(**{key: value})
    halo = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0}
    for label in panel.labels:
        pointer = {"arrowstyle": "-", "linewidth": 0.5, "color": INK, "shrinkA": 0, "shrinkB": 0}
        (x, y), (to_x, to_y) = label.at, label.to or label.at
        ax.annotate(
            label.text,
            (to_x, to_y),
            (x, y),
            ha="center",
            va="center",
            color=INK,
            bbox=halo if label.halo else None,
            arrowprops=pointer if label.to else None,
        )
    for line in panel.lines:
        ends = zip(line.start, line.to, strict=True)
        ax.plot(*ends, ":", color=INK, label=line.label, gid="z", scalex=False, scaley=False)
    if panel.frame:
        (left, right), (bottom, top) = panel.frame
        size = right - left, top - bottom
        ax.add_patch(Rectangle((left, bottom), *size, fill=False, color=INK, lw=0.5, zorder=4))
    for handle, words in zip(*ax.get_legend_handles_labels(), strict=True):
        keys = words, words.replace(OF_BOTH, ""), numbered_label(handle)
        handle.set_label(next((panel.words[key] for key in keys if key in panel.words), words))
    if panel.legend:
        ax.legend(loc=panel.legend)  # type: ignore[call-overload]
