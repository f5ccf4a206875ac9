"""Cycles, chaos, heteroclinic cycles and invasion beyond the plane."""

from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import compcore as cc
from compcore.plots.views import invasion_edges

MANY = Path(__file__).parents[1] / "literature" / "many"
CHAIN = MANY / "food_chain.yaml"


@pytest.mark.parametrize(("a", "b"), [(0.8, 1.3), (0.2, 3), (0.8, 1.21)])
def test_may_and_leonards_heteroclinic_cycle(a, b):
    (found,) = cc.attractors("may_leonard", {"a": a, "b": b}).itertuples()
    assert (found.kind, found.species, found.heteroclinic) == (
        "irregular",
        ("x1", "x2", "x3"),
        True,
    )
    assert np.isnan(found.period)
    assert found.share > 0.95


def test_populations_come_back_from_below_the_smallest_float():
    orbit = cc.trajectories("may_leonard", {}, [[0.5, 0.3, 0.1]], np.linspace(1e4, 1e5, 400))
    assert all(orbit[name].min() == 0 and orbit[name].max() > 0.99 for name in ("x1", "x2", "x3"))


def test_vanos_chaos():
    (found,) = cc.attractors(MANY / "vano.yaml").itertuples()
    assert (found.kind, len(found.species), found.share) == ("irregular", 4, 1)
    assert found.lyapunov_exponent == pytest.approx(0.0204, abs=7e-4)


def chain(_, u, b1, d2):
    x, y, z = u[:3]
    first, second = 5 * x / (1 + b1 * x), 0.1 * y / (1 + 2 * y)
    p, q = 5 / (1 + b1 * x) ** 2, 0.1 / (1 + 2 * y) ** 2
    slopes = [
        [1 - 2 * x - p * y, -first, 0],
        [p * y, first - q * z - 0.4, -second],
        [0, q * z, second - d2],
    ]
    rates = [x * (1 - x) - first * y, (first - 0.4) * y - second * z, (second - d2) * z]
    return [*rates, *(slopes @ np.reshape(u[3:], (3, 3))).ravel()]


@pytest.mark.parametrize(("b1", "d2", "species"), [(2.2, 0.01, 3), (2.35, 0.01, 3), (3, 0.025, 2)])
def test_a_cycle_and_its_multipliers_agree_with_scipy(b1, d2, species):
    (found,) = cc.attractors(CHAIN, {"b1": b1, "d2": d2}).itertuples()
    assert (found.kind, len(found.species)) == ("cycle", species)
    start = [found.x, found.y, found.z, *np.eye(3).ravel()]
    end = solve_ivp(
        chain, [0, found.period], start, "DOP853", args=(b1, d2), rtol=1e-11, atol=1e-13
    ).y[:, -1]
    assert end[:3] == pytest.approx(start[:3], rel=1e-5)
    exact = sorted(np.linalg.eigvals(end[3:].reshape(3, 3)), key=abs, reverse=True)
    assert [1, *found.multipliers] == pytest.approx(exact, abs=1e-4)


def test_invasion_of_a_cycling_community():
    row = cc.invasion_rates(CHAIN).set_index(["invader", "residents"]).loc["z"].iloc[-1]
    start = [row.x, row.y, 0, *np.eye(3).ravel()]
    end = solve_ivp(chain, [0, row.period], start, "DOP853", args=(3, 0.01), rtol=1e-11, atol=1e-13)
    assert (row.kind, row.rate) == (
        "cycle",
        pytest.approx(np.log(end.y[-1, -1]) / row.period, abs=1e-8),
    )


def test_a_structured_species_invades_by_its_leading_eigenvalue():
    rates = cc.invasion_rates("patches_classical", {"c12": 1.5, "refuge": 0.8, "D": 0.2})
    row = rates[rates.residents == ("B",)].iloc[0]
    assert row.rate == pytest.approx(np.linalg.eigvalsh([[-0.7, 0.2], [0.2, 0.5]])[-1])
    squirrels = cc.invasion_rates(MANY / "squirrels.yaml")
    assert squirrels.residents.tolist() == [(), (), ("grey",), ("red",)]
    assert squirrels.I.iloc[2] == pytest.approx(1.816631)


