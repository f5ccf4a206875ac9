"""Fits to synthetic data, simulated with SciPy."""

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from scipy import stats
from scipy.integrate import solve_ivp
from scipy.optimize import minimize_scalar

import compcore as cc
from compcore.fitting.counts.bootstrap import against_zero
from compcore.fitting.counts.problem import FINE
from compcore.fitting.counts.starts import first_guess
from compcore.fitting.trials.responses import RESPONSES

TRUTH = {"r1": 0.8, "r2": 0.6, "c12": 1.5, "c21": 0.8, "c1": 3, "c2": 0, "K1": 500, "K2": 200}
STARTS = {"a": (5, 0), "b": (0, 3), "low": (6, 4), "invade": (20, 150), "resist": (300, 8)}


def synthetic(noise=None, seed=0, times=range(21), starts=STARTS, **changes):
    p, rng, rows = TRUTH | changes, np.random.default_rng(seed), []
    model = cc.load_model("holling2")
    rates = sp.lambdify(model.symbols, model.rates)
    scales, values = np.array([p["K1"], p["K2"]]), [p[name] for name in model.parameters]
    for name, start in starts.items():
        run = solve_ivp(
            lambda _, u: rates(*u, *values),
            (0, max(times)),
            start / scales,
            "DOP853",
            list(times),
            rtol=1e-11,
            atol=1e-14,
        )
        for i in np.flatnonzero(start):
            rows += [
                (name, t, "AB"[i], x * scales[i]) for t, x in zip(run.t, run.y[i], strict=True)
            ]
    frame = pd.DataFrame(rows, columns=["series", "time", "species", "abundance"])
    mean = frame.abundance.to_numpy()
    drawn = {
        None: mean,
        "normal": abs(rng.normal(mean, 2)),
        "lognormal": mean * rng.lognormal(0, 0.1, len(mean)),
        "poisson": rng.poisson(mean),
        "negative_binomial": rng.negative_binomial(30, 30 / (30 + mean)),
    }
    return frame.assign(abundance=drawn[noise])


