"""Each outcome's share of a cube, its extent and an example, read block by block."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from compcore.cubes.sharding import Block, Partition
from compcore.outcomes.codes import outcome_name
from compcore.outcomes.communities import DIMENSION
from compcore.outcomes.scenarios import Scenario
from compcore.outcomes.stored import SCENARIO_VARIABLES, scenario_masks
from compcore.outcomes.wording import order_of, words
from compcore.support.files import PathLike
from compcore.support.netcdf import open_dataset

_BLOCK_CELLS = 60_000_000


def summarise(cube: xr.Dataset | PathLike) -> pd.DataFrame:
    """One row for each scenario in a cube or a cube's file, which need not fit in memory.

    Columns: for two species the `outcome` and its `code`; `cells` and their `share`; for each swept
    parameter its `_min`, `_max` and an `_example` from among its cells; then the `scenario`.
    """
    if not isinstance(cube, xr.Dataset):
        with open_dataset(cube) as opened:
            return summarise(opened)
    outcome = cube["n_interior"]
    sizes = {str(name): size for name, size in outcome.sizes.items()}
    partition = Partition(sizes, _BLOCK_CELLS // cube.sizes.get(DIMENSION, 1))
    names = [name for name in SCENARIO_VARIABLES if name in cube.data_vars]
    totals: dict[Scenario, int] = {}
    occurs: dict[Scenario, dict[str, np.ndarray]] = {}
    examples: dict[Scenario, tuple[int, dict[str, int]]] = {}
    for block in map(partition.block, range(partition.count)):
        for scenario, mask in scenario_masks(cube[names].isel(block)):
            if count := int(np.count_nonzero(mask)):
                totals[scenario] = totals.get(scenario, 0) + count
                seen = occurs.setdefault(
                    scenario, {d: np.zeros(n, bool) for d, n in partition.sizes.items()}
                )
                for name, used in zip(block, _projections(mask), strict=True):
                    seen[name][block[name]] |= used
                if count > examples.get(scenario, (0,))[0]:
                    examples[scenario] = count, _middle(mask, block)
    rows = []
    for scenario in sorted(
        totals, key=(lambda own: own[:4]) if DIMENSION in cube.dims else order_of
    ):
        count, row = totals[scenario], dict[str, Any]()
        if "outcome" in cube:
            code = int(cube["outcome"].isel(examples[scenario][1]))
            row |= {"outcome": outcome_name(code), "code": code}
        row |= {"cells": count, "share": count / partition.cells}
        for label, axis in outcome.coords.items():
            if axis.ndim == 1 and axis.dtype.kind == "f":
                dimension = str(axis.dims[0])
                used = axis.values[occurs[scenario][dimension]]
                example = examples[scenario][1][dimension]
                row |= {f"{label}_min": used.min(), f"{label}_max": used.max()}
                row[f"{label}_example"] = axis.values[example]
        rows.append(row | {"scenario": words(scenario, numbered=True)})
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