def test_a_structured_species_against_a_cycle(model_from):
    """Its two patches are alike, so it grows as one of them does."""
    model = model_from(
        "definitions: {f: 5 x / (1 + 3 x), g: 0.1 y / (1 + 2 y)}\n"
        "equations: {x: x (1 - x) - f y, y: f y - 0.4 y - g (v + w), "
        "v: (g - 0.01) v + 0.3 (w - v), w: (g - 0.01) w + 0.3 (v - w)}\n"
        "species: {x: x, y: y, z: [v, w]}"
    )
    assert cc.invasion_rates(model).rate.iloc[-1] == pytest.approx(
        cc.invasion_rates(CHAIN).rate.iloc[-1]
    )


def test_a_map_of_three_species_against_chaotic_residents(model_from):
    equations = {s: f"{s} exp(r (1 - {s}) - a ({' + '.join(set('xyz') - {s})}))" for s in "xyz"}
    model = model_from(
        {"time": "discrete", "equations": equations, "parameters": {"r": 3, "a": 0.3}}
    )
    rates = cc.invasion_rates(model)
    for count, mean in (1, 1), (2, 2 * 3 / 3.3):
        own = rates[rates.residents.map(len) == count]
        assert len(own) >= 3
        assert own.rate.tolist() == pytest.approx([3 - 0.3 * mean] * len(own), abs=2e-3)
    assert {len(species) for species in cc.attractors(model).species} == {3}


def test_shares_of_starts_and_basins_respect_symmetry():
    point = {"a": 2, "b": 2}
    table = cc.attractors("may_leonard", point)
    assert table.share.sum() == 1
    assert table.share.min() > 0.25
    axis = np.linspace(0.1, 1, 5)
    found = cc.basins("may_leonard", point, x1=axis, x2=axis + 0.01, x3=0.52)
    largest = np.argmax(np.broadcast_arrays(axis[:, None], axis + 0.01, 0.52), axis=0)
    assert (found.attractor.values[..., 0] == largest).all()


def test_growth_without_bound(model_from):
    model = model_from("equations: {x: x (1 - x + 2 y), y: y (1 - y + 2 x), z: z (1 - z - x)}")
    assert cc.attractors(model).kind.tolist() == ["unbounded"]
    assert cc.sweep(model, {}, cycles=True).unbounded_growth == 1


def test_a_map_of_scenarios_and_its_curves():
    axes = {"a": np.linspace(0.11, 1.9, 9), "b": np.linspace(0.16, 1.95, 9)}
    cube = cc.sweep("may_leonard", axes, cycles=True)
    turning = (cube.a + cube.b > 2) & (np.minimum(cube.a, cube.b) < 1)
    assert (cube.heteroclinic_cycles.sel(community="x1 x2 x3") == turning).all()
    assert not cube.stable_cycles.any()
    curves = cc.threshold_curves("may_leonard", {"a": (0.1, 0.9), "b": (1.05, 2.1)})
    assert set(curves.kind) == {"hopf"}
    assert abs(curves.a + curves.b - 2).max() < 1.05 / 200 / 250  # of a cell


def test_branches_meet_at_levins_threshold():
    table = cc.branches("patches_classical", {"D": np.linspace(0.01, 0.2, 20), "c12": 2, "c21": 2})
    both = table[table.stable & (table.community == "coexistence")]
    assert both.D.max() == pytest.approx(0.1, abs=1e-3)


def test_the_invasion_graph_of_a_ring():
    rates = {(): {}, ("a",): {}, ("b",): {}, ("c",): {}}
    for row in cc.invasion_rates("may_leonard").itertuples():
        names = tuple("abc"[int(name[1]) - 1] for name in (row.invader, *row.residents))
        rates[names[1:]][names[0]] = [row.rate]
    edges = {"".join(a) + ">" + "".join(b) for a, b in invasion_edges(rates)}
    assert edges == {">a", ">b", ">c", "a>c", "c>b", "b>a"}


def test_planar_formulas_point_to_the_curves():
    with pytest.raises(cc.InputError, match="Use threshold_curves"):
        cc.thresholds("may_leonard")


def test_a_sweep_takes_no_slow_transient_for_a_cycle_and_no_chaos_either():
    cube = cc.sweep(CHAIN, {"b1": [1.5, 1.8, 2, 2.2, 2.9, 3]}, cycles=True).sel(community="x y z")
    assert cube.stable_equilibria.values.tolist() == [1, 1, 1, 0, 0, 0]
    assert cube.stable_cycles.values.tolist() == [0, 0, 0, 1, 0, 0]
    assert cube.irregular_attractors.values.tolist() == [0, 0, 0, 0, 1, 1]


