"""Equilibria of one to six states, against closed forms, msolve and the planar solver."""

from itertools import product
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy as sp
import xarray as xr

import compcore as cc
from compcore.solvers.rates import rates_of
from compcore.solvers.unproven import search
from tests import msolve

MANY = Path(__file__).parents[1] / "literature" / "many"
needs_msolve = pytest.mark.skipif(not msolve.binary(), reason="msolve is not installed")


def positions(table):
    return table[list(table.columns[: list(table.columns).index("stable")])].to_numpy()


def ordered(points):
    return np.array(sorted(np.array(points, float).tolist(), key=lambda p: np.float32(p).tolist()))


@pytest.mark.parametrize("a", [1.5, 2, 7])
@pytest.mark.parametrize("side", [1 - 2e-5, 1 + 2e-5])
def test_each_species_holds_a_patch_up_to_levins_thresholds(a, side):
    def split(dispersal):
        table = cc.equilibria("patches_classical", {"c12": a, "c21": a, "D": dispersal})
        assert table.attrs["method"] == "certified"
        mirrored = np.isclose(table.u1, table.v2, rtol=1e-9) & ~np.isclose(
            table.u1, table.u2, rtol=1e-6
        )
        return table[mirrored & (table.u1 > 0)]

    assert len(split(side * (a - 1) / (2 * (a + 1)))) == 2 * (side < 1)
    dispersal = side * (a - 1) / (2 * (2 * a + 1))
    found = split(dispersal)
    assert found.stable.tolist() == [side < 1] * 2
    assert (found.u1 + found.u2).tolist() == pytest.approx([1 - 2 * dispersal] * 2, rel=1e-9)
    assert (found.u1 * found.u2).iloc[0] == pytest.approx(dispersal * (1 - 2 * dispersal) / (a - 1))


def test_may_and_leonard():
    centre = cc.equilibria("may_leonard").iloc[-1]
    assert [centre.x1, centre.x2, centre.x3] == pytest.approx([1 / 3.1] * 3)
    assert centre.eigenvalue_3 == pytest.approx(0.016129 + 0.139682j, abs=1e-6)
    cube = cc.sweep("may_leonard", {"a": 0.8, "b": [1.2 - 1e-9, 1.2 + 1e-9]})
    assert cube.stable_equilibria.sel(community="x1 x2 x3").values.tolist() == [1, 0]
    assert "outcome" not in cube
    assert (cube.known_by == 1).all()


def test_none_of_vanos_nine_equilibria_is_stable():
    table = cc.equilibria(MANY / "vano.yaml")
    assert (len(table), table.stable.sum(), table.attrs["method"]) == (10, 0, "certified")
    assert positions(table)[-1] == pytest.approx([0.301303, 0.458655, 0.130766, 0.355742], abs=1e-6)


def test_squirrels_have_a_face_without_the_virus():
    table = cc.equilibria(MANY / "squirrels.yaml")
    assert positions(table[table.stable]).tolist() == [
        pytest.approx([19.142857, 1.816631, 59.040512, 0, 0], abs=1e-6)
    ]
    assert [80, 0, 0, 0, 0] in positions(table).round(9).tolist()
    assert (table.attrs["outcome_name"], table.attrs["method"]) == ("species_1_wins", "certified")


def test_the_lowest_need_wins_a_chemostat():
    dilution, supply = np.linspace(0.013, 2.2, 60), np.linspace(0.07, 20, 50)
    cube = cc.sweep("chemostat", {"D": dilution, "Rin": supply})
    needs = [
        np.where(mu > dilution, dilution * k / (mu - dilution), np.inf)
        for mu, k in ((1, 1), (2, 4))
    ]
    winner = np.where(
        np.min(needs, axis=0)[:, None] < supply, 1 + np.argmin(needs, axis=0)[:, None], 0
    )
    assert (cube.outcome == winner).all()
    assert (cube.stable_equilibria.sel(community="R") == (winner == 0)).all()
    assert (cube.known_by == 1).all()


@pytest.mark.parametrize(("kind", "response"), [("holling2", "c"), ("holling4", "g")])
def test_patches_without_dispersal_are_two_planar_models(kind, response):
    shared = {"c12": 1.08, "c21": 1.05, f"{response}1": 5.8, f"{response}2": 6.4}
    planar = [cc.equilibria(kind, shared | {"c12": c12}) for c12 in (1.08, 1.08 * 0.875)]
    expected = {
        tuple(np.round([a.u1, b.u1, a.u2, b.u2], 8)): a.stable and b.stable
        for a, b in product(*(table.itertuples() for table in planar))
    }
    table = cc.equilibria(f"patches_{kind}", shared | {"D": 0, "refuge": 0.125})
    assert dict(zip(map(tuple, positions(table).round(8)), table.stable, strict=True)) == expected
    assert (len(table), table.attrs["method"]) == (len(expected), "certified")


