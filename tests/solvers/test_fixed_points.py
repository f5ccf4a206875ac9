"""Fixed points of maps and their stability. The reference values are from independent algebra."""

import numpy as np
import pytest
import sympy as sp
import xarray as xr

import compcore as cc
from compcore.dynamics.choice import equilibria_at
from tests import oracle
from tests.sampling import sampled

DISCRETE = "time: discrete"


def scattered(values):
    return {name: xr.DataArray(column, dims="point") for name, column in values.items()}


def test_leslie_gower_has_the_four_classical_outcomes():
    rng, names = np.random.default_rng(0), ["c11", "c12", "c21", "c22"]
    p = {name: rng.uniform(0.2, 2, 2000) for name in names}
    p |= {name: 1 + 10 ** rng.uniform(-1, 1, 2000) for name in ("b1", "b2")}
    first = (p["b1"] - 1) / p["c12"] > (p["b2"] - 1) / p["c22"]
    second = (p["b2"] - 1) / p["c21"] > (p["b1"] - 1) / p["c11"]
    cube = cc.sweep("beverton_holt", scattered(p))
    assert (cube.outcome == ~second + 2 * ~first + 4 * (first & second)).all()
    assert set(cube.outcome.values) == {1, 2, 3, 4} and cube.known_by == 0
    assert cube.stable_cycles == 0 and cube.irregular_coexistence == 0


@pytest.mark.parametrize(("flow", "letter"), [("holling2", "c"), ("holling4", "g")])
def test_a_holling_response_has_the_stability_of_its_flow(flow, letter):
    rng = np.random.default_rng(1)
    p = {name: rng.uniform(0.5, 2, 3629) for name in ("c12", "c21")}
    p |= {f"{letter}{i}": rng.uniform(0, 8, 3629) for i in "12"}
    growth = {name: 1 + 10 ** rng.uniform(-1, 3, 3629) for name in ("b1", "b2")}
    cube = cc.sweep(f"discrete_{flow}", scattered(p | growth), equilibria=True)
    same = cc.sweep(flow, scattered(p), equilibria=True)
    assert (cube.outcome == same.outcome).all() and len(set(cube.outcome.values)) > 6
    np.testing.assert_allclose(cube.u1, same.u1, rtol=1e-9)
    sizes = np.hypot(cube.eigenvalue_real, cube.eigenvalue_imag).max("eigenvalue")
    assert ((sizes < 1) == (cube.stable == 1)).all()


def test_three_sinks_of_bravo_de_la_parra_and_sanz(model_file):
    path = model_file(
        "x (1.26 / (1 + 31.58 x + 0.09 y) + 0.68 / (1 + 0.08 x + 7.31 y))",
        "y (2.53 / (1 + 127.17 x + 0.52 y) + 5.82 / (1 + 70.96 x + 95.49 y))",
        states=("x", "y"),
        extra=DISCRETE,
    )
    table = cc.equilibria(path)
    sinks = sorted(table.loc[table.stable, ["x", "y"]].values.tolist())
    expected = [[0.0037059225, 2.1753701], [0.0485773119, 0.0473817], [0.0911292, 0]]
    np.testing.assert_allclose(sinks, expected, rtol=2e-6)
    assert list(table.query("x * y > 0 and not stable").kind) == ["saddle"] * 2
    assert table.attrs["method"] == "exact" and len(cc.attractors(path)) == 3


@pytest.mark.parametrize("seed", sampled(range(6), always=[0, 1]))
def test_random_rational_maps_agree_with_an_exact_count(seed, model_file):
    rng = np.random.default_rng(seed)

    def factor(own, other, b, c):
        # A square overcompensates, and a numerator makes the other a resource.
        crowding = f"{own}^{rng.integers(1, 5)} + {c}*{other}/(1 + {rng.integers(0, 4)}*{own})"
        return f"{b}*(1 + {rng.integers(0, 2) * 3}*{other})/(1 + {crowding})"

    f, g = factor("x", "y", "a", "c"), factor("y", "x", "b", "d")
    defaults = dict.fromkeys("abcd", 2)
    model = cc.load_model(model_file(f"x*{f}", f"y*{g}", states="xy", extra=DISCRETE, **defaults))
    values = {
        name: np.round(10 ** rng.uniform(-0.4, 1.1, 600) * 64) / 64 + 1 / 128 for name in "abcd"
    }
    cube = cc.sweep(model, scattered(values))
    for k in range(8):
        point = {name: values[name][k] for name in values}
        exact = {sp.Symbol(name): sp.Rational(value) for name, value in point.items()}
        factors = (sp.sympify(text.replace("^", "**")).subs(exact) for text in (f, g))
        equilibria = equilibria_at(model, point)
        found = cube.outcome.values[k], cube.n_interior.values[k]
        assert (
            found
            == (equilibria.outcome, equilibria.n_interior)
            == oracle.count_fixed_points(*factors)
        )


