"""Outcome codes: stable_1 + 2 stable_2 + 4 (stable interior equilibria)."""

from compcore.errors import unknown

DEGENERATE = -1
UNDECIDED = -2
UNCOUNTABLE = -1  # n_interior of a continuum, or of an undecided cell

_CLASSICAL = ("no_stable_equilibrium", "species_1_wins", "species_2_wins", "priority_effect")
_ALTERNATIVES = ("", "_or_1_wins", "_or_2_wins", "_or_either_wins")
_NUMBERS = ("two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


def outcome_code(stable_1: bool, stable_2: bool, stable_interior: int) -> int:
    return stable_1 + 2 * stable_2 + 4 * stable_interior


def outcome_name(code: int) -> str:
    if code < 0:
        return "degenerate" if code == DEGENERATE else "undecided"
    interior, boundary = divmod(int(code), 4)
    if interior == 0:
        return _CLASSICAL[boundary]
    if interior == 1:
        return "coexistence" + _ALTERNATIVES[boundary]
    number = _NUMBERS[interior - 2] if interior <= 10 else str(interior)
    return f"{number}_coexistence_states{_ALTERNATIVES[boundary]}"


def named_outcome(name: str) -> int:
    codes = {outcome_name(code): code for code in range(UNDECIDED, 20)}
    if name not in codes:
        raise unknown("outcome", name, codes)
    return codes[name]
