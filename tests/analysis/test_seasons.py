"""A periodic environment, against closed forms and SciPy."""

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.special import i0e

import compcore as cc
from compcore.bifurcations.faces import face_arcs
from compcore.bifurcations.plane import Plane
from compcore.models.axes import spans_of
from tests import seasons_by_scipy as reference

HARVEST = """
equations: {N: r N (1 - N / K)}
seasons: [{duration: T, pulse: {N: (1 - h) N}}]
parameters: {r: 1, K: 50, h: 0.6, T: 2}
"""


def succession_rates(phi, alpha, beta=1.2):
    """Each species' growth when rare, and its invasion of the other (Hsu and Zhao 2012)."""
    first, second = phi - 0.2 * (1 - phi), 2 * phi - 1.5 * (1 - phi)
    return first, second, first - alpha * second / 2, second - beta * first


@pytest.mark.parametrize("omega", [0.3, 10])
def test_the_whole_succession_map_agrees_with_its_closed_form(omega):
    phi, alpha = np.linspace(0.011, 0.993, 50)[:, None], np.linspace(0.017, 3, 50)
    cube = cc.sweep("seasonal_succession", {"phi": phi[:, 0], "alpha": alpha, "omega": omega})
    first, second, one, two = succession_rates(phi, alpha)
    alone = (first > 0) & (two < 0), (second > 0) & (one < 0)
    both = (first > 0) & (second > 0) & (one > 0) & (two > 0)
    assert (cube.outcome == alone[0] + 2 * alone[1] + 4 * both).all()
    assert (cube.stable_equilibria.sel(community="(none)") == (np.maximum(first, second) < 0)).all()
    assert (cube.n_interior == ((first > 0) & (second > 0) & (one * two > 0))).all()
    assert (cube.known_by == 2).all()
    assert 0 < cube.error.max() < 1e-5
    assert set(np.unique(cube.outcome)) == {0, 1, 2, 3, 4}


@pytest.mark.parametrize(("alpha", "scenario"), [(0.6, "coexistence"), (2, "x2 alone")])
def test_long_seasons_in_which_a_population_falls_by_hundreds_of_orders(alpha, scenario):
    point = {"omega": 4000, "alpha": alpha}  # 1800 e-folds for species 2
    rates = cc.invasion_rates("seasonal_succession", point).rate
    assert rates.tolist() == pytest.approx(
        np.take(succession_rates(0.7, alpha), [0, 1, 3, 2]), abs=1e-7
    )
    assert cc.attractors("seasonal_succession", point).attrs["scenario"] == scenario


@pytest.mark.bounds
def test_a_period_that_starts_far_below_the_smallest_float(model_from):
    model = model_from(
        "equations: {x: x (s (1 - x) - (1 - s) d)}\nparameters: {d: 1}\n"
        "seasons: [{duration: 3000, set: {s: 1}}, {duration: 2000, set: {s: 0}}]"
    )
    solution = cc.equilibria(model).iloc[-1]
    assert (solution.x, solution.log_x, solution.stable) == (0, pytest.approx(-2000), True)
    assert solution.eigenvalue_1 == pytest.approx(-0.2, abs=1e-5)
    assert cc.attractors(model).species.tolist() == [("x",)]
    orbit = cc.trajectories(model, {}, [[0.5]], [5000, 6999, 7000, 8000])
    assert orbit.x.values[0].tolist() == pytest.approx([0, 1 / (1 + np.e), 0.5, 1], rel=1e-5)


def test_the_seasonal_chemostat():
    rates = cc.invasion_rates("seasonal_chemostat")
    assert rates.rate.tolist()[2:] == pytest.approx([0.0181145, 0.0275248], abs=1e-7)
    both = cc.equilibria("seasonal_chemostat").iloc[-1]
    start = [both.log_n1, both.log_n2, both.R]
    end, matrix = reference.monodromy(start, 0.6, 100)
    exact = np.sort(np.log(abs(np.linalg.eigvals(matrix))))[1:] / 100
    assert end == pytest.approx(start, abs=1e-7)
    assert [both.eigenvalue_2, both.eigenvalue_3] == pytest.approx(exact, abs=both.error)
    assert [both.eigenvalue_2, both.eigenvalue_3] == pytest.approx([-0.1203, -0.00789], rel=1e-4)
    (found,) = cc.attractors("seasonal_chemostat").itertuples()
    assert (found.kind, found.species, found.period) == ("cycle", ("n1", "n2"), 100)


