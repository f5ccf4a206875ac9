"""A point is a sweep of one cell, for every kind of model. Plain iteration is the reference."""

import warnings

import numpy as np
import pytest
import xarray as xr

import compcore as cc
from compcore.analysis.attractors import phase_space
from compcore.outcomes.stored import scenarios_in
from tests.frozen.answers import MODELS, fixed_of

KINDS = {
    "a competitive planar flow": "holling4",
    "a planar flow with cycles": "literature.bazykin",
    "a planar flow that is not algebraic": "ivlev",
    "a planar flow that can run away": "literature.mutualism",
    "a planar map": "ricker",
    "a flow of three states": "may_leonard",
    "a flow with a resource": "chemostat",
    "a map of four states": "literature.two_stages",
    "a flow with seasons": "seasonal_succession",
    "a flow of one state": {
        "equations": {"x": "r x (1 - x / K) - x^2 / (1 + x^2)"},
        "parameters": {"r": 0.5, "K": 10},
        "axes": {"r": [0.3, 0.6], "K": [6, 20]},
    },
    "a map of one state": {
        "time": "discrete",
        "equations": {"x": "x exp(r (1 - x / K))"},
        "parameters": {"r": 2, "K": 1},
        "axes": {"r": [1, 3.5], "K": [1, 100]},
    },
    "a map with seasons": {
        "time": "discrete",
        "equations": {"x": "x exp(r - x)"},
        "parameters": {"good": 2, "bad": 1},
        "seasons": [{"duration": 1, "set": {"r": "good"}}, {"duration": 1, "set": {"r": "bad"}}],
        "axes": {"good": [0.5, 2.4], "bad": [-1, 2]},
    },
}
MAYNARD_SMITH = (
    "time: discrete\nequations: {x: a x (1 - x) - x y, y: b x y}\nparameters: {a: 3, b: 3.5}"
)
DELAYED = "time: discrete\nequations: {x: r x (1 - y) + h, y: x}\nparameters: {r: 2.1, h: 0}"


def kinds_in(scenario):
    """A sweep does not count the cycles of one community."""
    return {attractor[:2] for attractor in scenario.attractors}, scenario.flags


def one_cell(model, point):
    cube = cc.sweep(model, {name: [value] for name, value in point.items()}, cycles=True)
    return scenarios_in(cube)[0][0], float(cube["unsettled"].sum())


@pytest.mark.parametrize("kind", KINDS)
def test_a_cell_and_the_same_point_list_the_same_attractors(kind, model_from):
    given = KINDS[kind]
    model = cc.load_model(MODELS[given]) if isinstance(given, str) else model_from(given)
    rng, count = np.random.default_rng(21), 10
    points = {name: rng.uniform(*ends, count) for name, ends in model.definition.axes.items()}
    scattered = {name: xr.DataArray(values, dims="point") for name, values in points.items()}
    scenarios, ranks = scenarios_in(cc.sweep(model, fixed_of(model) | scattered, cycles=True))
    assert len(scenarios) > 1
    for k in range(count):
        point = fixed_of(model) | {name: float(values[k]) for name, values in points.items()}
        assert kinds_in(phase_space(model, point).scenario) == kinds_in(scenarios[ranks[k]]), point


@pytest.mark.parametrize(("a", "periods"), [(2.34, set()), (3.38, {12})])
def test_a_closed_curve_hides_no_false_cycle(a, periods, model_from):
    x, y = np.random.default_rng(0).uniform(0.05, 0.9, (2, 1000))
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        course = [x]
        for _ in range(6000):
            x, y = a * x * (1 - x) - x * y, 3.5 * x * y
            course = [*course[-100:], x := np.where(x > 0, x, np.nan)]
        found = cc.attractors(model_from(MAYNARD_SMITH), {"a": a})
    repeats = abs(np.array(course[-2::-1]) - x) < 1e-9
    assert (
        set(repeats.argmax(axis=0)[repeats.any(axis=0)] + 1)
        == periods
        == set(found.period.dropna())
    )
    assert list(found.kind).count("irregular") == 1


@pytest.mark.parametrize(
    "point", [{"r": 1.53, "h": 0}, {"r": 1.9617375, "h": 0.0196125}, {"r": 2.226, "h": 0.03}]
)
def test_a_sweep_sees_both_what_attracts_and_that_orbits_leave(point, model_from):
    model = model_from(DELAYED)
    scenario = one_cell(model, point)[0]
    assert scenario.attractors and scenario.flags == ("leaves_quadrant",)
    assert kinds_in(scenario) == kinds_in(phase_space(model, point).scenario)


def test_neutral_cycles_leave_every_start_unsettled(model_from):
    """With a + b = 2, May and Leonard's orbits are closed, and none attracts."""
    point = {"a": 0.5, "b": 1.5}
    assert cc.attractors("may_leonard", point).attrs["unsettled"] > 0.9
    assert cc.attractors("may_leonard", {"a": 0.5, "b": 0.7}).attrs["unsettled"] == 0


def test_starts_that_leave_a_flow_s_region_are_unsettled_in_their_share(model_from):
    """Above x = 1 the prey grows until it leaves. A start with x < 1 goes to the origin."""
    model = model_from("equations: {x: x (x - 1), y: -r y}\nparameters: {r: 1}\nregion: x <= 100")
    starts = phase_space(model, {}).trials[0]
    assert 0.1 < cc.attractors(model).attrs["unsettled"] == np.mean(starts[:, 0] > 1)


def test_a_steep_blow_up_is_settled(model_from):
    model = model_from(
        "equations: {x: x (a y - x - 0.7), y: y (1 - y + b x)}\nparameters: {a: 1, b: 1}"
    )
    scenario, unsettled = one_cell(model, {"a": 0.878, "b": 1.244})
    assert (scenario.flags, unsettled) == (("unbounded_growth",), 0)


def test_a_wild_swing_is_listed_once(model_from):
    rates = "{H: 2 H (1 + P/k)^(-k), P: H (1 - (1 + P/k)^(-k))}"
    model = model_from(f"time: discrete\nequations: {rates}\nparameters: {{k: 1.3}}")
    assert list(cc.attractors(model).kind) == ["unbounded"]


def test_an_axis_named_unsettled_keeps_its_name(model_file):
    path = model_file(
        "u1 (1 - u1 / unsettled - u2 / (1 + u1))", "u2 (u1 / (1 + u1) - 0.5)", unsettled=2
    )
    cube = cc.sweep(path, {"unsettled": [2, 5]}, cycles=True)
    assert cube["unsettled"].values.tolist() == [2, 5]
    assert cube["unsettled_"].values.tolist() == [0, 0]
