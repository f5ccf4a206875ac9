"""Counts with their fitted trajectories."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from compcore.fitting.trials.responses import RESPONSES
from compcore.plots.style import INK, LINE_COLOURS, LINE_DASHES, STATE_COLOURS, axes_or_new, plain
from compcore.support.errors import unknown

_DESIGN = ["predators", "duration"]
_TRIAL = ["offered", "eaten", "error", *_DESIGN]


def trajectories(
    fit: xr.Dataset,
    series: Sequence[str] | None = None,
    *,
    ax: Axes | None = None,
    italic: bool = False,
    log: bool = False,
) -> Axes:
    """Draw some series, by default all, of `Fit.to_dataset()`, with bands if it has them.

    A triangle marks a count that is only a limit, and a dashed curve a species without counts.
    """
    ax, names = axes_or_new(ax), list(fit["series"].values)
    columns = {name: fit[name].values for name in fit.data_vars}
    sides, shown, tops = columns.get("censored", 0 * columns["time"]), False, []
    for name in names if series is None else series:
        if name not in names:
            raise unknown("series", name, names)
        k = names.index(name)
        times, shown = columns["curve_time"][k], shown | (columns["row_series"] == k)
        for i, species in enumerate(fit["species"].values):
            rows = (columns["row_series"] == k) & (columns["row_species"] == i)
            curve, (colour, marker) = columns["curve"][k, :, i], _look(fit, i)
            label = _italic(species) if italic else plain(species)
            if np.isnan(curve).all():
                continue
            if "band_low" in columns:
                band = columns["band_low"][k, :, i], columns["band_high"][k, :, i]
                ax.fill_between(times, *band, color=colour, alpha=0.22, linewidth=0)
                tops.append(np.nanmax(band[1], initial=0))
            style: dict[str, Any] = {"color": colour, "gid": f"species {i}"}
            if not rows.any():
                ax.plot(
                    times, curve, linestyle=LINE_DASHES[1], label=f"{label}, not counted", **style
                )
                continue
            ax.plot(times, curve, color=colour)
            tops.append(np.nanmax(curve))
            style |= {"markerfacecolor": "white", "clip_on": False, "in_layout": False}
            for side, shape, words in (0, marker, ""), (-1, "v", ", below"), (1, "^", ", above"):
                if (own := rows & (sides == side)).any():
                    points = columns["time"][own], columns["abundance"][own]
                    size: Any = {"ms": 2} if own.sum() > 80 else {}
                    ax.plot(*points, shape, label=label + words, **style, **size)
    _follow_counts(ax, columns["abundance"][shown], max(tops, default=0), log)
    ax.set(xlabel="Time", ylabel="Abundance")
    ax.margins(x=0.02)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def spans_decades(fit: xr.Dataset) -> bool:
    counts = fit["abundance"].values
    return bool(counts.max() >= 100 * counts[counts > 0].min())


def _follow_counts(ax: Axes, counts: np.ndarray, highest: float, log: bool) -> None:
    """A band that runs away must not set the scale."""
    top, least = np.clip(highest, counts.max(), 1.5 * counts.max()), counts[counts > 0].min()
    if not log:
        ax.set_ylim(0, 1.05 * top)
        return
    if counts.min() > 0:
        ax.set(yscale="log", ylim=(least / 1.6, 1.4 * top))
    else:
        ax.set_yscale("symlog", linthresh=10 ** np.floor(np.log10(least)), linscale=0.4)
        ax.set_ylim(0, 1.4 * top)
    if top > 30 * least:
        ax.yaxis.set_minor_locator(NullLocator())
    if least > 1e-3 and top < 1e5:
        ax.yaxis.set_major_formatter(lambda value, _: f"{value:g}")


def _look(fit: xr.Dataset, quantity: int) -> tuple[str, str]:
    """The colour and marker of a species, or of a total."""
    states = len(json.loads(fit.attrs["equations"]))
    if quantity < max(2, states):
        return STATE_COLOURS[quantity], "osPX<>"[quantity]
    return (INK, "#777777", "#86664a")[(quantity - states) % 3], "Dpd"[(quantity - states) % 3]


def _italic(name: str) -> str:
    """Latin names are set in italics; anything but letters and full stops stays plain."""
    if not (name.isascii() and name.replace(".", "").replace(" ", "").isalpha()):
        return plain(name)
    return " ".join(rf"$\mathit{{{word}}}$" for word in name.split())


def residuals(fit: xr.Dataset, *, ax: Axes | None = None, against: str = "fitted") -> Axes:
    """Standardised residuals against the "fitted" values or "time".

    A funnel speaks against the noise, and a wave against the model.
    """
    labels = {"fitted": "Fitted abundance", "time": "Time"}
    if against not in labels:
        raise unknown("choice of against", against, labels)
    ax = axes_or_new(ax)
    ax.axhline(0, color="#999999", linewidth=0.5)
    for i, species in enumerate(fit["species"].values):
        rows, (colour, marker) = fit["row_species"].values == i, _look(fit, i)
        style: dict[str, Any] = {"color": colour, "markerfacecolor": "none", "ms": 3.5}
        if rows.any():
            points = fit[against].values[rows], fit["residual"].values[rows]
            ax.plot(*points, marker, label=plain(species), gid=f"species {i}", **style)
    ax.set(xlabel=labels[against], ylabel="Standardised residual")
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def draw_cloud(fit: xr.Dataset, x: str, y: str, *, ax: Axes) -> Axes:
    """The bootstrap draws and the estimate, over an outcome map with the axes x and y."""
    draws = fit["draw_value"].sel(parameter=[x, y]).values[fit["draw_converged"].values]
    fixed: dict[str, Any] = {"scalex": False, "scaley": False, "color": INK}
    ax.plot(*draws.T, ".", ms=1.8, mew=0, alpha=0.6, label="Bootstrap draw", gid="y draws", **fixed)
    estimate = fit["value"].sel(parameter=[x, y]).values
    ax.plot(*estimate, "*", mfc="white", ms=9, mew=0.7, label="Estimate", gid="y estimate", **fixed)
    return ax


def draw_counts(fit: xr.Dataset, series: Sequence[str], *, ax: Axes) -> Axes:
    """The counts of those series that have both species, over a phase portrait."""
    rows = fit[["row_series", "time", "row_species", "abundance"]].to_dataframe()
    rows = rows[np.isin(fit["series"].values[rows["row_series"]], series)]
    style: dict[str, Any] = {"color": INK, "mfc": "white", "ms": 3, "mew": 0.6, "lw": 0.4}
    for _, own in rows.groupby("row_series"):
        means = [own[own["row_species"] == i].groupby("time")["abundance"].mean() for i in (0, 1)]
        if min(map(len, means)):
            # The two need not be counted at the same moments.
            times = means[0].index[means[0].index.to_series().between(*means[1].index[[0, -1]])]
            points = (np.interp(times, mean.index, mean) for mean in means)
            ax.plot(*points, "^-", label="Counts in mixture", gid="y", **style)
    return ax


def feeding_trials(group: Mapping[str, Any], *, ax: Axes | None = None) -> Axes:
    """One group of a feeding analysis. A larger circle stands for more trials.

    The best response has its band. With several numbers of predators or durations it is drawn
    for each of the commonest, and the other responses are not.
    """
    ax, curves = axes_or_new(ax), group.get("curves", [])
    trials = pd.DataFrame({name: group[name] for name in _TRIAL if name in group})
    rest = np.ones(len(trials), bool)
    if len(curves) > 1:
        for k, curve in enumerate(curves):
            own = (trials[_DESIGN] == [curve[name] for name in _DESIGN]).all(axis=1)
            varied = [name for name in _DESIGN if len({c[name] for c in curves}) > 1]
            label = ", ".join(f"{name.capitalize()}: {curve[name]:g}" for name in varied)
            _draw_trials(ax, trials[own], LINE_COLOURS[k])
            _draw_band(ax, curve, LINE_COLOURS[k])
            ax.plot(curve["offered"], curve["eaten"], label=label, **_line(k))
            rest &= ~own
        ax.legend(loc="upper left", ncols=1 + (len(curves) > 3), fontsize="small")
    else:
        for fit in group["fits"]:
            k = list(RESPONSES).index(fit["response"])
            chosen = fit["response"] == group.get("chosen")
            weight: Any = {} if chosen else {"linewidth": 0.7}
            label = fit["response"].replace("_", " ")
            ax.plot(*fit["curve"], label=label, gid=f"response {k}", **_line(k), **weight)
            if chosen:
                _draw_band(ax, curves[0], LINE_COLOURS[k])
    _draw_trials(ax, trials[rest], "#777777")
    top = max(trials["eaten"] + trials.get("error", 0)) * (1.45 if len(curves) > 1 else 1.1)
    ax.set(xlabel="Prey offered", ylabel="Prey eaten", xlim=(0, None), ylim=(-0.02 * top, top))
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def _line(k: int) -> dict[str, Any]:
    return {"color": LINE_COLOURS[k], "linestyle": LINE_DASHES[k % len(LINE_DASHES)]}


def _draw_band(ax: Axes, curve: Mapping[str, Any], colour: str) -> None:
    ax.fill_between(curve["offered"], curve["low"], curve["high"], color=colour, alpha=0.15, lw=0)


def _draw_trials(ax: Axes, trials: pd.DataFrame, colour: str) -> None:
    if "error" in trials:
        ax.errorbar(
            trials["offered"], trials["eaten"], trials["error"], fmt="none", color=colour, lw=0.6
        )
    sizes = trials.groupby(["offered", "eaten"]).size().reset_index(name="size")
    areas = 10 * sizes["size"]
    ax.scatter(sizes["offered"], sizes["eaten"], areas, facecolor="none", edgecolor=colour, lw=0.6)
