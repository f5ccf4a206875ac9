"""An entry under `basins`."""

from math import prod

from compcore.models.axes import Axis, Parameters, axis_sample, axis_size
from compcore.models.definition import Definition
from compcore.models.grid import parameter_point
from compcore.support.entries import Entry
from compcore.support.errors import InputError, unknown


class BasinsEntry(Entry):
    model: str
    parameters: Parameters = {}
    starts: dict[str, Axis]

    @property
    def points(self) -> int:
        return prod(map(axis_size, self.starts.values()))

    def check(self, model: Definition) -> None:
        parameter_point(model, self.parameters)
        for state, axis in self.starts.items():
            if state not in model.equations:
                raise unknown("state", state, model.equations)
            if axis_sample(axis, 2).min() < 0:
                raise InputError(f"starts.{state}: a population cannot be negative.")
        if self.starts.keys() != model.equations.keys():
            raise InputError(f"starts: give one axis for each of {', '.join(model.equations)}.")
