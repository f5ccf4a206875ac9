"""The columns of a table of focal individuals. Names propose their roles, and values test them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from compcore.support.errors import InputError
from compcore.tables.evidence import (
    are_whole,
    association,
    follows_from,
    is_set_by_design,
    total_among,
    values_of,
)
from compcore.tables.neighbours import (
    COUNTS,
    NEIGHBOUR,
    STAND_INS,
    SURVEY,
    censuses,
    species_named_in,
)
from compcore.tables.notes import ASSUMED
from compcore.tables.questions import Question
from compcore.tables.roles import VESSELS, stem
from compcore.tables.table import Table
from compcore.tables.treatments import PLACES, SPECIES, is_label
from compcore.tables.words import key, mentions, option, says, vocabulary, words

OFFSPRING = vocabulary(
    "fitness seeds seed fecundity offspring progeny recruits eggs seedset nseeds semillas samen"
)
_MASSES = vocabulary("biomass mass weight")
_FOCAL = vocabulary("focal focals target targets phytometer phytometers")
_PLANNED = vocabulary("sown sowing planted initial level planned nominal")
_SOWN = 0.5  # the rank correlation with the neighbours of a density that was sown to get them
_FEW = 12  # levels, that an experimenter might choose


def focal_column(table: Table) -> int | None:
    texts = [k for k in _texts(table) if not says(table.header[k], NEIGHBOUR)]
    tests = (
        lambda title: stem(title) in _FOCAL,
        lambda title: mentions(title, _FOCAL) and says(title, SPECIES),
        lambda title: mentions(title, _FOCAL),
        lambda title: stem(title) in SPECIES,
        lambda title: says(title, SPECIES) and not mentions(title, NEIGHBOUR),
    )
    found = next(filter(None, ([k for k in texts if test(table.header[k])] for test in tests)), [])
    # A label for each plant is no species.
    fewest = min(map(len, map(table.levels, found)), default=0)
    found = [k for k in found if len(table.levels(k)) <= 3 * fewest]
    return _sole(table, "focal", found)


def neighbour_column(table: Table, focal: int | None) -> int | None:
    """Of a table that names the neighbours' species in each row, and counts them beside it."""
    if "neighbours" in table.columns and "neighbour" not in table.columns:
        return None
    focals = [] if focal is None else list(map(str, table.levels(focal)))
    if "neighbour" not in table.columns and censuses(table, focals):
        return None
    names = set() if focal is None else set(map(key, table.levels(focal)))
    texts = [
        k for k in _texts(table) if focal is None or len(table.levels(k)) > 1 or len(names) < 2
    ]
    sharing = [
        k
        for k in texts
        if focal is not None
        and 2 * len(names & set(table.keys(k))) >= max(3, len(table.levels(k)))
        and not follows_from(table, k, [focal])
    ]
    named = [k for k in _texts(table) if mentions(table.header[k], NEIGHBOUR)]
    found = [
        k
        for k in named
        if len(names & set(table.keys(k))) > 1
        and focal is not None
        and not follows_from(table, k, [focal])
    ] or sharing
    census = sum(0 in table.rough_numbers(k) for k in table.numeric) >= SURVEY
    if not found and not census:
        found = [k for k in named if stem(table.header[k]) in NEIGHBOUR]
        found = found or [k for k in named if says(table.header[k], NEIGHBOUR)]
    return _sole(table, "neighbour", found, "it names the focal species too" * bool(sharing))


def _texts(table: Table) -> list[int]:
    return [k for k in table.free if not table.mostly_numeric(k) and table.levels(k)]


def _sole(table: Table, role: str, found: list[int], why: str = "") -> int | None:
    """Of two columns that say the same in other words, the first will do."""
    if given := table.given(role):
        found = given
    twins = [k for k in found[1:] if follows_from(table, k, found[:1])]
    for k in (k for k in twins if not given and follows_from(table, found[0], [k])):
        table.leave(k, f"it repeats {table.title(found[0])!r}")
        found.remove(k)
    if len(found) > 1:
        raise table.ambiguous(role, found)
    return table.use(role, *found, why=why or "its name")[0] if found else None


def count_column(table: Table, neighbour: int, offspring: int) -> int:
    """The neighbours that were counted go before those that were planned."""
    if given := table.given("count"):
        return given[0]
    titles = {k: table.header[k] for k in table.numeric if len(table.levels(k)) > 1}
    owner = tuple(stem(table.header[neighbour]).split()[:1])
    about = {k for k, title in titles.items() if mentions(title, (*NEIGHBOUR, *owner))}
    counted = {k for k, title in titles.items() if says(title, COUNTS)}
    found = sorted(
        about & counted or {k for k in counted if stem(titles[k]) in COUNTS} or counted or about
    )
    found = [k for k in found if not says(titles[k], (*_PLANNED, "seed", "seeds"))] or found
    if len(found) == 1:
        return table.use("count", *found)[0]
    if not (likely := sorted(found or titles, key=lambda k: _trend(table, k, offspring))):
        raise InputError(f"no column counts the {table.title(neighbour)!r}.")
    raise table.ambiguous("count", likely, f"the number of {table.title(neighbour)!r} may be")


