"""Sharded sweeps from 10⁷ to 10⁹ cells, beside merely filling and writing arrays of that size.

Each step runs in a process of its own, whose peak memory the system reports.
"""

import multiprocessing
import re
import tempfile
import time
from pathlib import Path

import numpy as np

import compcore as cc
from compcore.cubes.entry import SweepEntry
from compcore.cubes.merging import Shards
from compcore.cubes.sharding import within
from tests.benchmarks.timing import Row


def atlas(side):
    """Only c12 grows, so that the lines along c21, and with them the work in a cell, stay alike."""
    ends = {"c12": (3.99, side), "c21": (3.99, 200), "g1": (15.95, 160), "g2": (15.95, 160)}
    entry = {
        "parameters": {
            name: {"start": 0.01, "stop": stop, "num": n} for name, (stop, n) in ends.items()
        }
    }
    if side < 10:
        entry["parameters"]["c12"] = np.linspace(0.9, 2.1, side).tolist()
    return Shards(SweepEntry(model="holling4", **entry), cc.load_model("holling4").definition)


def shards(side, folder):
    whole = atlas(side)
    entry, partition = whole.entry, whole.partition
    cc.sweep("holling4", {})
    ours = floor = 0
    for index, block in enumerate(map(partition.block, range(partition.count))):
        start = time.perf_counter()
        cube = cc.sweep("holling4", within(entry.arguments(), block), threads=1)
        whole.write(cube, index, folder / f"{index}.nc")
        middle = time.perf_counter()
        cube = cube.copy(data={name: np.full(cube[name].shape, 4, np.int8) for name in cube})
        whole.write(cube, index, folder / "floor.nc")
        ours, floor = ours + middle - start, floor + time.perf_counter() - middle
        del cube
    return ours, floor, peak_memory()


def merge(side, folder):
    whole, start = atlas(side), time.perf_counter()
    whole.merge([folder / f"{k}.nc" for k in range(whole.partition.count)], folder / "cube.nc")
    cc.summarise(folder / "cube.nc")
    return time.perf_counter() - start, peak_memory()


def peak_memory():
    status = Path("/proc/self/status")
    found = re.search(r"VmHWM:\D*(\d+)", status.read_text() if status.exists() else "")
    return f"{int(found[1]) / 1e3:.0f} MB" if found else "unknown"


def rows():
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for side in (2, 20, 200):
            with tempfile.TemporaryDirectory() as folder:
                ours, floor, sweeping = pool.apply(shards, (side, Path(folder)))
                joining, merging = pool.apply(merge, (side, Path(folder)))
            cells, peer = atlas(side).partition.cells, "fill and write"
            yield Row(
                f"{cells:.0e} cells, swept and written; peak {sweeping}",
                ours / cells,
                peer,
                floor / cells,
                "cell",
            )
            yield Row(
                f"the same merged and summarised; peak {merging}",
                joining / cells,
                peer,
                floor / cells,
                "cell",
            )
