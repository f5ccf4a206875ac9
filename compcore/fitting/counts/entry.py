"""Entries under `fits` and `studies`, and the defaults that `fit` and the command share."""

from collections.abc import Callable, Iterable
from typing import Annotated, Any

from compcore.fitting.inference.noise import NOISES
from compcore.models.axes import Axis
from compcore.models.definition import Definition
from compcore.models.grid import parameter_point
from compcore.support.entries import (
    NOT_EMPTY,
    NOT_NEGATIVE,
    TWO,
    Count,
    Entry,
    Number,
    Positive,
    Whole,
    keys_of,
    must,
    one_of,
    sized,
)
from compcore.support.errors import unknown
from compcore.tables.entry import TableEntry

NOISE, INITIAL, STARTS, DRAWS, SEED = "normal", "free", 12, 1000, 0
INITIALS = (INITIAL, "observed")
SCALES = ("K1", "K2")

NoiseName = Annotated[str, one_of(NOISES)]
_Seed = Annotated[Whole, NOT_NEGATIVE]
_Initial = Annotated[
    str, must(INITIALS.__contains__, "give free, observed, or {series: {species: abundance}}.")
]


class _Columns(Entry):
    time: str = ""
    species: str = ""
    series: str | list[str] = ""
    abundance: str | list[str] | dict[str, str] = ""


class FitEntry(TableEntry):
    columns: Annotated[dict[str, Any], keys_of(_Columns)] = {}
    species: Annotated[list[str], sized(1, 2, "name one or two species.")] | None = None
    date_format: str | None = None
    models: Annotated[list[str], NOT_EMPTY] = ["classical", "holling2", "holling4"]
    noise: Annotated[list[NoiseName], NOT_EMPTY] = [NOISE, "lognormal"]
    fixed: dict[str, Number] = {}
    bounds: dict[str, Annotated[list[Number | None], TWO]] = {}
    initial: _Initial | dict[str, dict[str, Number]] = INITIAL
    offset: Annotated[Number, NOT_NEGATIVE] | None = None
    starts: Count = STARTS
    draws: Count = DRAWS
    seed: _Seed = SEED

    def check(self, definition: Callable[[str], Definition]) -> None:
        known = [name for model in self.models for name in definition(model).parameters]
        _check_names([*self.fixed, *self.bounds], known)


class Scan(Entry):
    starts: Axis
    replicates: Count


class StudyEntry(Entry):
    model: str  # the truth
    rival: str  # a special case of it
    parameters: dict[str, Number]
    spread: Positive
    times: Axis
    alone: Positive
    mixtures: Annotated[list[Annotated[list[Positive], TWO]], NOT_EMPTY]
    replicates: Count
    report: Annotated[list[str], NOT_EMPTY]
    scan: Scan
    seed: _Seed = SEED

    def check(self, definition: Callable[[str], Definition]) -> None:
        model = definition(self.model)
        definition(self.rival)
        _check_names([*self.parameters, *self.report], model.parameters)
        parameter_point(model, {n: v for n, v in self.parameters.items() if n in model.parameters})


def _check_names(names: Iterable[str], parameters: Iterable[str]) -> None:
    known = dict.fromkeys([*parameters, *SCALES])
    for name in names:
        if name not in known:
            raise unknown("parameter", name, known)