def offspring_column(table: Table, focals: Sequence[Any]) -> int:
    column = (table.given("offspring") or [_measured_offspring(table, focals)])[0]
    title = table.title(column)
    if says(title, _MASSES) and "offspring" not in table.columns:
        raise Question(
            f"{title!r} is no number of offspring, which a verdict needs. Convert it, or type "
            f"{option('columns', f'offspring={title}')} if one unit of it is one offspring.",
            table.answer("offspring", column),
        )
    if says(title, STAND_INS):
        table.notes.append(
            f"{title!r} stands for the offspring. The fitness ratios hold only if one unit of it "
            "is one offspring."
        )
    if (total := total_among(table, [column, *table.numeric])) and total[0] == column:
        for k in total[1]:
            table.leave(k, f"a part of {title!r}")
    return column


def is_chosen(table: Table, column: int, crowds: Sequence[int] = ()) -> bool:
    """Whether the experimenter set it, as the seed that was sown. Offspring are measured."""
    levels = len(table.levels(column))
    if says(table.header[column], ("sown", "date")) or is_set_by_design(values_of(table, column)):
        return True
    if levels <= len(table.rows) / 4 and says(table.header[column], (*_PLANNED, "density")):
        return True
    if levels > min(_FEW, len(table.rows) / 4):
        return False
    coded = (k for k in range(len(table.header)) if k != column and len(table.levels(k)) <= _FEW)
    return (
        levels == 2
        or any(_trend(table, column, k) > _SOWN for k in crowds if k != column)
        or any(follows_from(table, column, [k]) for k in coded)
    )


def _measured_offspring(table: Table, focals: Sequence[Any]) -> int:
    numeric = [k for k in table.numeric if len(table.levels(k)) > 1]
    crowds = [k for k in numeric if mentions(table.header[k], NEIGHBOUR)]
    crowds += [k for k in numeric if stem(table.header[k]) in COUNTS]
    crowds += species_named_in(table, numeric, list(map(str, focals)))
    counted = [*crowds, *(k for own in censuses(table, list(map(str, focals))) for k in own)]
    measured = [k for k in numeric if k not in counted and not is_chosen(table, k, crowds)]
    for known, test in (OFFSPRING, says), (STAND_INS, says), (OFFSPRING, mentions):
        named = [k for k in measured if test(table.header[k], known)]
        named = [k for k in named if stem(table.header[k]) in known] or named
        if total := total_among(table, named):
            named = [k for k in named if k not in total[1]]
        if len(named) > 1 or (named and says(table.header[named[0]], _MASSES) and measured[1:]):
            rest = [k for k in measured if k not in named and not is_label(table.header[k])]
            raise table.ambiguous(
                "offspring", _likeliest_first(table, named + rest * (len(named) < 2))
            )
        if named:
            return table.use("offspring", *named, why="its name, and the design does not set it")[0]
    likely = [
        k for k in measured if says(table.header[k], ["count"]) or not is_label(table.header[k])
    ]
    if len(likely) == 1 and crowds and min(_trend(table, likely[0], j) for j in crowds) < 0:
        table.notes.append(
            f"{ASSUMED}{table.title(likely[0])!r} counts the offspring. The fitness ratios hold "
            "only if one unit of it is one offspring."
        )
        return table.use("offspring", *likely, why="measured, and it falls with the neighbours")[0]
    named = [k for k in table.numeric if says(table.header[k], OFFSPRING) and k not in crowds]
    if len(named) == 1 and not likely:
        return table.use("offspring", *named)[0]
    if not (likely := _likeliest_first(table, likely) or numeric):
        raise InputError("no column of seeds or offspring is recognised.")
    raise table.ambiguous("offspring", likely, "no column of offspring is recognised. It may be")


def _likeliest_first(table: Table, columns: list[int]) -> list[int]:
    """Offspring are whole numbers, which differ widely from one plant to the next."""

    def rank(k: int) -> tuple[bool, bool, bool, int, int]:
        title, values = table.header[k], values_of(table, k)
        index = (
            len(table.levels(k)) > 0.9 * len(values)
            and abs(association(values, np.arange(float(len(values))))) > 0.9
        )
        unlike = says(title, ("per", "start", *_PLANNED, *_MASSES)) or index
        named = not mentions(title, OFFSPRING), not are_whole(values), len(words(title))
        return unlike, *named, -len(table.levels(k))

    return sorted(columns, key=rank)


def parents_column(table: Table, offspring: int) -> list[int]:
    """A number of focal plants divides a total, but not a mean."""
    if "parents" in table.columns:
        return table.given("parents")
    barren = np.nan_to_num(table.rough_numbers(offspring)) == 0
    for k in table.numeric:
        title, numbers = table.title(k), np.nan_to_num(table.rough_numbers(k), nan=1)
        other = says(title, (*PLACES[len(VESSELS) :], "position", *_MASSES))
        counts = are_whole(numbers) and numbers.max() > 1 and barren[numbers == 0].all()
        if says(title, (*_FOCAL, "harvested")) and counts and not other:
            if not says(table.header[offspring], ("total", "sum")):
                idle = _trend(table, k, offspring) <= 0
                raise table.undecided(k, f"{title!r} may count the parents", "parents", idle=idle)
            table.notes.append(f"{title!r} is read as the number of parents.")
            return table.use("parents", k, why="its name, beside a total of offspring")
    return []


def _trend(table: Table, one: int, other: int) -> float:
    return association(values_of(table, one), values_of(table, other))
