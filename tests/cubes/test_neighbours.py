"""Cells that start from their neighbours' equilibria, against the same cells on their own."""

from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import compcore as cc
from compcore.cubes.sharding import Partition
from compcore.cubes.sweep import sweep_block
from compcore.solvers.neighbours import spacing_of

TESTS = Path(__file__).parents[1]
MODELS = (
    "seasonal_succession",
    TESTS / "benchmarks/published/two_parasitoids.yaml",
    TESTS / "literature/cases/wolbachia.yaml",
)


def window(model, sides=(50, 27)):
    spans = zip(model.definition.axes.items(), sides, strict=True)
    return {name: a + (b - a) * (np.arange(n) + 0.5) / n for (name, (a, b)), n in spans}


@pytest.mark.parametrize("source", MODELS, ids=lambda source: Path(source).stem)
def test_a_cell_loses_nothing_that_it_finds_on_its_own(source):
    model = cc.load_model(source)
    axes, random = window(model), np.random.default_rng(0)
    assert [spacing_of(axis) for axis in axes.values()] == [4, 2]
    places = {
        n: xr.DataArray(random.integers(len(v), size=150), dims="point") for n, v in axes.items()
    }
    shared = cc.sweep(model, axes, cycles=True).isel(places)
    alone = cc.sweep(model, {n: shared[n].reset_coords(drop=True) for n in axes}, cycles=True)
    counts = {"stable_equilibria", "stable_cycles", "n_interior"} & set(alone.data_vars)
    assert all((shared[name].values >= alone[name].values).all() for name in counts)
    assert all((shared[name].values == alone[name].values).mean() > 0.99 for name in counts)
    assert len(np.unique(shared.n_interior)) > 1


@pytest.mark.parametrize("source", MODELS, ids=lambda source: Path(source).stem)
def test_shards_and_threads_change_no_cell(source):
    model = cc.load_model(source)
    axes = window(model)
    whole = cc.sweep(model, axes, cycles=True, threads=2).drop_vars("known_by")
    partition = Partition({name: len(axis) for name, axis in axes.items()}, 500)
    assert partition.count == 3
    for block in map(partition.block, range(partition.count)):
        part = sweep_block(model, axes, block, False, True, 1).drop_vars("known_by")
        xr.testing.assert_equal(part, whole.isel(block))


def test_an_axis_out_of_order_has_no_neighbours():
    axis = np.arange(200.0)
    assert (spacing_of(axis), spacing_of(axis[::-1]), spacing_of(np.roll(axis, 1))) == (8, 8, 1)
