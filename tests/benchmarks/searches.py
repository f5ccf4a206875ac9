"""Maps with `cycles=True` of models that are not planar flows, beside the last release.

Ours is timed on all 100 × 100 cells. The release gets a coarser map of the same window, as fine as
it needs to be busy for some seconds.
"""

import statistics
import tempfile
from pathlib import Path

import compcore as cc
from tests.benchmarks.release import RELEASE, ROOT, checkout, run
from tests.benchmarks.timing import Missing, Row

SIDE, LONG_ENOUGH, SLOW = 100, 4.0, 1e-3
CASES = ROOT / "tests/literature/cases"
BESIDE_RELEASE = (
    *("may_leonard", "chemostat", "patches_holling2", "disease_holling2"),
    *("seasonal_succession", "seasonal_chemostat"),
    *sorted((ROOT / "tests/literature/many").glob("*.yaml")),
    *sorted((ROOT / "tests/benchmarks/published").glob("*.yaml")),
    *(CASES / f"{name}.yaml" for name in ("rotifers", "alternating_volume", "lottery")),
    *(CASES / f"{name}.yaml" for name in ("serial_transfer", "rocky_shore")),
)
ALONE = [
    CASES / f"{n}.yaml" for n in ("replicator", "stirred_tank", "wolbachia", "floating_plants")
]
A_CELL = """
import sys, time
import numpy as np
import compcore as cc

model, side, enough = cc.load_model(sys.argv[1]), int(sys.argv[2]), float(sys.argv[3])

def timed(side):
    shares, start = (np.arange(side) + 0.5) / side, time.perf_counter()
    axes = {name: a + (b - a) * shares for name, (a, b, *_) in model.definition.axes.items()}
    cc.sweep(model, axes, cycles=True, threads=1)
    return time.perf_counter() - start

# Each size comes twice at first, as it may need a kernel that the last one did not.
timed(min(side, 13))
while (seconds := timed(side)) < enough and side < 100:
    side = min(100, 2 * side)
print((min(seconds, timed(side)) if seconds < 3 * enough + 8 else seconds) / side**2)
"""


def seconds_a_cell(tree, source, folder, side):
    return float(run(tree, ["-c", A_CELL, str(source), str(side), str(LONG_ENOUGH)], folder)[0])


def kind_of(source):
    model = cc.load_model(source)
    if model.calendar:
        return "seasonal maps" if model.definition.discrete else "seasonal flows"
    return "maps" if model.definition.discrete else "flows"


def rows():
    costs, compared = {}, []
    with checkout(RELEASE) as released, tempfile.TemporaryDirectory() as folder:
        if not released:
            yield Missing(f"maps with cycles, {SIDE} × {SIDE}", f"the commit {RELEASE}")
        for source in *BESIDE_RELEASE, *ALONE:
            name, ours = Path(source).stem, seconds_a_cell(ROOT, source, folder, SIDE)
            costs.setdefault(kind_of(source), {})[name] = ours
            if released and source in BESIDE_RELEASE:
                compared.append(
                    Row(name, ours, RELEASE, seconds_a_cell(released, source, folder, 2), "cell")
                )
                yield compared[-1]._replace(case=f"{name} with cycles, {SIDE} × {SIDE}")
    slow = [row for row in compared if row.peer >= SLOW]
    for which, own in ("these {}", compared), ("the {} that cost 1 ms or more", slow):
        if gains := sorted(own, key=lambda row: row.peer / row.ours):
            middle = gains[(len(own) - 1) // 2]
            yield middle._replace(
                case=f"the median gain of {which.format(len(own))}: {middle.case}"
            )
    for kind, own in costs.items():
        worst, peer = max(own, key=own.get), f"the median of {len(own)}"
        yield Row(
            f"{kind}, at worst: {worst}", own[worst], peer, statistics.median(own.values()), "cell"
        )
