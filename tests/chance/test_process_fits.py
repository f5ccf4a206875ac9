import json
import math
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import compcore as cc
from compcore.cli.main import main
from tests.chance import calibration
from tests.chance.experiments import DESIGNS, TRUTH, experiment, in_weather
from tests.chance.reference import all_at_once, particle_likelihood

FIRST, SAMPLED, WEATHER = (list(DESIGNS.values())[k] for k in (0, 2, 5))
CHANGES = np.array([[1, 0], [-1, 0], [0, 1], [0, -1]])


def frame_of(times, **counts):
    rows = [
        ("flask", t, name, x)
        for name, own in counts.items()
        for t, x in zip(times, own, strict=True)
    ]
    return pd.DataFrame(rows, columns=["series", "time", "species", "abundance"])


def held(model, frame, start, values, **options):
    return cc.fit(model, frame, fixed=values, initial=start, **options).log_likelihood


@pytest.mark.parametrize(
    "text", ["equations: {N: r N}", "time: discrete\nequations: {N: N exp(r)}"]
)
def test_an_outlier_has_no_floor_under_its_likelihood(text, typed):
    values = {"r": 0, "environmental": 1, "counting_error": 1}
    options = {"noise": "lognormal", "process": "environmental"}
    frame, model = frame_of([0, 1], N=[1, math.exp(60)]), typed(text + "\nparameters: {r: 0}")
    found = held(model, frame, {"flask": {"N": 1}}, values, **options)
    # Less the first count, and in terms of the logarithm.
    assert found - stats.norm.logpdf(0) + 60 == pytest.approx(-901.27, abs=0.01)


@pytest.mark.bounds
def test_gompertz_growth_has_the_likelihood_of_a_gaussian_process(typed):
    times = np.array([0, 0.5, 1, 2.5, 3, 5, 8])
    mean = 4 + (1 - 4) * np.exp(-0.7 * times)
    s, t = np.meshgrid(times, times)
    spread = 0.2 / 1.4 * (np.exp(-0.7 * abs(s - t)) - np.exp(-0.7 * (s + t))) + 0.05 * np.eye(7)
    law = stats.multivariate_normal(mean, spread)
    logs, model = (
        law.rvs(random_state=1),
        typed("equations: {N: r N (4 - log(N))}\nparameters: {r: 1}"),
    )
    values = {"r": 0.7, "environmental": 0.2, "counting_error": 0.05}
    options = {"noise": "lognormal", "process": "environmental"}
    found = held(
        model, frame_of(times, N=np.exp(logs)), {"flask": {"N": math.e}}, values, **options
    )
    assert found == pytest.approx(law.logpdf(logs) - logs.sum(), abs=2e-3)


@pytest.mark.parametrize("noise", ["normal", "lognormal", "poisson", "negative_binomial"])
@pytest.mark.parametrize("model", ["holling2", "ricker", "seasonal_holling2"])
def test_without_its_variances_it_is_the_plain_likelihood(model, noise):
    frame = experiment(SAMPLED._replace(replicates=1, capacities=(4000, 3000), start=400), 0)
    frame = frame.assign(
        censored=-1.0 * (frame.abundance < 300), abundance=frame.abundance.clip(300)
    )
    steady = {
        "transfers": {"at": [9.0], "dilution": 1.2},
        "lag": model == "holling2",
        "noise": noise,
    }
    with warnings.catch_warnings(action="ignore"):
        plain = cc.fit(model, frame, starts=1, **steady)
    values = plain.parameters | dict.fromkeys(["demographic", "turnover1", "turnover2"], 0)
    for scale in plain.solution.noise.scales:
        values["counting_error"] = 1 / scale if noise == "negative_binomial" else scale**2
    found = held(model, frame, plain.initial, values, process="demographic", **steady)
    assert found == pytest.approx(plain.log_likelihood, abs=0.02)


