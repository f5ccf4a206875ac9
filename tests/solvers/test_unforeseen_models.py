import numpy as np
import pytest
import sympy as sp
import xarray as xr
from scipy.optimize import brentq

import compcore as cc
from compcore.bifurcations.curves import curves_in
from compcore.bifurcations.plane import Plane
from compcore.models.axes import Span
from compcore.solvers.cells import Task
from compcore.solvers.certified.plane.solver import IntervalSolver
from compcore.solvers.exact.arithmetic import exact_equilibria
from compcore.solvers.exact.cells import ExactCells
from tests import oracle
from tests.sampling import sampled


def random_growth(rng, order):
    """A per capita rate with mixed signs, in which neither population need enter linearly."""
    powers = [(i, j) for i in range(order + 1) for j in range(order + 1 - i) if 0 < i + j < order]
    terms = [
        f"{rng.choice([-7, -3, -2, 2, 3, 5])} * x^{i} * y^{j}"
        for i, j in powers
        if rng.random() < 0.8
    ]
    top = " + ".join(
        [
            *terms,
            f"{rng.integers(-3, 4)} * x * y",
            *(f"-{rng.integers(1, 4)} * {state}^{order}" for state in "xy"),
        ]
    )
    return f"{top} / (1 + {rng.integers(1, 3)} * {rng.choice(['x', 'y'])})"


@pytest.mark.parametrize("seed", sampled(range(6), always=[0, 1]))
def test_random_rational_models_match_an_independent_count(model_file, seed):
    rng = np.random.default_rng(seed)
    f, g = (f"{name} + {random_growth(rng, 2 + seed % 2)}" for name in "ab")
    free = "{default: 1, domain: '(-inf, inf)'}"
    model = cc.load_model(model_file(f"x * ({f})", f"y * ({g})", states="xy", a=free, b=free))
    a, b = rng.integers(-300, 600, (2, 8)) / 128 + 2**-9
    cells = ExactCells(model, Task([a, b], (8,), 1))
    assert len(cells.exact) <= 1
    for k in range(8):
        values = {"a": sp.Rational(a[k]), "b": sp.Rational(b[k])}
        outcome, count, points = oracle.count(*(sp.sympify(h).subs(values) for h in (f, g)))
        equilibria = exact_equilibria(model.system, [a[k], b[k]])
        assert (
            (cells.outcome[k], cells.n_interior[k])
            == (equilibria.outcome, equilibria.n_interior)
            == (outcome, count)
        )
        np.testing.assert_allclose(
            cells.interiors(9).positions[1][k, :count], [float(y) for _, y in points], rtol=1e-7
        )


def test_equilibria_that_share_coordinates(model_file):
    # x is 1 or 3 and y is 1 or 3: no projection onto an axis tells the four apart.
    first, second = "(x - 2)^2 + (y - 2)^2 - 2", "(x - 2)^2 - (y - 2)^2"
    path = model_file(f"x * ({first})", f"y * ({second} + 0 * a)", states="xy", a=0)
    table = cc.equilibria(path)
    assert table[(table.x > 0) & (table.y > 0)][["x", "y"]].values.tolist() == [
        [1, 1],
        [1, 3],
        [3, 1],
        [3, 3],
    ]
    assert cc.sweep(path, {}).n_interior == 4


def test_an_allee_effect_gives_two_equilibria_on_an_axis(model_file):
    path = model_file(
        "N * ((N - A) * (5 - N) - M / 2)", "M * (1 - M^(1/3) - c * N)", states="NM", A=1, c=0.1
    )
    cube = cc.sweep(path, {"c": [0.1, 0.3, 2]})
    assert list(cube.outcome) == [6, 3, 3]
    table = cc.equilibria(path, {"c": 0.3})
    assert table[table.M == 0][["N", "kind"]].values.tolist() == [
        [0, "saddle"],
        [1, "source"],
        [5, "sink"],
    ]


def test_predator_and_prey_have_the_closed_form_hopf_curve(model_file):
    path = model_file(
        "N * (1 - N / K) - N * P / (1 + N)", "P * (N / (1 + N) - d)", states="NP", K=1, d=0.5
    )
    assert not cc.load_model(path).competitive
    curves = cc.threshold_curves(path, {"K": (0, 8), "d": (0, 1)})
    hopf = curves[curves.kind == "hopf"]
    np.testing.assert_allclose(hopf.K, (1 + hopf.d) / (1 - hopf.d))
    assert set(curves.kind) == {"hopf", "invasion"}
    assert list(cc.sweep(path, {"K": [0.5, 2, 3, 4]}).outcome) == [1, 4, -1, 0]
    spiral = cc.sweep(path, {"K": 4}, equilibria=True)
    assert spiral.eigenvalue_imag[0, 1] == pytest.approx((3 / 16 - 1 / 256) ** 0.5)
    assert cc.portrait(path, {"K": 4}).sizes["cycle"] == 1


