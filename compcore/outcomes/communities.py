"""Scenarios in a cube beyond two single states: a variable for each kind of attractor."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from compcore.models.species import SpeciesPool
from compcore.outcomes.attractors import CYCLE, EQUILIBRIUM, HETEROCLINIC, IRREGULAR
from compcore.outcomes.codes import DEGENERATE
from compcore.outcomes.scenarios import FLAGS, Scenario
from compcore.support.arrays import Integers

DIMENSION = "community"
# The variables along DIMENSION, by the kind of attractor that each counts.
BY_KIND = {
    EQUILIBRIUM: "stable_equilibria",
    CYCLE: "stable_cycles",
    IRREGULAR: "irregular_attractors",
    HETEROCLINIC: "heteroclinic_cycles",
}
MEANINGS = {
    EQUILIBRIUM: "sinks with just these states present; -1 in a degenerate cell",
    CYCLE: "whether these states were found to cycle",
    IRREGULAR: "whether these states were found to persist without a period",
    HETEROCLINIC: "whether these states were found to take turns, ever more slowly",
}
_ALL = (*BY_KIND.values(), *FLAGS)


def community_names(pool: SpeciesPool) -> list[str]:
    return [" ".join(pool.states_in(k)) or "(none)" for k in range(pool.everything + 1)]


def signatures(cube: Mapping[Any, Any], names: Iterable[str] = _ALL) -> Integers:
    """A number for each cell, which differs where any of these variables does."""
    sinks = np.asarray(cube[BY_KIND[EQUILIBRIUM]])
    total, rng = np.zeros(sinks.shape[:-1], np.int64), np.random.default_rng(0)
    for name in (name for name in names if name in cube):
        values = np.asarray(cube[name]).reshape(*total.shape, -1)
        for k in range(values.shape[-1]):
            total += values[..., k] * rng.integers(1 << 50)
    return np.where(sinks[..., 0] == DEGENERATE, DEGENERATE, total)


def scenarios_of_communities(
    cube: Mapping[Any, Any], like: Scenario
) -> tuple[list[Scenario], Integers]:
    """Those of a cube whose last dimension is DIMENSION, and each cell's index among them."""
    keys, scenarios = signatures(cube), []
    _, firsts, ranks = np.unique(keys, return_index=True, return_inverse=True)
    tables = {n: np.asarray(cube[n]).reshape(keys.size, -1)[firsts] for n in _ALL if n in cube}
    for k, key in enumerate(keys.ravel()[firsts]):
        attractors = sorted(
            (int(community), kind, int(tables[name][k, community]))
            for kind, name in BY_KIND.items()
            if name in tables
            for community in np.flatnonzero(tables[name][k])
        )
        flags = tuple(name for name in FLAGS if name in tables and tables[name][k, 0])
        listed = like._replace(
            attractors=tuple(attractors), flags=flags, searched=BY_KIND[CYCLE] in tables
        )
        scenarios.append(like._replace(doubt=DEGENERATE) if key == DEGENERATE else listed)
    return scenarios, ranks.reshape(keys.shape)
