from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import odeint

import compcore as cc

COUNTS = Path(__file__).parents[2] / "config" / "data" / "gause1934_paramecium.csv"


@pytest.mark.bounds
def test_least_squares_reaches_scipys_optimum():
    fit = cc.fit("classical", cc.read_series(COUNTS), noise="normal")
    expected = {
        "r1": 0.7851,
        "r2": 0.6729,
        "K1": 540.89,
        "K2": 201.51,
        "c12": 1.1377,
        "c21": 1.1689,
    }
    assert fit.converged and not fit.redundant
    assert fit.rss == pytest.approx(66533.28, abs=0.01)
    assert fit.parameters == pytest.approx(expected, rel=1e-4)


def test_holling2_collapses_to_the_classical_model():
    fit = cc.fit("holling2", COUNTS)
    assert (fit.parameters["c1"], fit.parameters["c2"]) == (0, 0)
    assert fit.rss == pytest.approx(66533.28, abs=0.01)


@pytest.mark.parametrize("seed", range(3))
def test_holling4_has_a_better_optimum_far_from_the_classical_one(seed):
    """Its mixture runs close to a separatrix, which magnifies either integrator's error."""
    fit, squares = cc.fit("holling4", COUNTS, seed=seed), 0
    r1, r2, c12, c21, g1, g2, k1, k2 = fit.parameters.values()

    def rates(x, _):
        u, v = x / (k1, k2)
        return x * (
            r1 * (1 - u - c12 * v / (1 + g1 * u * u)),
            r2 * (1 - v - c21 * u / (1 + g2 * v * v)),
        )

    for name, rows in cc.read_series(COUNTS).groupby("series"):
        times, start = np.unique(rows.time), [fit.initial[name].get(s, 0) for s in fit.species]
        means = odeint(rates, start, times, rtol=1e-10)[
            times.searchsorted(rows.time), rows.species.cat.codes
        ]
        squares += np.sum((means - rows.abundance) ** 2)
    assert fit.converged and fit.rss == pytest.approx(squares, rel=1e-4) and squares < 66000


def test_log_normal_noise_changes_the_outcome():
    fit = cc.fit("classical", COUNTS, noise="log-normal")
    assert fit.rss == pytest.approx(3.6077, abs=1e-4)
    assert (fit.parameters["c12"], fit.parameters["c21"]) == pytest.approx((0.95, 1.21), abs=0.005)
