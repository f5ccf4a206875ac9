"""Axes as the configuration writes them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Self

import numpy as np
from pydantic import model_validator

from compcore.support.arrays import Array
from compcore.support.entries import Entry, Formula, Number, Pair, Whole, must, one_of, sized
from compcore.support.errors import InputError

LONGEST_AXIS = 50_000_000
_EMPTY = "this axis is empty. Give it at least one value."


class Range(Entry):
    start: Number
    stop: Number  # included
    num: Annotated[Whole, must(lambda count: count > 0, _EMPTY)]
    scale: Annotated[str, one_of(("linear", "log"))] = "linear"

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.scale == "log" and min(self.start, self.stop) <= 0:
            raise InputError("a logarithmic axis must stay above 0.")
        return self


Values = Annotated[list[Number], must(len, _EMPTY)]
Axis = Values | Range
Window = Annotated[dict[str, Pair], sized(2, 2, "a map has two axes.")]
# A number is fixed, and text ties a parameter to others.
Parameters = dict[str, Formula]


@dataclass(frozen=True)
class Span:
    """The range of one parameter on a map."""

    name: str
    low: float
    high: float
    log: bool = False

    def __post_init__(self) -> None:
        if not self.low < self.high:
            raise InputError(f"{self.name}: the axis from {self.low} to {self.high} is empty.")
        if self.log and self.low <= 0:
            raise InputError(f"{self.name}: a logarithmic axis must start above 0.")

    def at(self, share: Any) -> Any:
        """The value that lies a given share of the way along the axis."""
        if self.log:
            return self.low * (self.high / self.low) ** share
        return self.low + (self.high - self.low) * share

    def share(self, value: Any) -> Any:
        if self.log:
            return np.log(value / self.low) / np.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def centres(self, cells: int) -> Array:
        """Cell centres, which miss round thresholds such as c12 = 1 and the domain's edge."""
        return np.asarray(self.at((np.arange(cells) + 0.5) / cells))


def spans_of(axes: Mapping[str, Sequence[float]], log: Sequence[str] = ()) -> list[Span]:
    for name in log:
        if name not in axes:
            raise InputError(f"log: {name!r} is not one of the axes.")
    for name in (name for name, ends in axes.items() if np.shape(ends) != (2,)):
        raise InputError(f"give the axis {name} as its two ends, such as (0, 2).")
    return [Span(name, low, high, name in log) for name, (low, high) in axes.items()]


def axis_values(axis: Range | Sequence[float]) -> Array:
    if not isinstance(axis, Range):
        return np.array(axis, float)
    if axis.num > LONGEST_AXIS:
        raise InputError(f"an axis holds at most {LONGEST_AXIS:,} values, not {axis.num:,}.")
    return (np.geomspace if axis.scale == "log" else np.linspace)(axis.start, axis.stop, axis.num)


def axis_sample(axis: Range | Sequence[float], most: int) -> Array:
    """Up to `most` of the values, the least and the greatest among them, whatever their number."""
    size = axis_size(axis)
    places = np.linspace(0, size - 1, min(size, most)).round()
    if not isinstance(axis, Range):
        return np.sort(axis_values(axis))[places.astype(int)]
    if size <= most:
        return axis_values(axis)
    inner = places[1:-1] / (size - 1)
    start, stop = axis.start, axis.stop
    values = (
        start * (stop / start) ** inner if axis.scale == "log" else start + (stop - start) * inner
    )
    return np.r_[start, values, stop]


def axis_size(axis: Range | Sequence[float]) -> int:
    return axis.num if isinstance(axis, Range) else len(axis)
