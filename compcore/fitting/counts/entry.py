"""Entries under `fits` and `studies`, and the defaults that `fit` and the command share."""

from collections.abc import Callable, Iterable, Sequence
from typing import Annotated, Any

from pydantic import model_validator

from compcore.fitting.inference.noise import NOISES
from compcore.models.axes import Axis
from compcore.models.definition import Definition
from compcore.models.grid import parameter_point
from compcore.models.species import SpeciesPool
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
)
from compcore.support.errors import InputError, unknown
from compcore.tables.entry import TableEntry

NOISE, INITIAL, STARTS, DRAWS, SEED = "normal", "free", 12, 1000, 0
INITIALS = (INITIAL, "observed")
SCALES = ("K1", "K2")
SCALED, DATA = UNITS = "scaled", "data"
VARIANCES = ("shared", "each")
ALL = "all"
MANY_PAIRS = 6  # beyond which each gets less time and fewer figures
NO_PROCESS, DEMOGRAPHIC, ENVIRONMENTAL = PROCESSES = "none", "demographic", "environmental"
TIME_LIMIT = 20.0  # seconds of work for a stage, such as the intervals of all models

NoiseName = Annotated[str, one_of(NOISES)]
ProcessName = Annotated[str, one_of(PROCESSES)]
_Seed = Annotated[Whole, NOT_NEGATIVE]
_Initial = Annotated[
    str, must(INITIALS.__contains__, "give free, observed, or {series: {species: abundance}}.")
]


class _Columns(Entry):
    time: str | list[str] = ""
    species: str = ""
    series: str | list[str] = ""
    abundance: str | list[str] | dict[str, str] = ""
    treatment: str | list[str] = ""
    partner: str = ""
    effort: str | list[str] = ""
    dilution: str = ""
    error: str | list[str] = ""


class Transfers(Entry):
    dilution: Annotated[Number, must(lambda fold: fold > 1, "give the fold, such as 20 for 1:20.")]
    every: Positive | None = None  # at each multiple of this time
    at: Annotated[list[Number], NOT_EMPTY] | None = None

    @model_validator(mode="after")
    def _has_times(self) -> "Transfers":
        if (self.every is None) == (self.at is None):
            raise InputError("give the times of the transfers, under either `every` or `at`.")
        return self


class FitEntry(TableEntry):
    READING = (
        *TableEntry.READING,
        "species",
        "date_format",
        "scale",
        "detection_limit",
        "wells",
        "separate",
    )

    columns: Annotated[dict[str, Any], keys_of(_Columns)] = {}
    species: Annotated[list[str], NOT_EMPTY] | None = None
    date_format: str | None = None
    scale: Annotated[str, one_of(("linear", "log10", "log2", "ln"))] | None = None
    detection_limit: Positive | None = None
    wells: dict[str, str] = {}
    separate: bool = False
    weights: bool = True  # whether means are weighted by the errors beside them
    units: Annotated[str, one_of(UNITS)] | None = None  # by default the data's, where that is free
    models: Annotated[list[str], NOT_EMPTY] = ["classical", "holling2", "holling4"]
    noise: Annotated[list[NoiseName], NOT_EMPTY] = [NOISE, "lognormal"]
    process: ProcessName | Annotated[list[ProcessName], NOT_EMPTY] = list(PROCESSES)
    fixed: dict[str, Number] = {}
    bounds: dict[str, Annotated[list[Number | None], TWO]] = {}
    initial: _Initial | dict[str, dict[str, Number]] = INITIAL
    offset: Annotated[Number, NOT_NEGATIVE] | None = None
    variance: Annotated[str, one_of(VARIANCES)] = VARIANCES[0]
    added: dict[str, Number] = {}
    transfers: Transfers | None = None
    lag: bool = False
    generation: Positive | None = None
    differ: str | list[str] = []
    starts: Count = STARTS
    draws: Count = DRAWS
    time_limit: Positive = TIME_LIMIT
    seed: _Seed = SEED
    in_all: bool = True  # if not, it is built by the target `extensions`

    def check(self, definition: Callable[[str], Definition]) -> None:
        known = [name for model in self.models for name in definition(model).parameters]
        known += ["lag1", "lag2"] * self.lag
        _check_names([*self.fixed, *self.bounds], known)
        _check_names([self.differ] if isinstance(self.differ, str) else self.differ, [*known, ALL])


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
        for own in model, definition(self.rival):
            own.require_planar("a study is of two species with one state each.")
        _check_names([*self.parameters, *self.report], model.parameters)
        parameter_point(model, {n: v for n, v in self.parameters.items() if n in model.parameters})


def _check_names(names: Iterable[str], parameters: Iterable[str]) -> None:
    known = dict.fromkeys([*parameters, *SCALES])
    for name in names:
        if name not in known:
            raise unknown("parameter", name, known)


def pool_for(models: Sequence[Definition]) -> SpeciesPool | None:
    """None for two single states, which take any two species, with scales."""
    pools = {None if model.pool.plain else model.pool for model in models}
    if len(pools) > 1:
        raise InputError("models are compared only if they have the same states and species.")
    return pools.pop()