def test_exact_data_give_the_truth():
    fit = cc.fit("holling2", synthetic())
    assert fit.converged and fit.parameters == pytest.approx(TRUTH, rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("noise", ["normal", "lognormal", "poisson", "negative_binomial"])
def test_each_noise_recovers_the_response_and_has_scipys_likelihood(noise):
    fit = cc.fit("holling2", synthetic(noise), noise=noise, starts=3)
    low, high = fit.intervals(0.999)["c1"]
    assert fit.converged and 0.5 < low < 3 < high < 50
    table, spread = fit.residuals(), (fit.rss / fit.observations) ** 0.5
    seen, mean, size = (
        table.abundance,
        table.fitted,
        fit.solution.noise.scale_of(fit.problem.data.sample),
    )

    def negative_binomial(k):
        return stats.nbinom.logpmf(seen, k, k / (k + mean))

    densities = {
        "normal": lambda: stats.norm.logpdf(seen, mean, spread),
        "lognormal": lambda: stats.lognorm.logpdf(seen, spread, scale=mean),
        "poisson": lambda: stats.poisson.logpmf(seen, mean),
        "negative_binomial": lambda: negative_binomial(size),
    }
    assert fit.log_likelihood == pytest.approx(densities[noise]().sum())
    if noise == "negative_binomial":
        best = minimize_scalar(lambda k: -negative_binomial(k).sum(), bounds=(1, 500))
        assert size == pytest.approx(best.x, rel=1e-3)


@pytest.mark.parametrize("name", ["holling4", "beddington_deangelis", "sessile_mobile", "sessile"])
@pytest.mark.filterwarnings("ignore:the fit of")  # only its problem is used
def test_sensitivities_match_finite_differences(name):
    problem = cc.fit(name, synthetic("lognormal", times=range(6)), starts=1).problem
    point, shared = first_guess(problem) + 0.1 * problem.free, len(problem.scaled.names)
    point[:shared][~problem.scaled.logged] *= 0.2
    states = problem.predict(point)
    for j, step in enumerate(1e-5 * np.eye(len(point))[:shared]):
        slope = (problem.means(point + step) - problem.means(point - step)) / 2e-5
        np.testing.assert_allclose(states[:, 0] * states[:, 3 + j], slope, rtol=1e-3, atol=0.02)


@pytest.mark.parametrize("seed", range(3))
def test_a_richer_model_never_fits_worse(seed):
    data = synthetic("negative_binomial", seed, times=range(0, 21, 4))
    sums = [
        cc.fit(name, data, starts=1).rss
        for name in ("classical", "holling2", "beddington_deangelis")
    ]
    assert sums[0] >= sums[1] * (1 - 1e-9) and sums[1] >= sums[2] * (1 - 1e-9)


def test_fixed_bounded_and_known_values_are_kept():
    fit = cc.fit(
        "holling2",
        synthetic("poisson"),
        fixed={"r1": 0.7},
        bounds={"c1": [4, 5]},
        initial={"low": {"A": 6}},
        starts=2,
    )
    assert (fit.parameters["r1"], fit.parameters["c1"], fit.initial["low"]["A"]) == pytest.approx(
        (0.7, 4, 6)
    )
    assert "r1" not in fit.estimated and fit.intervals()["c1"][0] == 4


def test_the_end_of_a_profile_interval_costs_the_critical_likelihood():
    data = synthetic("poisson")
    fit = cc.fit("holling2", data, noise="poisson", starts=2)
    for end in fit.intervals()["c21"]:
        held = cc.fit("holling2", data, noise="poisson", fixed={"c21": end}, starts=2)
        assert 2 * (fit.log_likelihood - held.log_likelihood) == pytest.approx(
            stats.chi2.ppf(0.95, 1), abs=0.01
        )


def test_redundant_parameters_are_reported():
    assert cc.fit("sessile", synthetic("lognormal"), starts=2).held_as_redundant == ("K1", "K2")
    early = cc.fit(
        "classical",
        synthetic("lognormal", times=np.arange(8) / 4, starts={"a": (0.01, 0)}),
        noise="lognormal",
    )
    assert "K1" in early.redundant and "r1" not in early.redundant
    assert (
        "K1" in cc.fit("classical", synthetic(times=[0, 3], starts={"a": (5, 0)})).held_as_redundant
    )


def test_zeros_are_handled_openly():
    data = synthetic("poisson", c1=0, times=range(0, 60, 3))
    assert "log(x + 0.5)" in cc.fit("classical", data, noise="lognormal", starts=2).notes[-1]
    with pytest.raises(cc.InputError, match="above 0 if the data hold zeros"):
        cc.fit("classical", data, noise="lognormal", offset=0)
    with pytest.raises(cc.InputError, match="whole counts"):
        cc.fit("classical", synthetic(), noise="poisson")


def test_trials_that_blow_up_do_not_end_a_fit_and_an_unfinished_one_says_so(model_file):
    model = model_file("u1 * (r + s * u1 - u1^2 * q)", "u2 * (1 - u2)", r=1, s=0.1, q=0.5)
    fit = cc.fit(model, synthetic("lognormal", starts={"a": (5, 0)}), starts=30)
    assert fit.converged and fit.rss < 1e5
    unfinished = type(fit)(
        fit.problem,
        fit.problem.solve(first_guess(fit.problem), precision=FINE._replace(iterations=1)),
    )
    assert not unfinished.converged and "did not converge" in unfinished.notes[0]


def test_the_bootstrap_is_seeded_and_matches_the_profile():
    fit = cc.fit("holling2", synthetic("lognormal"), noise="lognormal", starts=2)
    one, two = (fit.bootstrap(300, threads=n) for n in (1, 2))
    assert one.identical(two) and one.draw_converged.all()
    ends = one.draw_value.sel(parameter="c21").quantile([0.025, 0.975])
    assert np.ptp(ends.values) == pytest.approx(np.ptp(fit.intervals()["c21"]), rel=0.3)
    assert (one.draw_outcome == 6).mean() > 0.9
    assert against_zero(fit, ["c1"], 39)[1] == 1 / 40


def test_the_boundary_test_is_not_too_eager_under_the_null():
    fits = (
        cc.fit(
            "holling2",
            synthetic("lognormal", seed, range(0, 21, 2), c1=0),
            noise="lognormal",
            fixed={"c2": 0},
            starts=1,
        )
        for seed in range(20)
    )
    values = np.array([against_zero(fit, ["c1"], 39)[1] for fit in fits])
    assert (values <= 0.05).sum() <= 3 and 4 <= (values == 1).sum() <= 16


@pytest.mark.parametrize(
    ("response", "truth"),
    [
        ("holling3", (0.02, 0.05)),
        ("monod_haldane", (0.9, 0.03, 0.002)),
        ("group_defence", (0.9, 0.02, 0.05)),
    ],
)
def test_feeding_trials_with_depletion(response, truth):
    offered, attack = np.array([3, 8, 20, 50, 120, 300]), RESPONSES[response][1]
    left = solve_ivp(lambda _, n: -n * attack(n, *truth), (0, 2), offered, rtol=1e-10).y[:, -1]
    eaten = np.random.default_rng(1).binomial(offered, 1 - left / offered, (60, 6))
    trials = pd.DataFrame({"offered": np.tile(offered, 60), "eaten": eaten.ravel()})
    fit = cc.fit_feeding(response, trials, duration=2, depletion=True)
    np.testing.assert_allclose(fit.eaten(offered), offered - left, rtol=0.08)
    assert fit.converged and fit.aicc < cc.fit_feeding("rogers", trials, duration=2).aicc
    low, high = fit.intervals()["a"]
    assert low < truth[0] < high


def test_the_fitted_defence_response_is_that_of_the_clusters():
    prey = np.array([0.5, 7, 90])
    clusters = cc.Clusters(a=0.05, c=1, beta="(0.9 / 0.05) / k", h=0.02)
    np.testing.assert_allclose(
        prey * RESPONSES["group_defence"][1](prey, 0.9, 0.02, 0.05), clusters(prey)
    )
