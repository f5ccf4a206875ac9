"""The figures on the page of a fit to counts."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from compcore.plots.fits import draw_cloud, draw_counts, residuals, spans_decades, trajectories
from compcore.plots.layout import SCREEN_DPI, Drawing, both_formats, render
from compcore.plots.portraits import phase_portrait
from compcore.plots.style import plain, shortened
from compcore.reports.figures.stored import draw_stored_map
from compcore.support.netcdf import read_dataset

MOST_SERIES_DRAWN = 34
_PANELS = 12


def draw_series(fit: xr.Dataset, folder: Path, time_unit: str) -> list[str]:
    """The counts with their curves, and the residuals. Returns the figures' names."""
    time, log = f"Time ({time_unit})" if time_unit else "Time", spans_decades(fit)

    def course(name: str, ax: Axes) -> None:
        trajectories(fit, [name], ax=ax, log=log).set_xlabel(time)

    def against_fitted(ax: Axes) -> None:
        residuals(fit, ax=ax)
        if log:
            counts = fit["abundance"].values
            ax.set(xscale="log", xlim=(counts[counts > 0].min() / 3, 2 * counts.max()))
            ax.xaxis.set_minor_locator(NullLocator())

    names = fit["series"].values[:MOST_SERIES_DRAWN]
    drawings: list[Drawing] = [(name, partial(course, name)) for name in names]
    drawings += [
        ("Residuals in time", lambda ax: residuals(fit, ax=ax, against="time").set_xlabel(time)),
        ("Residuals by size", against_fitted),
    ]
    stems, columns = list[str](), 2 if len(drawings) == 4 else 3
    each = columns * math.ceil(len(drawings) / math.ceil(len(drawings) / _PANELS) / columns)
    for first in range(0, len(drawings), each):
        stems.append("trajectories" + f"_{len(stems) + 1}" * bool(first))
        own = [(_title(title, 78 // columns), draw) for title, draw in drawings[first:][:each]]
        size = (6.7, 2.2 * math.ceil(len(own) / columns))
        render(own, both_formats(folder / stems[-1]), columns=columns, size=size, dpi=SCREEN_DPI)
    return stems


def _title(text: str, width: int) -> str:
    lines = textwrap.wrap(shortened(text, 2 * width, escaped=False), width) or [""]
    return plain("\n".join([lines[0], " ".join(lines[1:])]).strip())


def draw_outcome(
    fit: xr.Dataset, folder: Path, treatment: str, analysis: Mapping[str, Any]
) -> bool:
    """The draws over the map, and the portrait. False if the folder has neither."""
    species = [shortened(name, 28, escaped=False) for name in analysis["species"]]
    series = [
        row["series"] for row in analysis["reading"] if treatment in ("", row.get("treatment"))
    ]
    drawings: list[Drawing] = []
    if (folder / "map.nc").exists():
        drawings.append(("Bootstrap draws", partial(_cloud, fit, folder, treatment, species)))
    if (folder / "best.portrait.nc").exists():
        drawings.append(("The fitted portrait", partial(_portrait, fit, folder, series, species)))
    if drawings:
        render(drawings, both_formats(folder / "outcome"), size=(6.7, 3.4), dpi=SCREEN_DPI)
    return bool(drawings)


def _cloud(fit: xr.Dataset, folder: Path, treatment: str, species: Sequence[str], ax: Axes) -> None:
    axes = draw_stored_map(folder / "map", ax, species, quantity="persistence")
    x, y = (name if name in fit["parameter"] else f"{name}[{treatment}]" for name in axes)
    draw_cloud(fit, x, y, ax=ax)


def _portrait(
    fit: xr.Dataset, folder: Path, series: Sequence[str], species: Sequence[str], ax: Axes
) -> None:
    """In the units of the data."""
    picture = read_dataset(folder / "best.portrait.nc")
    scales = np.asarray(picture.attrs["scales"])
    for name in picture.data_vars:
        if picture[name].dims[-1:] == ("coordinate",):
            picture[name] = picture[name] * scales
    picture.attrs["window"] = picture.attrs["window"] * scales
    draw_counts(fit, series, ax=phase_portrait(picture, ax=ax, legend=False, names=species))
