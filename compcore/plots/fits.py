"""Counts with their fitted trajectories."""

from collections.abc import Sequence

import xarray as xr
from matplotlib.axes import Axes

from compcore.errors import unknown
from compcore.plots.style import SPECIES_COLOURS, SPECIES_MARKERS, axes_or_new, plain


def trajectories(
    fit: xr.Dataset,
    series: Sequence[str] | None = None,
    *,
    ax: Axes | None = None,
    italic: bool = False,
) -> Axes:
    """Draw some series, by default all, of `Fit.to_dataset()`, with bands if it has them."""
    ax, names = axes_or_new(ax), list(fit["series"].values)
    for name in names if series is None else series:
        if name not in names:
            raise unknown("series", name, names)
        for i, species in enumerate(fit["species"].values):
            rows = (fit["row_series"] == names.index(name)) & (fit["row_species"] == i)
            if not rows.any():
                continue
            curve, colour = fit.sel(series=name).isel(species=i), SPECIES_COLOURS[i]
            if "band_low" in fit:
                band = curve["curve_time"], curve["band_low"], curve["band_high"]
                ax.fill_between(*band, color=colour, alpha=0.22, linewidth=0)
            ax.plot(curve["curve_time"], curve["curve"], color=colour)
            ax.plot(
                fit["time"][rows],
                fit["abundance"][rows],
                SPECIES_MARKERS[i],
                color=colour,
                markerfacecolor="white",
                clip_on=False,
                label=_italic(species) if italic else plain(species),
                gid=f"species {i}",
            )
    ax.set(xlabel="Time", ylabel="Abundance", ylim=(0, None))
    ax.margins(x=0.02)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def _italic(name: str) -> str:
    """Latin names are set in italics; anything but letters and full stops stays plain."""
    if not (name.isascii() and name.replace(".", "").replace(" ", "").isalpha()):
        return plain(name)
    return " ".join(rf"$\mathit{{{word}}}$" for word in name.split())
