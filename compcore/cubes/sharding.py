"""Cutting a grid into blocks, one for each job."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import ceil, prod
from typing import Any

import numpy as np

Block = dict[str, slice]


def within(parameters: Mapping[str, Any], block: Block) -> Mapping[str, Any]:
    """The second argument of `sweep`, for one block of it."""

    def part(name: str, given: Any) -> Any:
        if hasattr(given, "dims"):
            return given.isel(block, missing_dims="ignore")
        return given[block[name]] if name in block else given

    return {name: part(name, given) for name, given in parameters.items()} if block else parameters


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
