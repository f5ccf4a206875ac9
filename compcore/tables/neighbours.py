"""The three ways in which a table gives neighbours, each turned into one column for a species."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import product

import numpy as np
import pandas as pd

from compcore.support.arrays import Array
from compcore.support.errors import InputError
from compcore.tables.evidence import are_whole, association, falls_with, is_set_by_design, values_of
from compcore.tables.questions import Question
from compcore.tables.table import Table
from compcore.tables.times import names_time
from compcore.tables.values import is_missing, looks_numeric
from compcore.tables.words import key, listed, mentions, option, says, vocabulary, words

NEIGHBOUR = vocabulary(
    "neighbour neighbor neighbours neighbors competitor competitors comp background bg vecino"
)
COUNTS = vocabulary("count counts n num number density dens abundance no nb")
STAND_INS = vocabulary("fruits fruit flowers inflorescences biomass yield mass weight")
_UNMEASURED = 0.1  # of the rows
_NOBODY = vocabulary("none no alone control ctrl lambda solo empty nothing no_competitor 0")
_INDIVIDUALS = vocabulary("id plant individual ind obs phytometer pot plot subplot")
_BEFORE = vocabulary(
    "prev previous initial init start parent parents t0 before sown seedin lag lagged"
)
_FOUNDERS = vocabulary("n0 founders")
_DESCENDED = 0.3  # the rank correlation of a generation with its founders, however it saturates
_AFTER = vocabulary("next final end offspring t1 after harvested seedout seeds")
_SOWN_FOR = 0.75  # the rank correlation of a planned density with the one that came up
SURVEY = 8  # columns, from which they are the species of a census, and some are rare
_OWN_SIZE = 0.5  # a rank correlation with the offspring that no facilitation reaches
_NEXT = re.compile(r"(.*t)[_. ]?(?:\+ ?|p|plus)?1", re.I)  # as Nt+1 beside Nt
_SUMS = vocabulary("total sum all")
_OWN = vocabulary("conspecific conspecifics intra intraspecific own")
_OTHER = vocabulary("heterospecific heterospecifics inter interspecific")


def is_later(title: str) -> bool:
    return says(_spaced(title), (*_BEFORE, *_AFTER)) or bool(_NEXT.fullmatch(title))


def _spaced(title: str) -> str:
    return re.sub(r"(?i)[_.]|(?=seed(in|out)\b)", " ", title)


def before_and_after(table: Table, is_chosen: Callable[[int], bool]) -> dict[str, tuple[int, int]]:
    """By species, the columns of a population in one generation and in the next."""
    before, after = table.given("parents"), table.given("offspring")
    if len(after) > 1 or len(before) > 1:
        if len(before) != len(after):
            raise InputError("give one column of parents for each of offspring, in the same order.")
        owners = {key(_bare(table.header[k])): k for k in before}
        matched = [owners.get(key(_bare(table.header[k])), -1) for k in after]
        before = matched if sorted(matched) == sorted(before) else before
        names = [_bare(table.header[k]) or table.title(k) for k in after]
        names = names if len(set(names)) == len(names) else list(map(table.title, after))
        return dict(zip(names, zip(before, after, strict=True), strict=True))
    if after:
        return {}
    numeric = table.numeric
    pairs = {
        _bare(table.header[second]): (first, second)
        for first in numeric
        for second in numeric
        if says(_spaced(table.header[first]), _BEFORE)
        and not says(_spaced(table.header[second]), _BEFORE)
        and key(_bare(table.header[first])) == key(_bare(table.header[second])) != ""
    }
    pairs = {name: pair for name, pair in pairs.items() if not is_chosen(pair[1])}
    titles = {key(table.header[k]).replace(" ", ""): k for k in numeric}
    for k in () if pairs else numeric:
        later = _NEXT.fullmatch(table.header[k])
        if later and (now := key(later[1]).replace(" ", "")) in titles:
            pairs[later[1][:-1].strip("_. (") or "population"] = titles[now], k
    for first, second in pairs.values():
        table.use("parents", first, why=f"named as the generation before {table.title(second)!r}")
        table.use("offspring", second, why=f"named as the generation after {table.title(first)!r}")
    return pairs


def lone_population(table: Table) -> dict[str, tuple[int, int]]:
    """Founders and what became of them, in a table that names no species and no neighbours."""
    if table.columns.keys() - {"parents", "offspring", "treatment"} or any(
        mentions(title, (*NEIGHBOUR, "focal", "species")) for title in table.header
    ):
        return {}
    named = [k for k in table.numeric if says(_spaced(table.header[k]), (*_BEFORE, *_FOUNDERS))]
    if len(before := table.given("parents") or named) != 1:
        return {}
    founders = values_of(table, before[0])
    rises = {
        k: association(founders, values_of(table, k))
        for k in table.numeric
        if k != before[0] and not says(table.header[k], _INDIVIDUALS)
    }
    after = table.given("offspring") or [k for k, rise in rises.items() if rise > _DESCENDED]
    after.sort(key=lambda k: -rises.get(k, 0))
    if not after or any(falls_with(values_of(table, after[0]), values_of(table, k)) for k in rises):
        return {}
    if len(after) > 1:
        raise table.ambiguous("offspring", after)
    table.use("parents", *before, why="its name, in a table of one population")
    table.use("offspring", *after, why=f"it rises with {table.title(before[0])!r}")
    return {"population": (before[0], after[0])}


def _bare(title: str) -> str:
    """Without the word for its generation."""
    parts = _spaced(title).split()
    return " ".join(part for part in parts if not set(words(part)) <= {*_BEFORE, *_AFTER})


def in_columns(
    table: Table, focals: Sequence[str], is_label: Callable[[str], bool], offspring: int | None
) -> dict[str, int]:
    """By species, its column. One named after a focal species, as N_ACWR is, takes its name."""
    given = table.given("neighbours")
    numeric = given or table.numeric
    if len(sets := censuses(table, focals)) > 1 and not given:
        raise _which_census(table, sets)
    for k in (k for own in sets for k in own if given and not set(own) & set(given)):
        table.leave(k, "another measure of the neighbours")
    named = species_named_in(table, numeric, focals)
    for name in (
        name for name in focals if given and len(name) == 4 and name not in named.values()
    ):
        genera = [
            k for k in given if any(w.startswith(key(name)[:2]) for w in words(table.header[k]))
        ]
        named |= {genera[0]: name} if len(genera) == 1 else {}  # Plectritis for PLCO
    others = [k for k in numeric if k not in named]
    if not given:
        others = [k for k in others if not is_label(table.header[k])]
        others = _other_neighbours(table, list(named), others, offspring)
        strangers = len(focals) > 1 and 2 < len(others) < SURVEY
        if not named and offspring is not None and (strangers or _are_scattered(table, others)):
            raise _which_neighbours(table, others, offspring)
    if len(set(named.values())) < len(named):
        twice = [k for k in named if list(named.values()).count(named[k]) > 1]
        firsts = {name: k for k, name in reversed(named.items())}.values()
        answer = table.answer("neighbours", *sorted([*firsts, *others]))
        raise Question(str(table.ambiguous("neighbours", twice)), answer)
    if not named and not others:
        if spare := [
            k for k in table.unused if table.mostly_numeric(k) and len(table.levels(k)) > 1
        ]:
            raise table.ambiguous("neighbours", spare, "no neighbours are recognised. They may be")
        raise InputError("no neighbours are recognised: no other column holds numbers that vary.")
    if others and not given:
        table.notes.append(f"Read as neighbours too: {listed(map(table.title, others), 30)}.")
    table.use("neighbours", *named, why="named after a focal species")
    table.use("neighbours", *others, why="they could count plants, and do not rise with offspring")
    return {named.get(k, table.title(k)): k for k in sorted([*named, *others])}


def censuses(table: Table, focals: Sequence[str]) -> list[list[int]]:
    """Sets of columns with one for each focal species, and the same words beside its name."""
    sets: dict[tuple[str, ...], dict[str, int]] = {}
    for k, name in product(table.numeric, focals if len(focals) > 1 else ()):
        said, own = words(table.header[k]), words(name)
        if own and set(own) <= set(said):
            sets.setdefault(tuple(word for word in said if word not in own), {})[name] = k
    whole = (sorted(own.values()) for own in sets.values() if len(own) == len(focals))
    return [own for own in whole if all(0 in np.nan_to_num(values_of(table, k)) for k in own)]


def _which_census(table: Table, sets: list[list[int]]) -> Question:
    """What was counted goes before what was sown, and that before what was worked out."""

    def rank(columns: list[int]) -> tuple[bool, int]:
        whole = all(are_whole(values_of(table, k)) for k in columns)
        return not whole, -sum(len(table.levels(k)) for k in columns)

    sets = sorted(sets, key=rank)
    choices = "; or ".join(listed(map(table.title, own), 3) for own in sets)
    return Question(
        f"each species has several columns. The neighbours may be {choices}. Name each, as with "
        f"{option('columns', f'neighbours={table.address(sets[0][0])}')}.",
        *(table.answer("neighbours", *own) for own in sets),
    )


def _are_scattered(table: Table, columns: Sequence[int]) -> bool:
    """The species of a census stand side by side. Among covariates, any column may be one too."""
    between = set(range(min(columns, default=0), max(columns, default=0))) - set(columns)
    return sum(len(table.levels(k)) > 1 for k in between) > max(1, len(columns) / 10)


def _which_neighbours(table: Table, columns: Sequence[int], offspring: int) -> Question:
    response = values_of(table, offspring)
    likely = [k for k in columns if says(table.header[k], NEIGHBOUR)]
    columns = [k for k in columns if 0 in table.rough_numbers(k)] or columns
    likely = (
        likely or [k for k in columns if falls_with(response, values_of(table, k))] or [*columns]
    )
    return Question(
        f"no column is named after a focal species. The neighbours may be among "
        f"{listed(map(table.title, columns), 20)}. Name each, as with "
        f"{option('columns', f'neighbours={table.address(likely[0])}')}.",
        table.answer("neighbours", *likely),
    )


def _other_neighbours(
    table: Table, named: list[int], others: list[int], offspring: int | None
) -> list[int]:
    """Those of the `others` whose values could count neighbours too."""
    counts = {k: np.nan_to_num(table.rough_numbers(k)) for k in (*named, *others)}
    response = (
        np.full(len(table.rows), np.nan) if offspring is None else values_of(table, offspring)
    )
    whole = all(are_whole(counts[k]) for k in named) and bool(named)
    whole |= sum(map(are_whole, counts.values())) >= SURVEY

    gaps = max((np.isnan(values_of(table, k)).mean() for k in named), default=0)
    largest = min((counts[k].max() for k in named), default=0)

    def objection(k: int, rest: list[int]) -> str:
        values, title = counts[k], table.header[k]
        worded, chosen = says(title, (*NEIGHBOUR, *_OWN, *_OTHER)), is_set_by_design(values)
        if (values < 0).any():
            return "a covariate: it can be below 0"
        if names_time(title) or key(title) == "month":
            return "a part of the date"
        if sum(not looks_numeric(level) for level in table.levels(k)) > (1 if values.any() else 0):
            return "remarks: it holds text"
        if len(table.levels(k)) == 1 and not named:
            return "the same in each row"
        if worded or not rest:
            return ""
        if says(title, STAND_INS):
            return "another measure of the plant itself"
        unmeasured = np.isnan(values_of(table, k))
        if named and (values[~unmeasured] == 0).any() and unmeasured.mean() > gaps + _UNMEASURED:
            return "a covariate: it is often missing where the neighbours were counted"
        if named and 0 < values.max() <= 1 and not are_whole(values) and largest > 1:
            return "a covariate: it is a share"
        if association(values, response) > _OWN_SIZE:
            return "a covariate: it rises with the offspring"
        if not (are_whole(values) or chosen) and (whole or values.all()):
            return "a covariate: it is no whole number"
        if values.all() and not (says(title, COUNTS) or falls_with(response, values)):
            return "a label: it is never 0, and the offspring do not fall with it"
        if set(values) == {0, 1} and len(counts) < SURVEY:
            return "a mark: it is only ever 0 or 1"
        twins = (
            j for j in rest if association(values_of(table, k), values_of(table, j)) > _SOWN_FOR
        )
        fewer = (j for j in twins if len(table.levels(j)) > len(table.levels(k)))
        if len(counts) < 2 * SURVEY and (twin := next(fewer, None)) is not None:
            return f"what was sown or planned, to get {table.title(twin)!r}"
        return ""

    for k in sorted(others, key=lambda k: says(table.header[k], COUNTS)):
        if reason := objection(k, [j for j in (*named, *others) if j != k]):
            table.leave(k, reason)
            others.remove(k)
    for k in list(others):
        rest = [counts[j] for j in (*named, *others) if j != k]
        summing = len(rest) > 1 or says(table.header[k], _SUMS)
        if summing and counts[k].any() and np.allclose(counts[k], sum(rest)):
            table.leave(k, "the sum of the other neighbours")
            others.remove(k)
        elif named and counts[k].all():
            title = table.address(k)
            raise Question(
                f"{title!r} may be a neighbour or something else. Type {option('ignore', title)}, "
                f"or list all neighbours as in {option('columns', f'neighbours={title}')}.",
                [("ignore", title)],
            )
    return others


def species_named_in(table: Table, columns: Sequence[int], focals: Sequence[str]) -> dict[int, str]:
    """By column. What stands beside the name in each of them, as 0 in Aster_0, says nothing."""
    rests = [
        set(words(table.header[k])) - set(words(name))
        for k in columns
        for name in focals
        if set(words(name)) <= set(words(table.header[k])) and words(name)
    ]
    common = {word for own in rests for word in own if sum(word in r for r in rests) > 1}
    alike = all(rests.count(own) == len(rests) for own in rests) and len(rests) == len(focals)
    idle = (common if alike else set()) | {word for own in rests for word in own if word.isdigit()}
    return {k: name for k in columns if (name := _species_in(table.header[k], focals, idle))}


def _species_in(title: str, focals: Sequence[str], idle: set[str]) -> str | None:
    said = words(title)
    if len(focals) == 1 and says(title, _OWN):
        return focals[0]
    for name in sorted(focals, key=lambda name: (key(name) != key(title), -len(name))):
        rest = [word for word in said if word not in words(name)]
        if set(words(name)) <= set(said) and set(rest) <= {
            *COUNTS,
            *NEIGHBOUR,
            *_BEFORE,
            "of",
            *idle,
        }:
            return name
    letters = re.sub(r"[\W\d_]", "", key(title))
    if len(coded := [name for name in focals if letters in _codes(name)]) == 1 and letters != "na":
        return coded[0]
    rest = [word for word in said if word not in (*COUNTS, *NEIGHBOUR)]
    if len(rest) == 1 < len(said) and len(rest[0]) >= 3:  # N_bro for Bromus
        begun = [name for name in focals if key(name).startswith(rest[0])]
        return begun[0] if len(begun) == 1 else None
    return None


@lru_cache(maxsize=1024)
def _codes(name: str) -> frozenset[str]:
    """Such as PLER for Plantago erecta, and Nv or Vn for the number of V."""
    parts = words(name)
    codes = {parts[0][:n] + parts[1][:n] for n in (2, 3, 4)} if len(parts) == 2 else set()
    counted = {*codes, "".join(parts)}
    return frozenset({*codes, *(f"n{own}" for own in counted), *(f"{own}n" for own in counted)})


def as_columns(
    table: Table, frame: pd.DataFrame, neighbour: int, count: int
) -> tuple[pd.DataFrame, dict[str, Array]]:
    """From a neighbour and its count in each row. The rows of one individual become one."""
    spellings = {key(name): name for name in frame["focal"].unique()}
    names = np.array([spellings.get(key(n), n) for n in table.labels(neighbour, required=False)])
    names = np.array([*map(partial(_named, list(spellings.values())), names, frame["focal"])])
    nobody = np.array([is_missing(n) or key(n) in _NOBODY for n in names.tolist()])
    nobody &= ~np.isin(names, list(spellings.values()))
    counts = np.array(table.numbers(count))
    for name in set(names.tolist()) - set(spellings.values()):  # a label for no neighbours
        nobody |= (names == name) & (not np.nan_to_num(counts[names == name]).any())
    counts[nobody & np.isnan(counts)] = 0
    if (nameless := nobody & (counts > 0)).any():
        raise table.faulty(
            frame.index[nameless].tolist(),
            f"{table.title(count)!r} is {counts[nameless][0]:g}, but {table.title(neighbour)!r} "
            "names no species.",
        )
    columns = {str(n): np.where(names == n, counts, 0) for n in sorted(set(names[~nobody]))}
    owners = _individuals(table, frame, names)
    firsts = np.unique(owners, return_index=True)[1]
    return frame.iloc[firsts], {
        n: np.asarray(np.bincount(owners, column)) for n, column in columns.items()
    }


def _named(focals: Sequence[str], neighbour: str, focal: str) -> str:
    """The species that a word such as conspecific stands for."""
    others = [name for name in focals if name != focal]
    if key(neighbour) in _OTHER and len(others) == 1 and neighbour not in focals:
        return others[0]
    return focal if key(neighbour) in _OWN and neighbour not in focals else neighbour


def _individuals(table: Table, frame: pd.DataFrame, names: np.ndarray) -> np.ndarray:
    """Each row's number. An individual has the same offspring beside each of its neighbours."""
    given = table.given("individual")
    labels = [k for k in table.unused if says(table.header[k], _INDIVIDUALS)]
    for columns in [given] if given else [*([k] for k in labels), labels][: 2 * len(labels)]:
        keys = [frame["focal"].values, frame["treatment"].values, *map(table.keys, columns)]
        groups = frame.assign(neighbour=names).groupby([np.asarray(k) for k in keys], sort=False)
        whole = (groups["offspring"].nunique() == 1).all()
        if given and not whole:
            raise InputError("the rows of one individual disagree on its offspring.")
        distinct = (groups["neighbour"].nunique() == groups.size()).all()
        if given or (whole and distinct and (groups.size() > 1).mean() > 0.1):
            titles = listed(
                map(
                    table.title,
                    table.use("individual", *columns, why="its rows share their offspring"),
                )
            )
            table.notes.append(f"Rows with the same {titles} are one individual.")
            return np.asarray(groups.ngroup())
    shared = frame[frame["offspring"] > 0]
    repeats = (shared[["focal", "offspring"]] == shared[["focal", "offspring"]].shift()).all(axis=1)
    if repeats.mean() > 0.4 and shared["offspring"].nunique() > 20:
        raise Question(
            "many rows repeat the offspring of the row above, as if one individual had a row for "
            f"each neighbour. Name its column with {option('columns', 'individual=NAME')}.",
            *(table.answer("individual", k) for k in table.unused),
        )
    return np.arange(len(frame))
