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
# A number that is cut off must not read as another.
_COMPACT = """
.bk-input { min-height: 24px; padding: 0 4px !important; text-overflow: ellipsis; }
.bk-input-prefix { padding: 0 3px; }
"""


class Controls:
    def __init__(self, change: Callable[[Change], None]) -> None:
        self.change, self.panel = change, column(Spacer(), name="controls", width=262)
        self._built: object = None
        self._showing = False  # the widgets are then being set, and not by the user

    def show(self, view: View) -> None:
        if self._built != (view.model.fingerprint, len(view.axes)):
            self._built = view.model.fingerprint, len(view.axes)
            self._build(view)
        self._showing = True
        try:
            self._cycles.active = view.cycles
            for span, (select, log, low, high) in zip(view.axes, self._axes, strict=True):
                select.value, log.active = span.name, span.log
                low.value, high.value = number_text(span.low), number_text(span.high)
            for name, (slider, box) in self._parameters.items():
                slider.title = f"{name} of the point" if name in view.names else name
                box.value = number_text(view.value(name))
                _set(slider, view, name)
        finally:
            self._showing = False

    def _build(self, view: View) -> None:
        names = list(view.model.parameters)
        self._axes = [self._axis(index, names) for index in range(len(view.axes))]
        self._cycles = Checkbox(label="Search for cycles and chaos", name="cycles", margin=(6, 3))
        self._listen(self._cycles, "active", lambda new, view: replace(view, cycles=new))
        self._parameters = {name: self._parameter(view, name) for name in names}
        self.panel.children = [
            *(row(*pair) for widgets in self._axes for pair in (widgets[:2], widgets[2:])),
            self._cycles if view.axes else Spacer(),
            *(row(*pair) for pair in self._parameters.values()),
        ]

    def _axis(self, index: int, names: list[str]) -> tuple[Select, Checkbox, TextInput, TextInput]:
        side = ("across", "up")[index]
        select = Select(title=side.capitalize(), options=[*names], name=side, **_compact(125))
        log = Checkbox(label="logarithmic", name=f"{side} log", margin=(4, 6), align="end")
        low, high = (
            TextInput(prefix=word, name=f"{side} {word}", **_compact(125))
            for word in ("from", "to")
        )
        self._listen(select, "value", lambda new, view: view.with_axis(index, new))
        self._listen(log, "active", partial(_with_scale, index))
        self._listen(low, "value", partial(_with_end, index, 0))
        self._listen(high, "value", partial(_with_end, index, 1))
        return select, log, low, high

    def _parameter(self, view: View, name: str) -> tuple[Slider, TextInput]:
        slider = Slider(show_value=False, name=f"slider {name}", width=146, **_travel(view, name))
        slider.margin, box = (1, 9), TextInput(name=f"box {name}", **_compact(92))
        self._listen(
            slider, "value", lambda new, view: view.with_values({name: float(f"{new:.12g}")})
        )
        self._listen(box, "value", partial(_with_text, name))
        return slider, box

    def _listen(self, widget: Any, key: str, changed: Callable[[Any, View], View]) -> None:
        def handle(attr: str, old: Any, new: Any) -> None:
            if not self._showing:
                self.change(partial(changed, new))

        widget.on_change(key, handle)


def _compact(width: int) -> dict[str, Any]:
    return {"width": width, "margin": (2, 3), "align": "end", "stylesheets": [_COMPACT]}


def _travel(view: View, name: str) -> dict[str, Any]:
    """In round steps, inside the domain."""
    span, domain = view.usual_span(name), view.model.parameters[name].domain
    step = 10.0 ** math.floor(math.log10((span.high - span.low) / 60))
    start, end = math.ceil(span.low / step) * step, math.floor(span.high / step) * step
    start, end = (float(f"{edge:.12g}") for edge in (start, end))
    start, end = start + step * (start not in domain), end - step * (end not in domain)
    value = view.value(name)
    shown = start if isinstance(value, str) else min(max(value, start), end)
    return {"start": start, "end": end, "step": step, "value": shown}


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


def _with_end(index: int, side: int, text: str, view: View) -> View:
    """An end that passes the other pushes it on, so that the two can be typed in any order."""
    span = view.axes[index]
    end, domain = end_in(span.name, text), view.model.parameters[span.name].domain
    low, high = (end, span.high) if side == 0 else (span.low, end)
    if low >= high and side == 0:
        high = min(end + max(span.high - span.low, abs(end)), domain.high)
    elif low >= high:
        low = end / 10 if span.log else max(end - max(span.high - span.low, abs(end)), domain.low)
    return view.with_span(index, Span(span.name, low, high, span.log))


def _with_scale(index: int, log: bool, view: View) -> View:
    span = view.axes[index]
    low = float(f"{span.high / 1000:.3g}") if log and span.low <= 0 < span.high else span.low
    return view.with_span(index, Span(span.name, low, span.high, log))
