"""Controls, weights, dead plants and the data's units, against SciPy. All data are synthetic."""

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import odeint
from scipy.optimize import curve_fit, minimize
from scipy.stats import nbinom

import compcore as cc

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize("growth", [0.5, -0.2])
def test_controls_give_back_the_response_of_prey_that_change_by_themselves(read, growth):
    def left(offered, predators):
        def rate(prey, _):
            return growth * prey - predators * 0.4 * prey / (1 + 0.4 * 0.01 * prey)

        return odeint(rate, offered, [0, 1], rtol=1e-10)[1, 0]

    rng = np.random.default_rng(0)
    rows = [
        (offered, predators, left(offered, predators) * rng.lognormal(0, 0.002))
        for offered in np.repeat([20, 50, 100, 300, 800], 4)
        for predators in (0, 2)
    ]
    content = pd.DataFrame(rows, columns=["offered", "predators", "left"]).to_csv(index=False)
    fit = cc.fit_feeding("holling2", read(content, cc.read_trials))
    assert fit.parameters == pytest.approx({"a": 0.4, "h": 0.01}, rel=0.03)


def test_errors_weight_the_means_as_in_weighted_least_squares(read):
    def curve(t, r, size, start):
        return size / (1 + (size / start - 1) * np.exp(-r * t))

    rng, days = np.random.default_rng(1), np.arange(12.0)
    errors = rng.uniform(0.03, 0.08, 12) * curve(days, 0.8, 300, 40)
    means = curve(days, 0.8, 300, 40) + errors * rng.standard_normal(12)
    content = pd.DataFrame({"day": days, "density": means, "SE": errors}).to_csv(index=False)
    for weights in True, False:
        found = cc.fit("classical", read(content, weights=weights), weights=weights).parameters
        expected = curve_fit(curve, days, means, [0.8, 300, 40], errors if weights else None)[0]
        assert [found["r1"], found["K1"]] == pytest.approx(expected[:2], rel=1e-4)


def test_dead_plants_are_a_zero_inflated_negative_binomial():
    rng, crowd = np.random.default_rng(2), np.repeat([0, 2, 5, 10, 20], 40)
    seeds = rng.negative_binomial(5, 5 / (5 + 90 / (1 + 0.2 * crowd))) * (rng.random(200) > 0.3)

    def cost(logs):
        most, alpha, size, dead = np.exp(logs)
        chances = (1 - dead) * nbinom.pmf(seeds, size, size / (size + most / (1 + alpha * crowd)))
        return -np.log(chances + dead * (seeds == 0)).sum()

    best = minimize(cost, np.log([90, 0.2, 5, 0.3]), method="Nelder-Mead", tol=1e-9)
    most, alpha, _, dead = np.exp(best.x)
    frame = pd.DataFrame(
        {"focal": "Aaa", "treatment": "", "offspring": seeds, "parents": 1, "Aaa": crowd}
    )
    found = cc.fit_generations(frame, forms="beverton_holt", draws=20).parameters
    assert found["value"].tolist() == pytest.approx([most * (1 - dead), alpha, dead], rel=2e-3)


def test_counts_of_prey_that_defend_themselves_choose_that_model():
    def rates(state, _):
        prey, predators = state
        meetings = 0.05 * np.log1p(0.02 * prey) / (0.02 * (1 + 0.02 * prey))
        caught = predators * meetings / (1 + 0.3 * meetings)
        return [prey * (1 - prey / 200) - caught, 0.8 * caught - 0.3 * predators]

    rng, days = np.random.default_rng(3), np.arange(30.0)
    rows = [
        (f"flask {k}", day, name, value * rng.lognormal(0, 0.02))
        for k, start in enumerate([(20, 10), (150, 30), (60, 5)])
        for day, state in zip(days, odeint(rates, start, days), strict=True)
        for name, value in zip(("prey", "predator"), state, strict=True)
    ]
    frame = pd.DataFrame(rows[::-1], columns=["series", "time", "species", "abundance"])
    defended, plain = (
        cc.fit(name, frame, noise="lognormal", units="data")
        for name in ("group_defence", "rosenzweig_macarthur")
    )
    truth = {"r": 1, "K": 200, "a": 0.05, "e": 0.8, "m": 0.3, "s": 0.02}
    assert {name: defended.parameters[name] for name in truth} == pytest.approx(truth, rel=0.25)
    assert defended.aicc < plain.aicc - 10
