"""The commands with all their defaults, on large synthetic tables, beside Gause's counts."""

import os
import subprocess
import sys
import tempfile
import time
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd

import compcore as cc
from tests.benchmarks.chance import COUNTS
from tests.benchmarks.timing import Row

FORMATTED = Path(__file__).parents[1] / "tables" / "cases" / "formatted_blanks.xlsx"


def flasks(rng, cultures, days, replicates):
    rows = []
    for names in cultures:
        start = [0.02, 0.03 * (len(names) > 1)]
        orbit = cc.trajectories("classical", {"c12": 0.6, "c21": 0.7}, [start], days)
        for name, state in zip(names, ("u1", "u2"), strict=False):
            sizes = 300 * orbit[state].values.ravel()
            for k in range(replicates):
                counts = sizes * rng.lognormal(0, 0.1, len(days))
                series = f"{' and '.join(names)} {k}"
                rows += [(series, t, name, x) for t, x in zip(days, counts, strict=True)]
    return pd.DataFrame(rows, columns=["series", "time", "species", "abundance"]).round(2)


def plate(rng):
    hours, wells = np.arange(97) / 4, [f"{r}{k + 1}" for r in "ABCDEFGHIJKLMNOP" for k in range(24)]
    sizes = rng.normal(1, 0.05, (384, 1)) / (1 + 80 * np.exp(-0.5 * hours))
    readings = (sizes + 0.09 + rng.normal(0, 0.004, sizes.shape)).round(3)
    return pd.DataFrame({"Time (h)": hours} | dict(zip(wells, readings, strict=True)))


def trials(rng):
    offered, species = np.resize(2 ** np.arange(1, 9), 2000), np.arange(2000) // 167
    eaten = rng.binomial(offered, rng.beta(12, 8, 2000) / (1 + 0.03 * offered))
    return pd.DataFrame({"species": [f"S{k}" for k in species], "offered": offered, "eaten": eaten})


def plants(rng):
    names = [f"S{letter}" for letter in "abcdefghijklmnop"]
    crowds = rng.poisson(rng.gamma(0.5, 4, (2000, len(names))))
    means = 200 / (1 + crowds @ rng.uniform(0, 0.1, len(names)))
    frame = pd.DataFrame(crowds, columns=names)
    return frame.assign(
        focal=np.resize(names, 2000), seeds=rng.negative_binomial(3, 3 / (3 + means))
    )


def tables(rng):
    pair, days = [("A",), ("B",), ("A", "B")], np.arange(20.0)
    six = [*combinations("ABCDEF", 1), *combinations("ABCDEF", 2)]
    strains = [(f"strain {k}",) for k in range(33)]
    yield "fit", "2000 counts in 75 flasks", flasks(rng, pair, days, 25)
    yield "fit", "2000 counts of one mixture", flasks(rng, pair[2:], np.arange(1000) / 50, 1)
    yield "fit", "six species in all pairs", flasks(rng, six, days[:18], 3)
    yield "fit", "33 strains by themselves", flasks(rng, strains, days, 3)
    yield "fit", "a plate of 384 wells", plate(rng)
    yield "feeding", "2000 trials in 12 groups", trials(rng)
    yield "generations", "2000 plants of 16 species", plants(rng)


def measured(*arguments):
    """The seconds and the megabytes of the command. It may refuse only a --check."""
    start = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "compcore", *map(str, arguments), "-o", f"{folder}/out"]
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, child.returncode, usage = os.wait4(child.pid, 0)
    assert not child.returncode or "--check" in arguments, arguments
    return time.perf_counter() - start, usage.ru_maxrss / 1000


def rows():
    gause = min(measured("fit", COUNTS)[0] for _ in range(2))  # the first may compile
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        for verb, name, frame in tables(np.random.default_rng(0)):
            frame.to_csv(path, index=False)
            seconds = measured(verb, path)[0]
            yield Row(f"`compcore {verb}` of {name}", seconds, "Gause's counts", gause, "call")
        wide = ("1," * 100_000 + "1\n") * 50
        for name, text in ("10⁷ blank lines", "\n" * 10**7), ("10⁵ columns", wide), ("", ""):
            path.write_text(text)
            seconds, peak = measured("fit", path if text else FORMATTED, "--check")
            case = f"`--check` of {name or 'a million formatted blanks'}; peak {peak:.0f} MB"
            yield Row(case, seconds, "Gause's counts", gause, "call")