@pytest.mark.parametrize("name", ["holling4", "sessile"])
def test_the_interval_search_agrees_with_exact_arithmetic(name):
    model = cc.load_model(name)
    centre = [1, 1, 1, 1, 4, 4] if name == "holling4" else [1, 1, 0.5, 0.7, 0.3, 0.2]
    points = centre * np.exp(np.random.default_rng(0).normal(0, 0.3, (150, 6)))
    for point in points:
        found, expected = (
            IntervalSolver(model).equilibria(point[None])[0],
            exact_equilibria(model.system, point),
        )
        assert [p.kind for p in found.points] == [p.kind for p in expected.points]
        for ours, exact in zip(found.points[1:], expected.points[1:], strict=True):
            np.testing.assert_allclose(
                [*ours.position, *ours.eigenvalues],
                [*exact.position, *exact.eigenvalues],
                rtol=1e-6,
            )


@pytest.mark.parametrize("name", ["ivlev", "jassby_platt", "smith", "blackman"])
def test_proofs_for_blocks_agree_with_those_for_single_cells(name):
    axis = np.linspace(0.31, 2.3, 70)
    grid = cc.sweep(name, {"c12": axis, "c21": axis * 1.01, "c1": 3, "c2": 4})
    cells = grid.stack(point=["c12", "c21"]).isel(point=np.random.default_rng(0).permutation(4900))
    points = {n: xr.DataArray(cells[n].values, dims="p") for n in ("c12", "c21")}
    single = cc.sweep(name, points | {"c1": 3, "c2": 4})
    assert len(np.unique(grid.outcome)) >= 4 and grid.outcome.min() > 0
    np.testing.assert_array_equal(cells.outcome, single.outcome)
    np.testing.assert_array_equal(cells.n_interior, single.n_interior)


@pytest.mark.parametrize("size", [1e-9, 1e6, 1e15])
def test_the_interval_search_does_not_depend_on_the_units(model_file, size):
    path = model_file(
        "u1 (1 - u1/K - c12 (u2/K) exp(-3 u1/K))", "u2 (1 - u2/K - 0.8 u1/K)", K=1, c12=1
    )
    cube = cc.sweep(path, {"K": [1, size], "c12": [0.5, 1.5, 30]})
    assert cube.outcome.values.tolist() == [[4, 6, 2]] * 2


def test_a_logarithm_of_a_ratio_gets_numerical_answers(model_file):
    path = model_file("-V ln(V/K)", "bV - 0.01 K V^(2/3) - K", states="VK", b=2)
    cube = cc.sweep(path, {"b": [0.5, 2, 5]}, equilibria=True)
    assert list(cube.outcome) == [0, 4, 4] and list(cube.all_die_out) == [1, 0, 0]
    assert list(cube.known_by) == [2] * 3 and cube.V[1:, 0].values == pytest.approx([1e3, 8e3])


def test_a_saddle_very_near_the_origin_is_counted(model_file):
    path = model_file("40 I^p (1 - I - R) - I", "I - 0.2 R", states="IR", p=2)
    assert (cc.sweep(path, {"p": np.linspace(1.02, 1.3, 30)}).n_interior == 2).all()


def test_a_round_capacity_needs_no_exact_arithmetic(model_file):
    path = model_file("x((K - x)(x - 0.1) - a y)", "y(1 - y - 1.1 x)", states="xy", K=1, a=1)
    cells = ExactCells(
        cc.load_model(path), Task([np.array(1.0), np.linspace(0.01, 1, 400)], (400,), 1)
    )
    assert not cells.exact.size


@pytest.mark.bounds
def test_gilpin_ayala_with_a_free_exponent_matches_its_algebraic_case(model_file):
    axes = {"c12": np.linspace(0.03, 2, 30), "c21": np.linspace(0.02, 2, 30)}
    free = cc.sweep("gilpin_ayala", axes | {"theta1": 2.5, "theta2": 0.5}, equilibria=True)
    exact = cc.sweep(
        model_file("u1 * (1 - u1^2.5 - c12 * u2)", "u2 * (1 - sqrt(u2) - c21 * u1)", c12=1, c21=1),
        axes,
        equilibria=True,
    )
    assert (free.method, exact.method) == ("interval subdivision", "exact")
    np.testing.assert_array_equal(free.outcome, exact.outcome)
    np.testing.assert_allclose(free.u2, exact.u2, rtol=1e-8)


