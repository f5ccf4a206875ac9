"""Models on which a019eed was wrong or refused. The values are from SciPy or from a closed form."""

from pathlib import Path

import numpy as np
import pytest

import compcore as cc

CASES = Path(__file__).parents[1] / "literature" / "cases"


def case(name):
    return cc.load_model(CASES / f"{name}.yaml")


def cell(model, **values):
    return cc.sweep(model, {name: [value] for name, value in values.items()}, cycles=True).squeeze()


@pytest.mark.parametrize(
    ("name", "values", "places"),
    [
        ("self_shading", {}, [(0, 7.495835)]),
        ("stirred_tank", {}, [(0.781146, 3.169478)]),
        ("stirred_tank", {"Da": 0.05}, [(0.059945, 0.243226)]),
        ("wolbachia", {"φ": 0.3, "v": 41 / 55}, [(988.679, 0)]),
        ("floating_plants", {}, [(0, 646.949), (739.630, 80.185)]),
        ("alternating_volume", {}, [(2.88e-16, 180.355, 305.914), (92.2932, 0.370041, 142.327)]),
        ("period_two_pi", {}, [(0.444448, 0.729349)]),
        ("alternating_sign", {}, [(45 / 7,)]),
        ("replicator", {}, [(1 / 3,) * 3]),
        ("serial_transfer", {}, [(0, 0.1, 9.9)]),
    ],
)
def test_each_start_reaches_one_of_the_known_states(name, values, places):
    model = case(name)
    found = cc.attractors(model, values)
    assert len(found) == len(places) and found.attrs["unsettled"] == 0
    np.testing.assert_allclose(
        sorted(found[list(model.states)].values.tolist()), places, 1e-5, 1e-9
    )


@pytest.mark.parametrize("a", [0.05, 0.07, 0.02])
def test_a_slow_cycle_is_no_unbounded_growth(a):
    """(x + y)' = x² - x³ - a y bounds every orbit, and each equilibrium repels."""
    found, swept = cc.attractors(case("slow_cycle"), {"a": a}), cell(case("slow_cycle"), a=a)
    assert list(found.kind) == ["cycle"] and found.attrs["unsettled"] == 0
    assert (swept.stable_cycles, swept.unbounded_growth) == (1, 0)


def test_a_tank_s_sinks_are_those_of_its_one_equation():
    """At rest x2 = B x1 / (1 + β), which leaves a function of x1 whose zeros a fine grid shows."""
    model, x = case("stirred_tank"), np.linspace(1e-6, 1 - 1e-9, 200_001)
    axes = {name: np.linspace(*ends, 9) for name, ends in model.definition.axes.items()}
    cube = cc.sweep(model, axes)
    rise = axes["B"][:, None] * x / 1.74
    change = -x + axes["Da"][:, None, None] * (1 - x) * np.exp(rise)
    assert (cube.n_interior == (np.diff(np.sign(change)) != 0).sum(axis=-1)).all()
    assert (cube.outcome >= 0).all()


def test_a_set_without_algae_is_not_listed_where_they_regrow():
    found = cc.attractors(case("rocky_shore"))
    assert (list(found.kind), list(found.species)) == (["irregular"], [("B0", "BA", "A", "M")])


def test_a_lottery_without_residents_has_no_invasion_rate():
    for values in {}, {"d": [0.2]}:
        rates = cc.invasion_rates(case("lottery"), values).rate
        np.testing.assert_allclose(rates, [np.nan, np.nan, 0.12147, 0.15793], atol=1e-5)


def test_rotifers_and_algae_cycle():
    found, swept = cc.attractors(case("rotifers")), cell(case("rotifers"), d=0.6)
    assert (list(found.kind), list(found.species)) == (["cycle"], [("alga", "rotifer")])
    assert swept.stable_cycles.sum() == swept.stable_cycles.sel(community="N C R B") == 1


@pytest.mark.parametrize(("r", "period"), [(1.9999, 1), (2.0, 1), (2.0001, 2)])
def test_a_flip_doubles_the_period_only_beyond_it(r, period):
    values = {"r1": r, "r2": 1, "c12": 0, "c21": 0}
    assert cell("ricker", **values).stable_cycles == period - 1
    assert list(cc.attractors("ricker", values).period.fillna(1)) == [period]


