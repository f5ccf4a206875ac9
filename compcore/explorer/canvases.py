"""The three plots: the map, the portrait and the time series."""

import math
import re
from collections.abc import Callable
from typing import Any

import numpy as np
from bokeh import models
from bokeh.events import MouseLeave, MouseMove, MouseWheel, RangesUpdate, Tap
from bokeh.layouts import column
from bokeh.plotting import figure

from compcore.explorer.maps import Picture
from compcore.explorer.points import MARGIN, Orbits, Portrait
from compcore.explorer.view import NARROWEST, View
from compcore.models.axes import Span
from compcore.plots.style import INK, STATE_COLOURS

_ORBIT = "#d0006f"
_PALETTE = 256
_NO_SERIES = {"xs": [[0, 1]], "ys": [[0, 1]], "colour": [None]}  # unseen, to give the axes a range


def _plot(name: str, **options: Any) -> Any:
    plot: Any = figure(name=name, sizing_mode="stretch_both", outline_line_color=None, **options)
    plot.grid.visible, plot.toolbar.logo = False, None
    plot.axis.axis_label_text_font_style, plot.axis.minor_tick_line_color = "normal", None
    for axis in plot.axis:
        axis.major_label_policy = models.NoOverlap()
        if isinstance(axis, models.LinearAxis):
            axis.formatter = models.CustomJSTickFormatter(code="return explorer.tick(tick)")
    return plot


class MapCanvas:
    def __init__(
        self, zoomed: Callable[[list[float]], None], clicked: Callable[[float, float], None]
    ) -> None:
        self.zoomed, self.clicked = zoomed, clicked
        self.panel = column(models.Spacer(), name="map", sizing_mode="stretch_both")
        self._frame: object = None

    def frame(self, view: View, by_zoom: bool) -> None:
        """A zoom has moved the ranges already, and may have gone on since."""
        if view.frame != self._frame:
            self._frame = view.frame
            self.panel.children = [self._built(view) if view.axes else models.Spacer()]
        if view.axes:
            self._point.data = {
                axis: [view.value(n)] for axis, n in zip("xy", view.names, strict=True)
            }
            for span, ends in zip(view.axes, self._ranges, strict=True):
                if not by_zoom and self._shown[span.name] != span:
                    ends.update(start=span.low, end=span.high)
                self._shown[span.name] = span
                ends.min_interval = 4 * NARROWEST * max(-span.low, span.high)

    def restore(self, view: View) -> None:
        for span, ends in zip(view.axes, self._ranges, strict=True):
            ends.update(start=span.low, end=span.high)

    def show(self, picture: Picture) -> None:
        x, y = picture.view.axes
        colours = [region.colour for region in picture.regions[:_PALETTE]]
        self._cells.data = {
            "image": [picture.ranks],
            "x": [x.low],
            "y": [y.low],
            "dw": [x.high - x.low],
            "dh": [y.high - y.low],
            "words": [[region.words for region in picture.regions]],
            "log": [[x.log, y.log]],
        }
        self._colours.palette = colours + ["#ffffff"] * (_PALETTE - len(colours))

    def _built(self, view: View) -> Any:
        self._shown = {span.name: span for span in view.axes}
        self._ranges = [_range(view, span) for span in view.axes]
        options: dict[str, Any] = {}
        for axis, span, ends in zip("xy", view.axes, self._ranges, strict=True):
            options |= {f"{axis}_range": ends, f"{axis}_axis_label": span.name}
            options[f"{axis}_axis_type"] = "log" if span.log else "linear"
        wheel = models.WheelZoomTool(maintain_focus=False)
        tools = ["pan", "box_zoom", wheel, "reset"]
        plot = _plot("outcomes", tools=tools, active_scroll=wheel, **options)
        self._cells = models.ColumnDataSource(
            {key: [] for key in ("image", "x", "y", "dw", "dh", "words", "log")}, name="cells"
        )
        self._colours = models.LinearColorMapper(
            ["#ffffff"] * _PALETTE, low=-0.5, high=_PALETTE - 0.5
        )
        plot.image("image", "x", "y", "dw", "dh", source=self._cells, color_mapper=self._colours)
        self._point = models.ColumnDataSource({"x": [], "y": []})
        plot.scatter(
            source=self._point, size=13, marker="circle_cross", fill_color="white", line_color=INK
        )
        hover = models.CustomJS(
            args={"cells": self._cells}, code="explorer.hover(cells.data, cb_obj)"
        )
        for kind in MouseMove, MouseLeave:
            plot.js_on_event(kind, hover)
        # Bokeh keeps the least interval only with this on, and then cannot zoom out along a bound.
        inwards = models.CustomJS(
            args={"wheel": wheel}, code="wheel.maintain_focus = cb_obj.delta > 0"
        )
        plot.js_on_event(MouseWheel, inwards)
        plot.on_event(Tap, lambda event: self.clicked(event.x, event.y))
        plot.on_event(
            RangesUpdate, lambda event: self.zoomed([event.x0, event.x1, event.y0, event.y1])
        )
        return plot


