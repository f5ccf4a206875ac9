"""A table as it was read, before anything is fitted."""

import math
from functools import partial
from pathlib import Path

import pandas as pd
from matplotlib.axes import Axes

from compcore.plots.layout import SCREEN_DPI, render
from compcore.plots.style import LINE_COLOURS, plain, shortened

_PANELS, _COLUMNS, _MARKERS = 12, 3, "os^vDPX"


def draw_reading(points: pd.DataFrame, labels: tuple[str, str], path: Path) -> None:
    """`points` has `panel`, `kind`, `x` and `y`. Those with the same `line`, if any, are joined."""
    kinds, panels = list(dict.fromkeys(points["kind"])), list(points.groupby("panel", sort=False))
    if len(panels) > _PANELS:
        rest = pd.concat([rows for _, rows in panels[_PANELS - 1 :]])
        panels[_PANELS - 1 :] = [(f"The other {len(panels) - _PANELS + 1}", rest)]
    drawings = [
        (shortened(str(name), 26), partial(_draw, rows, kinds, labels)) for name, rows in panels
    ]
    columns = 2 if len(panels) == 4 else _COLUMNS
    size = (6.7, 2.3 * math.ceil(len(panels) / columns)) if len(panels) > 1 else (4.6, 3.2)
    render(drawings, [path], columns=columns, size=size, dpi=SCREEN_DPI)


def _draw(rows: pd.DataFrame, kinds: list[str], labels: tuple[str, str], ax: Axes) -> None:
    for kind, own in rows.groupby("kind", sort=False):
        k, few = kinds.index(str(kind)), len(kinds) <= len(LINE_COLOURS)
        colour, marker = LINE_COLOURS[k * few], _MARKERS[k * few]
        for _, line in own.groupby("line") if "line" in own else ():
            ax.plot(line.groupby("x")["y"].mean(), color=colour, linewidth=0.5)
        label = shortened(str(kind), 28) if few and kind else None
        size = 3.5 if len(rows) < 200 else 1.5 * (len(rows) < 2000 or "line" not in own)
        ax.plot(own["x"], own["y"], marker, color=colour, mfc="none", ms=size, mew=0.6, label=label)
    ax.set(xlabel=plain(labels[0]), ylabel=plain(labels[1]))
    if rows["y"].max() > 300 * rows["y"].min() > 0:
        ax.set_yscale("log")
    ax.spines[["top", "right"]].set_visible(False)
