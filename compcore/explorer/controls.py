"""The widgets that choose the axes and set the parameters."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from bokeh.layouts import column, row
from bokeh.models import Checkbox, Select, Slider, Spacer, TextInput

from compcore.explorer.view import View, end_in, value_in
from compcore.models.axes import Span
from compcore.reports.exploring import number_text
from compcore.support.errors import InputError

Change = Callable[[View], View]
_TIGHT: dict[str, Any] = {"margin": (2, 3), "align": "end"}


class Controls:
    def __init__(self, change: Callable[[Change], None]) -> None:
        self.change, self.panel = change, column(Spacer(), name="controls", width=262)
        self._built: object = None
        self._showing = False  # the widgets are then being set, and not by the user

    def show(self, view: View) -> None:
        if self._built != (view.model.source, view.names):
            self._built = view.model.source, view.names
            self._build(view)
        self._showing = True
        try:
            self._cycles.active = view.cycles
            for span, (select, low, high, log) in zip(view.axes, self._axes, strict=True):
                select.value, log.active = span.name, span.log
                low.value, high.value = number_text(span.low), number_text(span.high)
            for name, box in self._boxes.items():
                box.value = number_text(view.value(name))
            for name, slider in self._sliders.items():
                _set(slider, view, name)
        finally:
            self._showing = False

    def _build(self, view: View) -> None:
        names = list(view.model.parameters)
        self._axes = [self._axis(index, names) for index in range(len(view.axes))]
        self._cycles = Checkbox(label="Search for cycles and chaos", name="cycles", margin=(6, 3))
        self._listen(self._cycles, "active", lambda new, view: replace(view, cycles=new))
        self._boxes = {name: self._box(name, name in view.names) for name in names}
        self._sliders = {name: self._slider(view, name) for name in names if name not in view.names}
        children: list[Any] = [row(*widgets) for widgets in self._axes]
        if view.axes:
            children += [row(*(self._boxes[name] for name in view.names)), self._cycles]
        children += [row(slider, self._boxes[name]) for name, slider in self._sliders.items()]
        self.panel.children = children

    def _axis(self, index: int, names: list[str]) -> tuple[Select, TextInput, TextInput, Checkbox]:
        side = ("across", "up")[index]
        select = Select(title=side.capitalize(), options=[*names], name=side, width=72, **_TIGHT)
        low, high = (
            TextInput(title=title, name=f"{side} {title}", width=62, **_TIGHT)
            for title in ("from", "to")
        )
        log = Checkbox(label="log", name=f"{side} log", margin=(8, 0), align="end")
        self._listen(select, "value", lambda new, view: view.with_axis(index, new))
        for widget, key in (low, "low"), (high, "high"):
            self._listen(widget, "value", partial(_with_end, index, key))
        self._listen(log, "active", partial(_with_scale, index))
        return select, low, high, log

    def _box(self, name: str, axis: bool) -> TextInput:
        title, width = (f"Point's {name}", 120) if axis else ("", 76)
        box = TextInput(title=title, name=f"box {name}", width=width, **_TIGHT)
        self._listen(box, "value", partial(_with_text, name))
        return box

    def _slider(self, view: View, name: str) -> Slider:
        slider = Slider(
            title=name,
            show_value=False,
            name=f"slider {name}",
            width=162,
            margin=(2, 9),
            **_travel(view, name),
        )
        self._listen(
            slider, "value", lambda new, view: view.with_values({name: float(f"{new:.12g}")})
        )
        return slider

    def _listen(self, widget: Any, key: str, changed: Callable[[Any, View], View]) -> None:
        def handle(attr: str, old: Any, new: Any) -> None:
            if not self._showing:
                self.change(partial(changed, new))

        widget.on_change(key, handle)


def _travel(view: View, name: str) -> dict[str, Any]:
    """In round steps, inside the domain."""
    span, domain = view.usual_span(name), view.model.parameters[name].domain
    step = 10.0 ** math.floor(math.log10((span.high - span.low) / 60))
    start, end = math.ceil(span.low / step) * step, math.floor(span.high / step) * step
    start, end = (float(f"{edge:.12g}") for edge in (start, end))
    start, end = start + step * (start not in domain), end - step * (end not in domain)
    value = view.value(name)
    return {
        "start": start,
        "end": end,
        "step": step,
        "value": start if isinstance(value, str) else min(max(value, start), end),
    }


def _set(slider: Slider, view: View, name: str) -> None:
    value = view.value(name)
    slider.disabled = isinstance(value, str)
    if not isinstance(value, str) and not math.isclose(value, slider.value, rel_tol=1e-11):
        inside = slider.start + 3 * slider.step < value <= slider.end
        slider.update(**({"value": value} if inside else _travel(view, name)))


def _with_text(name: str, text: str, view: View) -> View:
    value = value_in(view.model, name, text)
    if name in view.names and isinstance(value, str):
        raise InputError(f"{name} is an axis, so the point needs a number for it.")
    return view.with_values({name: value})


def _with_end(index: int, key: str, text: str, view: View) -> View:
    span = view.axes[index]
    end: dict[str, Any] = {key: end_in(span.name, text)}
    return view.with_span(index, replace(span, **end))


def _with_scale(index: int, log: bool, view: View) -> View:
    span = view.axes[index]
    low = float(f"{span.high / 1000:.3g}") if log and span.low <= 0 < span.high else span.low
    return view.with_span(index, Span(span.name, low, span.high, log))