def test_where_each_invades_the_seasonal_chemostat():
    def rate(phi, invader):
        table = cc.invasion_rates("seasonal_chemostat", {"phi": [phi]})
        return table[table.invader == invader].rate.iloc[-1]

    ends = [brentq(rate, 0.4, 0.8, (name,), xtol=1e-8) for name in ("n1", "n2")]
    assert ends == pytest.approx([0.474764, 0.661620], abs=3e-6)
    cube = cc.sweep("seasonal_chemostat", {"phi": [0.4747, 0.4749, 0.6615, 0.6617]})
    assert cube.outcome.values.tolist() == [2, 4, 4, 1]


def test_invasion_rates_over_a_grid():
    phi, alpha = np.linspace(0.05, 1, 12), np.array([0.5, 2])
    table = cc.invasion_rates("seasonal_succession", {"phi": phi, "alpha": alpha, "omega": 1})
    first, second, one, two = succession_rates(table.phi, table.alpha)
    alone, is_first = table.residents.map(len) == 0, table.invader == "x1"
    assert table.rate.tolist() == pytest.approx(
        np.select([alone & is_first, alone, is_first], [first, second, one], two), abs=1e-6
    )
    viable = np.array(succession_rates(phi, 0)[:2]) > 0
    assert len(table) == 2 * (2 * len(phi) + viable.sum())


@pytest.mark.parametrize(
    ("name", "reach", "values"),
    [
        ("holling2", 2, {"c1": 3, "c2": 3}),
        ("holling4", 2, {"g1": 5.8, "g2": 6.4}),
        ("sessile", 0.6, {}),
    ],
)
def test_zero_forcing_gives_back_the_exact_maps(name, reach, values):
    axes = {
        "c12": reach * np.linspace(0.0113, 1, 32),
        "c21": reach * np.linspace(0.017, 0.993, 32),
    } | values
    seasonal, exact = cc.sweep(f"seasonal_{name}", axes | {"amplitude": 0}), cc.sweep(name, axes)
    assert (seasonal.outcome == exact.outcome).all()
    assert (seasonal.n_interior == exact.n_interior).mean() > 0.99
    averaged = cc.sweep(cc.load_model(f"seasonal_{name}").averaged, axes)
    assert (averaged.outcome == exact.outcome).all()


@pytest.mark.parametrize(("name", "reach"), [("holling4", 2), ("sessile", 0.35)])
def test_a_saddle_parts_each_two_attractors(name, reach):
    """In a competitive plane the attractors lie in a row, with a saddle between neighbours."""
    axis = reach * np.linspace(0.13, 1, 10)
    cube = cc.sweep(f"seasonal_{name}", {"c12": axis, "c21": 1.01 * axis})
    sinks = cube.stable_equilibria.sum("community")
    assert sinks.max() > 1
    inner = cube.stable_equilibria.sel(community="u1 u2")
    assert (cube.n_interior - inner == sinks - 1).all()


def test_a_fold_whose_saddle_is_missed_is_no_invasion():
    window = {"c12": (0.08, 0.11), "c21": (0.02, 0.05)}
    plane = Plane(cc.load_model("seasonal_sessile"), *spans_of(window), {"delay": 0.5})
    assert {arc.kind for arc in face_arcs(plane, plane.cube(6))} == {"fold"}


def test_without_forcing_a_solution_is_an_equilibrium_with_its_eigenvalues():
    point = {"c12": 1.1, "c21": 1.1, "c1": 3, "c2": 3}
    found, exact = (
        cc.equilibria("seasonal_holling2", point | {"amplitude": 0}),
        cc.equilibria("holling2", point),
    )
    for name in "u1", "u2", "eigenvalue_1", "eigenvalue_2":
        assert found[name].tolist() == pytest.approx(exact[name].tolist(), abs=2e-6)
    assert set(cc.attractors("seasonal_holling2", point | {"amplitude": 0}).kind) == {"equilibrium"}