@pytest.mark.parametrize("a", [0.5, 0.05])
def test_a_blow_up_is_listed(a, model_file):
    """On x = y, x' = x (1 - x + a x²) explodes from every large start."""
    path = model_file("x (1 - x + a y^2)", "y (1 - y + a x^2)", states="xy", a=a)
    found = cc.attractors(path)
    assert list(found.kind).count("unbounded") == 1 and found.attrs["unsettled"] == 0
    assert cell(path, a=a).unbounded_growth == 1


def test_growth_at_a_constant_rate_is_unbounded(model_file):
    """In Selkov's model x' tends to 1 once y has gone."""
    found = cc.attractors(model_file("1 - x y^2", "1.4 y (x y - 1)", states="xy"))
    assert (list(found.kind), list(found.species)) == (["unbounded"], [("x",)])
    assert found.attrs["unsettled"] == 0


def test_a_heteroclinic_cycle_of_a_map_is_no_unbounded_growth(model_from):
    """Each value is at most exp(r - 1) / r. Losses outweigh gains at each corner, as 0.6 > 0.2."""
    equations = {
        x: f"{x} exp(r (1 - {x} - 0.8 {y} - 1.6 {z}))" for x, y, z in ("xyz", "yzx", "zxy")
    }
    model = model_from({"time": "discrete", "equations": equations, "parameters": {"r": 1}})
    found, swept = cc.attractors(model), cell(model, r=1)
    assert list(found.heteroclinic) == [True]
    assert (swept.unbounded_growth, swept.heteroclinic_cycles.sum()) == (0, 1)


def test_a_state_that_grows_as_its_square_leaves_no_cell_degenerate(model_from):
    """y' = y² (1 - y - c x) rises from rarity at x = 1 just if c < 1."""
    equations = {"x": "x (1 - x - 0.5 y)", "y": "y^2 (1 - y - c x)", "z": "1 - z"}
    cube = cc.sweep(model_from({"equations": equations, "parameters": {"c": 1}}), {"c": [0.5, 1.5]})
    assert cube.stable_equilibria.sel(community=["x y z", "x z"]).values.tolist() == [
        [1, 0],
        [0, 1],
    ]


@pytest.mark.parametrize(
    ("equations", "parameters"),
    [
        (("b x - d x", "y (1 - y - x)"), {"b": 1, "d": 1}),
        (("b x - d x exp(y)", "y (1 - y - x)"), {"b": 1, "d": 1}),
        (("x (1 - x - y / (K + y))", "y (1 - y)"), {"K": 0}),
        (("x (1 - x) (1 - exp(-m)) / m", "y (1 - y - x)"), {"m": 0}),
    ],
)
def test_defaults_that_only_happen_to_be_special_are_taken(equations, parameters, model_file):
    model = cc.load_model(model_file(*equations, states="xy", **parameters))
    assert model.defaults == parameters and len(cc.equilibria(model)) > 1


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ("equations: {x: x (1 - x / K), y: -y}\nparameters: {K: 0}", "divide by it"),
        (
            "period: 2\nequations: {x: x (2 + (-1)^t - x)}",
            r"only at whole times. Write cos\(pi t\)",
        ),
    ],
)
def test_refusals_name_the_cause(document, message, model_from):
    with pytest.raises(cc.InputError, match=message):
        model_from(document)


@pytest.mark.parametrize(("a", "b"), [(1.3905, 2.9275), (2.6085, 0.6655)])
def test_a_replicator_rests_only_at_its_corners_and_its_centre(a, b):
    """The centre attracts if wins outweigh losses, and otherwise the boundary does."""
    values, states = {"a": a, "b": b}, ["x", "y", "z"]
    places = cc.equilibria(case("replicator"), values)[states].round(6).values.tolist()
    assert sorted(places) == sorted([*np.eye(3).tolist(), [0.333333] * 3])
    swept = cell(case("replicator"), **values)
    assert (swept.stable_equilibria.sum(), swept.heteroclinic_cycles.sum()) == (b > a, b < a)


def test_the_closed_orbits_of_a_fair_game_are_no_stable_cycles():
    """With a = b, x y z is constant."""
    assert cell(case("replicator"), a=1.5, b=1.5).stable_cycles.sum() == 0
