"""Columns of numbers beside the counts that hold no species."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import permutations

import numpy as np

from compcore.support.arrays import Array
from compcore.tables.cultures import culture_kind
from compcore.tables.evidence import agree, are_whole, follows_from, is_conversion, values_of
from compcore.tables.table import Table
from compcore.tables.words import role_key, says, vocabulary, words

COUNTS = vocabulary("count counts individuals n number colonies cells")
ABUNDANCE = (*COUNTS, *vocabulary("abundance density biomass value od od600 cfu mean average"))
_PHYSICAL = re.compile(r"[°º] ?[CF]\b|℃|[(\[] ?(deg ?)?(C|mm|lux|ppt|psu|hPa|rpm|m/s|mV) ?[)\]]")
_LOGARITHMS = vocabulary("log ln lg log10 log2 logcfu")
_TURNOVER = vocabulary("dead deaths died births born")
_NOISE = 0.05  # of the largest value, by which a measurement less its blank can be below 0
_FEWEST_TIMES = 6  # from which a straight line is no accident
_SHARED = 0.9  # of the rows
_STEADY = 2.0  # the ratio of its extremes, which a population in an experiment seldom stays within


def names_a_measure(title: str) -> bool:
    """Such as "mean density", which is no name of a species. N can be one."""
    said = role_key(title).split()
    return bool(said) and said != ["n"] and all(word in (*ABUNDANCE, "cell") for word in said)


def set_covariates_aside(
    table: Table, moments: Sequence[int], cultures: Sequence[int], logged: bool
) -> None:
    """`moments` are the columns of the time. `cultures` tell apart the rows of one moment."""
    several = 3 < len(set(zip(*map(table.keys, moments), strict=True))) < 0.7 * len(table.rows)
    reasons: dict[int, str] = {}
    for k in (columns := [k for k in table.numeric if len(table.levels(k)) > 1]):
        values, title = values_of(table, k), table.title(k)
        signed = logged or says(title, (*_LOGARITHMS, "blank"))
        slack = 0.0 if are_whole(values) else _NOISE * np.nanmax(values)
        if _PHYSICAL.search(title):
            reasons[k] = "a covariate: its unit is none of abundance"
        elif says(title, _TURNOVER):
            reasons[k] = "births or deaths, which are no population"
        elif not signed and len(set(values[values < -slack])) > 2:
            reasons[k] = "a covariate: it is often below 0"
        elif set(values[~np.isnan(values)]) == {0, 1} and len(columns) > 2:
            reasons[k] = "a mark: it is only ever 0 or 1"
        elif _keeps_time(table, k, moments[0]):
            reasons[k] = "another time"
        elif cultures and several and _is_shared(table, k, moments):
            reasons[k] = "a covariate: all cultures share it at each time"
    kept = [k for k in columns if k not in reasons]
    for k in reasons if kept else ():
        table.leave(k, reasons[k])
    measures = [k for k in kept if says(table.title(k), ABUNDANCE)]
    for k in kept if len(kept) <= 12 else ():
        for j in (
            j for j in measures if j != k and j in table.free and (j < k or k not in measures)
        ):
            if k in table.free and is_conversion(values_of(table, k), values_of(table, j)):
                table.leave(k, f"worked out from {table.title(j)!r}")


def _is_shared(table: Table, column: int, moments: Sequence[int]) -> bool:
    """But for the few samples that were taken out of turn."""
    if follows_from(table, column, moments):
        return True
    rows = Counter(zip(*map(table.keys, [*moments, column]), strict=True))
    commonest = {cells[:-1]: (cells[-1], n) for cells, n in reversed(rows.most_common())}.values()
    changing = len({value for value, _ in commonest}) > 2  # unlike a species that is mostly 0
    return changing and sum(n for _, n in commonest) > _SHARED * len(table.rows)


def _keeps_time(table: Table, column: int, time: int) -> bool:
    """Such as the day of the year, or the number of a sample. No population is so even."""
    values, times = values_of(table, column), values_of(table, time)
    known = ~np.isnan(values + times)
    if len(set(times[known])) < _FEWEST_TIMES or not follows_from(table, column, [time]):
        return False
    few = values[known].max() < 400 and len(table.numeric) > 3
    return bool(
        few and are_whole(values) and np.corrcoef(values[known], times[known])[0, 1] > 0.999
    )


def set_derived_aside(table: Table) -> None:
    """A share of one column in another, and a named part of one, as the infected among hosts."""
    columns = {k: values_of(table, k) for k in table.numeric if len(table.levels(k)) > 3}
    for (k, part), (j, whole) in permutations(columns.items(), 2) if len(columns) <= 10 else ():
        with np.errstate(all="ignore"):
            shares = part / whole
        for other, values in columns.items():
            equal = other not in (k, j) and any(agree(values, own * shares) for own in (1, 100))
            if equal and not (part > whole).any():
                table.leave(other, f"the share of {table.title(k)!r} in {table.title(j)!r}")
        for other, values in columns.items() if k < j else ():
            if other not in (k, j) and agree(part * whole, values):
                size, count = sorted((k, j), key=lambda i: np.nanstd(np.log1p(columns[i])))
                table.leave(size, f"the size of one of {table.title(count)!r}")
                table.leave(other, f"{table.title(count)!r} times {table.title(size)!r}")
        extra = set(words(table.title(k))) ^ set(words(table.title(j)))
        if len(extra) == 1 and extra <= {*_LOGARITHMS} and says(table.title(k), _LOGARITHMS):
            table.leave(k, f"the logarithm of {table.title(j)!r}")
        narrower = set(words(table.title(j))) < set(words(table.title(k)))
        named = narrower and says(table.title(j), ABUNDANCE) and not culture_kind(table.title(k))
        owner = set(words(table.title(j))) - {
            "total",
            *ABUNDANCE,
        }  # as Daphnia total, beside Daphnia adult
        summed = says(table.title(j), ["total"]) and set() < owner < set(words(table.title(k)))
        if (named and not (part > whole).any()) or (summed and not says(table.title(k), ["total"])):
            table.leave(k, f"a part of {table.title(j)!r}")


def is_steady(values: Array) -> bool:
    return bool(np.nanmax(values) < _STEADY * np.nanmin(values))
