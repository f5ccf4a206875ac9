"""All that decides what the page shows."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from compcore.models.axes import Span
from compcore.models.definition import Definition
from compcore.reports.exploring import settings_of
from compcore.support.errors import InputError, unknown

NARROWEST = 1e-12  # an axis, as a share of its ends: its cells are then a few floats apart
_LARGEST = 1e300


@dataclass(frozen=True)
class View:
    model: Definition
    axes: tuple[Span, ...]  # two, or none for a model with fewer parameters
    values: Mapping[str, float | str]  # in place of defaults. Those of the axes are the point.
    cycles: bool

    @classmethod
    def of(cls, model: Definition, settings: Iterable[str], cycles: bool = True) -> Self:
        """From words as `settings_of` gives them. Axes that they leave out are the model's own."""
        axes: list[Span] = []
        values: dict[str, float | str] = {}
        for setting in settings:
            name, equals, text = (part.strip() for part in setting.partition("="))
            if not (name and equals and text):
                raise InputError(f"{setting!r} is neither NAME=VALUE nor NAME=LOW:HIGH.")
            if name not in model.parameters:
                raise unknown(f"{model.name} parameter", name, model.parameters)
            if name in ([span.name for span in axes] if ":" in text else values):
                raise InputError(f"{name} is given twice. Keep one.")
            if ":" in text:
                axes.append(_span(model, name, text))
            else:
                values[name] = value_in(model, name, text)
        if len(axes) > 2:
            raise InputError(f"a map has two axes, and {len(axes)} are given.")
        view, wanted = cls(model, (), values, cycles), len(axes)
        for span in (span for span in axes if isinstance(values.get(span.name), str)):
            raise InputError(
                f"{span.name} is an axis, so it cannot be tied to {values[span.name]}."
            )
        for name in dict.fromkeys([*model.axes, *model.parameters]):
            taken = name in (span.name for span in axes) or isinstance(values.get(name), str)
            if len(axes) < 2 and not taken:
                axes.append(view.usual_span(name))
        if wanted and len(axes) < 2:
            raise InputError("a map needs two parameters that are not tied to others.")
        for span in axes[:wanted]:
            if span.name not in values and not _holds(span, model):
                values[span.name] = rounded(span, span.at(0.47))
        return replace(view, axes=tuple(axes) * (len(axes) == 2))

    @property
    def settings(self) -> list[str]:
        return settings_of(self.axes, self.stated)

    @property
    def stated(self) -> dict[str, float | str]:
        """The values, with each default that `of` would move onto its axis."""
        outside = (span.name for span in self.axes if not _holds(span, self.model))
        return {**self.values, **{name: self.value(name) for name in outside}}

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(span.name for span in self.axes)

    @property
    def fixed(self) -> dict[str, float | str]:
        return {name: value for name, value in self.values.items() if name not in self.names}

    @property
    def frame(self) -> object:
        """What a zoom or a slider leaves as it is."""
        return self.model.fingerprint, [(span.name, span.log) for span in self.axes]

    def value(self, name: str) -> float | str:
        return self.values.get(name, self.model.parameters[name].default)

    def usual_span(self, name: str) -> Span:
        """It holds the parameter's value."""
        parameter, value = self.model.parameters[name], self.value(name)
        value = parameter.default if isinstance(value, str) else value
        reach = 2 * abs(value) or 2 * abs(parameter.default) or 5
        low, high = self.model.axes.get(name, (-reach, reach))
        low, high = low if low <= value else -reach, high if value <= high else reach
        low, high = max(low, parameter.domain.low), min(high, parameter.domain.high)
        return Span(name, max(low, -_LARGEST), min(high, _LARGEST))

    def with_values(self, changes: Mapping[str, float | str]) -> Self:
        defaults = self.model.defaults
        values = {n: v for n, v in {**self.values, **changes}.items() if v != defaults[n]}
        return replace(self, values=values)

    def with_axis(self, index: int, name: str) -> Self:
        """Choosing the other axis swaps the two."""
        if name in self.names:
            return self if name == self.names[index] else replace(self, axes=self.axes[::-1])
        view = self
        if isinstance(self.value(name), str):
            view = self.with_values({name: self.model.defaults[name]})
        return view.with_span(index, view.usual_span(name))

    def with_span(self, index: int, span: Span) -> Self:
        span = checked(self.model, span)
        return replace(self, axes=(span, self.axes[1]) if index == 0 else (self.axes[0], span))

    def with_window(self, ends: Sequence[float]) -> Self:
        """From a zoom: inside the domains, and with no more digits than a screen tells apart."""
        view = self
        for index, span in enumerate(self.axes):
            domain, (low, high) = self.model.parameters[span.name].domain, ends[2 * index :][:2]
            low, high = max(low, domain.low, -_LARGEST), min(high, domain.high, _LARGEST)
            if not low < high:
                raise InputError(f"{span.name}: floating-point numbers cannot show that range.")
            if (low, high) != (span.low, span.high):
                digits = 4 - math.floor(
                    math.log10(min(high - low, low if span.log and low > 0 else high - low))
                )
                low = max(round(low, digits), domain.low)
                high = min(round(high, digits), domain.high)
                view = view.with_span(index, Span(span.name, float(low), float(high), span.log))
        return view

    def for_model(self, model: Definition) -> "View":
        """It keeps each axis and value that the new file allows and does not itself change."""
        kept: list[str] = []
        for setting in self.settings:
            name, old = setting.partition("=")[0], self.model
            if ":" in setting:
                same = model.axes == old.axes or self.axes != View.of(old, []).axes
            else:
                same = model.defaults.get(name) == old.defaults[name]
            try:
                View.of(model, [*kept, setting])
            except InputError:
                continue
            kept += [setting] * same
        return View.of(model, kept, self.cycles)


def rounded(span: Span, value: float) -> float:
    """To about a pixel."""
    pixel = abs(span.at(span.share(value) + 1e-3) - value) or abs(value) * 1e-16
    return round(float(value), -math.floor(math.log10(pixel)))


def _holds(span: Span, model: Definition) -> bool:
    return span.low <= model.parameters[span.name].default <= span.high


def value_in(model: Definition, name: str, text: str) -> float | str:
    """A number, or else a tie."""
    try:
        value = float(text.replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        if not text.strip() or ":" in text or len(text) > 500:
            raise InputError(f"{name} needs a number, or a tie to other parameters.") from None
        return text.strip()
    model.parameters[name].domain.check(name, value)
    return value


def end_in(name: str, text: str) -> float:
    try:
        value = float(text.replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        value = math.nan
    if not abs(value) <= _LARGEST:
        raise InputError(f"{name}: an axis ends at a finite number, not at {text!r}.")
    return value


def checked(model: Definition, span: Span) -> Span:
    domain = model.parameters[span.name].domain
    if span.low < domain.low or span.high > domain.high:
        raise InputError(f"{span.name}: the axis must lie inside the domain {domain}.")
    if not span.high - span.low >= max(NARROWEST * max(-span.low, span.high), 1e-300):
        raise InputError(f"{span.name}: floating-point numbers cannot show a narrower range.")
    return span


def _span(model: Definition, name: str, text: str) -> Span:
    low, high, *scale = text.split(":")
    if scale not in ([], ["log"]):
        raise InputError(f"write the axis as {name}=LOW:HIGH, or as {name}=LOW:HIGH:log.")
    return checked(model, Span(name, end_in(name, low), end_in(name, high), bool(scale)))
