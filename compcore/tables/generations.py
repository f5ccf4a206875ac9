"""One-generation experiments: the offspring of focal individuals among their neighbours."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from compcore.support.errors import InputError, located, unknown
from compcore.support.files import PathLike
from compcore.tables.neighbours import (
    COUNTS,
    NEIGHBOUR,
    as_columns,
    before_and_after,
    in_columns,
    is_later,
)
from compcore.tables.notes import Reading
from compcore.tables.roles import CONDITIONS, VESSELS, is_row_number, stem
from compcore.tables.table import Table
from compcore.tables.words import listed, option, row_numbers, says, vocabulary

FIXED = ["focal", "treatment", "offspring", "parents"]  # each later column is a neighbour
ROLES = (*FIXED, "neighbours", "neighbour", "count", "individual")
_OFFSPRING = vocabulary(
    "fitness seeds seed fecundity offspring progeny recruits eggs seedset nseeds semillas samen"
)
_STAND_INS = vocabulary("fruits fruit flowers inflorescences biomass yield mass weight")
_MASSES = vocabulary("biomass mass weight")
_BASES = {"ln": math.e, "log10": 10.0, "log2": 2.0}
_FOCAL = vocabulary("focal focals target targets phytometer phytometers")
_SPECIES = vocabulary("species sp spp taxon genotype strain especie art")
_TREATMENTS = (*CONDITIONS, *vocabulary("water watering rain rainfall soil site habitat year"))
_PLACES = (*VESSELS, *vocabulary("id obs plant individual subplot quadrat row date comment notes"))


def read_generations(
    path: PathLike,
    *,
    columns: Mapping[str, Any] | None = None,
    focal: str | None = None,
    where: Mapping[str, Any] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    ignore: Sequence[str] | None = None,
    missing: Sequence[str | float] | None = None,
) -> pd.DataFrame:
    """The columns focal, treatment, offspring and parents, and then one for each neighbour species.

    `offspring` are those of all `parents` together; one parent is usual. `columns` names the
    columns that are not recognised: those four, and either `neighbours` for one column a species or
    `neighbour` and `count`, with `individual` if one has several rows. `focal` names the species
    of a file that does not. What is left out is named in one warning, and in `attrs["notes"]`.
    """
    return generations_in(**locals()).announced(path)


def generations_in(
    path: PathLike,
    *,
    columns: Mapping[str, Any] | None = None,
    focal: str | None = None,
    **options: Any,
) -> Reading:
    columns = columns or {}
    with located(path):
        for role in columns.keys() - set(ROLES):
            raise unknown("column role", role, ROLES)

        def is_anchor(name: str) -> bool:
            return says(name, (*_OFFSPRING, *_STAND_INS)) or is_later(name)

        table = Table(path, "offspring", is_anchor, columns=columns, **options)
        for role in columns:
            table.given(role)
        for k in table.free:
            if is_row_number(table, k):
                table.leave(k, "row numbers")
        pairs = before_and_after(table)
        frame = _populations(table, pairs, focal) if pairs else _individuals(table, focal)
        return Reading(_usable(frame, table.notes), table.account())


def _individuals(table: Table, name: str | None) -> pd.DataFrame:
    neighbour = _one(table, "neighbour", [NEIGHBOUR], numeric=False)
    focal = _one(table, "focal", [_FOCAL, _SPECIES], numeric=False)
    offspring = _one(table, "offspring", [_OFFSPRING, _STAND_INS], numeric=True)
    if offspring is None:
        remedy = option("columns", "offspring=NAME")
        raise InputError(f"no column of seeds or offspring is recognised. Name it with {remedy}.")
    if says(table.header[offspring], _MASSES) and "offspring" not in table.columns:
        raise InputError(
            f"{table.title(offspring)!r} is no number of offspring, which a verdict needs. Convert "
            f"it, or type {option('columns', f'offspring={table.title(offspring)}')} if one unit "
            "of it is one offspring."
        )
    if says(table.header[offspring], _STAND_INS):
        table.notes.append(
            f"{table.title(offspring)!r} stands for the offspring. The fitness ratios hold only if "
            "one unit of it is one offspring."
        )
    if focal is not None and name:
        raise InputError(f"the column {table.title(focal)!r} names the focal species already.")
    if focal is not None:
        table.drop_summaries(focal)
    table.drop_rows_without([offspring])
    if focal is not None and 2 * table.keys(focal).count("") < len(table.rows):  # else merged cells
        table.drop_rows(lambda cells: cells[focal] == "", "no focal species")
    parents = _parents(table, offspring)
    species = [name or "focal species"] * len(table.rows) if focal is None else table.labels(focal)
    if neighbour is None:
        neighbours = in_columns(table, list(dict.fromkeys(species)), _is_label)
    else:
        count = _one(table, "count", [COUNTS, NEIGHBOUR], numeric=True)
        if count is None:
            remedy = option("columns", "count=NAME")
            raise InputError(f"no column counts the {table.title(neighbour)!r}. Type {remedy}.")
        neighbours = {}
    table.settle_decimal([offspring, *parents, *neighbours.values()])
    frame = pd.DataFrame(
        {
            "focal": species,
            "treatment": _treatments(table),
            "offspring": _offspring(table, offspring),
            "parents": table.numbers(parents[0]) if parents else 1.0,
        },
        index=[row for row, _ in table.rows],
    )
    if neighbour is None:
        return _joined(frame, {n: _densities(table, k) for n, k in neighbours.items()})
    assert count is not None
    frame, densities = as_columns(table, frame, neighbour, count)
    return _joined(frame, densities)


def _parents(table: Table, offspring: int) -> list[int]:
    """A number of focal plants divides a total, but not a mean."""
    if "parents" in table.columns:
        return table.given("parents")
    for k in table.free:
        counted = says(table.header[k], (*_FOCAL, "harvested")) and table.mostly_numeric(k)
        if counted and not says(table.header[k], (*_PLACES[len(VESSELS) :], "position", *_MASSES)):
            numbers = np.nan_to_num(table.rough_numbers(k), nan=1)
            if (numbers % 1 == 0).all() and numbers.max() > 1:
                if not says(table.header[offspring], ("total", "sum")):
                    raise table.undecided(k, f"{table.title(k)!r} may count the parents", "parents")
                table.notes.append(f"{table.title(k)!r} is read as the number of parents.")
                return table.use(k)
    return []


def _offspring(table: Table, column: int) -> list[float]:
    title = table.title(column)
    if not says(title, ("log", *_BASES)):
        return table.numbers(column)
    bases = [base for word, base in _BASES.items() if says(title, [word])]
    if not bases or "+" in title:
        raise InputError(f"{title!r} is a logarithm. Give the offspring, or name it as ln(seeds).")
    table.notes.append(f"{title!r} is turned back into a number of offspring.")
    return [bases[0] ** value for value in table.numbers(column, signed=True)]


def _populations(
    table: Table, pairs: Mapping[str, tuple[int, int]], name: str | None
) -> pd.DataFrame:
    """Each species before and after, in one row. A population is among its own neighbours."""
    if name and len(pairs) == 1:
        pairs = {name: next(iter(pairs.values()))}
    neighbours = {species: before for species, (before, _) in pairs.items()}
    if "neighbours" in table.columns:
        neighbours = in_columns(table, list(pairs), _is_label)
    table.drop_rows_without([after for _, after in pairs.values()])
    table.settle_decimal([k for pair in pairs.values() for k in pair])
    treatments, rows = _treatments(table), [row for row, _ in table.rows]
    densities = {species: _densities(table, k) for species, k in neighbours.items()}
    frames = []
    for species, (before, after) in pairs.items():
        table.notes.append(
            f"{table.title(after)!r} is read as the offspring of {table.title(before)!r}."
        )
        values = [species, treatments, table.numbers(after), table.numbers(before)]
        frames.append(_joined(pd.DataFrame(dict(zip(FIXED, values, strict=True)), rows), densities))
    return pd.concat(frames)


def _one(table: Table, role: str, choices: list[Sequence[str]], *, numeric: bool) -> int | None:
    """The column for a role. A name that is just one of its words goes before one that holds it."""
    found = table.given(role)
    free = [k for k in table.free if table.mostly_numeric(k) == numeric and table.levels(k)]
    if role == "offspring":  # neither their weight nor their date, nor the seeds that were sown
        free = [k for k in free if not says(table.header[k], ("sown", "date", *NEIGHBOUR))] or free
    for words in choices:
        found = found or [k for k in free if stem(table.header[k]) in words]
        found = found or [k for k in free if says(table.header[k], words)]
    if len(found) > 1:
        raise table.ambiguous(role, found)
    return table.use(*found)[0] if found else None


def _is_label(title: str) -> bool:
    return says(title, (*_PLACES, *_TREATMENTS))


def _treatments(table: Table) -> list[str]:
    chosen = table.given("treatment")
    for k in table.free:
        title, levels = table.title(k), table.levels(k)
        few = 2 <= len(levels) <= min(12, len(table.rows) / 6)
        if len(levels) < 2 or "treatment" in table.columns:
            continue
        if says(title, _TREATMENTS) and few:
            chosen += table.use(k)
            table.notes.append(
                f"Each {title!r} is a treatment, with fits of its own: {listed(levels)}. "
                f"{option('ignore', title)} pools them."
            )
        elif says(title, _TREATMENTS):
            table.leave(k, "a condition with many values, which the fits do not allow for")
        elif says(title, _PLACES):
            table.leave(k, "a label; the rows are taken to be independent")
        elif few and not table.mostly_numeric(k) and not says(title, _SPECIES):
            raise table.undecided(k, f"the rows differ in {title!r}", "treatment")
    labels = zip(*(table.labels(k) for k in chosen), strict=True)
    return [" / ".join(tags) for tags in labels] if chosen else [""] * len(table.rows)


def _densities(table: Table, column: int) -> list[float]:
    """Where a column has blanks and no 0, a blank is how the file writes 0."""
    values = np.array(table.numbers(column))
    blank = np.array([cell == "" for _, cell in table.cells(column)])
    if blank.any() and not (values == 0).any():
        values[blank], note = 0, "A blank among the neighbours is read as 0."
        table.notes += [note] * (note not in table.notes)
    return list(values)


def _joined(frame: pd.DataFrame, densities: Mapping[str, Any]) -> pd.DataFrame:
    for name in (name for name in densities if name in FIXED):
        raise InputError(f"a neighbour cannot be named {name!r}. Rename it.")
    return pd.concat([frame, pd.DataFrame(densities, frame.index)], axis=1)


def _usable(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    empty = frame["parents"] == 0
    if (arrived := empty & (frame["offspring"] > 0)).any():
        notes.append(f"Not used (offspring without parents): {row_numbers(frame.index[arrived])}.")
    if (unknown := frame.isna().any(axis=1) & ~empty).any():
        notes.append(f"Not used (a number is missing): {row_numbers(frame.index[unknown])}.")
    frame = frame[~empty & ~unknown]
    if frame.empty:
        raise InputError("no row has parents, offspring and neighbours.")
    if strangers := [name for name in frame["focal"].unique() if name not in frame.columns[4:]]:
        notes.append(
            f"No neighbours are of the focal species {listed(strangers)}, so it gets no verdict. "
            f"If a column holds them, give it that name, or type {option('focal', 'COLUMN')}."
        )
    return frame.sort_values(list(frame), ignore_index=True)


def describe(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """Each focal species in each treatment, as it was read."""
    return [
        {
            "focal": focal,
            **({"treatment": treatment} if treatment else {}),
            "rows": len(rows),
            "zeros": int((rows["offspring"] == 0).sum()),
            "offspring": f"{rows['offspring'].min():g} to {rows['offspring'].max():g}",
            "neighbours": ", ".join(name for name in frame.columns[4:] if rows[name].any()),
        }
        for (focal, treatment), rows in frame.groupby(FIXED[:2])
    ]
