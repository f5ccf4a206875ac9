"""Laying out the panels of a figure."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.transforms import Bbox

from compcore.plots.saving import save
from compcore.plots.style import settings, tidy_ticks
from compcore.support.errors import InputError
from compcore.support.files import PathLike

PAGE_WIDTH = 6.7  # inches: a journal's two columns
SLIDE = (10.0, 5.625)
_FONT_SIZE = {"page": 9, "slide": 14}
_DPI = {"page": 300, "slide": 192}
SCREEN_DPI = 144  # for a page's pictures, whose PDFs are there for print

Drawing = tuple[str, Callable[[Axes], Any]]  # a panel's title, and what draws it


def render(
    drawings: Sequence[Drawing],
    outputs: Iterable[PathLike],
    *,
    columns: int = 3,
    layout: Sequence[str] | None = None,
    size: Sequence[float] | None = None,
    format: str = "page",
    projections: Mapping[str, str | None] | None = None,
    dpi: int | None = None,
) -> None:
    """Lettered panels above one legend. `layout` has a string of letters for each row."""
    letters = [chr(ord("a") + k) for k in range(len(drawings))]
    columns = min(columns, len(letters))
    rows = layout or _rows(letters, columns)
    with matplotlib.style.context(["default", settings(_FONT_SIZE[format])]):
        width = PAGE_WIDTH * {1: 0.62, 2: 0.88}.get(columns, 1)
        natural = (width, len(rows) * (width / columns + 0.2))
        wide, high = size or (SLIDE if format == "slide" else natural)
        engine = ConstrainedLayoutEngine(h_pad=0.07, w_pad=0.05)
        canvas = Figure(figsize=(wide, high), dpi=dpi or _DPI[format], layout=engine)
        FigureCanvasAgg(canvas)
        kinds: Any = {letter: {"projection": name} for letter, name in (projections or {}).items()}
        axes = canvas.subplot_mosaic([list(row) for row in rows], per_subplot_kw=kinds)
        for letter, (title, draw) in zip(letters, drawings, strict=True):
            draw(axes[letter])
            prefix = f"({letter}) " if len(letters) > 1 and format == "page" else ""
            tidy_ticks(axes[letter])
            axes[letter].set_title(prefix + title)
        try:
            beside = format == "slide" and len(rows) >= columns
            _add_legend(canvas, [axes[k] for k in letters], grow=format == "page", beside=beside)
            _lay_out(canvas, engine, list(axes.values()))
        except ValueError as error:
            raise InputError(f"a label is not valid mathematics: {error}") from None
        canvas.set_layout_engine(None)  # with "none", savefig would draw everything twice
        for path in map(Path, outputs):
            save(canvas, path)


def _lay_out(canvas: Figure, engine: ConstrainedLayoutEngine, axes: Sequence[Axes]) -> None:
    """matplotlib works out each panel's ticks and margins a dozen times, which is most of its time.

    Two rounds are needed, as some ticks change with a panel's size, and squares settle slowly.
    """

    def around(ax: Axes, margins: Any, *_: Any, **__: Any) -> Bbox:
        ax.apply_aspect()
        return Bbox(ax.bbox.get_points() + margins)

    def keep_ticks(ax: Axes) -> None:
        for axis in ax.xaxis, ax.yaxis:
            vars(axis)["_update_ticks"] = getattr(axis, "_update_ticks", list)().copy

    flat = [ax for ax in axes if ax.name == "rectilinear"]
    steady = [ax for ax in flat if ax.get_xscale() == ax.get_yscale() == "linear"]
    bare = [ax for ax in steady if not (ax.get_legend() or ax.texts or ax.child_axes)]
    for ticked, measured in (steady, axes), ({*flat} - {*steady}, {*axes} - {*bare}):
        for ax in ticked:
            keep_ticks(ax)
        for ax in (ax for ax in axes if ax in measured):
            if box := type(ax).get_tightbbox(ax, for_layout_only=True):
                margins = box.get_points() - ax.bbox.get_points()
                vars(ax)["get_tightbbox"] = partial(around, ax, margins)
        engine.execute(canvas)


def both_formats(stem: Path) -> list[Path]:
    return [stem.with_name(stem.name + suffix) for suffix in (".pdf", ".png")]


def _rows(letters: Sequence[str], columns: int) -> list[str]:
    rows = ["".join(letters[k : k + columns]) for k in range(0, len(letters), columns)]
    return [row.ljust(columns, ".") for row in rows]


def _add_legend(canvas: Figure, axes: Sequence[Axes], *, grow: bool, beside: bool) -> None:
    """One legend for the panels without their own, in as many columns as fit."""
    shared = (ax.get_legend_handles_labels() for ax in axes if ax.get_legend() is None)
    entries = {label: handle for own in shared for handle, label in zip(*own, strict=True)}
    if not entries:
        return
    labels = sorted(entries, key=lambda label: entries[label].get_gid() or "")
    beside &= axes[0].get_box_aspect() is not None
    for rows in range(len(labels) if beside else math.ceil(len(labels) / 5), len(labels) + 1):
        legend = canvas.legend(
            [entries[label] for label in labels],
            labels,
            loc="outside right center" if beside else "outside lower center",
            ncols=math.ceil(len(labels) / rows),
        )
        box = legend.get_window_extent()
        if box.width < 0.98 * canvas.bbox.width or rows == len(labels):
            break
        legend.remove()
    if grow:
        canvas.set_figheight(canvas.get_figheight() + box.height / canvas.dpi + 0.1)
