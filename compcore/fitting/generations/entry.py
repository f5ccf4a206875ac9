"""An entry under `generations`."""

from typing import Annotated, Any

from compcore.fitting.counts.entry import DRAWS, SEED, NoiseName
from compcore.fitting.generations.forms import FORMS
from compcore.support.entries import (
    NOT_EMPTY,
    NOT_NEGATIVE,
    TWO,
    Count,
    Entry,
    Number,
    Whole,
    keys_of,
    one_of,
)
from compcore.tables.entry import TableEntry

BOUNDED = ("lambda", "alpha", "theta", "c")


class _Columns(Entry):
    focal: str = ""
    treatment: str | list[str] = ""
    offspring: str | list[str] = ""
    parents: str | list[str] = ""
    neighbours: str | list[str] = ""
    neighbour: str = ""
    count: str = ""
    individual: str | list[str] = ""


class GenerationsEntry(TableEntry):
    READING = (*TableEntry.READING, "focal")

    columns: Annotated[dict[str, Any], keys_of(_Columns)] = {}
    focal: str | None = None
    rates: str | None = None  # a file of germination and seed survival
    forms: Annotated[list[Annotated[str, one_of(FORMS)]], NOT_EMPTY] | None = None
    noise: NoiseName | None = None  # by default, what the offspring call for
    offset: Annotated[Number, NOT_NEGATIVE] | None = None
    bounds: dict[Annotated[str, one_of(BOUNDED)], Annotated[list[Number | None], TWO]] = {}
    dead: bool | None = None  # by default, where the zeros call for it
    draws: Count = DRAWS
    seed: Annotated[Whole, NOT_NEGATIVE] = SEED

    @property
    def files(self) -> list[str]:
        return [self.file, *filter(None, [self.rates])]
