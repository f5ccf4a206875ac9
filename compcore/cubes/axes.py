"""Axes as the configuration writes them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from compcore.arrays import Array
from compcore.errors import InputError, located

LONGEST_AXIS = 50_000_000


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
    return [Span(name, low, high, name in log) for name, (low, high) in axes.items()]


def sweep_parameters(sweep: Mapping[str, Any]) -> dict[str, Any]:
    """The second argument of `sweep` for an entry under `sweeps` in the configuration."""
    parameters = {}
    for name, entry in sweep.get("parameters", {}).items():
        with located(name):
            parameters[name] = axis_values(entry)
    for name, values in sweep.get("points", {}).items():
        import xarray as xr

        if name in parameters:
            raise InputError(f"{name} is under both parameters and points. Keep one.")
        parameters[name] = xr.DataArray(np.array(values, float), dims="point")
    return parameters


def axis_values(entry: Any) -> Any:
    """A range as an array; any other entry as it is."""
    if not isinstance(entry, Mapping):
        return entry
    start, stop, count = entry["start"], entry["stop"], int(entry["num"])
    if count > LONGEST_AXIS:
        raise InputError(f"an axis holds at most {LONGEST_AXIS:,} values, not {count:,}.")
    if entry.get("scale") != "log":
        return np.linspace(start, stop, count)
    if min(start, stop) <= 0:
        raise InputError("a logarithmic axis must stay above 0.")
    return np.geomspace(start, stop, count)
