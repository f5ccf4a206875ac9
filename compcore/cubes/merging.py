"""Joining shards into one cube, with one shard's variable in memory at a time."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from math import ceil, prod
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from compcore.cubes.sharding import Block, Partition
from compcore.cubes.storage import COMPRESSION, netcdf, write_dataset, writing
from compcore.errors import InputError
from compcore.files import PathLike

_CHUNK_CELLS = 1_000_000
_PADDING = {"stable": -1, "eigenvalue_imag": 0}  # in the other variables it is NaN


class _DamagedShardError(Exception):
    pass


def write_shard(cube: xr.Dataset, block: Block, path: PathLike) -> None:
    write_dataset(cube.assign_attrs(shard=_label(block)), path)


def merge_shards(paths: Sequence[PathLike], partition: Partition, target: PathLike) -> None:
    """Shards that are damaged or not the expected ones are deleted, so a rerun redoes just them."""
    blocks, lost = [partition.block(index) for index in range(partition.count)], []
    ranks = 0
    flags: dict[str, Any] = {"flag_values": []}
    for path, block in zip(paths, blocks, strict=True):
        try:
            with _opened(path, block) as shard:
                ranks = max(ranks, len(shard.dimensions.get("equilibrium", ())))
                flags = max(flags, shard["outcome"].__dict__, key=lambda f: len(f["flag_values"]))
        except _DamagedShardError:
            lost.append(path)
    _discard(lost)
    with writing(target) as scratch, netcdf().Dataset(scratch, "w") as cube:
        with netcdf().Dataset(paths[0]) as first:
            _lay_out(cube, first, partition, ranks)
        cube["outcome"].setncatts(flags)
        for path, block in zip(paths, blocks, strict=True):
            try:
                for name, values in _contents(path, block):
                    _store(cube[name], block, values, ranks)
            except _DamagedShardError:
                lost.append(path)
        _discard(lost)


def _label(block: Block) -> str:
    return json.dumps({name: [part.start, part.stop] for name, part in block.items()})


@contextmanager
def _opened(path: PathLike, block: Block) -> Iterator[Any]:
    try:
        with netcdf().Dataset(path) as shard:
            if shard.__dict__.get("shard") != _label(block):
                raise _DamagedShardError
            shard.set_auto_mask(False)
            yield shard
    except PermissionError:
        raise
    except (OSError, RuntimeError, IndexError, AttributeError) as error:
        raise _DamagedShardError from error


def _contents(path: PathLike, block: Block) -> Iterator[tuple[str, np.ndarray]]:
    """Each chunk has a checksum, so reading is also checking."""
    with _opened(path, block) as shard:
        for name, variable in shard.variables.items():
            yield name, variable[...]


def _discard(paths: Sequence[PathLike]) -> None:
    if paths:
        for path in paths:
            Path(path).unlink(missing_ok=True)
        raise InputError(
            f"damaged shards were deleted: {', '.join(map(str, paths))}. Run again to redo them."
        )


def _lay_out(cube: Any, first: Any, partition: Partition, ranks: int) -> None:
    cube.setncatts({key: value for key, value in first.__dict__.items() if key != "shard"})
    sizes = {name: len(dimension) for name, dimension in first.dimensions.items()}
    sizes |= {**partition.sizes, **({"equilibrium": ranks} if ranks else {})}
    for name, size in sizes.items():
        cube.createDimension(name, size)
    for name, variable in first.variables.items():
        attributes = variable.__dict__
        copy = cube.createVariable(
            name,
            variable.dtype,
            variable.dimensions,
            fill_value=attributes.pop("_FillValue", False),
            chunksizes=_chunks(variable.dimensions, sizes | partition.extents),
            **COMPRESSION,
        )
        copy.setncatts(attributes)
        copy.set_auto_mask(False)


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
    variable[tuple(block.get(name, slice(None)) for name in variable.dimensions)] = values
