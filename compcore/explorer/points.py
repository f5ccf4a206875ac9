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

from compcore.analysis.attractors import phase_space
from compcore.analysis.phase_space import PhaseSpace
from compcore.analysis.portraits.portrait import portrait_of
from compcore.analysis.portraits.views import duration_from
from compcore.analysis.trajectories import trajectories
from compcore.explorer.loading import model_of
from compcore.explorer.starts import Start
from compcore.explorer.view import View
from compcore.models.model import Model
from compcore.outcomes.wording import names_to_show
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
    view: View, starts: Sequence[Start], duration: float | None, drawn: bool
) -> Iterator[Portrait | Orbits | None]:
    model = model_of(view.model)
    space = _phase_space(model, tuple(view.values.items()))
    if not drawn:
        yield _portrait(view, space)
    orbits = Orbits(view, [], [], [])
    for start in starts:
        times = space.dynamics.sample_times(
            duration or duration_from(space, np.array(start)), _SAMPLES
        )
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
def _phase_space(model: Model, values: tuple[tuple[str, float | str], ...]) -> PhaseSpace:
    return phase_space(model, dict(values))


def _portrait(view: View, space: PhaseSpace) -> Portrait:
    found = portrait_of(space)
    names, weights = projected(space.pool, None)
    labels = [name + ", total" * bool(n > 1) for name, n in zip(names, weights.sum(0), strict=True)]
    if len(space.states) == 1:
        labels[1], weights = space.dynamics.change_name, np.eye(1, 2)
        picture, key, limits = _drawn(partial(phase_line, found, *_changes(space, found)))
    else:
        picture, key, limits = _drawn(lambda ax: phase_portrait(found, ax=ax, legend=False))
    averaged = found.attrs.get("averaged")
    known = f"The equilibria are {space.equilibria.method}."
    findings = [f"{space.words} ({space.method})"]
    findings.append(f"Averaged over the period: {averaged}." if averaged else known)
    if space.unsettled:
        findings.append(f"Unsettled: {space.unsettled:.1%} of the starts reached nothing listed.")
    table = space.table()
    columns = ["kind", *space.states, "period", "lyapunov_exponent", "method"]
    rows = [list(map(_cell, row)) for row in table[columns].itertuples(index=False)]
    shows = names_to_show(space.scenario._replace(doubt=min(0, space.equilibria.outcome)))[0]
    listed = [["attractor, through", *space.states, "period", "exponent", "method"], *rows]
    drawing = picture, key, limits, labels, weights
    return Portrait(view, *drawing, space.scales, findings, listed, shows)


def _cell(value: Any) -> str:
    return value if isinstance(value, str) else "" if np.isnan(value) else f"{value:.4g}"


def _changes(space: PhaseSpace, views: xr.Dataset) -> tuple[Array, Array]:
    """Of a single state, over the range of its equilibria and attractors."""
    shapes = np.nan_to_num(views["shape"].values, posinf=0)
    x = np.linspace(0, 1.2 * max(space.scales[0], shapes.max(initial=0)), 400)[1:, None]
    return x[:, 0], space.dynamics.change(space.values, x)[:, 0]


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