@pytest.mark.parametrize("period", [10, 100, 365])
def test_a_solution_that_repels_is_found_however_long_the_period(model_from, period):
    """Backwards in time, an Allee threshold attracts, so SciPy can find it."""
    model = model_from(
        "equations: {x: x (1 - x) (x - a (1 + sin(2 pi t / T) / 2))}\n"
        "period: T\nparameters: {a: 0.4, T: 10}"
    )

    def rates(t, u):
        x, a = u[0], 0.4 + 0.2 * np.sin(2 * np.pi * t / period)
        return x * (1 - x) * (x - a), (1 - 2 * x) * (x - a) + x * (1 - x)

    x = 0.4
    for _ in range(10):
        x, growth = solve_ivp(rates, [period, 0], [x, 0], "DOP853", rtol=1e-12, atol=1e-14).y[:, -1]
    found = cc.equilibria(model, {"T": period})
    assert found.kind.tolist() == ["sink", "source", "sink"]
    assert found.x.tolist() == pytest.approx([0, x, 1], abs=1e-8)
    assert found.eigenvalue_1[1] == pytest.approx(-growth / period, abs=1e-5)


def test_a_harvest_has_its_closed_form(model_from):
    model, gain = model_from(HARVEST), 0.4 * np.exp(2)
    solution = cc.equilibria(model).iloc[-1]
    assert pytest.approx(50 * (gain - 1) / (np.exp(2) - 1)) == solution.N
    assert solution.eigenvalue_1 == pytest.approx(-np.log(gain) / 2, abs=1e-6)
    orbit = cc.trajectories(model, {}, [[solution.N]], [2 - 1e-8, 2]).N.values[0]
    assert orbit.tolist() == pytest.approx([solution.N / 0.4, solution.N])
    assert cc.equilibria(model.averaged).N.max() == pytest.approx(50 * np.log(gain) / 2)


def test_smooth_forcing_follows_scipy():
    def rates(t, u):
        s = 1 + 0.8 * np.sin(2 * np.pi * (t / 10 - np.array([0, 0.3])))
        return u * (s - u - 0.5 * u[::-1] / (1 + 3 * u))

    times = np.linspace(0, 33, 12)
    exact = solve_ivp(rates, [0, 33], [0.2, 0.9], "DOP853", times, rtol=1e-12, atol=1e-14).y
    orbit = cc.trajectories("seasonal_holling2", {"delay": 0.3}, [[0.2, 0.9]], times)
    assert np.vstack([orbit.u1, orbit.u2]) == pytest.approx(exact, rel=1e-7)


def test_a_map_with_seasons(model_from):
    model = model_from(
        "time: discrete\nequations: {x: x exp(r (1 - x))}\nparameters: {r: 1, fast: 3}\n"
        "seasons: [{duration: 2, set: {r: fast}}, {duration: 1}]"
    )
    x, expected = 0.3, []
    for step in range(8):
        x *= np.exp((1 if step % 3 == 2 else 3) * (1 - x))
        expected.append(x)
    assert cc.trajectories(model, {}, [[0.3]], range(1, 9)).x.values[0] == pytest.approx(expected)
    assert cc.invasion_rates(model).rate.tolist() == pytest.approx([7 / 3])


