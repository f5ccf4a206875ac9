"""All the views of one parameter point beyond the plane, as one figure."""

import math
import textwrap
from collections.abc import Iterable
from functools import partial

import xarray as xr
from matplotlib.axes import Axes

from compcore.models.species import SpeciesPool
from compcore.outcomes.stored import attractors_in
from compcore.outcomes.wording import described
from compcore.plots.layout import SCREEN_DPI, Drawing, render
from compcore.plots.portraits import phase_portrait
from compcore.plots.style import plain
from compcore.plots.views import year
from compcore.support.files import PathLike

_MOST_SERIES = 7


def draw_point(portrait: xr.Dataset, title: str, outputs: Iterable[PathLike]) -> None:
    """Its phase portrait, or the views that stand for one."""
    if "power" not in portrait.attrs:
        return draw_views(portrait, outputs)
    render([(plain(title), lambda ax: phase_portrait(portrait, ax=ax, legend=False))], outputs)


def draw_views(views: xr.Dataset, outputs: Iterable[PathLike]) -> None:
    def draw(view: str | int, ax: Axes) -> None:
        phase_portrait(views, ax=ax, legend=False, view=view)

    pool = SpeciesPool.stored_in(views.attrs)
    names = [described(pool, attractor) for attractor in attractors_in(views)]
    titles = [f"To {name}".replace("To all die out", "To extinction") for name in names]
    titles = [plain(textwrap.fill(title, 32)) for title in titles[:_MOST_SERIES]]
    drawings: list[Drawing] = [(title, partial(draw, k)) for k, title in enumerate(titles)]
    for k in range(min(4, len(drawings)) * ("year_logs" in views.data_vars)):
        title = plain(textwrap.fill(f"A period: {names[k]}", 32))
        drawings += [(title, partial(year, views, k))] * bool(views["attractor_period"][k] > 0)
    drawings += [("Projection", partial(draw, "projection"))] * (len(pool.states) > 1)
    drawings += [("Invasions", partial(draw, "invasions"))]
    columns = 2 if len(drawings) in (2, 4) else 3
    size = 6.7, 2.4 * math.ceil(len(drawings) / columns)
    render(drawings, outputs, columns=columns, size=size, dpi=SCREEN_DPI)
