"""The errors that a table gives beside its means."""

from collections.abc import Sequence

import numpy as np

from compcore.support.arrays import Array
from compcore.tables.sources import Source
from compcore.tables.table import Table
from compcore.tables.words import role_key, says, vocabulary, words

ERRORS = vocabulary("se sem stderr error err")
DEVIATIONS = vocabulary("sd std stdev stddev deviation")
SPREADS = (*ERRORS, *DEVIATIONS, *vocabulary("var variance cv ci lower upper"))
_MEANS = vocabulary("mean average avg standard of the")


def set_spreads_aside(table: Table) -> tuple[list[int], list[int]]:
    """Gives their columns, and those of the number of replicates behind each mean."""
    spreads, numbers = [k for k in table.free if _is_spread(table, k)], []
    for k in spreads:
        table.leave(k, "a spread; the values beside it are fitted with equal weight")
    for k in table.free if spreads else ():
        if role_key(table.title(k)) in ("n", "reps", "replicates") and len(table.numeric) > 1:
            table.leave(k, "the number of replicates")
            numbers.append(k)
    return [*table.given("error"), *spreads], numbers


def _is_spread(table: Table, column: int) -> bool:
    """Sd and Se are also initials of species, so a bare one must be smaller than its neighbour."""
    said = words(table.header[column])
    if not (set(said) & set(SPREADS) and column and table.mostly_numeric(column)):
        return False
    spread = len(said) == 1 and said[0] in ("sd", "se", "cv", "ci")
    if not spread or table.header[column][1].isupper():
        return True
    return table.header[column].islower() or column in table.bands


def errors_of(
    table: Table, sources: Sequence[Source], spreads: list[int], numbers: list[int]
) -> dict[int, Array]:
    """By the column of some means, their standard errors."""
    found: dict[int, Array] = {}
    given, counted = table.given("error"), [s.column for s in sources if not s.bystander]
    for k in sorted(spreads, key=lambda k: not (k in given or says(table.header[k], ERRORS))):
        title, owner = table.header[k], _owner(table, k, counted)
        if owner is None or owner in found:
            continue
        values = np.array(table.rough_numbers(k))
        if not (k in given or says(title, (*ERRORS, *DEVIATIONS))) or not (values > 0).any():
            continue
        if not says(title, ERRORS) and numbers:
            table.use("replicates", numbers[0], why="its name, beside a standard deviation")
            values = values / np.sqrt(np.maximum(table.rough_numbers(numbers[0]), 1))
        table.use("error", k, why=f"its name; it weights {table.title(owner)!r}")
        found[owner] = abs(values)
    if found:
        table.notes.append("Each mean is weighted by its error. `--no-weights` fits them alike.")
    return found


def _owner(table: Table, spread: int, means: list[int]) -> int | None:
    """The column of means with the same name, or else the one before it."""

    def bare(k: int) -> set[str]:
        return set(words(role_key(table.title(k)))) - {*SPREADS, *_MEANS}

    if len(named := [k for k in means if bare(k) == bare(spread) != set()]) == 1:
        return named[0]
    before = [k for k in means if k < spread] or means * (len(means) == 1)
    fitting = [k for k in before[-1:] if bare(spread) <= bare(k) or spread - k == 1]
    return fitting[0] if fitting and (not bare(spread) or spread - fitting[0] == 1) else None
