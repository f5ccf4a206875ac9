"""How much of a culture each count stands for, and which counts are only limits."""

import math
import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from compcore.support.arrays import Array
from compcore.support.errors import InputError
from compcore.tables.sources import Source, holds_raw_counts
from compcore.tables.table import Table
from compcore.tables.values import ABOVE, BELOW, EXACT, is_missing, to_number
from compcore.tables.words import key, listed, option, role_key, says, vocabulary

_EFFORT = vocabulary("volume vol area effort squares fields quadrats aliquot")
_OF_EFFORT = vocabulary(
    "sample sampled subsample sub counted plated of number no n ml ul μl l m2 cm2 in sampling"
)
_DILUTION = vocabulary("dilution dil diluted df")
_UNDILUTED = vocabulary("none no undiluted neat")


def sampling_columns(table: Table) -> tuple[list[int], list[int]]:
    """Those of the amount that was counted, and of its dilution. They hold no abundances."""
    numeric = table.numeric
    efforts = [k for k in numeric if _is_effort(table.header[k])]
    if not any(k not in efforts and len(table.levels(k)) > 1 for k in numeric):
        efforts = []  # with nothing else measured, a volume is the abundance
    dilutions = [k for k in table.free if says(table.header[k], _DILUTION)]
    varying = [[k for k in found if len(table.levels(k)) > 1] for found in (efforts, dilutions)]
    varying[1] += [k for k in dilutions if len(table.levels(k)) == 1 and _partly_diluted(table, k)]
    return (
        table.given("effort") or table.use("effort", *varying[0]),
        table.given("dilution") or table.use("dilution", *varying[1]),
    )


def _partly_diluted(table: Table, column: int) -> bool:
    return any(cell in _UNDILUTED for cell in table.keys(column))


def _is_effort(title: str) -> bool:
    said = [word for word in role_key(title).split() if word not in _OF_EFFORT]
    return (len(said) == 1 and said[0] in _EFFORT) or (not said and says(title, ("ml", "ul", "μl")))


def efforts(
    table: Table, columns: tuple[list[int], list[int]], sources: Sequence[Source]
) -> Array | None:
    """For each row, the amount of undiluted culture in which the count was made."""
    raw, factors = holds_raw_counts(table, [s for s in sources if not s.bystander]), []
    for role, found in zip(("effort", "dilution"), columns, strict=True):
        for k in found:
            title = table.title(k)
            if role not in table.columns and raw is False:
                table.leave(k, "the abundances are not plain counts, so they allow for it already")
                continue
            if role not in table.columns and _is_a_measure(table, k, sources[0].column):
                table.leave(k, "another measure of abundance")
                continue
            if role not in table.columns and (raw is None or len(found) > 1):
                raise table.undecided(k, f"the counts may have been made in unlike {title!r}", role)
            factors.append(_amounts(table, k) if role == "effort" else 1 / _folds(table, k))
            how = "divided" if role == "effort" else "multiplied"
            fold = "" if role == "effort" else "the fold in "
            table.notes.append(f"Each count is {how} by {fold}{title!r}.")
    return np.prod(factors, axis=0) if factors else None


def _is_a_measure(table: Table, column: int, counts: int) -> bool:
    """A volume of cells stands in place of their count, or grows with it."""
    pair = pd.DataFrame({k: table.rough_numbers(k) for k in (column, counts)})
    varied = pair[column].nunique() > max(6, len(pair) / 3)
    blanks = sum(is_missing(cell) and cell not in _UNDILUTED for cell in table.keys(column))
    return 2 * blanks > len(pair) or bool(varied and pair.corr().iloc[0, 1] > 0.8)


def _amounts(table: Table, column: int) -> Array:
    values = np.array(table.numbers(column, required=True))
    if (values == 0).any():
        row = table.rows[int(values.argmin())][0]
        raise InputError(f"row {row}: {table.title(column)!r} is 0, so nothing was counted.")
    return values


