"""Cutting a configured sweep into blocks, one for each job."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import ceil, prod
from typing import Any

import numpy as np

from compcore.cubes.axes import sweep_parameters
from compcore.errors import InputError
from compcore.models.definition import Definition
from compcore.models.expressions import Call, Tree, names_in

MOST_SHARDS = 100_000
Block = dict[str, slice]


@dataclass(frozen=True)
class Partition:
    """Blocks of at most `limit` cells: whole in the last dimensions, and single in the first."""

    sizes: Mapping[str, int]
    limit: int

    @cached_property
    def extents(self) -> dict[str, int]:
        extents, room = {}, self.limit
        for name, size in reversed(list(self.sizes.items())):
            extents[name] = ceil(size / ceil(size / max(1, room)))
            room //= size
        return {name: extents[name] for name in self.sizes}

    @cached_property
    def _counts(self) -> list[int]:
        return [ceil(size / self.extents[name]) for name, size in self.sizes.items()]

    @property
    def count(self) -> int:
        return prod(self._counts)

    @property
    def cells(self) -> int:
        return prod(self.sizes.values())

    def block(self, index: int) -> Block:
        places = np.unravel_index(index, self._counts) if self.sizes else ()
        return {
            name: slice(int(k) * step, min((int(k) + 1) * step, self.sizes[name]))
            for (name, step), k in zip(self.extents.items(), places, strict=True)
        }


@dataclass(frozen=True)
class SweepPlan:
    """An entry under `sweeps`, with rough costs for one cell from which its jobs are sized."""

    partition: Partition
    seconds: float
    memory: int  # bytes
    disk: float  # bytes, compressed

    @classmethod
    def of(cls, entry: Mapping[str, Any], model: Definition) -> "SweepPlan":
        parameters, sizes = entry.get("parameters", {}), {}
        for name, given in parameters.items():
            if isinstance(given, list | Mapping):
                sizes[name] = len(given) if isinstance(given, list) else int(given["num"])
        for values in entry.get("points", {}).values():
            sizes["point"] = len(values)
        located = entry.get("equilibria", False)
        seconds = (
            (1e-6 if located else 3e-7)
            if all(map(_algebraic, model.trees))
            else 2e-4 * (1 + 3 * located)
        )
        ties = sum(isinstance(given, str) for given in parameters.values())
        memory = 6 + 24 * ties + 500 * located
        limit = entry.get("shard_cells", int(min(5e7, 120 / seconds, 4e8 / memory)))
        return cls(Partition(sizes, int(limit)), seconds, memory, 20 if located else 0.015)

    @property
    def shard_cells(self) -> int:
        return prod(self.partition.extents.values())

    def check_count(self) -> None:
        if self.partition.count > MOST_SHARDS:
            raise InputError(
                f"{self.partition.cells:.3g} cells make {self.partition.count:,} shards; the limit "
                f"is {MOST_SHARDS:,}. Use fewer values, or raise `shard_cells`."
            )


def block_parameters(entry: Mapping[str, Any], block: Mapping[str, Any]) -> dict[str, Any]:
    """The second argument of `sweep` for part of an entry; `block` indexes its dimensions."""
    parameters = sweep_parameters(entry)
    for name, values in parameters.items():
        dimension = "point" if name in entry.get("points", ()) else name
        if dimension in block:
            parameters[name] = (values if dimension == "point" else np.asarray(values))[
                block[dimension]
            ]
    return parameters


def _algebraic(tree: Tree) -> bool:
    if not isinstance(tree, Call):
        return True
    if tree.head in ("exp", "log", "tanh") or (tree.head == "^" and names_in(tree.arguments[1])):
        return False
    return all(map(_algebraic, tree.arguments))
