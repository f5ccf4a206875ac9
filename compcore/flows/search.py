"""The attractors that are no sinks, for many parameter points at once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from compcore.flows.cycles import FOR_MAPS, Rays, distinct, scan
from compcore.flows.field import Field
from compcore.support.arrays import Array, Flags, Integers


class Centres(NamedTuple):
    """The interior equilibria that are no saddles."""

    owners: Integers  # the row of parameters of each
    positions: Array
    stable: Flags
    crowded: Flags  # whether its row has other interior equilibria
    homeless: Flags | bool = False  # whether its row has neither a sink nor an edge to end at


def count_cycles(
    field: Field, parameters: Array, centres: Centres
) -> tuple[Integers, Integers, Flags]:
    """For each row: its stable and unstable cycles, and whether swings grow without bound."""
    owners, rows = centres.owners, len(parameters)
    if not owners.size:
        return np.zeros(rows, np.int8), np.zeros(rows, np.int8), np.zeros(rows, bool)
    found = scan(
        Rays(field, parameters[owners], centres.positions, centres.stable),
        centres.crowded,
        FOR_MAPS,
    )
    ray, rank = np.nonzero(found.depths > 0)
    stable, owner = found.slopes[ray, rank] < 0, owners[ray]
    shared = np.bincount(owners)[owner] > 1
    kept = ~shared
    kept[shared] = distinct(owner[shared], found.periods[ray, rank][shared], stable[shared], 5e-3)
    attracting, repelling = (
        np.bincount(owner[kept & side], minlength=rows) for side in (stable, ~stable)
    )
    diverges = found.diverges | (found.explodes & centres.homeless & (attracting[owners] == 0))
    return attracting, repelling, np.bincount(owners, diverges, rows) > 0


def counts_on_grid(
    count: Callable[[Array, Array], Integers], x: Array, y: Array, step: int
) -> Integers:
    """`count`, by kind and cell. It is asked at every `step`th cell, and between unlike ones."""
    knots = [np.unique(np.r_[: len(axis) : step, len(axis) - 1]) for axis in (x, y)]
    coarse = count(*np.meshgrid(x[knots[0]], y[knots[1]], indexing="ij"))
    rows, columns = (
        (np.arange(len(axis)) // step, np.searchsorted(at, np.arange(len(axis))))
        for axis, at in zip((x, y), knots, strict=True)
    )
    corners = np.array([coarse[:, i][:, :, j] for i in rows for j in columns])
    found, unsure = corners[0], np.nonzero((corners != corners[0]).any(axis=(0, 1)))
    if unsure[0].size:
        found[:, *unsure] = count(x[unsure[0]], y[unsure[1]])
    return np.asarray(found)