@pytest.mark.parametrize(
    ("r", "kind", "periods"), [(1.5, "cycle", 1), (2.3, "cycle", 2), (3, "irregular", np.nan)]
)
def test_subharmonics_and_chaos(model_from, r, kind, periods):
    """With births in a pulse, its period map is Ricker's."""
    model = model_from(
        "equations: {x: -x / 2}\nperiod: 4\nparameters: {r: 2}\n"
        "seasons: [{pulse: {x: x exp(2 + r (1 - x exp(2)))}}]"
    )
    (found,) = cc.attractors(model, {"r": r}).itertuples()
    assert (found.kind, found.period) == (kind, pytest.approx(4 * periods, nan_ok=True))
    x, total = 0.3, 0.0
    for step in range(101_000):
        total += np.log(abs(1 - r * x)) * (step >= 1000) + r * (1 - x) * (step >= 1000)
        x *= np.exp(r * (1 - x))
    assert found.lyapunov_exponent == pytest.approx(total / 4e5, abs=3e-3)
    cube = cc.sweep(model, {"r": r}, cycles=True).sel(community="x")
    assert (cube.stable_cycles, cube.irregular_attractors) == (periods == 2, kind == "irregular")


def test_threshold_curves_and_basins():
    curves = cc.threshold_curves("seasonal_succession", {"phi": (0.65, 0.9), "alpha": (0.5, 2)})
    assert abs(succession_rates(curves.phi, curves.alpha)[2]).max() < 1e-3
    assert set(curves.kind) == {"invasion"}
    axis = np.linspace(0.1, 1, 6)
    found = cc.basins(
        "seasonal_holling2", {"c12": 2, "c21": 2, "c1": 0, "c2": 0}, u1=axis, u2=axis + 0.01
    )
    assert (found.attractor == (found.u2 > found.u1)).all()


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ("equations: {x: x (1 + sin(t) - x)}", "without a `period`"),
        ("equations: {x: x (t - x)}", "without a `period`"),
        ("equations: {x: x (1 + sin(t) - x)}\nperiod: 5", "x does not repeat after the period, 5"),
        ("equations: {x: x (1 - x)}\nperiod: -1", "the period, -1, is -1"),
        (
            "equations: {x: x (s - x)}\n"
            "seasons: [{duration: 2, set: {s: 1}}, {duration: -1, set: {s: 0}}]",
            "season 2, -1, is -1",
        ),
        (
            "equations: {x: x (s - x)}\nseasons: [{duration: 2, set: {s: 1}}, {duration: 1}]",
            "set s here too",
        ),
        (
            "equations: {x: x (s - x)}\nperiod: 3\nseasons: [{duration: 2, set: {s: 1}}]",
            "last 2 together",
        ),
        (
            "equations: {x: x (1 - x)}\nseasons: [{duration: 2, set: {x: 1}}]",
            "changes by a `pulse`",
        ),
        ("equations: {x: x (1 - x)}\nseasons: [{duration: x}]", "cannot depend on x"),
        ("time: discrete\nequations: {x: x exp(1 - x)}\nperiod: 2.5", "whole number of steps"),
    ],
)
def test_bad_files_get_one_clear_message(model_from, document, message):
    with pytest.raises(cc.InputError, match=message):
        model_from(document)


def test_values_are_checked_in_every_cell(model_from):
    with pytest.raises(cc.InputError, match=r"season 2, 1 - phi, is -0\.5"):
        text = "seasons: [{duration: phi, set: {s: 1}}, {duration: 1 - phi, set: {s: 0}}]"
        cc.sweep(
            model_from(f"equations: {{x: x (s - x)}}\nparameters: {{phi: 0.5}}\n{text}"),
            {"phi": [0.2, 1.5]},
        )
    model = model_from(
        "equations: {x: x (1 + sin(w t) - x)}\nperiod: 2 pi\nparameters: {w: 1}", "w"
    )
    with pytest.raises(cc.InputError, match="does not repeat"):
        cc.sweep(model, {"w": [1, 1.5]})


def noisy(orbit, names):
    rng = np.random.default_rng(0)
    rows = [
        (f"synthetic {k}", time, name, value * rng.lognormal(0, 0.01))
        for name in names
        for k, values in enumerate(orbit[name].values)
        for time, value in zip(orbit.time.values, values, strict=True)
    ]
    return pd.DataFrame(rows, columns=["series", "time", "species", "abundance"])


