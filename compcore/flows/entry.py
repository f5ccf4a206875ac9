"""An entry under `basins`."""

from math import prod
from typing import Annotated

from compcore.models.axes import Axis, Parameters, axis_sample, axis_size
from compcore.models.definition import Definition
from compcore.models.grid import parameter_point
from compcore.support.entries import Entry, sized
from compcore.support.errors import InputError, unknown


class BasinsEntry(Entry):
    model: str
    parameters: Parameters = {}
    starts: Annotated[dict[str, Axis], sized(2, 2, "give one axis for each of the two states.")]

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
