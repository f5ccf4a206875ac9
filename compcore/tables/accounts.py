"""What became of each column of a table: its role and why, or the reason to leave it out."""

import math
from collections import Counter
from itertools import groupby
from typing import Any

import pandas as pd

from compcore.tables.notes import Reading
from compcore.tables.table import UNUSED, Fate, Table
from compcore.tables.values import is_missing
from compcore.tables.words import key, listed

_SCATTERED = 8  # columns of one fate, which then share a line wherever they stand
_IN_ONE_LINE = 3  # columns of one fate that are all named; a plate's wells are not


def reading_of(table: Table, frame: pd.DataFrame, time_unit: str = "") -> Reading:
    fates = [(k, fate) for k in range(len(table.header)) if (fate := _fate(table, k))]
    left: dict[str, list[str]] = {}
    for k, (role, why) in fates:
        if role == UNUSED:
            left.setdefault(why, []).append(table.title(k))
    notes = table.notes + [
        f"Column{'s' * (len(titles) > 1)} not used ({reason}): {listed(titles, 30)}."
        for reason, titles in left.items()
    ]
    roles = []
    sizes = Counter(fate for _, fate in fates)
    firsts = {fate: k for k, fate in reversed(fates) if sizes[fate] > _SCATTERED}
    fates.sort(key=lambda item: firsts.get(item[1], item[0]))
    for fate, run in groupby(fates, key=lambda item: item[1]):
        columns = [k for k, _ in run]
        alike = len(columns) > _IN_ONE_LINE or len(set(map(table.title, columns))) == 1
        parts = [columns] if alike else [[k] for k in columns]
        for own in parts:
            described = {"column": _titles(table, own), **fate._asdict()}
            roles.append(described | {"values": _values(table, own)})
    return Reading(frame, notes, time_unit, roles)


def _fate(table: Table, column: int) -> Fate | None:
    """None for a column with neither a name nor a value."""
    if column in table.fates:
        return table.fates[column]
    if column in table.selected:
        return Fate("selection", "`where` keeps some of its values")
    levels = table.levels(column)
    if not levels:
        return Fate(UNUSED, "empty in the rows that are used") if table.header[column] else None
    return Fate(UNUSED, "the same in each row" if len(levels) == 1 else "no role is recognised")


def _titles(table: Table, columns: list[int]) -> str:
    titles = list(map(table.title, columns))
    return (
        ", ".join(titles)
        if len(titles) <= _SCATTERED
        else f"{titles[0]} … {titles[-1]} ({len(titles)})"
    )


def _values(table: Table, columns: list[int]) -> str:
    if all(map(table.mostly_numeric, columns)):
        numbers = [v for k in columns for v in table.rough_numbers(k) if not math.isnan(v)]
        if len(distinct := sorted(set(numbers))) > 4:
            return f"{distinct[0]:.4g} to {distinct[-1]:.4g}"
        if distinct:
            return ", ".join(f"{value:.4g}" for value in distinct)
    cells = table.cells(columns[0]) if len(columns) == 1 else []
    levels = list(dict.fromkeys(cell for _, cell in cells if not is_missing(cell)))
    more = f" and {len(levels) - 3} more" * (len(levels) > 3)
    return ", ".join(map(_short, levels[:3])) + more


def _short(cell: Any) -> str:
    text = cell if isinstance(cell, str) else key(cell)
    return text if len(text) <= 16 else text[:15] + "…"
