"""What the values of a column say of its role, whatever its name."""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from compcore.support.arrays import Array
from compcore.tables.table import Table

_PLAIN = 2.5  # standard errors
_ROUNDING = 0.01  # the share by which a column that was worked out from others may miss them


def values_of(table: Table, column: int) -> Array:
    return np.array(table.rough_numbers(column))


def are_whole(values: Array) -> bool:
    return bool((values[~np.isnan(values)] % 1 == 0).all())


def association(one: Array, other: Array) -> float:
    """Spearman's correlation, or 0 where it has no meaning."""
    known = ~np.isnan(one + other)
    ranks = [pd.Series(own[known]).rank().to_numpy() for own in (one, other)]
    if known.sum() < 3 or not all(np.ptp(own) for own in ranks):
        return 0.0
    return float(np.corrcoef(*ranks)[0, 1])


def is_set_by_design(values: Array) -> bool:
    """An experimenter repeats a few levels about equally often. Measurements thin out."""
    sizes = np.unique(values[~np.isnan(values)], return_counts=True)[1]
    usual = np.median(sizes) if sizes.size else 0
    return bool(usual >= 3 and sizes.min() >= max(2, usual / 2))


def follows_from(table: Table, column: int, others: Sequence[int]) -> bool:
    """Whether those columns settle its value."""
    keys = [table.keys(k) for k in others]
    cells = set(zip(*keys, strict=True)) if keys else {()}
    return len(set(zip(table.keys(column), *keys, strict=True))) == len(cells)


def agree(one: Array, other: Array) -> bool:
    known = np.isfinite(one + other)
    slack = _ROUNDING * (abs(other[known]) + 0.1 * np.mean(abs(other[known]))) if known.any() else 0
    return bool(known.sum() >= 3 and np.mean(abs(one - other)[known] <= slack) > 0.9)


def total_among(table: Table, columns: Sequence[int]) -> tuple[int, list[int]] | None:
    """A column that is the sum of two others or of all, with those parts."""
    values = {k: values_of(table, k) for k in columns[:12]}
    for k, total in values.items():
        others = [j for j in values if j != k and np.nansum(values[j]) > 0]
        for parts in [others, *map(list, combinations(others, 2))] if len(others) > 1 else ():
            if agree(np.sum([np.nan_to_num(values[j]) for j in parts], axis=0), total):
                return k, parts
    return None


def is_conversion(one: Array, other: Array) -> bool:
    """Whether the first is a multiple of the second, or its logarithm."""
    with np.errstate(all="ignore"):
        for own in other, np.log(other), np.log1p(other):
            known = np.isfinite(one + own) & (own != 0)
            if (
                len(set(own[known])) >= 3
                and known.sum() >= 4
                and agree(np.median(one[known] / own[known]) * own, one)
            ):
                return True
    return False


def splits(response: Array, factor: Sequence[str], design: Sequence[object]) -> float:
    """The p-value of a factor's effect among rows that share their design.

    Ranks within each design leave out its own effect, and the shape of the response.
    """
    from scipy.special import chdtrc

    rows = pd.DataFrame({"y": response, "level": factor, "cell": pd.Series(design, dtype=object)})
    rows = rows.dropna()
    ranks = rows.groupby("cell", sort=False)["y"].rank()
    cells = ranks.groupby(rows["cell"], sort=False)
    scores = (ranks - cells.transform("mean")) / cells.transform("size")
    spare, levels = len(rows) - rows["cell"].nunique(), scores.groupby(rows["level"])
    if spare < 1 or not (squares := float(scores @ scores)):
        return 1.0 if spare else math.nan
    between = float((levels.sum() ** 2 / levels.size()).sum())
    return float(chdtrc(levels.ngroups - 1, spare * between / squares))


def explained(values: Array, factor: Sequence[object]) -> float:
    """The share of the variance of their ranks that lies between the factor's levels."""
    ranks = pd.Series(values).rank()
    between = ranks.groupby(pd.Series(factor, dtype=object)).transform("mean").where(ranks.notna())
    return float(between.var() / ranks.var()) if ranks.var() > 0 else 0.0


def falls_with(response: Array, values: Array) -> bool:
    """By more than chance would make it."""
    return bool(association(response, values) * math.sqrt(len(values)) < -_PLAIN)
