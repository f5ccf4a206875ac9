"""Scenarios of two species as the outcome code and the variables beside it in a planar cube."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from compcore.outcomes.attractors import CYCLE, EQUILIBRIUM, HETEROCLINIC, IRREGULAR, MOVING
from compcore.outcomes.codes import UNDECIDED, UNKNOWN, decoded, outcome_code, regular
from compcore.outcomes.scenarios import FLAGS, GROWS, LEAVES_REGION, Scenario
from compcore.support.arrays import Integers

_FLUCTUATIONS = ["none", "cycle", "irregular", "cycle_and_irregular"]
# Each variable's meaning, and that of its values.
VARIABLES = {
    "all_die_out": ("whether joint extinction attracts some mixtures", ["no", "yes"]),
    "stable_cycles": (
        "attracting cycles of both species; in a map, at least so many",
        ["none", "one", "two", "three", "four_or_more"],
    ),
    GROWS: ("whether some mixtures grow without bound", ["no", "yes"]),
    "irregular_coexistence": ("whether both species persist without a period", ["no", "yes"]),
    "first_fluctuates": ("attractors of species 1 alone that are no fixed points", _FLUCTUATIONS),
    "second_fluctuates": ("attractors of species 2 alone that are no fixed points", _FLUCTUATIONS),
    LEAVES_REGION: ("whether some orbits leave the quadrant or the region", ["no", "yes"]),
}
DISCRETE_ONLY = list(VARIABLES)[3:]  # which a flow cannot have, and its cube leaves out
NEITHER, FIRST, SECOND, BOTH = range(4)  # the communities


def encode(scenario: Scenario) -> dict[str, int]:
    """The `outcome` and the VARIABLES, also of two species with several states."""
    if scenario.doubt:
        return {"outcome": scenario.doubt} | dict.fromkeys(VARIABLES, 0)
    both, irregular = scenario.pool.species, (IRREGULAR, HETEROCLINIC)
    alone = [int(scenario.has([EQUILIBRIUM], [name]) > 0) for name in both]
    first, second = (
        (scenario.has([CYCLE], [name]) > 0) + 2 * (scenario.has(irregular, [name]) > 0)
        for name in both
    )
    values = (
        int(scenario.has([EQUILIBRIUM, *MOVING], []) > 0),
        scenario.has([CYCLE], both),
        int(GROWS in scenario.flags),
        int(scenario.has(irregular, both) > 0),
        first,
        second,
        int(LEAVES_REGION in scenario.flags),
    )
    outcome = outcome_code(alone[0], alone[1], scenario.has([EQUILIBRIUM], both))
    return {"outcome": outcome} | dict(zip(VARIABLES, values, strict=True))


def decode(outcome: int, like: Scenario | None = None, **variables: int) -> Scenario:
    """One of the same model as `like`. Other names than those of VARIABLES are ignored."""
    blank, values = like or Scenario(), {name: variables.get(name, 0) for name in VARIABLES}
    if not regular(outcome):
        return Scenario(doubt=outcome, pool=blank.pool)
    first, second, interior = decoded(outcome)
    numbers = {
        (NEITHER, EQUILIBRIUM): values["all_die_out"],
        (FIRST, EQUILIBRIUM): first,
        (SECOND, EQUILIBRIUM): second,
        (BOTH, EQUILIBRIUM): interior,
        (BOTH, CYCLE): values["stable_cycles"],
        (BOTH, IRREGULAR): values["irregular_coexistence"],
    }
    for community, name in (FIRST, "first_fluctuates"), (SECOND, "second_fluctuates"):
        numbers[community, IRREGULAR], numbers[community, CYCLE] = divmod(max(values[name], 0), 2)
    found = tuple(sorted((*key, int(number)) for key, number in numbers.items() if number > 0))
    flags = tuple(flag for flag in FLAGS if values[flag] > 0)
    return Scenario(found, flags, UNKNOWN not in values.values(), pool=blank.pool)


def is_plain(scenario: Scenario) -> bool:
    """Whether an outcome code says all that is known."""
    return scenario.pool.paired and not any(encode(scenario)[name] for name in VARIABLES)


def variables_in(cube: Mapping[Any, Any]) -> dict[str, Integers]:
    """A cube of format 1 has none of them."""
    return {n: np.asarray(cube.get(n, 0 if n in DISCRETE_ONLY else UNKNOWN)) for n in VARIABLES}


def scenarios_of_codes(cube: Mapping[Any, Any], like: Scenario) -> tuple[list[Scenario], Integers]:
    """Those of a cube in the order of their codes, and each cell's index among them."""
    outcome, variables = np.asarray(cube["outcome"]), variables_in(cube)
    varying = {name: len(VARIABLES[name][1]) + 1 for name in VARIABLES if variables[name].ndim}
    # Half the memory matters for the largest cubes, which are those of flows.
    whole: Any = np.int32 if any(name in cube for name in DISCRETE_ONLY) else np.int16
    keys = outcome.astype(whole) - UNDECIDED
    for name, size in varying.items():
        digits = np.where(regular(outcome), np.minimum(variables[name] + 1, size - 1), 1)
        keys = keys * size + digits.astype(whole)
    present, scenarios = np.flatnonzero(np.bincount(keys.ravel())), []
    for key in present.tolist():
        values = {name: int(value) for name, value in variables.items() if not value.ndim}
        for name, size in reversed(varying.items()):
            key, digit = divmod(key, size)
            values[name] = digit - 1
        scenarios.append(decode(key + UNDECIDED, like, **values))
    ranks = np.zeros(present[-1] + 1, np.int16)
    ranks[present] = range(len(present))
    return scenarios, ranks[keys]


def code_masks(cube: Mapping[Any, Any], like: Scenario) -> Iterator[tuple[Scenario, np.ndarray]]:
    """Where only the outcome varies. For 1e9 cells this is several times faster than ranks."""
    outcome, constant = np.asarray(cube["outcome"]), variables_in(cube)
    for code in range(int(outcome.min()), int(outcome.max()) + 1):
        yield decode(code, like, **{n: int(v) for n, v in constant.items()}), outcome == code


def as_if_resting(cube: Mapping[Any, Any]) -> Integers:
    """Outcome codes in which a cycle or an irregular attractor counts as an equilibrium."""
    codes, found = np.asarray(cube["outcome"]), variables_in(cube)
    first, second, interior = decoded(codes)
    moving = np.maximum(found["stable_cycles"], found["irregular_coexistence"]) > 0
    alone = first | (found["first_fluctuates"] > 0), second | (found["second_fluctuates"] > 0)
    return np.where(regular(codes), outcome_code(*alone, np.maximum(interior, moving)), codes)
