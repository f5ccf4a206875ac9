"""How often fits with process noise are right: python -m tests.chance.calibration [EXPERIMENTS]

A response counts as preferred where AICc puts holling2 or holling4 first, and as reported where
the test of that model's coefficients also gives p < 0.05. The power is for c1 = 3.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

import compcore as cc
from compcore.fitting.counts.bootstrap import against_zero, response_coefficients
from compcore.fitting.counts.design import observations
from compcore.fitting.counts.fit import Fitter, with_noise
from compcore.fitting.counts.profiles import profile_intervals
from tests.chance.experiments import DESIGNS, experiment

MODELS, RESPONSE, TEST_DRAWS = ("classical", "holling2", "holling4"), 3.0, 39


def judged(design, frame, intervals=True):
    """Whether a response is preferred and reported; and each estimate with its interval."""
    fitter = Fitter(*with_noise(observations(frame), design.noise, None, "shared"), threads=1)
    fits = [fitter.fit(cc.load_model(name), (), design.process) for name in MODELS]
    ends = profile_intervals(fits[0], names=list(design.truth)) if intervals else {}
    best = min(fits, key=lambda fit: fit.aicc)
    names = response_coefficients(best)
    reported = bool(names) and against_zero(best, names, TEST_DRAWS, threads=1).p <= 0.05
    return bool(names), reported, [[fits[0].parameters[name], *own] for name, own in ends.items()]


def trial(design, response, seed):
    return judged(design, experiment(design, seed, response), not response)


def summary(design, trials):
    """By parameter the coverage, and the median width over that which the spread implies."""
    preferred, reported, found = map(np.array, zip(*trials, strict=True))
    (estimates, low, high), truth = np.moveaxis(found, 2, 0), np.array(list(design.truth.values()))
    widths = np.median(high - low, axis=0) / (2 * 1.96 * estimates.std(axis=0, ddof=1))
    return (
        preferred.mean(),
        reported.mean(),
        ((low <= truth) & (truth <= high)).mean(axis=0),
        widths,
    )


def main(count=200, first=0):
    print("| design | coverage | width over spread | false response: preferred, reported | power |")
    print("| --- " * 5 + "|")
    with ProcessPoolExecutor() as pool:
        for name, design in DESIGNS.items():
            seeds = range(first, first + count)
            trials = list(pool.map(partial(trial, design, 0.0), seeds))
            power = [found[1] for found in pool.map(partial(trial, design, RESPONSE), seeds[::5])]
            preferred, reported, coverage, widths = summary(design, trials)
            print(
                f"| {name} | {coverage.min():.1%} to {coverage.max():.1%} | {widths.min():.2f} to "
                f"{widths.max():.2f} | {preferred:.1%}, {reported:.1%} | {np.mean(power):.0%} |",
                flush=True,
            )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
