"""Scenarios in words. Those of two single states keep the phrases of the outcome codes."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from compcore.models.species import SpeciesPool, as_set, listed
from compcore.outcomes.attractors import HETEROCLINIC, IRREGULAR, UNBOUNDED, Attractor
from compcore.outcomes.codes import decoded, in_letters, outcome_name
from compcore.outcomes.communities import BY_KIND
from compcore.outcomes.scenarios import GROWS, LEAVES_REGION, NUMBERED, Scenario
from compcore.outcomes.two_species import VARIABLES, encode, is_plain

Show = Callable[[str], str]  # sets a name in type
_FLAGS = {GROWS: "unbounded growth", LEAVES_REGION: "orbits leave the region"}
_PLURALS = ("states", "cycles", "ways")
_MANNERS = ("", " in a cycle", " in irregular swings")


def words(scenario: Scenario, show: Show = str, *, numbered: bool = False) -> str:
    """Such as "red alone, or all die out". `numbered` calls u1 and u2 species 1 and 2."""
    pool = scenario.pool
    if scenario.doubt:
        return outcome_name(scenario.doubt)
    if scenario.planar:
        names = species_names(pool.species, show) if numbered else list(map(show, pool.species))
        parts = _phrases(encode(scenario), names)
    else:
        found = sorted(scenario.attractors, key=lambda a: (-len(pool.species_in(a[0])), a))
        parts = [attractor_words(pool, *attractor, show) for attractor in found]
        parts += [_FLAGS[flag] for flag in scenario.flags]
    nothing = "no attractor found" if scenario.searched else "no stable equilibrium"
    return ", or ".join(parts) or nothing


def label(scenario: Scenario, show: Show = str) -> str:
    """For a legend or a table."""
    if shares_code(scenario):
        name = re.sub(r"_or_(\d)", r"_or_species_\1", outcome_name(encode(scenario)["outcome"]))
        return name.replace("_or_", ", or ").replace("_", " ").capitalize()
    text = words(scenario, show, numbered=True)
    named = text.startswith(tuple(f"{show(name)} " for name in scenario.pool.species))
    return text if named or text in map(show, scenario.pool.species) else text[0].upper() + text[1:]


def shares_code(scenario: Scenario) -> bool:
    """Whether it is one of the publications' outcomes, with or without seasons."""
    return scenario.pool == NUMBERED and is_plain(scenario)


def names_to_show(scenario: Scenario) -> tuple[str, ...]:
    """Those with which a panel asks for it."""
    if not scenario.planar:
        return (words(scenario),)
    codes = encode(scenario)
    return outcome_name(codes["outcome"]), *(name for name in VARIABLES if codes[name])


def slug(scenario: Scenario) -> str:
    """For the name of a file."""
    outcome, *more = names_to_show(scenario)
    more = [f"{name}_{encode(scenario)[name]}".removesuffix("_1") for name in more]
    text = "_or_".join([outcome] * (outcome != outcome_name(0) or not more) + more)
    return re.sub(r"[\W_]+", "_", text).strip("_")[:100]


def names(scenario: Scenario) -> set[str]:
    """By which a panel can ask for it, or for one of its attractors."""
    pool, found = scenario.pool, {words(scenario), *scenario.flags}
    for community, kind, number in () if scenario.planar else scenario.attractors:
        found.add(attractor_words(pool, community, kind, number))
        found.add(BY_KIND[kind] if pool.species_in(community) else "all_die_out")
    return found | {n for n in VARIABLES if pool.paired and encode(scenario)[n]}


def order_of(scenario: Scenario) -> tuple[Any, ...]:
    """A key that sorts the scenarios of one model."""
    codes = encode(scenario).values() if scenario.pool.paired else ()
    return *codes, len(scenario.attractors), *scenario[:4]


def described(pool: SpeciesPool, attractor: Attractor, show: Show = str) -> str:
    if attractor.kind == UNBOUNDED:
        return _FLAGS[GROWS]
    return attractor_words(pool, as_set(attractor.support), attractor.kind, 1, show)


def attractor_words(
    pool: SpeciesPool, community: int, kind: int, number: int = 1, show: Show = str
) -> str:
    species = list(map(show, pool.species_in(community)))
    if kind == HETEROCLINIC:
        return f"a heteroclinic cycle of {listed(species)}"
    text, manner = pool.words(community, show), _MANNERS[kind]
    if len(species) == len(pool.species) > 1:
        text = "coexistence" + text.removeprefix(listed(species))
    if kind == IRREGULAR and text.startswith("coexistence"):
        text, manner = f"irregular {text}", ""
    if number > 1:
        return f"{text}{manner * (kind == IRREGULAR)} in {in_letters(number)} {_PLURALS[kind]}"
    return text + manner


def is_numbered(species: Sequence[str] | None) -> bool:
    return species is None or tuple(species) == NUMBERED.species


def species_names(species: Sequence[str] | None, show: Show = str) -> list[str]:
    return ["species 1", "species 2"] if is_numbered(species) else list(map(show, species or ()))


def _phrases(codes: dict[str, int], species: Sequence[str]) -> list[str]:
    *alone, interior = decoded(codes["outcome"])
    parts = _counted(interior, "coexistence", "coexistence states")
    parts += _counted(codes["stable_cycles"], "a cycle", "cycles")
    parts += ["irregular coexistence"] * codes["irregular_coexistence"]
    fluctuating = codes["first_fluctuates"], codes["second_fluctuates"]
    for name, stable, moves in zip(species, alone, fluctuating, strict=True):
        ways = {"": stable, " in a cycle": moves & 1, " and irregular": moves & 2}
        parts += [f"{name} alone{way}" for way, found in ways.items() if found]
    parts += ["all die out"] * codes["all_die_out"] + [_FLAGS[GROWS]] * codes[GROWS]
    return parts + ["orbits leave the quadrant"] * codes[LEAVES_REGION]


def _counted(count: int, one: str, several: str) -> list[str]:
    return [] if count <= 0 else [one] if count == 1 else [f"{in_letters(count)} {several}"]
