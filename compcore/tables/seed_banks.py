"""A table of each species' germination, and of the survival of seeds that do not germinate."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from compcore.support.errors import InputError, located
from compcore.support.files import PathLike
from compcore.tables.accounts import reading_of
from compcore.tables.notes import Reading
from compcore.tables.roles import set_row_numbers_aside
from compcore.tables.spreads import SPREADS
from compcore.tables.table import Table
from compcore.tables.words import key, listed, role_key, row_numbers, says, vocabulary

_WORDS = {
    "germination": vocabulary("germination germ germinated germinating emergence"),
    "survival": vocabulary("survival surv survivorship survive survived viability"),
}


def seed_banks_in(path: PathLike, focals: Sequence[str], treatments: Sequence[str]) -> Reading:
    """The columns focal, germination and survival, and treatment if the rates differ by that."""
    with located(path):
        table = Table(path, "germination", lambda title: _names(title, "germination"), columns={})
        set_row_numbers_aside(table)
        frame = pd.DataFrame({"focal": _labels(table, focals)}, [row for row, _ in table.rows])
        if frame["focal"].isna().all():
            raise InputError(f"no column names the focal species, such as {listed(focals, 3)}.")
        if any(by_treatment := _labels(table, [name for name in treatments if name])):
            frame["treatment"] = by_treatment
        for role in _WORDS:
            frame[role] = _shares(table, role)
        if (spare := frame.iloc[:, :-2].isna().any(axis=1)).any():
            table.notes.append(
                f"Not used (no species of the experiment): {row_numbers(frame.index[spare])}."
            )
        frame = frame[~spare]
        if (twice := frame.duplicated(list(frame.columns[:-2]))).any():
            raise InputError(
                f"row {frame.index[twice][0]}: {frame['focal'][twice].iloc[0]!r} has rates. "
                "Give one row for each species, or for each in each treatment."
            )
        return Reading(frame, [f"In the rates: {note}" for note in reading_of(table, frame).notes])


def _names(title: str, role: str) -> bool:
    named = says(title, _WORDS[role]) or role_key(title) in (role[0], f"{role[0]} i")
    return named and not says(title, (*SPREADS, "seedling", "seedlings", "plant", "adult"))


def _labels(table: Table, known: Sequence[str]) -> list[str | None]:
    """From the column that holds most of these names, in their own spelling."""
    spellings = {key(name): name for name in known}
    overlaps = {k: len(spellings.keys() & set(table.keys(k))) for k in table.free}
    if not any(overlaps.values()):
        return [None] * len(table.rows)
    (column,) = table.use("label", max(overlaps, key=overlaps.__getitem__))
    return list(map(spellings.get, table.keys(column)))


def _shares(table: Table, role: str) -> np.ndarray:
    found = [k for k in table.free if _names(table.header[k], role)]
    if len(found) > 1:
        raise InputError(f"the {role} may be {listed(map(table.title, found))}. Keep one.")
    if not found:
        raise InputError(
            f"it needs a column named {role}, or {role[0]}. A survival of 0 means no seed bank."
        )
    table.settle_decimal(table.use(role, *found))
    title, values = table.title(found[0]), np.array(table.numbers(found[0]))
    if "%" in title or says(title, ("percent", "percentage", "pct")):
        values /= 100
    if (values > 1).any():
        raise InputError(f"{title!r} is above 1. Give shares, or put % in the column's name.")
    return values
