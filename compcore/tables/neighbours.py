"""The three ways in which a table gives neighbours, each turned into one column for a species."""

import re
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import pandas as pd

from compcore.support.arrays import Array
from compcore.support.errors import InputError
from compcore.tables.table import Table
from compcore.tables.values import is_missing
from compcore.tables.words import key, listed, option, says, vocabulary, words

NEIGHBOUR = vocabulary(
    "neighbour neighbor neighbours neighbors competitor competitors comp background bg vecino"
)
COUNTS = vocabulary("count counts n num number density dens abundance no nb")
_NOBODY = vocabulary("none no alone control ctrl lambda solo empty nothing no_competitor 0")
_INDIVIDUALS = vocabulary("id plant individual ind obs phytometer pot plot subplot")
_BEFORE = vocabulary(
    "prev previous initial init start parent parents t0 before sown seedin lag lagged"
)
_AFTER = vocabulary("next final end offspring t1 after harvested seedout seeds")
_SUMS = vocabulary("total sum all")
_OWN = vocabulary("conspecific conspecifics intra intraspecific own")
_OTHER = vocabulary("heterospecific heterospecifics inter interspecific")


def is_later(title: str) -> bool:
    return says(_spaced(title), (*_BEFORE, *_AFTER))


def _spaced(title: str) -> str:
    return re.sub(r"(?i)[_.]|(?=seed(in|out)\b)", " ", title)


def before_and_after(table: Table) -> dict[str, tuple[int, int]]:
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
    numeric = [k for k in table.free if table.mostly_numeric(k)]
    pairs = {
        _bare(table.header[second]): (first, second)
        for first in numeric
        for second in numeric
        if says(_spaced(table.header[first]), _BEFORE)
        and not says(_spaced(table.header[second]), _BEFORE)
        and key(_bare(table.header[first])) == key(_bare(table.header[second])) != ""
    }
    table.use(*(k for pair in pairs.values() for k in pair))
    return pairs


def _bare(title: str) -> str:
    """Without the word for its generation."""
    parts = _spaced(title).split()
    return " ".join(part for part in parts if not set(words(part)) <= {*_BEFORE, *_AFTER})


def in_columns(
    table: Table, focals: Sequence[str], is_label: Callable[[str], bool]
) -> dict[str, int]:
    """By species, its column. One named after a focal species, as N_ACWR is, takes its name."""
    given = table.given("neighbours")
    numeric = given or [k for k in table.free if table.mostly_numeric(k)]
    named = {k: name for k in numeric if (name := _species_in(table.header[k], focals))}
    others = [k for k in numeric if k not in named and (given or not is_label(table.header[k]))]
    counts = {k: np.nan_to_num(table.rough_numbers(k)) for k in numeric}
    for k in [] if given else list(others):
        rest = sum(counts[j] for j in (*named, *others) if j != k)
        if says(table.header[k], _SUMS) and np.allclose(counts[k], rest):
            table.leave(k, "the sum of the other neighbours")
        elif len(table.levels(k)) == 1 and not named:
            table.leave(k, "the same in each row")
        elif named and not (
            (counts[k] == 0).any() and _like(counts[k], [counts[j] for j in named])
        ):
            doubt = f"{table.title(k)!r} may be a neighbour or something else"
            raise InputError(
                f"{doubt}. Type {option('ignore', table.title(k))}, or list all neighbours as in "
                f"{option('columns', f'neighbours={table.title(k)}')}."
            )
        else:
            continue
        others.remove(k)
    if len(set(named.values())) < len(named):
        twice = [k for k in named if list(named.values()).count(named[k]) > 1]
        raise table.ambiguous("neighbours", twice)
    if not named and not others:
        raise InputError(
            f"no neighbours are recognised. Name a column for each species with "
            f"{option('columns', 'neighbours=NAME')}, or type "
            f"{option('columns', 'neighbour=NAME', 'count=NAME')}."
        )
    if others and not given:
        table.notes.append(f"Read as neighbours too: {listed(map(table.title, others), 30)}.")
    return {named.get(k, table.title(k)): k for k in table.use(*sorted([*named, *others]))}


def _like(values: Array, neighbours: Sequence[Array]) -> bool:
    whole = all((column % 1 == 0).all() for column in neighbours)
    return bool((values >= 0).all() and not (whole and (values % 1).any()))


def _species_in(title: str, focals: Sequence[str]) -> str | None:
    said = words(title)
    if len(focals) == 1 and says(title, _OWN):
        return focals[0]
    for name in sorted(focals, key=lambda name: (key(name) != key(title), -len(name))):
        rest = [word for word in said if word not in words(name)]
        if set(words(name)) <= set(said) and set(rest) <= {*COUNTS, *NEIGHBOUR, *_BEFORE, "of"}:
            return name
    rest = [word for word in said if word not in (*COUNTS, *NEIGHBOUR)]
    if len(rest) == 1 < len(said) and len(rest[0]) >= 3:  # N_bro for Bromus
        begun = [name for name in focals if key(name).startswith(rest[0])]
        return begun[0] if len(begun) == 1 else None
    return None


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
    counts[nobody & np.isnan(counts)] = 0
    if (nameless := nobody & (counts > 0)).any():
        raise InputError(
            f"row {frame.index[nameless][0]}: {table.title(count)!r} is {counts[nameless][0]:g}, "
            f"but {table.title(neighbour)!r} names no species."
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
            titles = listed(map(table.title, table.use(*columns)))
            table.notes.append(f"Rows with the same {titles} are one individual.")
            return np.asarray(groups.ngroup())
    shared = frame[frame["offspring"] > 0]
    repeats = (shared[["focal", "offspring"]] == shared[["focal", "offspring"]].shift()).all(axis=1)
    if repeats.mean() > 0.4 and shared["offspring"].nunique() > 20:
        raise InputError(
            "many rows repeat the offspring of the row above, as if one individual had a row for "
            f"each neighbour. Name its column with {option('columns', 'individual=NAME')}."
        )
    return np.arange(len(frame))
