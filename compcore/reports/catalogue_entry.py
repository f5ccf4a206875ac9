"""An entry under `catalogues`."""

from collections.abc import Callable
from typing import Annotated

from compcore.models.definition import Definition
from compcore.support.entries import Count, Entry, Pair, must, sized
from compcore.support.errors import InputError, located

STRENGTHS = ("c12", "c21")  # the classical outcome is that at the same values of these
Ranges = dict[
    str, Annotated[Pair, must(lambda r: 0 < r[0] < r[1], "give a rising, positive range.")]
]


class CatalogueEntry(Entry):
    title: str = "What each model can give"
    models: Annotated[list[str], sized(1, 60, "give 1 to 60 models.")]
    # Sampled evenly in the logarithm, in each model that has the parameter.
    ranges: Ranges
    points: Count = 20_000

    def ranges_of(self, model: Definition) -> dict[str, tuple[float, ...]]:
        return {name: tuple(r) for name, r in self.ranges.items() if name in model.parameters}

    def check(self, definition: Callable[[str], Definition]) -> None:
        models = list(map(definition, self.models))
        for name in self.ranges.keys() - {name for model in models for name in model.parameters}:
            raise InputError(f"ranges.{name}: none of the models has this parameter.")
        for model in models:
            with located(model.name):
                if not self.ranges_of(model).keys() >= {*STRENGTHS}:
                    raise InputError("it needs the parameters c12 and c21, and ranges for them.")
                for name, ends in self.ranges_of(model).items():
                    for end in ends:
                        model.parameters[name].domain.check(name, end)
