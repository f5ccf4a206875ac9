"""A scenario is the set of attractors at a parameter point, told apart by species and kind."""

import re
from collections import Counter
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
_FLUCTUATIONS = ["none", "cycle", "irregular", "cycle_and_irregular"]
# What a cube holds beside the outcome code: each variable's meaning, and that of its values.
EXTRAS = {
    "all_die_out": ("whether joint extinction attracts some mixtures", ["no", "yes"]),
    "stable_cycles": (
        "attracting cycles of both species; in a map, at least so many",
        ["none", "one", "two", "three", "four_or_more"],
    ),
    "unbounded_growth": ("whether some mixtures grow without bound", ["no", "yes"]),
    "irregular_coexistence": ("whether both species persist without a period", ["no", "yes"]),
    "first_fluctuates": ("attractors of species 1 alone that are no fixed points", _FLUCTUATIONS),
    "second_fluctuates": ("attractors of species 2 alone that are no fixed points", _FLUCTUATIONS),
    "leaves_quadrant": ("whether some orbits leave the quadrant or the region", ["no", "yes"]),
}
OF_MAPS = list(EXTRAS)[3:]  # which a flow cannot have, and its cube leaves out
_MEASURES = {
    "period": "of the most complex attractor found: 1 at rest, 0 if irregular, -1 if there is none",
    "lyapunov_exponent": "the largest on that attractor, for each step",
}
_MOST_NAMED, _MINOR = 12, 0.002  # scenarios, and the share of a map's cells
_PLAIN_STATES = ("u1", "u2")


class Attractor(NamedTuple):
    kind: str
    support: tuple[bool, ...]  # which states are present
    position: tuple[float, ...]  # a point on it; infinite for a state that grows without bound
    method: str
    period: float = np.nan
    exponent: float = np.nan  # the growth rate of a small displacement off it
    multipliers: tuple[complex, ...] = ()  # of a cycle, without the 1 along a flow
    heteroclinic: bool = False  # an irregular one that passes saddles, ever more slowly

    @property
    def return_time(self) -> float:
        return -1 / self.exponent if self.exponent < 0 else np.inf if self.exponent == 0 else np.nan


class Scenario(NamedTuple):
    """The outcome code, and then the values of EXTRAS."""

    outcome: int
    all_die_out: int = 0
    stable_cycles: int = 0
    unbounded_growth: int = 0
    irregular_coexistence: int = 0
    first_fluctuates: int = 0
    second_fluctuates: int = 0
    leaves_quadrant: int = 0

    @classmethod
    def of(cls, attractors: Iterable[Attractor]) -> "Scenario":
        found = Counter((a.kind, *a.support) for a in attractors)

        def fluctuations(*support: bool) -> int:
            return ((CYCLE, *support) in found) + 2 * ((IRREGULAR, *support) in found)

        alone = ((EQUILIBRIUM, first, not first) in found for first in (True, False))
        return cls(
            outcome_code(next(alone), next(alone), found[EQUILIBRIUM, True, True]),
            int((EQUILIBRIUM, False, False) in found),
            found[CYCLE, True, True],
            int(any(kind == UNBOUNDED for kind, *_ in found)),
            int((IRREGULAR, True, True) in found),
            fluctuations(True, False),
            fluctuations(False, True),
        )

    @property
    def plain(self) -> bool:
        """Whether the outcome code says all that is known."""
        return max(self[1:]) <= 0

    @property
    def coexistence(self) -> bool:
        moving = max(self.stable_cycles, self.irregular_coexistence) > 0
        return bool(regular(self.outcome) and (decoded(self.outcome)[2] or moving))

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
        parts += ["irregular coexistence"] * (self.irregular_coexistence > 0)
        fluctuating = self.first_fluctuates, self.second_fluctuates
        for name, stable, moves in zip(species, alone, fluctuating, strict=True):
            ways = {"": stable, " in a cycle": moves in (1, 3), " and irregular": moves > 1}
            parts += [f"{name} alone{way}" for way, found in ways.items() if found]
        parts += ["all die out"] * (self.all_die_out > 0)
        parts += ["unbounded growth"] * (self.unbounded_growth > 0)
        parts += ["orbits leave the quadrant"] * (self.leaves_quadrant > 0)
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


