"""Formulas that cancel as they are printed, against 700 digits."""

import mpmath
import numpy as np
import pytest
import sympy as sp

from compcore.dynamics.integrator.field import log_field
from compcore.solvers.certified.plane.rows import ROWS, tape_of
from compcore.solvers.rates import rates_of

GROWTHS = [
    "(1 - exp(-(x + y))) / (x + y)",
    "(1 - exp(-a x - b y)) / (a x + b y)",
    "log(1 + a x) / (a x)",
    "(log(a + x) - log(a)) / x",
    "log((a + b) / (a + b exp(-k (x + y)))) / (k (x + y))",
    "(1 - (1 + a x / k)^(-k)) / x",
    "(sqrt(1 + x) - 1) / x",
    "(a + x + y - sqrt((a + x + y)^2 - 4 x y)) / (x y)",
    "(1 - (1 - b)^x) / x",
    "tanh(a x) / x",
    "a / x - a exp(-x) / x",
]
VALUES = {"a": 0.7, "b": 0.3, "k": 1.7}
SIZES = 1e-120, 1e-26, 1e-9, 1e-4, 0.011, 0.7, 30.0


@pytest.mark.parametrize("growth", GROWTHS)
def test_rates_slopes_and_enclosures_keep_their_digits(growth, model_from):
    model = model_from(
        {"equations": {"x": f"x ({growth} + 1)", "y": "y (1 - y)"}, "parameters": VALUES}
    )
    own, rate = model.state_symbols[0], model.rates[0]
    exact = sp.lambdify(model.symbols, [rate / own, rate.diff(own)], "mpmath")
    values, tape = np.array([[*VALUES.values()]]), tape_of(model)[0]
    for size in SIZES:
        point = np.array([[size, 2 * size]])
        with mpmath.workdps(700):
            share, slope = map(float, exact(*map(mpmath.mpf, (*point[0], *values[0]))))
        compiled = log_field(model).rates(values, np.log(point)[None])[0, 0, 0]
        low, high = tape.enclose(ROWS, np.repeat(point.T, 2, axis=1), values, values)[0, 0]
        assert compiled == pytest.approx(share, rel=1e-11)
        assert rates_of(model).jacobians(values, point)[0, 0, 0] == pytest.approx(slope, rel=1e-9)
        assert low <= share <= high and high - low < 1e-9 * abs(share)