def random_document(seed):
    """Competition with responses, and by turns dispersal, a stage or nothing between two states."""
    rng = np.random.default_rng(seed)
    size, equations = 3 + seed % 2, {}
    for i in range(size):
        rivals = " + ".join(f"{rng.integers(1, 200) / 100} x{j}" for j in range(size) if j != i)
        saturation = f" / (1 + {rng.integers(1, 50) / 10} x{i})" * (rng.random() < 0.6)
        equations[f"x{i}"] = (
            f"{rng.integers(5, 20) / 10} x{i} (1 - x{i} - p ({rivals}){saturation})"
        )
    if seed % 3 == 1:
        equations["x0"] += " + 0.07 (x1 - x0)"
        equations["x1"] += " + 0.04 (x0 - x1)"
    elif seed % 3 == 2:
        equations["x1"] += " + 0.1 x2"
    return {"equations": equations, "parameters": {"p": 1}}


def is_sink(model, point, p):
    values = dict(zip(model.symbols, map(sp.Rational, (*point, p)), strict=True))
    with mpmath.workdps(40):
        rates = mpmath.eig(mpmath.matrix(model.jacobian.xreplace(values).tolist()), right=False)
    return max(rate.real for rate in rates) < 0


def agrees_with_msolve(model, p):
    table, exact = cc.equilibria(model, {"p": p}), msolve.equilibria(model, {"p": p})
    assert table.attrs["method"] == "certified"
    assert ordered(positions(table)) == pytest.approx(ordered(exact), rel=1e-3, abs=0)
    sinks = [point for point in exact if is_sink(model, point, p)]
    assert ordered(positions(table[table.stable])) == pytest.approx(ordered(sinks), rel=1e-3, abs=0)


@needs_msolve
@pytest.mark.parametrize("seed", range(12))
def test_random_models_agree_with_msolve_even_beside_thresholds(model_from, seed):
    model = model_from(random_document(seed))

    def structure(p):
        table = cc.equilibria(model, {"p": p})
        return sorted(zip(map(tuple, positions(table) > 0), table.stable, strict=True))

    axis = np.geomspace(0.0513, 29, 12)
    found = list(map(structure, axis))
    changes = [k for k in range(11) if found[k] != found[k + 1]]
    assert changes
    agrees_with_msolve(model, axis[seed])
    for k in dict.fromkeys([changes[0], changes[-1]]):
        low, high = axis[k : k + 2]
        while high - low > 5e-10:
            middle = (low + high) / 2
            low, high = (middle, high) if structure(middle) == found[k] else (low, middle)
        agrees_with_msolve(model, low - 5e-10)
        agrees_with_msolve(model, high + 5e-10)


@pytest.mark.bounds
def test_the_result_does_not_depend_on_the_grid():
    axes = {"c12": np.linspace(0.9, 2.1, 31), "c21": np.linspace(0.83, 2.2, 29)}
    grid = cc.sweep("patches_holling2", axes)
    chosen = np.random.default_rng(0).integers(29, size=(2, 60))
    index = {name: xr.DataArray(k, dims="point") for name, k in zip(axes, chosen, strict=True)}
    scattered = cc.sweep(
        "patches_holling2",
        {n: xr.DataArray(axes[n][k], dims="point") for n, k in index.items()},
        threads=1,
    )
    for name in "stable_equilibria", "n_interior", "known_by", "outcome":
        assert (grid[name].isel(index).values == scattered[name].values).all()
    assert len(np.unique(grid.n_interior)) > 4


@pytest.mark.parametrize("name", ["patches_holling4", "disease_holling2", "chemostat"])
def test_the_numerical_search_finds_what_is_certified(name):
    model = cc.load_model(name)
    point = {"c12": 1.9, "c21": 1.7} if "c12" in model.defaults else {}
    found = search(rates_of(model), np.array([list((model.defaults | point).values())]))
    table = cc.equilibria(model, point)
    assert ordered(found.positions) == pytest.approx(ordered(positions(table)))
    assert (found.verdicts == 1).sum() == table.stable.sum()


@pytest.mark.parametrize("unit", [1e-9, 1e12])
def test_units_do_not_matter(model_from, unit):
    model = model_from(
        "equations: {R: 1 - R - 3 R x / K, x: x (3 R - 1 - 4 y / K), y: y (x / K - 0.2)}\n"
        "parameters: {K: 1}"
    )
    table = cc.equilibria(model, {"K": unit})
    assert positions(table)[-1] == pytest.approx([0.625, 0.2 * unit, 0.21875 * unit])
    assert (len(table), table.attrs["method"]) == (3, "certified")


