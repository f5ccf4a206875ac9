"""What a model is: its states, its parameters and the trees of its equations."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from compcore.models.domains import NON_NEGATIVE, Domain
from compcore.models.expressions import Call, Tree, evaluate, text_of
from compcore.models.kinds import Kind, kind_of
from compcore.models.seasons import Calendar, total
from compcore.models.species import SpeciesPool
from compcore.support.errors import InputError

MOST_PARAMETERS = 24


class Total(NamedTuple):
    weights: Mapping[str, Tree]  # by state
    value: Tree
    conserved: bool  # whether the equations keep it at any other value too
    assumed: bool = False  # whether the file leaves its value out
    pace: Fraction = Fraction(1)  # the rate at which a held flow returns to it

    def of(self, parts: Mapping[str, Tree] | None = None) -> Tree:
        """The weighted sum of the states, or of something for each."""
        terms = ((w, parts[state] if parts else state) for state, w in self.weights.items())
        return total(term if w == 1 else Call("*", (w, term)) for w, term in terms)

    def share(self, values: Mapping[str, Any]) -> Any:
        """Of its value, that the states in `values` add up to."""
        return evaluate(Call("/", (self.of(), self.value)), values)

    def __str__(self) -> str:
        return f"{text_of(self.of())} = {text_of(self.value)}"

    @property
    def note(self) -> str:
        how = "is conserved" if self.conserved else "stays at 1 once it is 1"
        example = f"`totals: {{{text_of(self.of())}: 1000}}`"
        other = f" For another value, write {example}." * self.conserved
        return f"The total {text_of(self.of())} {how}, and is taken to be 1.{other}"


class Event(NamedTuple):
    rate: Tree  # in the model's units, like a term of an equation
    change: Mapping[str, int]  # in individuals, by state


@dataclass(frozen=True)
class Parameter:
    default: float
    domain: Domain = NON_NEGATIVE


@dataclass(frozen=True)
class Definition:
    name: str
    title: str
    description: str
    equations: Mapping[str, str]
    trees: tuple[Tree, ...]
    parameters: Mapping[str, Parameter]
    axes: Mapping[str, tuple[float, float]]  # of the model's own map
    fingerprint: str = ""  # of the name and all that the file says
    understood: tuple[str, ...] = ()  # the equations, definitions and region, as they were read
    walls: tuple[Tree, ...] = ()  # the region is where none of these is negative
    discrete: bool = False  # the trees are then the next values
    groups: Mapping[str, str | list[str]] | None = None  # the file's `species`
    calendar: Calendar = field(default_factory=Calendar)
    totals: tuple[Total, ...] = ()
    events: tuple[Event, ...] = ()  # those that the file lists
    held: bool = False  # whether the trees have been made to keep to the totals
    source: str = field(default="", compare=False, repr=False)  # the file's text

    @property
    def pool(self) -> SpeciesPool:
        return SpeciesPool.of(self.equations, self.groups)

    @property
    def planar(self) -> bool:
        """Two species of one state each, in a constant world. They have exact methods."""
        return self.pool.plain and not self.calendar and not self.totals

    @property
    def kind(self) -> Kind:
        return kind_of(self.planar, self.discrete, bool(self.calendar))

    def require_planar(self, reason: str) -> None:
        if not self.planar:
            raise InputError(reason)

    @property
    def changes(self) -> tuple[Tree, ...]:
        """What is 0 at an equilibrium."""
        pairs = zip(self.trees, self.equations, strict=True)
        return tuple(Call("-", pair) for pair in pairs) if self.discrete else self.trees

    @property
    def defaults(self) -> dict[str, float]:
        return {name: parameter.default for name, parameter in self.parameters.items()}
