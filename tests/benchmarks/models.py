"""Sweeps of models that have no polynomial, beside `fsolve` from 25 starts in each cell."""

from itertools import product

import numpy as np
import sympy as sp
from scipy.optimize import fsolve

import compcore as cc
from tests.benchmarks.timing import Row, typical

CASES = [
    ("ivlev", {"c1": 3, "c2": 3}, 800),
    ("gilpin_ayala", {"theta1": 2.5, "theta2": 3.3}, 800),
    ("jassby_platt", {"c1": 3, "c2": 3}, 800),
]


def rows():
    for case in CASES:
        yield compare(*case)


def compare(name, fixed, side):
    model, axis = cc.load_model(name), (np.arange(side) + 0.5) * 3 / side
    rates = sp.lambdify([model.state_symbols, *model.parameter_symbols], model.rates)
    cells = np.random.default_rng(0).choice(axis, (40, 2)).tolist()

    def peer():
        for (c12, c21), start in product(cells, product(np.linspace(0.1, 1, 5), repeat=2)):
            values = model.defaults | fixed | {"c12": c12, "c21": c21}
            fsolve(rates, start, tuple(values.values()), full_output=True)

    with np.errstate(all="ignore"):
        ours, theirs = typical(
            lambda: cc.sweep(model, fixed | {"c12": axis, "c21": axis}, threads=1), peer, rounds=3
        )
    return Row(
        f"{name}, {side} × {side}", ours / side**2, "SciPy `fsolve`, 25 starts", theirs / 40, "cell"
    )
