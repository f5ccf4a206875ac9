"""Synthetic experiments on classical competition, with chance in the populations themselves."""

from typing import NamedTuple

import numpy as np
import pandas as pd

import compcore as cc
from compcore.models.model import Model
from compcore.models.reading import definition_in

TRUTH = {"r1": 0.8, "r2": 0.6, "c12": 0.6, "c21": 0.7}
WITH_TURNOVER = """
equations:
  u1: (r1 + d) u1 - d u1 - r1 u1 (u1 + c12 u2 / (1 + c1 u1))
  u2: (r2 + d) u2 - d u2 - r2 u2 (u2 + c21 u1)
parameters: {r1: 1, r2: 1, c12: 1, c21: 1, c1: 0, d: 0.2}
"""
FLASKS = Model(definition_in("flasks", WITH_TURNOVER))


class Design(NamedTuple):
    process: str
    capacities: tuple[int, int]
    start: int
    noise: str  # that the fit assumes
    error: float = 0.0  # of the logarithms; or with Poisson noise, the share that is counted
    weather: float = 0.0  # the deviation that a day adds to a logarithm
    replicates: int = 3
    days: int = 20

    @property
    def truth(self):
        share = self.error if self.noise == "poisson" else 1
        return TRUTH | {f"K{i + 1}": share * size for i, size in enumerate(self.capacities)}


DESIGNS = {
    "births and deaths, K = 200, exact counts": Design("demographic", (200, 120), 10, "normal"),
    "births and deaths, K = 50, exact counts": Design("demographic", (50, 40), 6, "normal"),
    "births and deaths, K = 200, half counted": Design(
        "demographic", (200, 120), 10, "poisson", 0.5
    ),
    "births and deaths, K = 5000, 10 % error": Design(
        "demographic", (5000, 3000), 30, "lognormal", 0.1
    ),
    "weather, K = 5000, exact counts": Design(
        "environmental", (5000, 3000), 100, "lognormal", 0, 0.12
    ),
    "weather, K = 5000, 15 % error": Design(
        "environmental", (5000, 3000), 100, "lognormal", 0.15, 0.12
    ),
}


def experiment(design, seed, response=0.0):
    """Flasks of each species alone and of both, counted daily. `response` is the true c1."""
    rng, sizes, rows = np.random.default_rng(seed), np.array(design.capacities), []
    values = TRUTH | {"c1": response, "c12": TRUTH["c12"] * (1 + response / 2)}
    times = np.arange(design.days + 1.0)
    for name, there in ("A", [1, 0]), ("B", [0, 1]), ("AB", [1, 1]):
        start = design.start * np.array(there) / sizes
        if design.process == "demographic":
            runs = cc.simulate(
                FLASKS,
                values,
                start,
                times,
                size=sizes,
                runs=design.replicates,
                seed=int(rng.integers(2**31)),
            )
            counts = (np.stack([runs.u1, runs.u2], axis=-1) * sizes).round()
        else:
            counts = in_weather(design, values, start, rng) * sizes
        if design.noise == "poisson":
            counts = rng.poisson(design.error * counts)
        else:
            counts = (counts * np.exp(design.error * rng.standard_normal(counts.shape))).round()
        rows += [
            (f"{name} {k}", times[t], "AB"[i], float(counts[k, t, i]))
            for k, t, i in np.ndindex(counts.shape)
            if there[i]
        ]
    return pd.DataFrame(rows, columns=["series", "time", "species", "abundance"])


def in_weather(design, p, start, rng, steps=50):
    """Heun's steps in the logarithms, with noise that is each species' own."""

    def growth(u):
        u1, u2 = u.T
        first = p["r1"] * (1 - u1 - p["c12"] * u2 / (1 + p["c1"] * u1))
        return np.column_stack([first, p["r2"] * (1 - u2 - p["c21"] * u1)]) / steps

    found = [u := np.tile(start, (design.replicates, 1))]
    for _ in range(design.days):
        for kick in design.weather / steps**0.5 * rng.standard_normal((steps, *u.shape)):
            slope = growth(u)
            u = u * np.exp(kick + 0.5 * (slope + growth(u * np.exp(kick + slope))))
        found.append(u)
    return np.swapaxes(found, 0, 1)
