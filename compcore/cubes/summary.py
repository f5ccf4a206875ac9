"""Each outcome's share of a cube, its extent and an example, read block by block."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from compcore.cubes.sharding import Block, Partition
from compcore.outcomes.codes import outcome_name
from compcore.support.files import PathLike
from compcore.support.netcdf import open_dataset

_BLOCK_CELLS = 60_000_000


def summarise(cube: xr.Dataset | PathLike) -> pd.DataFrame:
    """One row for each outcome in a cube or a cube's file, which need not fit in memory.

    Columns: `outcome`, `code`, `cells`, their `share`, and for each swept parameter its
    `_min`, `_max` and an `_example` from the middle of the outcome's cells.
    """
    if not isinstance(cube, xr.Dataset):
        with open_dataset(cube) as opened:
            return summarise(opened)
    outcome = cube["outcome"]
    partition = Partition({str(name): size for name, size in outcome.sizes.items()}, _BLOCK_CELLS)
    totals: dict[int, int] = {}
    occurs: dict[int, dict[str, np.ndarray]] = {}
    examples: dict[int, tuple[int, dict[str, int]]] = {}
    for block in map(partition.block, range(partition.count)):
        values = outcome.isel(block).values
        for code in range(int(values.min()), int(values.max()) + 1):
            mask = values == code
            if count := int(np.count_nonzero(mask)):
                totals[code] = totals.get(code, 0) + count
                seen = occurs.setdefault(
                    code, {d: np.zeros(n, bool) for d, n in partition.sizes.items()}
                )
                for name, used in zip(block, _projections(mask), strict=True):
                    seen[name][block[name]] |= used
                if count > examples.get(code, (0,))[0]:
                    examples[code] = count, _middle(mask, block)
    rows = []
    for code, count in sorted(totals.items()):
        row: dict[str, Any] = {"outcome": outcome_name(code), "code": code, "cells": count}
        row["share"] = count / partition.cells
        for label, axis in outcome.coords.items():
            if axis.ndim == 1 and axis.dtype.kind == "f":
                dimension = str(axis.dims[0])
                used, example = axis.values[occurs[code][dimension]], examples[code][1][dimension]
                row |= {f"{label}_min": used.min(), f"{label}_max": used.max()}
                row[f"{label}_example"] = axis.values[example]
        rows.append(row)
    return pd.DataFrame(rows)


def _projections(mask: np.ndarray) -> list[np.ndarray]:
    """For each axis, where any cell is set. Only the first two passes are over the whole block."""
    projections: list[Any] = []
    for _ in range(mask.ndim):
        projections.append(mask.reshape(len(mask), -1).any(axis=1))
        mask = np.asarray(mask.any(axis=0))
    return projections


def _middle(mask: np.ndarray, block: Block) -> dict[str, int]:
    """Along each axis in turn, the median of the places that are set."""
    place = {}
    for name, part in block.items():
        used = np.flatnonzero(mask.reshape(len(mask), -1).any(axis=1))
        index = int(used[len(used) // 2])
        place[name], mask = part.start + index, mask[index]
    return place
