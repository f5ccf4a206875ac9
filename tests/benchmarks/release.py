"""What a user waits for, beside the last release. Both run in this environment, in turns."""

import io
import os
import re
import shutil
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from tests.benchmarks.timing import Missing, Row

RELEASE, ROOT = "a019eed", Path(__file__).parents[2]
# Each form is new to the kernel cache. The first one only compiles what all models share.
RESPONSES = ("h x", "h x + w y", "h x^2", "h x + w x y", "h x + w y^2", "h x^2 + w y")
FIRST_MAP = """
import sys, time
import numpy as np
from compcore import sweep

axis, start = np.linspace(0.01, 4, 300), time.perf_counter()
cube = sweep(sys.argv[1], {"a": axis, "b": axis})
assert cube.attrs["method"] == "exact"
print(time.perf_counter() - start, cube.outcome.values.tobytes().hex())
"""


@contextmanager
def checkout(commit):
    """A folder with its files, or None where git has no such commit."""
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=False)
    with tempfile.TemporaryDirectory() as folder:
        if archive.returncode == 0:
            with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
                files.extractall(folder, filter="data")
        yield None if archive.returncode else Path(folder)


def run(tree, arguments, folder, **environment):
    """Python's output with the package in `tree`, and the seconds that it took."""
    settings, start = {**os.environ, "PYTHONPATH": str(tree), **environment}, time.perf_counter()
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=settings,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout, time.perf_counter() - start


def released_times(tree, group):
    """The seconds of each row in that release's own benchmark."""
    units = {"s": 1, "ms": 1e-3, "µs": 1e-6, "ns": 1e-9}
    table = run(tree, ["-m", "tests.benchmarks", group], tree)[0]
    return [float(n) * units[unit] for n, unit in re.findall(r"\| ([\d.e+]+) (\S*s) an? ", table)]


def first_maps(trees, folder):
    times = {tree: [] for tree in trees}
    for k, response in enumerate(RESPONSES):
        (folder / f"form{k}.yaml").write_text(
            f"equations:\n  x: x (1 - x - a y / (1 + {response}))\n"
            "  y: y (1 - y - b x / (1 + g y))\n"
            "parameters: {a: 1, b: 1, g: 3, h: 2, w: 0.3}\n"
        )
        maps = set()
        for tree in trees:
            arguments = ["-c", FIRST_MAP, f"form{k}.yaml"]
            text, whole = run(tree, arguments, folder, COMPCORE_CACHE=str(folder / "kernels"))
            seconds, outcomes = text.split()
            times[tree].append((float(seconds), whole))
            maps.add(outcomes)
        assert len(maps) == 1
    return [list(map(statistics.median, zip(*own[1:], strict=True))) for own in times.values()]


def cold_build(tree, folder):
    for part in "config", "envs", "profiles", "workflow":
        shutil.copytree(tree / part, folder / part)
    shutil.copy(tree / "Snakefile", folder)
    arguments = ["-m", "snakemake", "--cores", "2", "--quiet", "all", "--", "all"]
    return run(tree, arguments, folder, COMPCORE_CACHE=str(folder / "kernels"))[1]


def rows():
    with checkout(RELEASE) as released, tempfile.TemporaryDirectory() as name:
        if not released:
            yield Missing("a first map, and a cold `all`", f"the commit {RELEASE}")
            return
        trees, folder = (ROOT, released), Path(name)
        cases = "the first 300 × 300 map of a new equation", "the same with Python's start and end"
        for case, ours, theirs in zip(cases, *first_maps(trees, folder), strict=True):
            yield Row(case, ours, RELEASE, theirs, "map")
        ours, theirs = (cold_build(tree, folder / f"project{k}") for k, tree in enumerate(trees))
        yield Row("`all` on two cores, with an empty kernel cache", ours, RELEASE, theirs, "build")