def test_a_fit_estimates_a_harvest_and_holds_the_period(model_from):
    model, truth = model_from(HARVEST), {"r": 0.8, "K": 70, "h": 0.45, "T": 3}
    data = noisy(cc.trajectories(model, truth, [[2]], np.arange(0, 20, 0.5)), "N")
    found = cc.fit(model, data[data.time > 1], noise="lognormal", fixed={"T": 3})
    assert found.parameters == pytest.approx(truth, rel=0.03)
    with pytest.raises(cc.InputError, match="T times the seasons"):
        cc.fit(model, data, bounds={"T": [1, 5]})


def test_a_fit_to_smooth_forcing():
    truth = {"r1": 0.7, "r2": 1.3, "c12": 0.9, "c21": 0.4, "amplitude": 0.6, "delay": 0.2}
    orbit = cc.trajectories("seasonal_holling2", truth, [[0.05, 0.9], [0.8, 0.02]], np.arange(30))
    found = cc.fit(
        "seasonal_holling2",
        noisy(200 * orbit[["u1", "u2"]], ["u1", "u2"]),
        noise="lognormal",
        fixed={"c1": 3, "c2": 3},
    )
    assert {name: found.parameters[name] for name in truth} == pytest.approx(truth, rel=0.08)
    assert found.spread == pytest.approx(0.01, rel=0.2)


@pytest.mark.parametrize(
    "text",
    [
        "equations: {x: x (cos(2 pi t) - 1 - x), P: x - P}\nperiod: 1",
        "equations: {x: x (-1 - x), P: -P}\nseasons: [{duration: 1, pulse: {P: P + x}}]",
        "time: discrete\nequations: {x: x exp(cos(pi t) - 1 - x), P: x + P exp(-1)}\nperiod: 2",
    ],
)
def test_a_fed_state_stays_absent_with_its_feeder(model_from, text):
    (origin,) = cc.equilibria(model_from(text)).itertuples()
    assert (origin.x, origin.P, origin.kind) == (0, 0, "sink")
    assert [origin.eigenvalue_1, origin.eigenvalue_2] == pytest.approx([-1, -1], abs=1e-5)


def test_a_seasonal_disease_without_forcing_has_the_certified_outcomes(model_from):
    model = model_from("""
        definitions: {N: S + I, b: 8 (1 + a cos(2 pi t))}
        equations:
          S: 2 N - (1 + N + c12 C) S - b S I
          I: b S I - (2 + N + c12 C) I
          C: C (1 - C - c21 N)
        species: {host: [S, I], rival: C}
        period: 1
        parameters: {c12: 2, c21: 2, a: 0}
    """)
    axes = {"c12": [0.5, 2.1], "c21": [0.5, 2.1]}
    found, exact = (cc.sweep(own, axes).stable_equilibria for own in (model, model.averaged))
    assert found.equals(exact)
    assert cc.sweep(model, axes).outcome.values.tolist() == [[4, 1], [2, 3]]


def test_the_mean_of_a_sharp_peak_is_right_or_left_out(model_from):
    model = model_from(
        "equations: {x: x (r exp(-k sin(pi (t - 0.37))^2) - 0.2 - x)}\n"
        "period: 1\nparameters: {r: 10, k: 100}"
    )
    assert cc.equilibria(model.averaged).x.max() == pytest.approx(10 * i0e(50) - 0.2, rel=1e-3)
    assert "too sharp" in cc.portrait(model, {"k": 20000, "r": 100}).attrs["averaged"]


def test_pulse_vaccination_has_no_false_subharmonic(model_from):
    model = model_from(
        "equations: {S: 0.02 (1 - S) - 1800 S I, I: 1800 S I - 100.02 I}\n"
        "seasons: [{name: between campaigns, duration: 2, pulse: {S: S / 2}}]"
    )
    assert cc.attractors(model).period.tolist() == [2, 8]
    assert cc.basins(model, S=[0.04], I=[1e-4]).attractor_period.values.tolist() == [2, 8]