def test_a_weakly_damped_epidemic_has_no_cycle(model_from):
    """It is globally stable (Li and Muldowney 1995)."""
    model = model_from(
        "equations: {S: 0.02 (1 - S) - b S I, E: b S I - 45.62 E, I: 45.6 E - (g + 0.02) I}\n"
        "species: {disease: [E, I]}\nparameters: {b: 500, g: 73}"
    )
    cube = cc.sweep(
        model, {"b": np.linspace(25, 1500, 8), "g": np.linspace(20, 100, 5)}, cycles=True
    )
    assert set(cc.summarise(cube).scenario) == {"disease", "only S left"}


def test_states_that_feed_each_other_invade_together(model_from):
    model = model_from("equations: {T: 1 - T - 3 T V, I: 3 T V - I, V: 4 I - 2 V}")
    rates = cc.invasion_rates(model)
    assert rates.rate.tolist() == pytest.approx([2, 2])
    assert "I, V feed each other" in model.notes[0]


def test_a_flat_origin_that_repels_is_no_attractor(model_from):
    assert cc.attractors(model_from("equations: {N: N^2 (1 - N)}")).attrs["scenario"] == "N"


def test_a_disease_with_frequency_dependence_can_kill_its_host(model_from):
    model = model_from(
        "equations: {S: S (1 - S - I) - b S I / (S + I), I: b S I / (S + I) - 2 I}\n"
        "species: {host: [S, I]}\nparameters: {b: 4}"
    )
    assert cc.attractors(model).attrs["scenario"] == "all die out"
    cube = cc.sweep(model, {"b": [2.5, 3.5]})
    assert cube.stable_equilibria.sel(community="(none)").values.tolist() == [0, 1]


@pytest.mark.parametrize("rate", ["N log(10 / N)", "N^(2/3) - N"])
def test_an_infinite_rate_is_given_as_such(model_from, rate):
    assert cc.invasion_rates(model_from({"equations": {"N": rate}})).rate.tolist() == [np.inf]


def test_the_budworm_has_only_folds(model_from):
    model = model_from(
        "equations: {N: r N (1 - N / K) - N^2 / (1 + N^2)}\nparameters: {r: 0.5, K: 10}"
    )
    curves = cc.threshold_curves(model, {"K": (4, 30), "r": (0.05, 0.8)})
    assert set(curves.kind) == {"fold"}


def test_a_heteroclinic_cycle_with_one_state_out_of_sight_is_no_cycle():
    cube = cc.sweep("may_leonard", {"a": [0.03, 0.05], "b": [1.99, 2.01]}, cycles=True)
    assert not cube.stable_cycles.any()
    assert cube.heteroclinic_cycles.sel(community="x1 x2 x3").all()
    near = cc.sweep("may_leonard", {"a": [0.11, 0.37, 0.63], "b": "2.003 - a"}, cycles=True)
    assert not near.stable_cycles.drop_sel(community="x1 x2 x3").any()


def test_a_slow_spiral_is_no_cycle_of_consumers_without_their_food(model_from):
    model = model_from("""
        definitions: {f: a x y / (1 + b x), g: 0.1 y z / (1 + 2 y)}
        equations: {x: x (1 - x) - f, y: f - g - 0.4 y, z: g - 0.01 z}
        parameters: {a: 5, b: 3}
    """)
    cube = cc.sweep(model, {"a": np.arange(5.078125, 6.5, 0.15625), "b": 0.609375}, cycles=True)
    assert not cube.stable_cycles.sel(community=["y z", "y", "z"]).any()


@pytest.mark.parametrize(("attack", "collapses"), [(3.0, True), (0.5, False)])
def test_ratio_dependence_can_draw_both_to_a_face(attack, collapses, model_from):
    """Far rarer than its predator, x changes at 1.5 - 1 - attack, and y at -0.5."""
    model = model_from(
        "equations:\n  R: 1 - R - 1.5 R x\n"
        f"  x: 1.5 R x - x - {attack} x y / (x + y)\n  y: y (x / (x + y) - 0.5)"
    )
    found = cc.attractors(model)
    assert (("R",) in found.species.tolist()) == collapses and found.attrs["unsettled"] == 0
