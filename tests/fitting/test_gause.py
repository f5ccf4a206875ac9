from pathlib import Path

import pytest

import compcore as cc

COUNTS = Path(__file__).parents[2] / "config" / "data" / "gause1934_paramecium.csv"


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


@pytest.mark.parametrize("name", ["holling2", "holling4"])
def test_the_responses_collapse_to_the_classical_model(name):
    fit = cc.fit(name, COUNTS)
    assert [fit.parameters[key] for key in list(fit.model.defaults)[4:]] == [0, 0]
    assert fit.rss == pytest.approx(66533.28, abs=0.01)


def test_log_normal_noise_changes_the_outcome():
    fit = cc.fit("classical", COUNTS, noise="log-normal")
    assert fit.rss == pytest.approx(3.6077, abs=1e-4)
    assert (fit.parameters["c12"], fit.parameters["c21"]) == pytest.approx((0.95, 1.21), abs=0.005)
