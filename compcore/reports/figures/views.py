"""All the views of one parameter point beyond the plane, as one figure."""

import math
import textwrap
from collections.abc import Iterable
from functools import partial

import xarray as xr
from matplotlib.axes import Axes

from compcore.models.roster import Roster
from compcore.plots.layout import SCREEN_DPI, Drawing, render
from compcore.plots.portraits import phase_portrait
from compcore.plots.style import plain
from compcore.plots.views import attractor_words, year
from compcore.support.files import PathLike

_MOST_SERIES = 7


def draw_views(views: xr.Dataset, outputs: Iterable[PathLike]) -> None:
    def draw(view: str | int, ax: Axes) -> None:
        phase_portrait(views, ax=ax, legend=False, view=view)

    roster = Roster.stored_in(views.attrs)
    drawings: list[Drawing] = [
        (
            plain(textwrap.fill(f"To {attractor_words(views, k)}", 32)).replace(
                "To all die out", "To extinction"
            ),
            partial(draw, k),
        )
        for k in range(min(_MOST_SERIES, views.sizes["attractor_index"]))
    ]
    for k in range(min(4, len(drawings)) * ("year_logs" in views.data_vars)):
        title = plain(textwrap.fill(f"A period: {attractor_words(views, k)}", 32))
        drawings += [(title, partial(year, views, k))] * bool(views["attractor_period"][k] > 0)
    drawings += [("Projection", partial(draw, "projection"))] * (len(roster.states) > 1)
    drawings += [("Invasions", partial(draw, "invasions"))]
    columns = 2 if len(drawings) in (2, 4) else 3
    size = 6.7, 2.4 * math.ceil(len(drawings) / columns)
    render(drawings, outputs, columns=columns, size=size, dpi=SCREEN_DPI)