@pytest.mark.bounds
def test_one_state_and_six(model_from):
    allee = cc.equilibria(model_from("equations: {x: x (x - a) (1 - x)}\nparameters: {a: 0.2}"))
    assert (allee.x.tolist(), allee.stable.tolist()) == (
        pytest.approx([0, 0.2, 1]),
        [True, False, True],
    )
    total = " + ".join(f"x{i}" for i in range(6))
    equations = {f"x{i}": f"x{i} (1 - (1 - a) x{i} - a ({total}))" for i in range(6)}
    table = cc.equilibria(model_from({"equations": equations, "parameters": {"a": 0.4}}, "six"))
    assert (len(table), table.attrs["method"]) == (64, "certified")
    assert positions(table[table.stable]).tolist() == [pytest.approx([1 / 3] * 6)]


@pytest.mark.bounds
def test_a_map_of_three_states_is_judged_by_its_multipliers(model_from):
    equations = {f"x{i}": f"x{i} exp(r (1 - x{i} - 0.3 x{(i + 1) % 3}))" for i in range(3)}
    model = model_from({"time": "discrete", "equations": equations, "parameters": {"r": 1}})
    cube = cc.sweep(model, {"r": [0.5, 2 - 1e-9, 2 + 1e-9]}, equilibria=True)
    assert cube.stable_equilibria.sel(community="x0 x1 x2").values.tolist() == [1, 1, 0]
    assert cube.eigenvalue_real.values[0, 0, 0] == pytest.approx(0.5)
    assert cc.equilibria(model).eigenvalue_1.iloc[0] == pytest.approx(np.e)


def test_what_is_not_rational_is_labelled(model_from):
    model = model_from(
        "equations: {x: x (1 - exp(x - 1) - a y), y: y (1 - y - a z), z: z (1 - z)}\n"
        "parameters: {a: 0.5}"
    )
    table = cc.equilibria(model)
    assert (len(table), table.attrs["method"]) == (8, "numerical")
    assert positions(table[table.stable]).tolist() == [pytest.approx([1 + np.log(0.75), 0.5, 1])]


def test_frequency_dependent_transmission(model_from):
    model = model_from(
        "definitions: {N: S + I + R}\n"
        "equations: {S: N (2 - N) - S - b S I / N, I: b S I / N - 2 I, R: I - R}\n"
        "species: {host: [S, I, R]}\nparameters: {b: 4}"
    )
    table = cc.equilibria(model)
    assert positions(table[table.stable]).tolist() == [pytest.approx([0.5, 0.25, 0.25])]
    assert cc.summarise(cc.sweep(model, {"b": [1, 1.9]})).scenario.tolist() == [
        "host without I and R"
    ]


@pytest.mark.bounds
def test_a_threshold_or_a_continuum_is_never_certified():
    table = cc.equilibria("may_leonard", {"a": 1, "b": 1})
    assert (table.attrs["method"], table.attrs["continuum"]) == ("numerical", True)
    cube = cc.sweep("may_leonard", {"a": 0.5, "b": [1.4, 1.5]})
    assert cube.known_by.values.tolist() == [1, 2]
    assert (cube.stable_equilibria[1] == -1).all()


def test_a_region_drops_the_equilibria_beyond_it(model_from):
    model = model_from(
        "equations: {x: x (1 - x), y: y (0.5 - y), z: z (0.3 - z)}\nregion: x + y + z <= 1.35"
    )
    assert len(cc.equilibria(model)) == 6


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"equations": {f"x{i}": f"x{i} (1 - x{i})" for i in range(7)}}, "there are 7"),
        (
            {"equations": {f"x{i}": f"x{i} (1 - x{i}^6 - x{(i + 1) % 6})" for i in range(6)}},
            "46,656 solutions",
        ),
        ("equations: {x: 1 - x, y: -y}\nspecies: {A: [x, w]}", "unknown state of A 'w'"),
        ("equations: {x: 1 - x, y: -y}\nspecies: {A: [x], B: [x]}", "x is listed twice"),
    ],
)
def test_refusals_name_the_cause(model_from, document, message):
    with pytest.raises(cc.InputError, match=message):
        model_from(document)


def test_a_total_that_is_conserved_only_at_the_given_values_is_named(model_from):
    model = model_from(
        "equations: {S: m (1 - S) + R - b S I, I: b S I - I - m I, R: I - R - m R}\n"
        "parameters: {b: 2, m: 0.1}"
    )
    with pytest.raises(cc.InputError, match=r"at these parameters, the total S \+ I \+ R"):
        cc.sweep(model, {"b": [1, 2, 3], "m": 0})
    assert (cc.sweep(model, {"b": [2, 3]}).known_by == 1).all()
