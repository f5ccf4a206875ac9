"""Designs and noises of feeding trials. All data are synthetic."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.integrate import solve_ivp
from scipy.optimize import curve_fit, minimize

import compcore as cc
from compcore.fitting.trials.analysis import analyse_trials
from compcore.fitting.trials.entry import FeedingEntry
from tests.fitting.calibration import dome_rate

TABLES = Path(__file__).parents[1] / "tables" / "synthetic"
pytestmark = pytest.mark.filterwarnings("ignore:.*csv")


def holling(n, a, h):
    return a * n / (1 + a * h * n)


def test_parameters_are_those_of_one_predator():
    fit = cc.fit_feeding("holling2", TABLES / "feeding_predators.csv")
    assert fit.parameters == pytest.approx({"a": 0.15, "h": 0.25}, rel=0.03)
    assert fit.eaten(20, predators=5) == pytest.approx(5 * fit.eaten(20, predators=1))


@pytest.mark.parametrize(
    ("name", "noise", "law"),
    [
        ("replaced", None, lambda k, n, m, _: stats.poisson.logpmf(k, m)),
        (
            "overdispersed",
            "negative_binomial",
            lambda k, n, m, s: stats.nbinom.logpmf(k, s, s / (s + m)),
        ),
        (
            "overdispersed",
            "beta_binomial",
            lambda k, n, m, s: stats.betabinom.logpmf(k, n, s * m / n, s * (1 - m / n)),
        ),
    ],
)
def test_each_noise_reaches_scipys_maximum(name, noise, law):
    trials = cc.read_trials(TABLES / f"feeding_{name}.csv")
    fit, (n, k) = (
        cc.fit_feeding("holling2", trials, noise=noise),
        trials[["offered", "eaten"]].values.T,
    )
    best = minimize(
        lambda x: -law(k, n, holling(n, *np.exp(x[:2])), np.exp(x[2])).sum(),
        [-0.3, -3.4, 2],
        method="Nelder-Mead",
    )
    assert fit.log_likelihood == pytest.approx(-best.fun, abs=1e-4)
    assert list(fit.parameters.values()) == pytest.approx(np.exp(best.x[:2]), rel=2e-3)


def test_means_are_weighted_by_their_errors_and_the_band_is_that_of_least_squares():
    n, errors = np.array([5, 10, 20, 40, 80, 160.0]), np.array([0.02, 0.05, 0.04, 0.1, 0.2, 0.1])
    means = holling(n, 0.6, 0.05) + errors * np.random.default_rng(0).normal(size=6)
    fit = cc.fit_feeding("holling2", pd.DataFrame({"offered": n, "eaten": means, "error": errors}))
    (a, h), covariance = curve_fit(holling, n, means, [0.5, 0.04], errors, absolute_sigma=True)
    assert list(fit.parameters.values()) == pytest.approx([a, h], rel=1e-4)
    slopes = np.array([n, -(a**2) * n**2]) / (1 + a * h * n) ** 2
    low, high = fit.band(n)
    assert (high - low) / 2 == pytest.approx(
        1.96 * np.sqrt(np.diag(slopes.T @ covariance @ slopes)), rel=0.03
    )


def test_durations_by_row_and_interference_with_depletion():
    n, p, t = np.array(np.meshgrid([5, 20, 80], [1, 3, 8], [0.5, 2.0])).reshape(3, -1)
    left = solve_ivp(
        lambda _, x: -t * p * 0.3 * x / (1 + 0.3 * 0.1 * x + 0.4 * (p - 1)), (0, 1), n, rtol=1e-10
    ).y
    trials = pd.DataFrame(
        {"offered": n, "eaten": n - left[:, -1], "predators": p, "duration": t, "error": 0.1}
    )
    fit = cc.fit_feeding("beddington_deangelis", trials, depletion=True)
    assert fit.parameters == pytest.approx({"a": 0.3, "h": 0.1, "w": 0.4}, rel=1e-3)
    with pytest.raises(cc.InputError, match="column of durations"):
        cc.fit_feeding("holling2", trials, duration=3)


def test_overdispersion_does_not_pass_for_a_dome():
    path = TABLES / "feeding_overdispersed.csv"
    group = analyse_trials(FeedingEntry(file=str(path)), path)["groups"]["all"]
    assert group["noise"] == "beta_binomial" and group["chosen"] in ("holling2", "rogers")
    assert group["dome"]["p"] > 0.05 and group["plain_fits"][0]["response"] == "monod_haldane"
    with pytest.warns(UserWarning, match="beta_binomial"):
        cc.fit_feeding("holling2", path)


@pytest.mark.thorough
def test_domes_are_found_at_the_nominal_rate_and_when_they_are_real():
    assert dome_rate(60) <= 0.1 and dome_rate(20, 0.02, 3e-4) > 0.5
