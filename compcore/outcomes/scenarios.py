"""A scenario is the set of attractors at a parameter point, told apart by species and kind."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from compcore.outcomes.codes import (
    METHODS,
    UNDECIDED,
    decoded,
    in_letters,
    outcome_code,
    outcome_name,
    regular,
)
from compcore.support.arrays import Integers

UNKNOWN = -1
KINDS = EQUILIBRIUM, CYCLE, IRREGULAR, UNBOUNDED = "equilibrium", "cycle", "irregular", "unbounded"
# What a cube holds beside the outcome code: each variable's meaning, and that of its values.
EXTRAS = {
    "all_die_out": ("whether joint extinction attracts some mixtures", ["no", "yes"]),
    "stable_cycles": ("attracting limit cycles", ["none", "one", "two", "three", "four_or_more"]),
    "unbounded_growth": ("whether some mixtures grow without bound", ["no", "yes"]),
}
_PLAIN_STATES = ("u1", "u2")


class Attractor(NamedTuple):
    kind: str
    support: tuple[bool, ...]  # which species are present
    position: tuple[float, ...]  # a point on it; infinite for a state that grows without bound
    method: str
    period: float = np.nan
    return_time: float = np.nan


class Scenario(NamedTuple):
    """The outcome code, and then the values of EXTRAS."""

    outcome: int
    all_die_out: int = 0
    stable_cycles: int = 0
    unbounded_growth: int = 0

    @classmethod
    def of(cls, attractors: Iterable[Attractor]) -> "Scenario":
        found = list(attractors)
        points, kinds = [a.support for a in found if a.kind == EQUILIBRIUM], [a.kind for a in found]
        outcome = outcome_code(
            (True, False) in points, (False, True) in points, points.count((True, True))
        )
        return cls(
            outcome, int((False, False) in points), kinds.count(CYCLE), int(UNBOUNDED in kinds)
        )

    @property
    def plain(self) -> bool:
        """Whether the outcome code says all that is known."""
        return max(self[1:]) <= 0

    @property
    def coexistence(self) -> bool:
        return bool(regular(self.outcome) and (decoded(self.outcome)[2] or self.stable_cycles > 0))

    @property
    def slug(self) -> str:
        extras = [
            name + (f"_{n}" if n > 1 else "")
            for name, n in zip(EXTRAS, self[1:], strict=True)
            if n > 0
        ]
        return "_or_".join([outcome_name(self.outcome)] * bool(self.outcome or not extras) + extras)

    def words(self, species: Sequence[str]) -> str:
        """Such as "red alone, or all die out"."""
        if not regular(self.outcome):
            return outcome_name(self.outcome)
        *alone, interior = decoded(self.outcome)
        parts = _counted(interior, "coexistence", "coexistence states")
        parts += _counted(self.stable_cycles, "a cycle", "cycles")
        parts += [f"{name} alone" for name, stable in zip(species, alone, strict=True) if stable]
        parts += ["all die out"] * (self.all_die_out > 0)
        parts += ["unbounded growth"] * (self.unbounded_growth > 0)
        searched = UNKNOWN not in self[1:]
        return ", or ".join(parts) or (
            "no attractor found" if searched else "no stable equilibrium"
        )

    def label(self, species: Sequence[str] | None = None, show: Callable[[str], str] = str) -> str:
        """For a legend. `show` sets a species' name in type."""
        if is_numbered(species) and self.plain:
            name = re.sub(r"_or_(\d)", r"_or_species_\1", outcome_name(self.outcome))
            return name.replace("_or_", ", or ").replace("_", " ").capitalize()
        names = species_names(species, show)
        text = self.words(names)
        return text if text.split()[0] in names else text[0].upper() + text[1:]


def is_numbered(species: Sequence[str] | None) -> bool:
    """The publications call u1 and u2 species 1 and 2."""
    return species is None or tuple(species) == _PLAIN_STATES


def species_names(species: Sequence[str] | None, show: Callable[[str], str] = str) -> list[str]:
    return ["species 1", "species 2"] if is_numbered(species) else list(map(show, species or ()))


def scenarios_in(variables: Mapping[Any, Any]) -> tuple[list[Scenario], Integers]:
    """Those of a cube, and each cell's index among them. A cube of format 1 has no EXTRAS."""
    outcome = np.asarray(variables["outcome"])
    keys = outcome.astype(np.int16) - UNDECIDED
    extras = [np.asarray(variables.get(name, UNKNOWN)) for name in EXTRAS]
    sizes = [len(values) + 1 for _, values in EXTRAS.values()]
    for extra, size in zip(extras, sizes, strict=True):
        if extra.ndim:
            keys = keys * size + np.where(
                regular(outcome), np.minimum(extra + 1, size - 1), 1
            ).astype(np.int16)
    present = np.flatnonzero(np.bincount(keys.ravel()))
    scenarios = []
    for key in present.tolist():
        values: list[int] = []
        for extra, size in zip(extras[::-1], sizes[::-1], strict=True):
            key, value = divmod(key, size) if extra.ndim else (key, int(extra) + 1)
            values.insert(0, value - 1)
        scenarios.append(Scenario(key + UNDECIDED, *(values if regular(key + UNDECIDED) else ())))
    ranks = np.zeros(present[-1] + 1, np.int16)
    ranks[present] = range(len(present))
    return scenarios, ranks[keys]


def extra_attributes(name: str) -> dict[str, Any]:
    if name == "attractor_kind":
        return _flags("kind of the attractor", 0, KINDS)
    if name == "known_by":
        return _flags("how the cell's equilibria are known", 0, METHODS)
    meaning, values = EXTRAS.get(name) or ("repelling limit cycles", EXTRAS["stable_cycles"][1])
    return _flags(meaning, UNKNOWN, ["unknown", *values])


def _flags(meaning: str, first: int, values: Sequence[str]) -> dict[str, Any]:
    codes = np.arange(first, first + len(values), dtype=np.int8)
    return {"long_name": meaning, "flag_values": codes, "flag_meanings": " ".join(values)}


def _counted(count: int, one: str, several: str) -> list[str]:
    return [] if count <= 0 else [one] if count == 1 else [f"{in_letters(count)} {several}"]
