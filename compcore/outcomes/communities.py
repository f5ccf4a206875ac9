"""Scenarios beyond two single states: each attractor is known by its set of states and its way."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from compcore.models.roster import Roster, as_set, listed
from compcore.outcomes.codes import DEGENERATE, in_letters
from compcore.outcomes.scenarios import CYCLE, EQUILIBRIUM, UNBOUNDED, Attractor
from compcore.support.arrays import Integers

DIMENSION = "community"
RESTING, CYCLING, IRREGULAR, HETEROCLINIC = range(4)
# A cube's variables along DIMENSION, in the order of the ways, and those with one value in a cell.
WAYS = {
    "stable_equilibria": "sinks with just these states present; -1 in a degenerate cell",
    "stable_cycles": "whether these states were found to cycle",
    "irregular_attractors": "whether these states were found to persist without a period",
    "heteroclinic_cycles": "whether these states were found to take turns, ever more slowly",
}
FLAGS = {"unbounded_growth": "unbounded growth", "leaves_quadrant": "orbits leave the region"}
_MANNERS = ("", " in a cycle", " in irregular swings")


class Outlook(NamedTuple):
    ends: tuple[tuple[int, int, int], ...] = ()  # each one's set of states, way and number
    flags: tuple[str, ...] = ()
    searched: bool = False  # for more than equilibria
    degenerate: bool = False

    @classmethod
    def of(cls, attractors: Iterable[Attractor], leaves: bool = False) -> "Outlook":
        found, flags = Counter[tuple[int, int]](), {"leaves_quadrant"} if leaves else set()
        for a in attractors:
            if a.kind == UNBOUNDED:
                flags.add("unbounded_growth")
            else:
                way = {EQUILIBRIUM: RESTING, CYCLE: CYCLING}.get(a.kind, IRREGULAR + a.heteroclinic)
                found[as_set(a.support), way] += 1
        ends = tuple(sorted((*end, number) for end, number in found.items()))
        return cls(ends, tuple(name for name in FLAGS if name in flags), True)

    def coexistence(self, roster: Roster) -> bool:
        """Whether all species can persist, which they do not on a heteroclinic cycle."""
        lasting = (present for present, way, _ in self.ends if way != HETEROCLINIC)
        return any(roster.species_in(present) == roster.species for present in lasting)

    def persistence(self, roster: Roster) -> "Outlook":
        """Only which species can last together."""
        ends = {
            (roster.room_of(present), way * (way == HETEROCLINIC), 1)
            for present, way, _ in self.ends
        }
        return self._replace(ends=tuple(sorted(ends)))

    def words(self, roster: Roster, show: Callable[[str], str] = str) -> str:
        if self.degenerate:
            return "degenerate"
        ends = sorted(self.ends, key=lambda end: (-len(roster.species_in(end[0])), end))
        parts = [end_words(roster, *end, show) for end in ends] + [FLAGS[f] for f in self.flags]
        nothing = "no attractor found" if self.searched else "no stable equilibrium"
        return ", or ".join(parts) or nothing

    def slug(self, roster: Roster) -> str:
        return re.sub(r"[\W_]+", "_", self.words(roster)).strip("_")


def end_words(
    roster: Roster, present: int, way: int, number: int, show: Callable[[str], str] = str
) -> str:
    species = roster.species_in(present)
    if way == HETEROCLINIC:
        return f"a heteroclinic cycle of {listed(list(map(show, species)))}"
    words = roster.words(present, show)
    if species == roster.species and len(species) > 1:
        words = "coexistence" + words.removeprefix(listed(list(map(show, species))))
    manner = _MANNERS[way]
    if way == IRREGULAR and words.startswith("coexistence"):
        words, manner = f"irregular {words}", ""
    if number > 1:
        many = ("states", "cycles", "ways")[way]
        return f"{words}{manner * (way == IRREGULAR)} in {in_letters(number)} {many}"
    return words + manner


def community_names(roster: Roster) -> list[str]:
    return [" ".join(roster.states_in(k)) or "(none)" for k in range(roster.everything + 1)]


def has_communities(cube: Any) -> bool:
    return "stable_equilibria" in cube


def signatures(variables: Mapping[Any, Any], names: Iterable[str] = (*WAYS, *FLAGS)) -> Integers:
    """A number for each cell, which differs where any of these variables does."""
    sinks = np.asarray(variables["stable_equilibria"])
    total, rng = np.zeros(sinks.shape[:-1], np.int64), np.random.default_rng(0)
    for name in (name for name in names if name in variables):
        values = np.asarray(variables[name]).reshape(*total.shape, -1)
        for k in range(values.shape[-1]):
            total += values[..., k] * rng.integers(1 << 50)
    return np.where(sinks[..., 0] == DEGENERATE, DEGENERATE, total)


def outlooks_in(variables: Mapping[Any, Any]) -> tuple[list[Outlook], Integers]:
    """Those of a cube whose last dimension is DIMENSION, and each cell's index among them."""
    keys = signatures(variables)
    _, firsts, ranks = np.unique(keys, return_index=True, return_inverse=True)
    tables = {
        name: np.asarray(variables[name]).reshape(keys.size, -1)[firsts]
        for name in (*WAYS, *FLAGS)
        if name in variables
    }
    found = []
    for k, key in enumerate(keys.ravel()[firsts]):
        ends = [
            (int(present), way, int(tables[name][k, present]))
            for way, name in enumerate(WAYS)
            if name in tables
            for present in np.flatnonzero(tables[name][k])
        ]
        flags = tuple(name for name in FLAGS if name in tables and tables[name][k, 0])
        outlook = Outlook(tuple(sorted(ends)), flags, "stable_cycles" in tables)
        found.append(Outlook(degenerate=True) if key == DEGENERATE else outlook)
    return regrouped(found, ranks.reshape(keys.shape))


def regrouped(outlooks: list[Outlook], ranks: Integers) -> tuple[list[Outlook], Integers]:
    """Each once, the simplest first."""
    order = sorted(set(outlooks), key=lambda outlook: (len(outlook.ends), outlook))
    return order, np.array(list(map(order.index, outlooks)), np.int16)[ranks]
