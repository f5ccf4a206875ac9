"""Outcome codes: stable_1 + 2 stable_2 + 4 (stable interior equilibria)."""

from typing import Any

import numpy as np

from compcore.support.arrays import Integers
from compcore.support.errors import unknown

DEGENERATE = -1
UNDECIDED = -2
UNKNOWN = -1  # in a variable that was not searched for
UNCOUNTABLE = -1  # n_interior of a continuum, or of an undecided cell
METHODS = EXACT, CERTIFIED, NUMERICAL = "exact", "certified", "numerical"
# An orbit that reached no attractor, a failed integration, and an orbit outside the model's region.
FINISHED, FAILED, OUTSIDE = -1, -2, -3
USUAL = 15  # the highest code that every cube explains

_CLASSICAL = ("no_stable_equilibrium", "species_1_wins", "species_2_wins", "priority_effect")
_ALTERNATIVES = ("", "_or_1_wins", "_or_2_wins", "_or_either_wins")
_NUMBERS = ("two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


def outcome_code(stable_1: Any, stable_2: Any, stable_interior: Any) -> Any:
    """Of numbers or of arrays. The kernels compile this very function."""
    return stable_1 + 2 * stable_2 + 4 * stable_interior


def decoded(code: Any) -> tuple[Any, Any, Any]:
    """The arguments of `outcome_code`, for codes that are `regular`."""
    return code & 1, code >> 1 & 1, code >> 2


def regular(code: Any) -> Any:
    """Neither degenerate nor undecided."""
    return code >= 0


def codes_up_to(highest: int) -> range:
    return range(UNDECIDED, int(highest) + 1)


def flag_attributes(highest: int) -> dict[str, Any]:
    """What a netCDF variable of codes says about itself."""
    codes = codes_up_to(max(highest, USUAL))
    return {
        "long_name": "stable_1 + 2 * stable_2 + 4 * (stable interior equilibria)",
        "flag_values": np.array(codes, np.int8),
        "flag_meanings": " ".join(map(outcome_name, codes)),
    }


def coexistence_share(codes: Integers, axis: tuple[int, ...] | None = None) -> Any:
    """Of the regular cells: a row of cells may lie exactly on a threshold, which has no area."""
    counted = regular(codes)
    return (counted & (decoded(codes)[2] > 0)).sum(axis) / np.maximum(counted.sum(axis), 1)


def outcome_name(code: int) -> str:
    if not regular(code):
        return "degenerate" if code == DEGENERATE else "undecided"
    interior, boundary = divmod(int(code), 4)
    if interior == 0:
        return _CLASSICAL[boundary]
    if interior == 1:
        return "coexistence" + _ALTERNATIVES[boundary]
    return f"{in_letters(interior)}_coexistence_states{_ALTERNATIVES[boundary]}"


def in_letters(count: int) -> str:
    """For two or more."""
    return _NUMBERS[count - 2] if count <= 10 else str(count)


OUTCOME_CODES = {outcome_name(code): code for code in codes_up_to(np.iinfo(np.int8).max)}


def named_outcome(name: str) -> int:
    if name not in OUTCOME_CODES:
        raise unknown("outcome", name, map(outcome_name, codes_up_to(USUAL)))
    return OUTCOME_CODES[name]