def extras_in(variables: Mapping[Any, Any]) -> list[Integers]:
    """The values of EXTRAS in a cube. One of format 1 has none."""
    return [np.asarray(variables.get(n, 0 if n in OF_MAPS else UNKNOWN)) for n in EXTRAS]


def scenarios_in(variables: Mapping[Any, Any]) -> tuple[list[Scenario], Integers]:
    """Those of a cube, and each cell's index among them."""
    outcome = np.asarray(variables["outcome"])
    extras = extras_in(variables)
    # Half the memory matters for the largest cubes, which are those of flows.
    whole: Any = np.int32 if any(name in variables for name in OF_MAPS) else np.int16
    keys = outcome.astype(whole) - UNDECIDED
    sizes = [len(values) + 1 for _, values in EXTRAS.values()]
    for extra, size in zip(extras, sizes, strict=True):
        if extra.ndim:
            keys = keys * size + np.where(
                regular(outcome), np.minimum(extra + 1, size - 1), 1
            ).astype(whole)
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


def as_if_resting(variables: Mapping[Any, Any]) -> Integers:
    """Outcome codes in which a cycle or an irregular attractor counts as an equilibrium."""
    codes, found = (
        np.asarray(variables["outcome"]),
        dict(zip(EXTRAS, extras_in(variables), strict=True)),
    )
    first, second, interior = decoded(codes)
    moving = np.maximum(found["stable_cycles"], found["irregular_coexistence"]) > 0
    alone = first | (found["first_fluctuates"] > 0), second | (found["second_fluctuates"] > 0)
    return np.where(regular(codes), outcome_code(*alone, np.maximum(interior, moving)), codes)


def principal_scenarios(variables: Mapping[Any, Any]) -> tuple[list[Scenario | None], Integers]:
    """As `scenarios_in`, but few enough for a legend. None stands for all the minor ones.

    Where periodic windows meet, a map has many scenarios of a few cells each. That some orbits
    leave the quadrant counts here only if nothing attracts.
    """
    scenarios, ranks = scenarios_in(variables)
    staying = (s._replace(leaves_quadrant=0) if s.leaves_quadrant > 0 else s for s in scenarios)
    kept = [new if max(new) > 0 else old for new, old in zip(staying, scenarios, strict=True)]
    cells = Counter[Scenario]()
    for scenario, count in zip(kept, np.bincount(ranks.ravel()).tolist(), strict=True):
        cells[scenario] += count
    largest = [scenario for scenario, _ in cells.most_common(_MOST_NAMED)]
    crowded = "period" in variables and len(cells) > _MOST_NAMED
    named = [
        s if not crowded or s.plain or (s in largest and cells[s] > _MINOR * ranks.size) else None
        for s in kept
    ]
    if named == scenarios:
        return named, ranks
    listed = sorted(set(named), key=lambda scenario: (scenario is None, scenario))
    return listed, np.array(list(map(listed.index, named)), np.int16)[ranks]


def extra_attributes(name: str) -> dict[str, Any]:
    if name == "attractor_kind":
        return _flags("kind of the attractor", 0, KINDS)
    if name in _MEASURES:
        return {"long_name": _MEASURES[name]}
    if name == "known_by":
        return _flags("how the cell's equilibria are known", 0, METHODS)
    meaning, values = EXTRAS.get(name) or ("repelling limit cycles", EXTRAS["stable_cycles"][1])
    return _flags(meaning, UNKNOWN, ["unknown", *values])


def _flags(meaning: str, first: int, values: Sequence[str]) -> dict[str, Any]:
    codes = np.arange(first, first + len(values), dtype=np.int8)
    return {"long_name": meaning, "flag_values": codes, "flag_meanings": " ".join(values)}


def _counted(count: int, one: str, several: str) -> list[str]:
    return [] if count <= 0 else [one] if count == 1 else [f"{in_letters(count)} {several}"]