def _folds(table: Table, column: int) -> Array:
    """100, 0.01, 1:100, 10^-2 and -2 are one dilution."""
    values = []
    for row, cell in table.cells(column):
        ratio = re.fullmatch(r"1 ?(?:[:/]|in) ?(\S+)|(\S+) ?[x×]", str(cell))
        number = to_number((ratio[1] or ratio[2]) if ratio else cell, table.decimal or ".")
        if key(cell) in _UNDILUTED:
            number = math.nan
        elif number is None or is_missing(cell):
            raise InputError(f"row {row}: {cell!r} is no dilution. Write it as 100 or 1:100.")
        values.append(number)
    folds, diluted = np.ones(len(values)), ~np.isnan(values)
    if diluted.any():
        folds[diluted] = _as_folds(table, column, np.array(values)[diluted])
    return folds


def _as_folds(table: Table, column: int, folds: Array) -> Array:
    given = "dilution" in table.columns
    powers = re.search(r"10 ?\^|\b(exponent|power|log(10)?)\b", table.title(column), re.I)
    if (powers or folds.max() <= 0) and (folds % 1 == 0).all() and abs(folds).max() < 16:
        return 10.0 ** abs(folds)
    if folds.min() <= 0 or folds.min() < 1 < folds.max() or (1 < folds.max() < 10 and not given):
        title = table.title(column)
        doubt = f"{title!r} may hold folds, or powers of ten (then add `10^-x` to its name)"
        raise table.undecided(column, doubt, "dilution")
    return np.maximum(folds, 1 / folds)


def as_plated(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """A plate without colonies, from a dilute sample, says only that there were fewer than one."""
    beside = frame.groupby(["tags", "species"])["effort"].transform("max")
    bare = (frame["abundance"] == 0) & (frame["censored"] == EXACT) & (frame["effort"] < beside)
    if not bare.any():
        return frame
    notes.append(f"{bare.sum()} plates without colonies count as less than one at their dilution.")
    limits = frame["abundance"].mask(bare, 1 / frame["effort"])
    return frame.assign(abundance=limits, censored=frame["censored"].mask(bare, BELOW))


def with_limits(frame: pd.DataFrame, limit: float | None, notes: list[str]) -> pd.DataFrame:
    """Give `n.d.` and `TNTC` the limit that the other cells of their species show."""
    if limit is not None and not 0 < limit < math.inf:
        raise InputError(f"the detection limit must be above 0, not {limit}.")
    frame = frame.copy()
    if limit is not None:
        low = ~(frame["abundance"] >= limit) & (frame["censored"] != ABOVE)
        frame.loc[low, "abundance"], frame.loc[low, "censored"] = limit, BELOW
    censored = frame[frame["censored"] != EXACT]
    for (name, side), own in censored.groupby(["species", "censored"]):
        rows, blank = frame[frame["species"] == name], own.index[own["abundance"].isna()]
        known = own["abundance"].dropna()
        known = known if len(known) else rows.loc[rows["abundance"] > 0, "abundance"]
        value = known.min() if side == BELOW else known.max()
        doubtful = _amid_plenty(rows, blank, value) if side == BELOW else blank[:0]
        frame.loc[blank.difference(doubtful), "abundance"] = value
        if len(doubtful):
            notes.append(
                f"Not used (between high counts, n.d. means not determined): {name!r} at time "
                f"{listed(rows.loc[doubtful, 'time'].tolist(), 4)}."
            )
        if limits := frame.loc[own.index, "abundance"].dropna().tolist():
            word = "below" if side == BELOW else "above"
            values = ", ".join(f"{value:g}" for value in sorted(set(limits))[:3])
            notes.append(f"{len(limits)} counts of {name!r} are only {word} {values}.")
            if side == BELOW and len(blank) > len(doubtful):
                notes.append(f"{option('detection_limit', 'X')} sets another limit.")
    return frame.dropna(subset="abundance")


def _amid_plenty(rows: pd.DataFrame, blank: pd.Index, limit: float) -> pd.Index:
    ordered = rows.sort_values("time", kind="stable").groupby("tags")["abundance"]
    around = np.minimum(ordered.ffill()[blank], ordered.bfill()[blank])
    return blank[around > 5 * limit]
