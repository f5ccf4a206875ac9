"""The jobs about one parameter point: its portrait and attractors, and orbits from given starts."""

import base64
import io
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from compcore.explorer.loading import model_of
from compcore.explorer.starts import Start
from compcore.explorer.view import View
from compcore.flows.attractors import portray
from compcore.flows.flow import Flow
from compcore.flows.many.views import duration_from, outlook_of
from compcore.flows.portrait import portrait_from
from compcore.flows.portrayal import Portrayal
from compcore.flows.trajectories import trajectories
from compcore.models.model import Model
from compcore.outcomes.codes import outcome_name
from compcore.plots.portraits import phase_portrait
from compcore.plots.style import settings
from compcore.plots.views import phase_line, projected
from compcore.support.arrays import Array

MARGIN = 0.03  # around the picture, as a share of its window, for the markers on the axes
_PIXELS, _SAMPLES = 640, 4000
_KEYS: dict[tuple[str, ...], str] = {}


class Portrait(NamedTuple):
    view: View
    picture: str  # of the window and its margin, as the address of a PNG
    key: tuple[str, str]  # as such a picture, and in words
    limits: Array  # of the window, by axis
    labels: list[str]
    weights: Array  # by state and axis
    scales: Array  # each state's usual size
    findings: list[str]
    attractors: list[list[str]]  # a head, and then the rows
    shows: str


class Orbits(NamedTuple):
    view: View
    times: list[Array]
    states: list[Array]
    remarks: list[str]


def draw_point(
    view: View, starts: Sequence[Start], duration: float | None, portrayed: bool
) -> Iterator[Portrait | Orbits | None]:
    model = model_of(view.model)
    ends = _ends(model, tuple(view.values.items()))
    if not portrayed:
        yield _portrait(view, ends)
    orbits = Orbits(view, [], [], [])
    for start in starts:
        times = _times(model, duration or duration_from(ends, np.array(start)))
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            orbit = trajectories(model, view.values, [start], times, threads=1)
        orbits.times.append(times)
        orbits.states.append(np.column_stack([orbit[state].values[0] for state in model.states]))
        lost = ["The orbit blows up or leaves the region."] * (not orbit["converged"].all())
        orbits.remarks[:] = [str(w.message) for w in caught if w.category is UserWarning] or lost
        yield None
    yield orbits


@lru_cache(maxsize=4)
def _ends(model: Model, values: tuple[tuple[str, float | str], ...]) -> Portrayal:
    return portray(Flow.of(model, dict(values)))


def _times(model: Model, duration: float) -> Array:
    times = np.linspace(0, duration, _SAMPLES)
    if model.discrete:
        return np.unique(np.ceil(times))
    return np.union1d(times, duration * np.geomspace(1e-6, 0.1, 400))  # for a quick first dash


def _portrait(view: View, ends: Portrayal) -> Portrait:
    flow, found = ends.flow, portrait_from(ends)
    names, weights = projected(flow.roster, None)
    labels = [name + ", total" * bool(n > 1) for name, n in zip(names, weights.sum(0), strict=True)]
    if len(flow.states) == 1:
        step = "period" if flow.periodic else "step"
        labels[1], weights = f"Change in one {step}" if flow.iteration else "Rate", np.eye(1, 2)
        picture, key, limits = _drawn(partial(phase_line, found, *_changes(flow, found)))
    else:
        picture, key, limits = _drawn(lambda ax: phase_portrait(found, ax=ax, legend=False))
    findings = [
        f"{ends.words} ({ends.method})",
        f"The equilibria are {flow.census.method}." if not flow.periodic else "",
        f"Averaged over the period: {found.attrs['averaged']}." if flow.periodic else "",
    ]
    table = ends.table()
    columns = ["kind", *flow.states, "period", "lyapunov_exponent", "method"]
    rows = [list(map(_cell, row)) for row in table[columns].itertuples(index=False)]
    shows = (
        outcome_name(flow.census.outcome) if flow.planar else outlook_of(found).words(flow.roster)
    )
    return Portrait(
        view,
        picture,
        key,
        limits,
        labels,
        weights,
        flow.scales,
        list(filter(None, findings)),
        [["attractor, through", *flow.states, "period", "exponent", "method"], *rows],
        shows,
    )


def _cell(value: Any) -> str:
    return value if isinstance(value, str) else "" if np.isnan(value) else f"{value:.4g}"


def _changes(flow: Flow, views: xr.Dataset) -> tuple[Array, Array]:
    """Of a single state, over the range of its equilibria and attractors."""
    shapes = np.nan_to_num(views["shape"].values, posinf=0)
    x = np.linspace(0, 1.2 * max(flow.scales[0], shapes.max(initial=0)), 400)[1:, None]
    if flow.iteration:
        after = flow.iteration.record(flow.values, flow.iteration.to_kernel(x), [1])[0][:, 0]
        return x[:, 0], (flow.iteration.from_kernel(after) - x)[:, 0]
    z, root = flow.plain.to_kernel(x), flow.plain.roots
    return x[:, 0], (flow.plain_rates(z) * root * x / z)[:, 0]


def _drawn(draw: Callable[[Axes], object]) -> tuple[str, tuple[str, str], Array]:
    """By the code that draws for print. The page adds the axes."""
    style: Any = settings(10)
    with mpl.rc_context(style):
        figure, edge = Figure((3.4, 3.4), _PIXELS / 3.4), MARGIN / (1 + 2 * MARGIN)
        ax = figure.add_axes((edge, edge, 1 - 2 * edge, 1 - 2 * edge))
        ax.set_axis_off()
        draw(ax)
        return _as_address(figure), _key(ax), np.array([ax.get_xlim(), ax.get_ylim()])


def _key(ax: Axes) -> tuple[str, str]:
    entries = {label: handle for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)}
    labels = tuple(sorted(entries, key=lambda label: entries[label].get_gid() or ""))
    if labels not in _KEYS:
        if len(_KEYS) > 200:
            _KEYS.clear()
        figure = Figure((1.9, 0.2 * len(labels) + 0.2), 200)
        legend = figure.legend([entries[label] for label in labels], labels, loc="upper left")
        FigureCanvasAgg(figure)
        figure.set_figwidth(max(1.9, legend.get_window_extent().width / 200 + 0.1))
        _KEYS[labels] = _as_address(figure)
    return _KEYS[labels], "; ".join(labels).replace("$", "")


def _as_address(figure: Figure) -> str:
    canvas, file = FigureCanvasAgg(figure), io.BytesIO()
    canvas.draw()
    Image.fromarray(np.asarray(canvas.buffer_rgba())[..., :3]).save(file, "png", compress_level=1)
    return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