def _range(view: View, span: Span) -> models.Range1d:
    domain = view.model.parameters[span.name].domain
    low = None if span.log and domain.low <= 0 else domain.low
    low, high = (
        end if end is not None and math.isfinite(end) else None for end in (low, domain.high)
    )
    bounds = None if low is None and high is None else (low, high)
    return models.Range1d(span.low, span.high, bounds=bounds, name=f"range {span.name}")


class PointCanvas:
    def __init__(self, clicked: Callable[[float, float], None]) -> None:
        self.portrait = _plot(
            "portrait", tools=[], toolbar_location=None, x_range=(0, 1), y_range=(0, 1)
        )
        self._picture = models.ColumnDataSource({key: [] for key in ("url", "x", "y", "w", "h")})
        self.portrait.image_url(
            "url", "x", "y", "w", "h", anchor="bottom_left", source=self._picture
        )
        self._orbits = models.ColumnDataSource({"xs": [], "ys": [], "width": []})
        self._dots = models.ColumnDataSource({"x": [], "y": [], "size": []})
        self.portrait.multi_line(source=self._orbits, line_color=_ORBIT, line_width="width")
        self.portrait.scatter(source=self._dots, size="size", color=_ORBIT)
        self.portrait.on_event(Tap, lambda event: clicked(event.x, event.y))
        self.series = _plot("series", tools="xpan,xwheel_zoom,reset", y_axis_label="Abundance")
        self.series.toolbar.autohide, self.series.x_range.range_padding = True, 0
        self.series.y_range.start = 0
        self._series = models.ColumnDataSource(dict(_NO_SERIES), name="courses")
        self.series.multi_line(source=self._series, line_color="colour", line_width=1.6)

    def show(self, portrait: Portrait) -> None:
        sizes = np.ptp(portrait.limits, axis=1)
        left, bottom = (portrait.limits[:, 0] - MARGIN * sizes).tolist()
        width, height = ((1 + 2 * MARGIN) * sizes).tolist()
        place = {"x": [left], "y": [bottom], "w": [width], "h": [height]}
        self._picture.data = {"url": [portrait.picture], **place}
        self.portrait.x_range.update(start=left, end=left + width)
        self.portrait.y_range.update(start=bottom, end=bottom + height)
        # Bokeh would typeset what follows its signs for mathematics.
        x, y = (re.sub(r"\$(?=\$)|\\(?=[(\[])", r"\g<0> ", label) for label in portrait.labels)
        self.portrait.xaxis.axis_label, self.portrait.yaxis.axis_label = x, y
        self.series.xaxis.axis_label = portrait.view.model.kind.time_axis

    def show_orbits(self, orbits: Orbits, portrait: Portrait) -> None:
        """The time series is that of the last."""
        steps, far = orbits.view.model.discrete, 1e3 * portrait.limits.max()
        paths = [(states.clip(max=far) @ portrait.weights).T for states in orbits.states]
        self._orbits.data = {
            "xs": [path[0] for path in paths],
            "ys": [path[1] for path in paths],
            "width": [0.4 if steps else 1.8] * len(paths),
        }
        dots = [path if steps else path[:, :1] for path in paths]
        x, y = np.hstack([np.empty((2, 0)), *dots])
        sizes = np.concatenate([[], *(np.r_[7, np.full(own.shape[1] - 1, 3)] for own in dots)])
        self._dots.data = {"x": x, "y": y, "size": sizes}
        if not paths:
            self._series.data = dict(_NO_SERIES)
            return
        last = list(orbits.states[-1].T.copy())
        self._series.data = {
            "xs": orbits.times[-1:] * len(last),
            "ys": [np.where(np.isfinite(course), course, np.nan) for course in last],
            "colour": list(STATE_COLOURS[: len(last)]),
        }
