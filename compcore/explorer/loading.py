"""Reading typed equations, in a worker, by the model file's own checks."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from compcore.models.definition import Definition
from compcore.models.model import Model
from compcore.models.reading import definition_in


class Reading(NamedTuple):
    definition: Definition
    remarks: list[str]


@lru_cache(maxsize=16)
def model_in(name: str, source: str) -> Model:
    return Model(definition_in(name, source))


def model_of(definition: Definition) -> Model:
    return model_in(definition.name, definition.source)


def reading_of(model: Model) -> Reading:
    return Reading(model.definition, [*model.doubts, *model.notes])


def read(name: str, source: str) -> Iterator[Reading]:
    yield reading_of(model_in(name, source))