def test_the_kinds_of_solutions_under_a_long_period_agree_with_their_exponents(model_from):
    model = model_from(
        "equations: {x: 0.2 x (x / 0.3 - 1) (1 - x)}\nparameters: {h: 0.5}\n"
        "seasons: [{duration: 365, pulse: {x: (1 - h) x}}]"
    )
    table = cc.branches(model, {"h": [0.1, 0.2, 0.3]})
    assert set(table.kind) == {"sink", "source"}
    near_the_fold = cc.equilibria(model, {"h": 0.69996})
    assert (near_the_fold.stable == (near_the_fold.eigenvalue_1.values.real < 0)).all()
    assert near_the_fold.x[near_the_fold.stable].tolist() == pytest.approx([0, 0.30004])


def test_invasion_rates_over_axes_tell_constant_residents_from_cycles(model_from):
    model = model_from(
        "equations: {x: x (1 - x - y / 2), y: y (1 - y - x / 2)}\nparameters: {h: 0.5}\n"
        "seasons: [{duration: 2, pulse: {x: (1 - h) x}}]"
    )
    table = cc.invasion_rates(model, {"h": [0.3, 0.5]})
    assert ((table.kind == "cycle") == table.residents.map(("x",).__eq__)).all()


def test_cells_that_start_from_their_neighbours_are_right_and_know_a_constant_state():
    axes = {"phi": [0.15, 0.56], "tau": np.linspace(20, 200, 200)}
    table = cc.invasion_rates("seasonal_chemostat", axes)
    alone = table.residents.map(len) == 1
    assert set(table.kind[alone]) == {"cycle"} and set(table.kind[~alone]) == {"equilibrium"}
    rows = table[(table.phi == 0.56) & (table.residents == ("n1",))].iloc[np.r_[1:9, 9:200:38]]
    exact = [reference.invasion_rate(0, 0.56, tau, 1e-10, 1e-9) for tau in rows.tau]
    assert rows.rate.tolist() == pytest.approx(exact, abs=1e-6)
    # Species 1 cannot last in so short a season: its mean growth is 0.15 * 20/21 - 0.2.
    assert ("n1",) not in set(table.residents[table.phi == 0.15])


@pytest.mark.parametrize(
    "phi", [np.linspace(0.2, 1, 150), np.random.default_rng(0).uniform(0.2, 1, 70)]
)
def test_invasion_rates_along_a_line_through_an_extinction_have_their_closed_form(phi):
    table = cc.invasion_rates("seasonal_succession", {"alpha": 0.7, "phi": phi})
    _, second, invasion, _ = succession_rates(phi, 0.7)
    rows = table[table.residents == ("x2",)]
    assert rows.phi.tolist() == phi[second > 0].tolist()
    assert rows.rate.tolist() == pytest.approx(invasion[second > 0], abs=1e-6)


@pytest.mark.parametrize(
    ("name", "tau"),
    [("seasonal_holling4", 10), ("seasonal_holling4", 20), ("seasonal_holling2", 46)],
)
def test_it_does_not_matter_in_whose_trough_the_period_starts(name, tau):
    """Under opposite seasons, swapping the species only shifts time by half a period."""
    axis = [0.1, 0.5, 0.975, 0.985, 0.99, 1.02, 1.05]
    cube = cc.sweep(name, {"c12": axis, "c21": axis, "delay": 0.5, "tau": tau})
    together = cube.stable_equilibria.sel(community="u1 u2").values
    assert together.max() > 1 and (together == together.T).all()
    assert (cube.n_interior.values == cube.n_interior.values.T).all()


def test_a_solution_that_starts_in_a_deep_trough_attracts_by_scipy():
    def rates(t, logs):
        (x, y), swing = np.exp(logs), 0.8 * np.sin(2 * np.pi * t / 46)
        return 1 + swing - x - 1.02 * y / (1 + 3 * x), 1 - swing - y - 0.975 * x / (1 + 3 * y)

    table = cc.equilibria("seasonal_holling2", {"c12": 1.02, "c21": 0.975, "delay": 0.5, "tau": 46})
    (found,) = table[table.stable & (table.u1 > 0)][["log_u1", "log_u2"]].to_numpy()
    end = solve_ivp(rates, (0, 46 * 15), found + 0.1, "DOP853", rtol=1e-10, atol=1e-10).y[:, -1]
    assert found[0] < -10 and end == pytest.approx(found, abs=1e-4)