def test_ivlev_finds_two_close_roots_and_flags_a_threshold():
    def nullcline(u):
        return u * (1 - u) * 3 / -np.expm1(-3 * u)

    # In the symmetric case a pair branches off the diagonal where the nullcline's slope is -1.
    u = brentq(
        lambda u: (nullcline(u + 1e-6) - nullcline(u - 1e-6)) / 2e-6 + nullcline(u) / u, 0.3, 0.9
    )
    strengths = [0.5, 1, nullcline(u) / u - 1e-3, nullcline(u) / u + 1e-3]
    cube = cc.sweep("ivlev", {"c12": strengths, "c21": "c12", "c1": 3, "c2": 3})
    assert (list(cube.outcome), list(cube.n_interior)) == ([4, -2, 7, 3], [1, -1, 3, 1])
    on_threshold = cc.equilibria("ivlev", {"c12": 1})
    assert (on_threshold.attrs["outcome"], on_threshold.attrs["method"]) == (-2, "numerical")
    assert on_threshold.kind[on_threshold.u2 == 1].item() == "degenerate"
    assert {
        str(t.solve(name)) for t, name in zip(cc.thresholds("ivlev"), ["c21", "c12"], strict=True)
    } == {"[1]"}


def test_a_rare_species_declines_at_its_true_rate_under_ivlev(model_file):
    spelled = model_file("u1 * (1 - u1 - 2 * u2 * (1 - exp(-u1)) / u1)", "u2 * (1 - u2)")
    for model, parameters in (("ivlev", {"c12": 2}), (spelled, {})):
        assert cc.trajectories(model, parameters, [1e-12, 1], [30]).u1.item() == pytest.approx(
            1e-12 * np.exp(-30), rel=1e-6, abs=0
        )
        assert cc.sweep(model, parameters).outcome == 2


def test_curves_by_bisection_stand_in_when_the_time_is_up():
    plane = Plane(cc.load_model("holling2"), Span("c12", 0, 3), Span("c21", 0, 2), {"c1": 3})
    with pytest.warns(UserWarning, match="found by bisection, because .* did not finish"):
        curves = curves_in(plane, time_limit=1e-6)
    fold = curves[(curves.kind == "fold") & (curves.c21 < 0.95)]
    assert len(fold) > 100 and set(curves.kind) == {"fold", "invasion"}
    np.testing.assert_allclose(
        fold.c21, (-2 + 2 * np.sqrt(3 * (fold.c12 - 1))) / fold.c12, atol=1e-3
    )


def test_a_model_too_large_for_formulas_is_still_exact(model_file):
    def growth(own, other, tag):
        return (
            f"{own} * ({tag}0 - {own}^5 - {other}^3 * {own} + "
            + " - ".join(f"{tag}{k} * {own}^{k % 3} * {other}^{1 + k % 4}" for k in range(1, 10))
            + ")"
        )

    names = {f"{tag}{k}": 0.3 + k / 10 for tag in "ab" for k in range(10)}
    path = model_file(growth("u1", "u2", "a"), growth("u2", "u1", "b"), **names)
    assert cc.sweep(path, {"a0": 0.4}).outcome == cc.equilibria(path, {"a0": 0.4}).attrs["outcome"]
    with pytest.raises(cc.InputError, match="did not finish within"):
        cc.thresholds(path, time_limit=0.5)


@pytest.mark.parametrize(
    ("first", "message"),
    [
        ("u1 * log(-1 - u2)", "not a finite number for any"),
        ("u1 * u2 * exp(-u1)", "continuum"),
        ("u1 * (exp(-u1) - u2) * 2", "continuum"),
    ],
)
def test_bad_models_that_are_not_algebraic(model_file, first, message):
    with pytest.raises(cc.InputError, match=message):
        cc.load_model(model_file(first, "u2 * (exp(-u1) - u2)"))


def test_branches_meet_at_the_fold():
    table = cc.branches("holling2", {"c12": np.linspace(0.55, 2.5, 20), "c21": 0.5, "c1": 4})
    inside = table[(table.u1 > 0) & (table.u2 > 0)]
    ends = inside[inside.c12 == inside.c12.max()]
    assert list(ends.stable) in ([True, False], [False, True])
    np.testing.assert_allclose(ends[["c12", "u1"]], [[2, 0.5]] * 2, atol=0.01)
    assert (table.groupby("branch").stable.nunique() == 1).all()
