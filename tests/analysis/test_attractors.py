import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import compcore as cc

# Circles around (3, 3) with r' = r (mu + b r² - r⁴), which have the period 2π.
GAIN = "definitions: {q: (x - 3)^2 + (y - 3)^2, g: mu + b q - q^2}"
FREE = "{default: 0.1, domain: '(-inf, inf)'}"


@pytest.fixture
def circles(model_file):
    rates = "g (x - 3) - (y - 3)", "g (y - 3) + (x - 3)"
    return cc.load_model(model_file(*rates, states="xy", mu=FREE, b=FREE, extra=GAIN))


@given(mu=st.floats(1e-4, 0.5), b=st.floats(-1, 1))
def test_a_cycle_has_its_radius_and_period(circles, mu, b):
    (cycle,) = cc.attractors(circles, {"mu": mu, "b": b}).itertuples()
    assert cycle.period == pytest.approx(2 * np.pi, rel=1e-7)
    assert (3 - cycle.y) ** 2 == pytest.approx(b / 2 + np.sqrt(b * b / 4 + mu), rel=1e-4)


@pytest.mark.bounds
def test_a_fold_of_cycles_is_drawn_where_it_is(circles):
    curves = cc.threshold_curves(circles, {"mu": (-0.3, 0.1), "b": (-0.2, 1)}, cycles=True)
    fold = curves[curves.kind == "cycle_fold"]
    assert fold.b.min() < 0.2 < 0.95 < fold.b.max() and "homoclinic" not in set(curves.kind)
    np.testing.assert_allclose(fold.mu, -(fold.b**2) / 4, atol=2e-3)


def test_a_homoclinic_curve_is_where_scipy_finds_the_loop(model_file):
    eaten = "N / (1 + N + N^2 / 2)"
    path = model_file(f"N (1 - N/K) - P {eaten}", f"P ({eaten} - d)", states="NP", K=1, d=1)
    curves = cc.threshold_curves(path, {"K": (3, 6), "d": (0.3, 0.42)}, cycles=True)
    loop = curves[curves.kind == "homoclinic"]
    size, death = loop.iloc[len(loop) // 2][["K", "d"]]

    def gap(d):
        """Between the two separatrices of the saddle, below the focus."""

        def rates(_, u):
            f = u[0] / (1 + u[0] + u[0] ** 2 / 2)
            return np.array([u[0] * (1 - u[0] / size) - u[1] * f, u[1] * (f - d)])

        def below(_, u):
            return u[0] - focus

        focus, prey = np.sort(np.roots([d / 2, d - 1, d]))
        saddle = np.array([prey, prey * (1 - prey / size) / d])
        jacobian = np.transpose([rates(0, saddle + 1e-7 * e) / 1e-7 for e in np.eye(2)])
        heights, below.terminal = [], True
        for value, vector in zip(*(p.T for p in np.linalg.eig(jacobian)), strict=True):
            below.direction, start = np.sign(value), saddle - 1e-6 * vector * np.sign(vector[0])
            run = solve_ivp(
                rates, (0, 1e4 * np.sign(value)), start, events=below, rtol=1e-9, atol=0
            )
            heights.append(np.sign(value) * run.y[1, -1])
        return sum(heights)

    assert brentq(gap, death - 2e-3, death + 2e-3) == pytest.approx(death, abs=1e-4)


def test_the_origin_of_ratio_dependence_attracts_where_the_blow_up_says(model_file):
    path = model_file("x(1 - x) - s x y/(x + y)", "y(x/(x + y) - r)", states="xy", s=1, r=1)
    s, r = np.random.default_rng(0).uniform(0.02, [[3], [0.98]], (2, 500))
    cube = cc.sweep(path, {"s": xr.DataArray(s, dims="p"), "r": xr.DataArray(r, dims="p")})
    # Near the origin, y / x grows once it is large, if the prey then fall faster than predators.
    np.testing.assert_array_equal(cube.all_die_out, s > 1 + r)
    assert cc.attractors(path, {"s": 3, "r": 0.5}).method.item() == "numerical"


def test_strong_mutualists_grow_without_bound(model_file):
    path = model_file("u1(1 - u1 + a u2)", "u2(1 - u2 + b u1)", a=1, b=1)
    axis = np.linspace(0.07, 2, 40)
    cube = cc.sweep(path, {"a": axis, "b": axis}, cycles=True)
    np.testing.assert_array_equal(cube.unbounded_growth, np.outer(axis, axis) > 1)
    table = cc.attractors(path, {"a": 2})
    assert (table.kind.item(), table.species.item()) == ("unbounded", ("u1", "u2"))
    assert cc.basins(path, {"a": 2}, u1=[0.1, 1], u2=[0.1, 1]).share.item() == 1


def test_hosts_outgrow_a_parasite_just_where_it_cannot_hold_them(model_file):
    path = model_file("2H - P/2", "P(λH/(10 + H) - 1.6 - 0.75 P/H)", states="HP", λ=6)
    axis = np.linspace(0.13, 12, 200)
    cube = cc.sweep(path, {"λ": axis}, cycles=True)
    np.testing.assert_array_equal(cube.unbounded_growth, axis < 1.6 + 0.75 * 4)


def test_an_origin_within_rounding_of_its_threshold_is_decided_exactly(model_file):
    path = model_file("u1(b/(1 + u2) - d - u1)", "u2(u1 - 1)", b=1, d=0.01)
    assert list(cc.sweep(path, {"b": np.nextafter(0.01, [0, 1])}).all_die_out) == [1, 0]


def test_swings_that_widen_for_ever_are_unbounded_growth(model_file):
    path = model_file("x - xy/(1 + hx)", "0.5 xy/(1 + hx) - 0.5 y", states="xy", h=0.1)
    assert cc.attractors(path).kind.item() == "unbounded"
    assert cc.sweep(path, {"h": np.linspace(0.01, 2, 50)}, cycles=True).unbounded_growth.all()


def test_what_was_not_searched_is_unknown_and_what_is_proven_is_not(circles):
    assert cc.sweep(circles, {"mu": [0.1, 0.2]}).stable_cycles == -1
    assert cc.sweep("holling2", {"c12": [0.1, 0.2]}).stable_cycles == 0
    assert cc.sweep("sessile", {"c12": [0.1, 2]}).all_die_out.values.tolist() == 0


def test_cycles_are_the_same_for_any_threads_and_any_part_of_a_grid(circles):
    axes = {"mu": np.linspace(-0.3, 0.11, 100), "b": np.linspace(-0.2, 1, 90)}
    whole = cc.sweep(circles, axes, cycles=True, threads=3)
    part = cc.sweep(circles, axes | {"b": axes["b"][37:]}, cycles=True, threads=1)
    xr.testing.assert_equal(whole.isel(b=slice(37, None)), part)
    assert set(cc.summarise(whole).scenario) == {
        "coexistence",
        "a cycle",
        "coexistence, or a cycle",
    }
