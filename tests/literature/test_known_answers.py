"""The values are from SciPy or by hand."""

from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import compcore as cc
from compcore.bifurcations.plane import Plane
from compcore.models.axes import spans_of
from compcore.outcomes.stored import scenarios_in
from compcore.outcomes.wording import words
from compcore.reports.comparison import classical_comparison
from tests.sampling import sampled

MODELS = Path(__file__).with_name("models")
SINKS = {
    "allelopathy": [(24.47063, 4.125759)],
    "colonisation": [(0, 0)],
    "constant_harvest": [(0, 30), (18.451543, 20.774229)],
    "coral": [(0.625, 0), (0, 0.56)],
    "deep_cycle": [],
    "derivative_keys": [(2000 / 3, 2000 / 3)],
    "fear_in_predation": [(0.294118, 0.045386)],
    "gompertz": [(75, 50)],
    "hassell_varley": [(2.424242, 2.295684)],
    "herd": [(0, 0)],
    "holling_tanner": [],
    "immigration": [(1.98039, 99.009805)],
    "implicit_products": [(3, 0), (0, 2)],
    "liebig": [],
    "mutualism": [(60, 0), (0, 60), (99.880216, 99.880216)],
    "neutral_predation": [],
    "reproductive_interference": [(350, 0), (0, 350), (253.787879, 253.787879)],
    "savanna": [(0.045322, 0.815789)],
    "strong_allee": [(1, 0), (0, 1)],
    "theta_logistic": [(618.095864, 440.229926)],
    "thin_isola": [(0, 1), (2.01, 0.799)],
    "weak_allee": [(0, 1), (0.874591, 0.562704)],
}
CYCLING = {"deep_cycle", "fear_in_predation", "holling_tanner", "liebig"}
TRANSCENDENTAL = {"gompertz", "hassell_varley", "liebig", "savanna", "theta_logistic"}


def case(name):
    return cc.load_model(MODELS / f"{name}.yaml")


@pytest.mark.parametrize("name", SINKS)
def test_the_attractors_at_the_defaults(name):
    model = case(name)
    table = cc.attractors(model)
    resting = table[table.kind == "equilibrium"]
    expected = np.reshape(SINKS[name], (-1, 2))
    np.testing.assert_allclose(resting[list(model.states)].astype(float), expected, atol=2e-5)
    assert set(resting.method) <= {"certified" if name in TRANSCENDENTAL else "exact"}
    assert list(table.kind[len(resting) :]) == ["cycle"] * (name in CYCLING)


