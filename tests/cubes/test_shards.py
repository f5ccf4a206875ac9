import errno
from contextlib import suppress

import netCDF4
import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import compcore as cc
from compcore.cubes import summary
from compcore.cubes.entry import SweepEntry
from compcore.cubes.merging import Shards
from compcore.cubes.sharding import Partition, within
from compcore.support.entries import validated
from compcore.support.netcdf import read_dataset, write_dataset

ENTRY = {
    "model": "holling4",
    "parameters": {"g1": [0, 2.5, 7], "c12": {"start": 0.5, "stop": 1.5, "num": 21}, "g2": "g1"},
    "points": {"c21": [0.3, 0.95, 0.97, 1.2], "r1": [1, 2, 3, 4]},
}


def write_shards(document, folder, threads=1):
    entry = validated(SweepEntry, document)
    shards = Shards(entry, cc.load_model("holling4").definition)
    paths = [folder / f"{index}.nc" for index in range(shards.partition.count)]
    for index, path in enumerate(paths):
        part = within(entry.arguments(), shards.partition.block(index))
        cube = cc.sweep("holling4", part, equilibria=entry.equilibria, threads=threads)
        shards.write(cube, index, path)
    return paths, shards


def whole_cube(document):
    entry = validated(SweepEntry, document)
    return cc.sweep("holling4", entry.arguments(), equilibria=entry.equilibria)


@given(st.lists(st.integers(1, 9), max_size=4), st.integers(1, 500))
def test_blocks_cover_each_cell_once_and_keep_to_the_limit(sizes, limit):
    partition, visits = (
        Partition(dict(zip("abcd", sizes, strict=False)), limit),
        np.zeros(sizes, int),
    )
    for index in range(partition.count):
        where = tuple(partition.block(index).values())
        visits[where] += 1
        assert visits[where].size <= limit
    assert (visits == 1).all()


@pytest.mark.parametrize("equilibria", [False, True])
@pytest.mark.parametrize(("limit", "threads"), [(13, 1), (100, 2), (10**6, 1)])
def test_the_merged_cube_is_the_unsharded_one(tmp_path, limit, threads, equilibria):
    entry = ENTRY | {"shard_cells": limit, "equilibria": equilibria}
    paths, shards = write_shards(entry, tmp_path, threads)
    shards.merge(paths, tmp_path / "cube.nc")
    whole = whole_cube(entry)
    xr.testing.assert_identical(read_dataset(tmp_path / "cube.nc"), whole)


def test_no_damage_to_a_shard_passes_unnoticed(tmp_path):
    paths, shards = write_shards(ENTRY | {"shard_cells": 130}, tmp_path)
    sound, whole = paths[1].read_bytes(), whole_cube(ENTRY)
    data = sound.rindex(b"\x78\x01")  # the start of the last compressed chunk
    flipped = sound[: data + 5] + bytes([sound[data + 5] ^ 1]) + sound[data + 6 :]
    for damaged in (b"", sound[:-20], sound[: len(sound) // 2], flipped, paths[0].read_bytes()):
        paths[1].write_bytes(damaged)
        with pytest.raises(cc.InputError, match=r"deleted: \S*1.nc\. Run again"):
            shards.merge(paths, tmp_path / "cube.nc")
        assert sorted(path.name for path in tmp_path.iterdir()) == ["0.nc", "2.nc"]
    paths[1].write_bytes(sound)
    shards.merge(paths, tmp_path / "cube.nc")
    xr.testing.assert_identical(read_dataset(tmp_path / "cube.nc"), whole)


def test_a_summary_in_blocks_matches_one_of_the_whole(tmp_path, monkeypatch):
    axis = np.linspace(0.03, 2, 37)
    cube = cc.sweep("holling4", {"c12": axis, "c21": axis, "g1": [1, 4, 9], "g2": 4})
    write_dataset(cube, tmp_path / "cube.nc")
    monkeypatch.setattr(summary, "_BLOCK_CELLS", 50)
    table, cells = cc.summarise(tmp_path / "cube.nc"), cube.to_dataframe().reset_index()
    expected = cells.groupby("outcome").agg(
        n=("c12", "size"), low=("c12", "min"), high=("c21", "max")
    )
    np.testing.assert_array_equal(table[["cells", "c12_min", "c21_max"]], expected)
    for row in table.itertuples():
        point = {"c12": row.c12_example, "c21": row.c21_example, "g1": row.g1_example, "g2": 4}
        assert cc.equilibria("holling4", point).attrs["outcome_name"] == row.outcome


@pytest.mark.parametrize("tie", [{}, {"r1": "c12 + c21 + g1"}])
def test_a_grid_too_large_for_memory_is_refused_at_once(tie):
    axis = np.linspace(0.1, 2, 100_000)
    with pytest.raises(cc.InputError, match=r"1,000,000,000,000,000 cells needs .* TB .* shards"):
        cc.sweep("holling4", dict.fromkeys(["c12", "c21", "g1"], axis) | tie)


def test_a_shard_of_another_sweep_is_not_merged(tmp_path):
    edited = ENTRY | {"shard_cells": 130, "parameters": ENTRY["parameters"] | {"r2": 2}}
    foreign = write_shards(edited, tmp_path)[0][1].read_bytes()
    paths, shards = write_shards(ENTRY | {"shard_cells": 130}, tmp_path)
    paths[1].write_bytes(foreign)
    with pytest.raises(cc.InputError, match=r"another sweep, were deleted: \S*1.nc\. Run"):
        shards.merge(paths, tmp_path / "cube.nc")


@pytest.mark.parametrize(
    "error", [OSError(errno.EIO, "I/O error"), RuntimeError("NetCDF: HDF error")]
)
def test_a_passing_error_deletes_no_shard(tmp_path, monkeypatch, error):
    paths, shards = write_shards(ENTRY | {"shard_cells": 130}, tmp_path)
    errors, dataset = [error], netCDF4.Dataset

    def failing_once(*arguments, **options):
        if errors:
            raise errors.pop()
        return dataset(*arguments, **options)

    monkeypatch.setattr(netCDF4, "Dataset", failing_once)
    with suppress(OSError):
        shards.merge(paths, tmp_path / "cube.nc")
    assert not errors and all(path.exists() for path in paths)
