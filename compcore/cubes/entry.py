"""An entry under `sweeps`, and the size of its jobs."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import prod
from pathlib import Path
from typing import Annotated, Any

import numpy as np

from compcore.cubes.sharding import Partition
from compcore.models.axes import Axis, Range, Values, axis_sample, axis_size, axis_values
from compcore.models.definition import Definition
from compcore.models.expressions import is_algebraic
from compcore.models.grid import make_grid
from compcore.support.entries import Count, Entry, Formula, Number, sized
from compcore.support.errors import InputError, located
from compcore.support.limits import require_disk

MOST_SHARDS = 100_000


class SweepEntry(Entry):
    model: str
    parameters: dict[str, Formula | Axis] = {}  # fixed, tied or swept
    points: dict[str, Values] = {}  # scattered, as lists of one length along `point`
    equilibria: bool = False  # also store coordinates and eigenvalues
    cycles: bool = False  # also search for cycles and unbounded growth
    shard_cells: Count | None = None  # the most cells for one job
    # Maps to draw. Each gives values for all axes but two.
    slices: Annotated[list[dict[str, Number]], sized(1, 26, "give 1 to 26 slices.")] = []
    in_all: bool = True  # if not, the sweep's name is its own target

    @property
    def axes(self) -> dict[str, Axis]:
        return {name: v for name, v in self.parameters.items() if isinstance(v, list | Range)}

    @property
    def sizes(self) -> dict[str, int]:
        sizes = {name: axis_size(axis) for name, axis in self.axes.items()}
        return sizes | ({"point": max(map(len, self.points.values()))} if self.points else {})

    @property
    def options(self) -> dict[str, Any]:
        return {"equilibria": self.equilibria, "cycles": self.cycles}

    def arguments(self) -> dict[str, Any]:
        """The second argument of `sweep`."""
        axes = {}
        for name, axis in self.axes.items():
            with located(name):
                axes[name] = axis_values(axis)
        return self._with_points(axes)

    def check(self, model: Definition) -> None:
        """In the same time for any size. Ties are tried on a sample, and in full by the jobs."""
        for name in self.points.keys() & self.parameters.keys():
            raise InputError(f"{name} is under both parameters and points. Keep one.")
        side = max(2, int((1e6 / self.sizes.get("point", 1)) ** (1 / max(1, len(self.axes)))))
        axes = {name: axis_sample(axis, side) for name, axis in self.axes.items()}
        make_grid(model, self._with_points(axes))
        for place in self.slices:
            if not place.keys() <= axes.keys() or len(axes) - len(place) != 2 or self.points:
                raise InputError(
                    f"slices: each gives values for all but two of {', '.join(self.sizes)}."
                )

    def _with_points(self, axes: Mapping[str, Any]) -> dict[str, Any]:
        arguments = {**self.parameters, **axes}
        for name, values in self.points.items():
            import xarray as xr  # half a second, which most configurations are spared

            arguments[name] = xr.DataArray(np.array(values, float), dims="point")
        return arguments


@dataclass(frozen=True)
class SweepPlan:
    """The shards of an entry, and rough costs for one cell from which its jobs are sized."""

    partition: Partition
    seconds: float
    memory: int  # bytes
    disk: float  # bytes, compressed

    @classmethod
    def of(cls, entry: SweepEntry, model: Definition) -> "SweepPlan":
        located = entry.equilibria or entry.cycles
        kind, algebraic = model.kind, all(map(is_algebraic, model.trees))
        seconds = (
            kind.solving[not algebraic] * kind.locating**located + kind.searching * entry.cycles
        )
        ties = sum(isinstance(given, str) for given in entry.parameters.values())
        memory = 6 + 24 * ties + 500 * located + (kind.bytes_a_community << len(model.equations))
        limit = entry.shard_cells or int(min(5e7, 120 / seconds, 4e8 / memory))
        return cls(
            Partition(entry.sizes, limit), seconds, memory, 20 if entry.equilibria else 0.015
        )

    @property
    def shard_cells(self) -> int:
        return prod(self.partition.extents.values())

    def require_space(self, cube: Path) -> None:
        cells, count = self.partition.cells, self.partition.count
        if not cube.exists():
            # The shards and the merged cube exist side by side.
            require_disk(2 * self.disk * cells, cube.parent, f"a cube of {cells:.3g} cells")
        if count > MOST_SHARDS:
            raise InputError(
                f"{cells:.3g} cells make {count:,} shards; the limit is {MOST_SHARDS:,}. "
                "Use fewer values, or raise `shard_cells`."
            )
