"""Joining shards into one cube, with one shard's variable in memory at a time."""

import errno
import json
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from math import ceil, prod
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from compcore.cubes.entry import SweepEntry, SweepPlan
from compcore.cubes.sharding import Block
from compcore.models.axes import axis_values
from compcore.models.definition import Definition
from compcore.support.conventions import conventions
from compcore.support.errors import InputError
from compcore.support.files import PathLike
from compcore.support.fingerprints import code_digest, fingerprint
from compcore.support.netcdf import COMPRESSION, netcdf, write_dataset, writing

_CHUNK_CELLS = 1_000_000
_PADDING = {"stable": -1, "eigenvalue_imag": 0}  # in the other variables it is NaN


class _DamagedShardError(Exception):
    pass


class Shards:
    """The shards of one entry. Each holds the fingerprint of the whole sweep."""

    def __init__(self, entry: SweepEntry, model: Definition) -> None:
        self.entry, self.partition = entry, SweepPlan.of(entry, model).partition
        settings, code = [entry.parameters, entry.points, entry.options], "compcore.cubes.sweep"
        self.fingerprint = fingerprint(model.fingerprint, settings, code_digest(code))

    def write(self, cube: xr.Dataset, index: int, path: PathLike) -> None:
        write_dataset(cube.assign_attrs(shard=self._label(index)), path)

    def merge(self, paths: Sequence[PathLike], target: PathLike) -> None:
        """Shards that are damaged or of another sweep are deleted, so a rerun redoes just them."""
        layouts = self._each(paths, lambda shard, _: _layout(shard))
        ranks = max(layout[0] for layout in layouts)
        flags = max((layout[1] for layout in layouts), key=lambda f: len(f.get("flag_values", ())))

        def copy(shard: Any, index: int) -> None:
            for name in shard.variables:
                with _as_damage():  # each chunk has a checksum, so reading is also checking
                    values = shard[name][...]
                _store(cube[name], self.partition.block(index), values, ranks)

        with writing(target) as scratch, netcdf().Dataset(scratch, "w") as cube:
            self._each(paths[:1], lambda first, _: self._lay_out(cube, first, ranks))
            if flags:
                cube["outcome"].setncatts(flags)
            self._each(paths, copy)

    def _label(self, index: int) -> str:
        block = {
            name: [part.start, part.stop] for name, part in self.partition.block(index).items()
        }
        return json.dumps({"sweep": self.fingerprint, "block": block})

    def _each(self, paths: Sequence[PathLike], work: Callable[[Any, int], Any]) -> list[Any]:
        results, lost = [], []
        for index, path in enumerate(paths):
            for _ in range(2):  # a fault that does not come again was not the shard's
                with suppress(_DamagedShardError), _opened(path, self._label(index)) as shard:
                    results.append(work(shard, index))
                    break
            else:
                lost.append(path)
        for path in lost:
            Path(path).unlink(missing_ok=True)
        if lost:
            raise InputError(
                "shards that are damaged, or belong to another sweep, were deleted: "
                f"{', '.join(map(str, lost))}. Run again to redo them."
            )
        return results

    def _lay_out(self, cube: Any, first: Any, ranks: int) -> None:
        attributes = {k: v for k, v in first.__dict__.items() if k not in ("shard", "Conventions")}
        axes = {name: axis_values(axis) for name, axis in self.entry.axes.items()}
        cube.setncatts(conventions(axes, first.variables) | attributes)
        sizes = {name: len(dimension) for name, dimension in first.dimensions.items()}
        sizes |= {**self.partition.sizes, **({"equilibrium": ranks} if ranks else {})}
        for name, size in sizes.items():
            cube.createDimension(name, size)
        for name, variable in first.variables.items():
            attributes = variable.__dict__
            storage = {
                **COMPRESSION,
                "chunksizes": _chunks(variable.dimensions, sizes | self.partition.extents),
            }
            copy = cube.createVariable(
                name,
                variable.dtype,
                variable.dimensions,
                fill_value=attributes.pop("_FillValue", None if variable.dtype is str else False),
                **(storage if variable.dimensions and variable.dtype is not str else {}),
            )
            copy.setncatts(attributes)
            copy.set_auto_mask(False)


@contextmanager
def _opened(path: PathLike, label: str) -> Iterator[Any]:
    # HDF5 has one word for a bad file and a bad disk. Reading the bytes first tells them apart.
    content = Path(path).read_bytes()
    with _as_damage():
        shard = netcdf().Dataset(os.fspath(path), memory=content or b"empty")
    with shard:
        with _as_damage():
            if shard.__dict__.get("shard") != label:
                raise _DamagedShardError
        shard.set_auto_mask(False)
        yield shard


@contextmanager
def _as_damage() -> Iterator[None]:
    try:
        yield
    except (OSError, RuntimeError, IndexError, AttributeError) as error:
        # netCDF's own codes are negative, but for a file that ends early, which it may not extend.
        passing = isinstance(error, OSError) and (error.errno or 0) > errno.EPERM
        if passing or "Memory allocation" in str(error):
            raise
        raise _DamagedShardError from error


def _layout(shard: Any) -> tuple[int, dict[str, Any]]:
    """The room for equilibria, and the outcomes that the shard explains."""
    with _as_damage():
        flags = shard["outcome"].__dict__ if "outcome" in shard.variables else {}
        return len(shard.dimensions.get("equilibrium", ())), flags


def _chunks(dimensions: Sequence[str], extents: Mapping[str, int]) -> list[int]:
    """As even as a shard allows, so that a slice in any direction reads little."""
    chunks = [extents[name] for name in dimensions]
    while prod(chunks) > _CHUNK_CELLS:
        # The first is left whole if it can be: a chunk across two shards is written twice.
        candidates = range(1, len(chunks)) if prod(chunks[1:]) > 1000 else range(len(chunks))
        longest = max(candidates, key=chunks.__getitem__)
        chunks[longest] = ceil(chunks[longest] / 2)
    return chunks


def _store(variable: Any, block: Block, values: np.ndarray, ranks: int) -> None:
    if "equilibrium" in variable.dimensions:
        axes = zip(variable.dimensions, values.shape, strict=True)
        widths = [(0, ranks - size if name == "equilibrium" else 0) for name, size in axes]
        values = np.pad(values, widths, constant_values=_PADDING.get(variable.name, np.nan))
    variable[(*(block.get(name, slice(None)) for name in variable.dimensions), ...)] = values