@pytest.mark.parametrize(
    ("name", "point", "kind"),
    [
        ("coral", (0.282636, 0.249101), "saddle"),
        ("holling_tanner", (1, 2), "source"),
        ("liebig", (0.157035, 0.476756), "source"),
    ],
)
def test_an_unstable_equilibrium(name, point, kind):
    table = cc.equilibria(case(name))
    assert list(table.kind[(abs(table.iloc[:, :2].to_numpy() - point) < 1e-6).all(axis=1)]) == [
        kind
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    sampled(
        sorted(path.stem for path in MODELS.glob("*.yaml")),
        always=["bazykin", "enrichment", "liebig", "macroparasite", "ratio_dependence", "savanna"],
    ),
)
def test_a_map_agrees_with_single_points(name):
    model = case(name)
    spans = spans_of(model.definition.axes)
    axes = {span.name: span.centres(41 if len(spans) == 2 else 600) * 1.00137 for span in spans}
    cube = cc.sweep(model, axes, cycles=True)
    scenarios, ranks = scenarios_in(cube)
    assert (cube.outcome == -2).mean() < 0.002
    for rank, scenario in enumerate(scenarios):
        cells = np.argwhere(ranks == rank)
        for cell in cells[[len(cells) // 3, 2 * len(cells) // 3]] if not scenario.doubt else ():
            point = {name: axis[k] for (name, axis), k in zip(axes.items(), cell, strict=True)}
            found = cc.attractors(model, point).attrs["scenario"]
            assert found == words(scenario) != "no attractor found", point


def test_a_flat_origin_that_repels_is_no_threshold():
    assert cc.sweep(case("weak_allee"), {}).outcome == 6


def test_a_toxin_is_compared_with_the_same_model_without_it():
    model = case("allelopathy")
    plane = Plane(model, *spans_of(model.definition.axes), {})
    share, setting = classical_comparison(plane, cc.load_model("classical"))
    # Coexistence needs 0.015 / 0.07 < K2 / K1 < 0.08 / 0.05, in 0 < K1 < 4 and 0 < K2 < 2.
    assert share == pytest.approx(1 - (8 * 0.015 / 0.07 + 2 / 1.6) / 8, abs=1e-3)
    assert setting == {"gamma1": 0, "gamma2": 0}


@pytest.mark.parametrize(
    ("model", "axes", "share"),
    [
        ("ivlev", {"c12": (0, 2), "c21": (0, 2)}, 0.25),
        ("gilpin_ayala", {"c12": (0, 4), "c21": (0, 2)}, 0.125),
        ("holling3", {"c12": (0, 2), "c21": (0, 2)}, None),
        ("holling2", {"c12": (0, 2), "c1": (0, 2)}, None),
        (MODELS / "deep_cycle.yaml", {"ai": (0, 0.2), "d": (0, 0.08)}, None),
    ],
)
def test_only_a_model_that_contains_the_classical_one_is_compared(model, axes, share):
    plane = Plane(cc.load_model(model), *spans_of(axes), {})
    found = classical_comparison(plane, cc.load_model("classical"))
    assert (found and found.coexistence) == pytest.approx(share)


def test_a_herd_dies_out_in_finite_time():
    assert cc.attractors(case("herd")).attrs["scenario"] == "all die out"
    run = cc.trajectories(case("herd"), {}, [0.5, 0.5], [200])
    assert run.extinction_time[0, 0] < 20 and run.x.item() == 0 and 0 < run.y.item() < 1e-20
    assert (cc.basins(case("herd"), {}, x=[0.1, 0.9], y=[0.1, 0.9]).attractor == 0).all()


def test_cycles_through_vanishing_numbers_keep_their_period():
    slower = {"ai": 0.04, "e": 0.001, "d": 0.0005}
    periods = [cc.attractors(case("deep_cycle"), p).period.item() for p in ({}, slower)]
    assert periods == pytest.approx([1043.79, 34580.7], rel=3e-6)


def test_a_centre_is_named_and_its_orbits_are_right():
    model = case("neutral_predation")
    cube = cc.sweep(model, {"b": np.linspace(0.1, 1, 30), "d": np.linspace(0.1, 1, 30)})
    assert (cube.outcome == -1).all() and cube.degeneracy == "a centre, for all parameters"
    assert cc.attractors(model).attrs["scenario"] == "neutral cycles around a centre"
    prey = cc.trajectories(model, {}, [20000, 2000], np.arange(100, 500, 0.1)).R[0]
    assert prey.idxmax().item() == pytest.approx(404.826, abs=0.05)


def test_an_isola_between_two_values_of_the_axis_is_found():
    table = cc.branches(case("thin_isola"), {"p": np.linspace(0, 2, 80)})
    found = table.p[table.x > 0]
    assert [found.min(), found.max()] == pytest.approx([0.99, 1.01], abs=1e-5)


def test_so_is_one_of_a_model_that_is_not_algebraic(model_file):
    path = model_file("u1 * (exp(-(u1 - 2)^2 - (p - 1)^2) - 0.9999)", "u2 * (1 - u2)", p=1)
    table = cc.branches(path, {"p": np.linspace(0, 2, 80)})
    assert [f(table.p[table.u1 > 0]) for f in (min, max)] == pytest.approx([0.99, 1.01], abs=1e-4)


def test_a_sink_lies_inside_an_unstable_and_a_stable_cycle():
    picture = cc.portrait(case("fear_in_predation"))
    inner, outer = (np.nanmax(picture[name][:, 0]) for name in ("unstable_cycle", "stable_cycle"))
    assert 0.294118 < inner < outer and set(np.unique(picture.attractor)) == {0, 1}

    def rates(_, state):
        u, v = state
        eaten = 0.5 * u * v / (1 + 0.6 * u)
        return 0.12 * u / (1 + 60 * v) - 0.01 * u * (1 + u) - eaten, 0.4 * eaten - 0.05 * v

    for name, period in zip(("unstable_cycle", "stable_cycle"), picture.period.values, strict=True):
        start = picture[name].values[0]
        end = solve_ivp(rates, (0, period), start, "DOP853", rtol=1e-11, atol=0).y[:, -1]
        np.testing.assert_allclose(end, start, rtol=1e-7)


def test_a_harvest_has_a_fold_and_can_take_the_last_fish():
    model = case("constant_harvest")
    assert list(cc.sweep(model, {"H": [349.999, 350, 350.001]}).outcome) == [6, -1, 2]
    run = cc.trajectories(model, {}, [0.5, 0], [1])
    # With y = 0, x' = -4 (x - a)(x - b).
    a, b = np.roots([-4, 100, -100])
    assert run.extinction_time[0, 0] == pytest.approx(
        np.log(b * (a - 0.5) / (a * (b - 0.5))) / (4 * (a - b))
    )
    assert run.x.item() == 0


def test_a_model_ends_where_its_denominator_does():
    model = case("liebig")
    assert "P - theta*y > 0" in model.notes[0]
    assert list(cc.basins(model, {}, x=[0.3], y=[0.8, 0.9]).attractor[0]) == [0, -3]


def test_an_immigrant_arrives_where_it_is_absent():
    run = cc.trajectories(case("immigration"), {}, [0, 100], [1e-3, 2000])
    np.testing.assert_allclose(run.N1[0], [1e-3, 1.98039], rtol=1e-3)