def test_the_interval_search_agrees_with_the_exact_solver(model_file):
    rates = "exp(r1) u1 exp(-r1 (u1 + c12 u2)) tanh(40)", "u2 exp(r2 (1 - u2 - c21 u1))"
    path = model_file(*rates, extra=DISCRETE, r1=1, r2=1, c12=1, c21=0.6)
    grid = {"r1": np.linspace(0.51, 3.51, 23), "c12": np.linspace(0.03, 2.03, 17), "r2": 1.7}
    searched, exact = cc.sweep(path, grid), cc.sweep("ricker", grid | {"c21": 0.6})
    assert (searched.outcome == exact.outcome).all() and (searched.known_by == 1).all()
    assert set(exact.outcome.values.flat) == {0, 2, 4}


def test_flip_and_neimark_sacker_curves_are_derived(model_file):
    # Maynard Smith's (1968) predator and prey.
    path = model_file("a x (1 - x) - x y", "x y / b", states="xy", extra=DISCRETE, a=2, b=0.3)
    forms = {t.kind: t.solve("a") for t in cc.thresholds(path) if "b" in str(t.expression)}
    b = sp.Symbol("b", real=True)
    assert sp.simplify(forms["neimark_sacker"][0] - 1 / (1 - 2 * b)) == 0
    assert sp.simplify(forms["flip"][0] - 3 / (3 * b - 1)) == 0
    curves = cc.threshold_curves(path, {"a": (0.5, 4.2), "b": (0.2, 0.7)})
    turning = curves[curves.kind == "neimark_sacker"]
    np.testing.assert_allclose(turning.a, 1 / (1 - 2 * turning.b), rtol=1e-9)
    assert len(turning) and {"flip", "invasion"} < set(curves.kind)


def test_curves_without_formulas_are_named_by_their_multipliers(model_file):
    # Beddington, Free and Lawton (1975): the host alone flips at r = 2.
    rates = "H exp(r (1 - H/20) - a P)", "H (1 - exp(-a P))"
    path = model_file(*rates, states="HP", extra=DISCRETE, r=1, a=0.1)
    curves = cc.threshold_curves(path, {"r": (0.5, 2.4), "a": (0.02, 0.3)})
    flips = curves[(curves.kind == "flip") & (curves.a < 0.045)]
    assert len(flips) and np.allclose(flips.r, 2, atol=0.01)
    r, a = curves[curves.kind == "neimark_sacker"].iloc[20][["r", "a"]]
    inside = cc.equilibria(path, {"r": r, "a": a}).query("H * P > 0").iloc[0]
    assert abs(inside.eigenvalue_1) == pytest.approx(1, abs=2e-3) and inside.eigenvalue_1.imag


@pytest.mark.parametrize("key", ["x(t+1)", "x[t+1]", "x_{t+1}", "x'", "x"])
def test_a_map_is_typed_as_it_is_printed(key, model_file):
    path = model_file("3 x_t/(1 + x(t))", "y[t]/2", states=(f'"{key}"', "y"), extra=DISCRETE)
    assert cc.attractors(path)[["x", "y"]].values.tolist() == [[2, 0]]


@pytest.mark.parametrize(
    ("key", "extra", "message"),
    [("x(t+1)", "", "Add the line `time: discrete`"), ("dx/dt", DISCRETE, "give the next value")],
)
def test_the_two_kinds_of_time_are_not_mixed(key, extra, message, model_file):
    with pytest.raises(cc.InputError, match=message):
        cc.load_model(model_file("x(1 - x)", "y(1 - y)", states=(key, "y"), extra=extra))
