"""Simulations behind the rates in docs/fitting.md: `python -m tests.fitting.calibration`."""

import warnings

import numpy as np
import pandas as pd

import compcore as cc
from compcore.fitting.trials.domes import dome_test
from compcore.fitting.trials.fit import prepared
from tests.fitting.test_synthetic import TRUTH, synthetic

ONE_MIXTURE = {"a": (5, 0), "b": (0, 3), "low": (6, 4)}
# The model, the design, and the parameters whose intervals are judged.
DESIGNS = {
    "three mixtures": ("holling2", {"times": range(0, 21, 2)}, ["r1", "c12", "c1"]),
    "one mixture, a ridge": (
        "holling2",
        {"times": range(0, 17, 2), "starts": ONE_MIXTURE},
        ["c12", "c21", "c1"],
    ),
    "a mixture only, 14 counts": (
        "classical",
        {"times": range(0, 19, 3), "starts": {"low": (6, 4)}, "c1": 0},
        ["r1", "c12", "K2"],
    ),
    "growth that barely slows": (
        "classical",
        {"times": np.arange(8) * 0.6, "starts": {"a": (5, 0)}},
        ["r1", "K1"],
    ),
}


def coverage(design, replicates):
    """By parameter, the share of 95 % intervals that hold the truth. An unknown end is a miss."""
    model, options, names = DESIGNS[design]
    exact, hits = synthetic(**options), []
    for seed in range(replicates):
        errors = np.random.default_rng(seed).lognormal(0, 0.15, len(exact))
        with warnings.catch_warnings(action="ignore"):
            ends = cc.fit(
                model, exact.assign(abundance=exact.abundance * errors), noise="lognormal"
            ).intervals()
        hits.append([ends[name][0] <= TRUTH[name] <= ends[name][1] for name in names])
    return dict(zip(names, np.mean(hits, axis=0).tolist(), strict=True))


def dome_rate(replicates, correlation=0.1, g=0.0):
    """The share of experiments, of five trials at six densities, that are said to show a dome."""
    offered, found = np.repeat([10, 25, 50, 100, 200, 300], 5), 0
    share, size = 0.8 / (1 + 0.024 * offered + g * offered**2), 1 / correlation - 1
    for seed in range(replicates):
        rng = np.random.default_rng(seed)
        eaten = rng.binomial(offered, rng.beta(size * share, size * (1 - share)))
        trials, _ = prepared(pd.DataFrame({"offered": offered, "eaten": eaten}), 1, False, False)
        found += dome_test(trials, [], False, False, "binomial")["p"] < 0.05
    return found / replicates


if __name__ == "__main__":
    for name in DESIGNS:
        print(name, coverage(name, 200), flush=True)
    for options in (
        {},
        {"correlation": 0.02},
        {"correlation": 1e-6},
        {"correlation": 0.02, "g": 3e-4},
    ):
        print("domes", options, dome_rate(200, **options), flush=True)