def by_particles(design, p, seen, start, rng):
    sizes = np.array(design.capacities)

    def rates(n):
        u1, u2 = n / sizes[:, None]
        crowding = p["r1"] * (u1 + p["c12"] * u2), p["r2"] * (u2 + p["c21"] * u1)
        return [
            n[0] * (p["r1"] + 0.2),
            n[0] * (0.2 + crowding[0]),
            n[1] * (p["r2"] + 0.2),
            n[1] * (0.2 + crowding[1]),
        ]

    def move(n):
        if design is SAMPLED:
            return all_at_once(rates, CHANGES, n, 1, rng)
        day = design._replace(days=1, replicates=1)
        return in_weather(day, p | {"c1": 0}, n / sizes, rng, 10)[:, 1] * sizes

    def weigh(n, counts):
        if design is SAMPLED:
            return stats.poisson.logpmf(counts, design.error * n).sum(axis=1)
        return stats.lognorm.logpdf(counts, design.error, scale=n).sum(axis=1)

    return particle_likelihood(move, weigh, start, seen, rng)


@pytest.mark.parametrize("design", [SAMPLED, WEATHER], ids=["demographic", "environmental"])
def test_a_particle_filter_confirms_the_likelihood(design):
    frame, rng = experiment(design._replace(replicates=1), 3), np.random.default_rng(0)
    frame, share = frame[frame.series == "AB 0"], design.error if design is SAMPLED else 1
    seen = frame.pivot(index="time", columns="species", values="abundance").to_numpy()
    variances = {"demographic": share} | dict.fromkeys(["turnover1", "turnover2"], 0.4 * share)
    if design is WEATHER:
        variances = dict.fromkeys(["environmental1", "environmental2"], design.weather**2)
        variances |= {"environmental": 0, "counting_error": design.error**2}
    start, found = {"AB 0": dict.fromkeys("AB", share * design.start)}, []
    for change in {}, {"c12": 0.9}, {"r2": 0.45}:
        options = {"noise": design.noise, "process": design.process}
        found.append(held("classical", frame, start, design.truth | change | variances, **options))
        slow = by_particles(design, TRUTH | change, seen, [design.start] * 2, rng)
        assert found[-1] == pytest.approx(slow, abs=0.6)
    assert np.ptp(found) > 2


def test_a_plain_fit_warns_only_where_there_is_process_noise():
    with pytest.warns(UserWarning, match="process noise"):
        assert cc.fit("classical", experiment(FIRST, 0)).process == "none"
    calm = WEATHER._replace(weather=0)
    with warnings.catch_warnings(action="error"):
        for seed in range(10):
            cc.fit("classical", experiment(calm, seed), noise="lognormal")


def test_all_that_a_fit_offers_works_with_process_noise():
    frame = experiment(FIRST, 1)
    frame["treatment"] = np.where(frame.series.str.endswith("0"), "warm", "cold")
    fit = cc.fit("classical", frame, process="demographic", differ="r1")
    ends, draws = fit.intervals(), fit.bootstrap(100)
    spread = draws.draw_value.sel(parameter="c12").std().item()
    assert np.ptp(ends["c12"]) == pytest.approx(2 * 1.96 * spread, rel=0.25)
    assert ends["demographic"][0] < 1 < ends["demographic"][1]
    assert fit.differences().p[0] > 0.05 < fit.lack_of_fit().p
    assert fit.residuals().residual.std() == pytest.approx(1, abs=0.05)
    assert draws.attrs["process"] == "demographic"


def test_the_command_is_not_fooled_by_births_and_deaths(tmp_path):
    experiment(FIRST, 2).to_csv(path := tmp_path / "synthetic.csv", index=False)
    main(["fit", str(path), "--noise", "normal", "--draws", "40", "-o", str(tmp_path / "fit")])
    headline = json.loads((tmp_path / "fit/summary.json").read_text())["text"]
    analysis = json.loads((tmp_path / "fit/analysis.json").read_text())
    assert analysis["fits"]["normal"][0]["model"] != "classical"
    assert "counting noise, classical has the AICc weight" in headline
    assert "The fits without it disagree: the best of them is holling" in headline
    assert len(analysis["processes"]) == 9


@pytest.mark.slow
@pytest.mark.parametrize("design", [FIRST, WEATHER], ids=["demographic", "environmental"])
def test_a_few_experiments_are_calibrated(design):
    """`python -m tests.chance.calibration` runs 200 of each design."""
    trials = [calibration.trial(design, 0.0, seed) for seed in range(40)]
    _, reported, coverage, widths = calibration.summary(design, trials)
    assert reported <= 0.125
    assert coverage.mean() > 0.9
    assert (widths < 1.4).all()
