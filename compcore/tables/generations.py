"""One-generation experiments: the offspring of focal individuals among their neighbours."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from compcore.support.errors import InputError, unknown
from compcore.support.files import PathLike
from compcore.tables.accounts import reading_of
from compcore.tables.generation_roles import (
    OFFSPRING,
    STAND_INS,
    count_column,
    focal_column,
    is_chosen,
    neighbour_column,
    offspring_column,
    parents_column,
)
from compcore.tables.neighbours import (
    as_columns,
    before_and_after,
    in_columns,
    is_later,
    lone_population,
)
from compcore.tables.notes import Reading
from compcore.tables.questions import in_one_round
from compcore.tables.roles import set_row_numbers_aside
from compcore.tables.table import Table
from compcore.tables.treatments import find_treatments, is_label
from compcore.tables.words import listed, option, row_numbers, says

FIXED = ["focal", "treatment", "offspring", "parents"]  # each later column is a neighbour
ROLES = (*FIXED, "neighbours", "neighbour", "count", "individual")
_BASES = {"ln": math.e, "log10": 10.0, "log2": 2.0}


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
    skip: Sequence[int] | None = None,
) -> pd.DataFrame:
    """The columns focal, treatment, offspring and parents, and then one for each neighbour species.

    `offspring` are those of all `parents` together; one parent is usual. `columns` names the
    columns that are not recognised: those four, and either `neighbours` for one column a species or
    `neighbour` and `count`, with `individual` if one has several rows. `focal` names the species
    of a file that does not. What is left out is named in one warning, and in `attrs["notes"]`.
    `attrs["reading"]` has each column, its role and why.
    """
    return generations_in(**locals()).announced(path)


def generations_in(path: PathLike, **options: Any) -> Reading:
    return in_one_round("generations", path, lambda own: _read(path, **own), options)


def _read(
    path: PathLike,
    columns: Mapping[str, Any] | None = None,
    focal: str | None = None,
    **options: Any,
) -> Reading:
    columns = columns or {}
    for role in columns.keys() - set(ROLES):
        raise unknown("column role", role, ROLES)

    def is_anchor(name: str) -> bool:
        return says(name, (*OFFSPRING, *STAND_INS)) or is_later(name)

    table = Table(path, "offspring", is_anchor, columns=columns, **options)
    for role in columns:
        table.given(role)
    set_row_numbers_aside(table)
    pairs = before_and_after(table, partial(is_chosen, table)) or lone_population(table)
    frame = _populations(table, pairs, focal) if pairs else _individuals(table, focal)
    named = any(fate.role == "focal" for fate in table.fates.values())
    return reading_of(table, _usable(frame, table.notes, named))


def _individuals(table: Table, name: str | None) -> pd.DataFrame:
    focal = focal_column(table)
    neighbour = neighbour_column(table, focal)
    offspring = offspring_column(table, [] if focal is None else table.levels(focal))
    if focal is not None and name:
        raise InputError(f"the column {table.title(focal)!r} names the focal species already.")
    if focal is not None:
        table.drop_summaries(focal)
    table.drop_rows_without([offspring])
    if focal is not None and 2 * table.keys(focal).count("") < len(table.rows):  # else merged cells
        table.drop_rows(lambda cells: cells[focal] == "", "no focal species")
    parents = parents_column(table, offspring)
    species = [name or "focal species"] * len(table.rows) if focal is None else table.labels(focal)
    if neighbour is None:
        neighbours = in_columns(table, list(dict.fromkeys(species)), is_label, offspring)
    else:
        count, neighbours = count_column(table, neighbour, offspring), {}
    table.settle_decimal([offspring, *parents, *neighbours.values()])
    crowds = list(neighbours.values()) or [count]
    frame = pd.DataFrame(
        {
            "focal": species,
            "treatment": find_treatments(table, [offspring], crowds, species),
            "offspring": _offspring(table, offspring),
            "parents": table.numbers(parents[0]) if parents else 1.0,
        },
        index=[row for row, _ in table.rows],
    )
    if neighbour is None:
        return _joined(frame, {n: _densities(table, k) for n, k in neighbours.items()})
    frame, densities = as_columns(table, frame, neighbour, count)
    return _joined(frame, densities)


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
        neighbours = in_columns(table, list(pairs), is_label, None)
    table.drop_rows_without([after for _, after in pairs.values()])
    table.settle_decimal([k for pair in pairs.values() for k in pair])
    later, rows = [after for _, after in pairs.values()], [row for row, _ in table.rows]
    treatments = find_treatments(table, later, list(neighbours.values()), [""] * len(rows))
    densities = {species: _densities(table, k) for species, k in neighbours.items()}
    frames = []
    for species, (before, after) in pairs.items():
        table.notes.append(
            f"{table.title(after)!r} is read as the offspring of {table.title(before)!r}."
        )
        values = [species, treatments, table.numbers(after), table.numbers(before)]
        frames.append(_joined(pd.DataFrame(dict(zip(FIXED, values, strict=True)), rows), densities))
    return pd.concat(frames)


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


def _usable(frame: pd.DataFrame, notes: list[str], named: bool) -> pd.DataFrame:
    empty = frame["parents"] == 0
    if (arrived := empty & (frame["offspring"] > 0)).any():
        notes.append(f"Not used (offspring without parents): {row_numbers(frame.index[arrived])}.")
    if (unknown := frame.isna().any(axis=1) & ~empty).any():
        notes.append(f"Not used (a number is missing): {row_numbers(frame.index[unknown])}.")
    frame = frame[~empty & ~unknown]
    if frame.empty:
        raise InputError("no row has parents, offspring and neighbours.")
    if strangers := [name for name in frame["focal"].unique() if name not in frame.columns[4:]]:
        remedy = (
            ""
            if named or len(frame.columns) < 5
            else f", or type {option('focal', frame.columns[4])}"
        )
        notes.append(
            f"No neighbours are of the focal species {listed(strangers)}, so it gets no verdict. "
            f"If a column holds them, give it that name{remedy}."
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
