"""What every kind of panel has.

A kind is the one subclass of `Panel` in compcore/reports/panels/KIND.py. Its fields are its keys.
That file is imported whenever a configuration is read, so `compute` and `draw` import what they
need themselves.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, NamedTuple, Self

from pydantic import Field

from compcore.models.axes import Parameters, spans_of
from compcore.models.definition import Definition
from compcore.models.grid import make_grid
from compcore.outcomes.codes import named_outcome, outcome_name
from compcore.outcomes.scenarios import Scenario
from compcore.outcomes.stored import SCENARIO_VARIABLES
from compcore.outcomes.wording import names
from compcore.support.entries import TWO, Entry, Pair, must, one_of
from compcore.support.errors import InputError
from compcore.support.files import PathLike

if TYPE_CHECKING:
    from matplotlib.axes import Axes

COSMETIC = "cosmetic"  # annotates a key that changes only the drawing
LISTED = "listed"  # annotates a key that the gallery lists as published or chosen
NO_MODEL = "general"

Definitions = Callable[[str], Definition]


def _is_known(name: str) -> object:
    """A scenario in words, such as "x1 alone", is checked only against the data."""
    return name in SCENARIO_VARIABLES[1:] or " " in name or named_outcome(name)


Outcomes = Annotated[
    list[str],
    must(len, "name at least one thing that the panel must show."),
    must(lambda given: list(map(_is_known, given)), ""),
]
_Scale = Annotated[str, one_of(("linear", "log"))]
_CORNERS = [f"{a} {b}" for a in ("upper", "lower", "center") for b in ("left", "right", "center")]


class Inputs(NamedTuple):
    """The files that a job was given: models by name, and data by the name in the entry."""

    models: Mapping[str, PathLike]
    data: Mapping[str, PathLike]


class Part(Entry):
    """A panel, or one of its curves."""

    def parts(self) -> list["Part"]:
        return [self, *getattr(self, "curves", ())]

    def settings(self) -> Iterator[tuple[str, Any]]:
        """The values that the user gave, for the gallery."""
        yield from getattr(self, "parameters", {}).items()
        yield from self.given(["response", *self._marked(LISTED)]).items()
        yield from (getattr(self, "clusters", None) or {}).items()

    @classmethod
    def _marked(cls, mark: str) -> list[str]:
        return [name for name, field in cls.model_fields.items() if mark in field.metadata]


class Label(Entry):
    text: str
    at: Pair
    to: Pair | None = None  # where a pointer from the text ends
    halo: bool = False


class Line(Entry):
    start: Pair = Field(alias="from")
    to: Pair
    label: str = ""  # for the legend


class Panel(Part):
    """Text between $ signs is mathematics."""

    projection: ClassVar[str | None] = None
    kernels: ClassVar[tuple[str, ...]] = ()  # the shared ones that `compute` needs

    kind: str
    title: Annotated[str, COSMETIC] = ""
    published: Annotated[list[str], COSMETIC] = []  # names, or settings such as K = 100
    xlabel: Annotated[str | None, COSMETIC] = None
    ylabel: Annotated[str | None, COSMETIC] = None
    xlim: Annotated[Pair | None, COSMETIC] = None
    ylim: Annotated[Pair | None, COSMETIC] = None
    xscale: Annotated[_Scale | None, COSMETIC] = None
    yscale: Annotated[_Scale | None, COSMETIC] = None
    legend: Annotated[Annotated[str, one_of(_CORNERS[:-1])] | None, COSMETIC] = None  # its own
    words: Annotated[dict[str, str], COSMETIC] = {}  # replacements for legend entries
    frame: Annotated[Annotated[list[Pair], TWO] | None, COSMETIC] = None
    labels: Annotated[list[Label], COSMETIC] = []
    lines: Annotated[list[Line], COSMETIC] = []

    def check(self, definition: Definitions) -> None:
        """Before any job starts, so without SymPy or a kernel."""

    def compute(self, inputs: Inputs, stem: Path) -> None:
        """Write the data, to files that start with `stem`. A kind without data leaves this out."""

    def draw(self, ax: "Axes", stem: Path) -> None:
        raise NotImplementedError

    @property
    def has_data(self) -> bool:
        return type(self).compute is not Panel.compute

    @property
    def group(self) -> str:
        """The folder of its data, which a figure has for each model."""
        return getattr(self, "model", NO_MODEL)

    def models(self) -> list[str]:
        return [part.model for part in self.parts() if hasattr(part, "model")]

    def files(self) -> list[str]:
        return []

    def essential(self) -> Self:
        """Without the keys that change only the drawing."""
        cosmetic = self._marked(COSMETIC)
        return self.model_construct(**self.given(n for n in vars(self) if n not in cosmetic))


def require_outcomes(
    shows: Iterable[str], found: Iterable[int], scenarios: Sequence[Scenario] = ()
) -> None:
    """Stop the build if the data lack an outcome code, a scenario or an attractor that it names."""
    present = dict.fromkeys(map(outcome_name, sorted(set(found))))
    present |= dict.fromkeys(sorted(name for scenario in scenarios for name in names(scenario)))
    for name in (name for name in shows if name not in present):
        raise InputError(f"it must show {name}, but its data show {'; '.join(present)}.")


def check_window(
    model: Definition, axes: Mapping[str, Any], parameters: Parameters, log: Iterable[str] = ()
) -> None:
    for name in axes.keys() & parameters.keys():
        raise InputError(f"{name} is both an axis and one of the parameters. Keep one.")
    ends = {span.name: span.centres(1000)[[0, -1]] for span in spans_of(axes, list(log))}
    make_grid(model, {**ends, **parameters})
