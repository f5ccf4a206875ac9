"""The designs that people run, on synthetic tables and against SciPy."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.integrate import solve_ivp
from scipy.optimize import minimize

import compcore as cc

TABLES = Path(__file__).parents[1] / "tables" / "synthetic"
TRUTH = {"r1": 0.9, "r2": 0.7, "c12": 0.6, "c21": 0.5, "K1": 400, "K2": 250}
TRANSFERS = {"every": 2, "dilution": 20}
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def course(start, times, awake=(1, 1), **changes):
    r1, r2, c12, c21, k1, k2 = (TRUTH | changes).values()

    def rates(_, x):
        u, v = x / (k1, k2)
        return x * awake * (r1 * (1 - u - c12 * v), r2 * (1 - v - c21 * u))

    return solve_ivp(rates, (0, times[-1]), start, "DOP853", times, rtol=1e-11, atol=1e-12).y


def table(times=range(0, 21, 2), label="", **changes):
    rows = [
        (label + name, t, "AB"[i], x)
        for name, start in {"a": (5, 0), "b": (0, 5), "both": (5, 5)}.items()
        for i in np.flatnonzero(start)
        for t, x in zip(times, course(start, list(times), **changes)[i], strict=True)
    ]
    return pd.DataFrame(rows, columns=["series", "time", "species", "abundance"])


def noisy(frame, seed, spread=0.1):
    factors = np.random.default_rng(seed).lognormal(0, spread, len(frame))
    return frame.assign(abundance=frame.abundance * factors)


@pytest.mark.parametrize(
    ("name", "options", "truth"),
    [
        ("initials_monoculture", {}, TRUTH),
        ("late_arrival", {}, TRUTH),
        ("lag", {"lag": True}, TRUTH | {"lag2": 5}),
        ("facilitation", {"bounds": {"c12": [-2, None]}}, {"c12": -0.5, "c21": 0.3}),
        ("serial_transfer", {"transfers": TRANSFERS}, {"r1": 2.6, "r2": 1.7}),
        ("subsample_long", {"noise": "poisson"}, {"r1": 0.9, "r2": 0.7}),
        ("partner_not_counted", {}, {"r1": 0.9, "K1": 400}),
        ("total_only_wide", {}, {"r1": 0.9, "r2": 0.7, "K1": 400, "K2": 250}),
        ("log10_cfu", {}, {"r1": 0.9, "K1": 4e8, "K2": 2.5e8}),
    ],
)
def test_the_truth_is_recovered(name, options, truth):
    fit = cc.fit("classical", TABLES / f"{name}.csv", **{"noise": "lognormal"} | options)
    ends = fit.intervals(0.995)
    assert all(ends[key][0] < value < ends[key][1] for key, value in truth.items())
    assert {key: fit.parameters[key] for key in truth} == pytest.approx(truth, rel=0.27)
    assert not fit.lack_of_fit().detected


def test_transfers_a_lag_and_a_latecomer_together_match_scipy():
    """B comes at the second transfer, and waits 0.4 after each."""
    state, rows, fast = np.array([20.0, 0]), [], {"r1": 2.6, "r2": 2.4}
    for start in range(0, 12, 2):
        state[1] += 8 * (start == 4)
        woken = course(state, [0.4], awake=(1, 0), **fast)[:, 0]
        counts = course(woken, [0.1, 0.6, 1.1, 1.6], **fast)
        for i in np.flatnonzero(state):
            rows += [("x", start + (k + 1) / 2, "AB"[i], x) for k, x in enumerate(counts[i])]
        state = counts[:, -1] / 20
    frame = pd.DataFrame([("x", 0, "A", 20), *rows], columns=table().columns)
    fit = cc.fit(
        "classical",
        frame,
        noise="lognormal",
        transfers=TRANSFERS,
        lag=True,
        added={"B": 4},
        fixed={"K2": 250},
    )
    assert fit.parameters == pytest.approx(
        TRUTH | fast | {"lag1": 0, "lag2": 0.4}, rel=1e-3, abs=1e-4
    )
    assert fit.initial["x"]["B"] == pytest.approx(8, rel=1e-3)


def test_a_total_and_an_uncounted_partner_match_scipy():
    frame = table()
    mixed = frame[frame.series == "both"]
    total = (
        mixed.groupby(["series", "time"], as_index=False).abundance.sum().assign(species="A + B")
    )
    hidden = mixed[mixed.species == "A"].assign(series="hidden", partner="B")
    fit = cc.fit("classical", pd.concat([frame[frame.series != "both"], total, hidden]))
    assert fit.parameters == pytest.approx(TRUTH, rel=1e-3)


@pytest.mark.parametrize("noise", ["normal", "lognormal", "poisson", "negative_binomial"])
@pytest.mark.parametrize("variance", ["shared", "each"])
def test_limits_and_efforts_have_scipys_likelihood_at_its_maximum(noise, variance):
    frame, rng = noisy(table(), 3, 0.25), np.random.default_rng(1)
    effort = rng.choice([0.5, 1, 2], len(frame))
    counts = rng.poisson(frame.abundance * effort)
    limited = np.clip(counts, 12, 500)
    frame = frame.assign(
        abundance=limited / effort, effort=effort, censored=np.sign(counts - limited)
    )
    fit = cc.fit("classical", frame, noise=noise, variance=variance)
    rows = fit.residuals().merge(frame[["series", "time", "species", "effort"]])
    size = rows.effort if noise in ("poisson", "negative_binomial") else 1
    seen, own = (rows.abundance * size).to_numpy(), (rows.species == "B") * (variance == "each")

    def likelihood(means, scales):
        mean, scale = np.asarray(means * size), np.exp(scales)[own.astype(int)]
        law = {
            "normal": lambda: stats.norm(mean, scale),
            "lognormal": lambda: stats.lognorm(scale, scale=mean),
            "poisson": lambda: stats.poisson(mean),
            "negative_binomial": lambda: stats.nbinom(scale, scale / (scale + mean)),
        }[noise]()
        exact = law.logpmf(seen.round()) if hasattr(law.dist, "pmf") else law.logpdf(seen)
        tails = np.where(rows.censored < 0, law.logcdf(seen - 1e-9), law.logsf(seen))
        return np.where(rows.censored == 0, exact, tails).sum()

    best = minimize(lambda s: -likelihood(rows.fitted, s), [2, 2], method="Nelder-Mead")
    assert fit.log_likelihood == pytest.approx(-best.fun, abs=1e-3)
    for step in 1e-2 * np.vstack([np.eye(6, 12), -np.eye(6, 12)]):
        means = fit.problem.means(fit.solution.unknowns + step) / fit.problem.data.efforts
        assert likelihood(means, best.x) < fit.log_likelihood + 1e-4


def treated(seed, **changes):
    parts = (
        table(label="x").assign(treatment="cold"),
        table(label="y", **changes).assign(treatment="warm"),
    )
    return noisy(pd.concat(parts), seed)


def test_parameters_that_differ_are_found_and_tested():
    fit = cc.fit("classical", treated(0, K1=600), noise="lognormal", differ=["K1", "r2"])
    assert [own["K1"] for own in fit.by_treatment.values()] == pytest.approx([400, 600], rel=0.06)
    tests = fit.differences()
    assert tests.parameters.tolist() == [["r2"], ["K1"], ["r2", "K1"]]
    assert tests.p[0] > 0.05 > 1e-10 > tests.p[1]
    assert fit.bootstrap(5).draw_outcome.shape == (5, 2)
    apart = [
        cc.fit("classical", rows, noise="lognormal") for _, rows in treated(0).groupby("treatment")
    ]
    together = cc.fit("classical", treated(0), noise="lognormal", differ="all")
    assert together.rss == pytest.approx(sum(fit.rss for fit in apart))


def test_the_tests_of_treatments_and_of_fit_hold_their_level():
    fits = [
        cc.fit("classical", treated(seed), noise="lognormal", differ="r1", starts=1)
        for seed in range(60)
    ]
    for values in (
        [fit.differences().p[0] for fit in fits],
        [fit.lack_of_fit(seed=100 + k).p for k, fit in enumerate(fits)],
    ):
        assert stats.kstest(values, "uniform").pvalue > 0.01


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("fixed", [{"K1": 1, "K2": 1}, {}])
def test_oscillating_series_reach_their_best_optimum(seed, fixed):
    counts = cc.read_series(TABLES / "cycles.csv", species=["Vole", "Fox"])
    fit = cc.fit(
        TABLES / "predator_prey.yaml",
        counts,
        noise="lognormal",
        fixed=fixed,
        seed=seed,
        starts=1 + seed,
    )
    assert fit.rss == pytest.approx(0.687, abs=5e-4)


@pytest.mark.parametrize("seed", range(8))
def test_many_cycles_fit_at_least_as_well_as_the_truth(seed):
    rng = np.random.default_rng(seed)
    a, g, times = *rng.uniform(0.4, 1.2, 2), np.arange(60.0)
    means = solve_ivp(
        lambda _, x: x * (a - 0.03 * x[1], 2e-4 * x[0] - g),
        (0, 59),
        [2000, 12],
        t_eval=times,
        rtol=1e-9,
    ).y
    errors = rng.normal(0, 0.25, means.shape)
    columns = {"time": np.tile(times, 2), "species": np.repeat(["H", "L"], 60)}
    counts = pd.DataFrame({"series": "x", **columns, "abundance": (means * np.exp(errors)).ravel()})
    fit = cc.fit(
        TABLES / "predator_prey.yaml",
        counts,
        noise="lognormal",
        fixed={"K1": 1, "K2": 1},
        seed=seed,
    )
    assert fit.rss <= np.sum(errors**2)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"differ": "K1"}, "two or more treatments"),
        ({"transfers": {"every": 50, "dilution": 10}}, "none falls within a series"),
        ({"transfers": {"every": 2}}, "'dilution' is missing"),
        ({"added": {"B": 7}}, "no series takes in 'B'"),
        ({"initial": {"a": {"B": 3}}}, "species in the series 'a'"),
    ],
)
def test_an_option_that_cannot_apply_is_refused(options, message):
    with pytest.raises(cc.InputError, match=message):
        cc.fit("classical", table(), **options)


def test_bounds_are_flagged():
    assert "c12 = 0 is at a bound." in cc.fit("classical", TABLES / "facilitation.csv").notes
    assert "cut to its domain" in cc.fit("classical", table(), bounds={"r1": [-1, 5]}).notes[-1]


def test_transfers_that_were_not_declared_show_as_lack_of_fit():
    rows, state = [], np.array([20.0, 20])
    for start in range(0, 16, 4):
        counts = course(state, [1, 2, 3, 4])
        rows += [
            (s, start + k + 1, "AB"[i], x) for s in "xyz" for (i, k), x in np.ndenumerate(counts)
        ]
        state = counts[:, -1] / 10
    frame = noisy(pd.DataFrame(rows, columns=table().columns), 0)
    assert cc.fit("classical", frame, noise="lognormal").lack_of_fit().gross
