"""Orbits of maps, against published values, closed forms and plain loops."""

import numpy as np
import pytest
from scipy.optimize import brentq, fsolve

import compcore as cc
from compcore.dynamics.iteration import iteration_of

DISCRETE = "time: discrete"
FLIPS, LIMIT = (2, 2.5264677, 2.6563533), 2.692369


def alone(r):
    """The attractor of one Ricker species, which excludes the other."""
    (row,) = cc.attractors("ricker", {"r1": r, "c12": 0, "c21": 3}).itertuples()
    assert row.species == ("u1",)
    return row


@pytest.mark.parametrize(("period", "flip"), list(zip((1, 2, 4), FLIPS, strict=True)))
def test_the_flips_of_ricker_growth(period, flip):
    before, after = alone(flip - 2e-4), alone(flip + 2e-4)
    assert (np.nan_to_num(before.period, nan=1), after.period) == (period, 2 * period)
    rates = flip - np.array([1, 2, 3]) * 1e-3
    exponents = [alone(r).lyapunov_exponent for r in rates]
    crossing = np.polyval(np.polyfit(np.exp(period * np.array(exponents)), rates, 2), 1)
    assert crossing == pytest.approx(flip, abs=1e-7)


def test_chaos_begins_at_the_limit_of_the_flips():
    before, after = alone(LIMIT - 3e-5), alone(LIMIT + 3e-5)
    assert before.kind == "cycle" and before.period in (128, 256) and before.multiplier < 1
    assert after.kind == "irregular" and after.lyapunov_exponent > 0


def test_the_multiplier_of_the_unstable_two_cycle():
    iteration, values = iteration_of(cc.load_model("ricker")), np.array([[2.55, 1, 0, 0]])

    def orbit(x):
        return iteration.record(values, iteration.to_kernel([[x, 0]]), [0, 1, 2])[0][0]

    start = brentq(lambda x: np.exp(orbit(x)[2, 0]) - x, 0.1, 0.8, xtol=1e-15)
    slopes = iteration.jacobians(values, orbit(start)[:2])[:, 0, 0]
    assert slopes.prod() == pytest.approx(-1.0846961018, abs=1e-10)


@pytest.mark.parametrize(("r", "kind"), [(1.5, "equilibrium"), (2.55, "cycle"), (3.5, "irregular")])
def test_a_ricker_resident_is_invaded_as_if_at_rest(r, kind):
    table = cc.invasion_rates("ricker", {"r1": r, "r2": 0.7, "c21": 0.4})
    (row,) = table[table.residents == ("u1",)].itertuples()
    assert (row.invader, row.kind) == ("u2", kind)
    assert row.rate == pytest.approx(0.7 * (1 - 0.4), abs=1e-5)
    np.testing.assert_allclose(table[table.residents == ()].rate, [r, 0.7])


def test_invasion_of_a_chaotic_resident_is_the_mean_over_its_density(model_file):
    path = model_file("4 x (1 - x)", "y exp(b x^2 - y)", states="xy", extra=DISCRETE, b=2)
    (row,) = cc.invasion_rates(path).query("kind == 'irregular'").itertuples()
    # The logistic map at 4 has the arcsine density, whose second moment is 3/8.
    assert abs(row.rate - 2 * 3 / 8) < 4 * row.error < 0.005


def test_invasion_rates_of_a_flow_cannot_see_conditional_coexistence():
    point = {"c12": 1.5, "c21": 0.8, "c1": 3, "r1": 2}
    table = cc.invasion_rates("holling2", point).set_index(["invader", "residents"]).rate
    assert table["u1", ("u2",)] == pytest.approx(-1) and table["u2", ("u1",)] == pytest.approx(0.2)
    assert ("u1", "u2") in list(cc.attractors("holling2", point).species)
    assert (cc.invasion_rates("sessile").query("u1 + u2 > 0").rate == -np.inf).all()


def test_the_exponent_of_the_henon_map(model_file):
    # Shifted by 2 into the quadrant. The published exponent is 0.41922.
    path = model_file("3 - 1.4 (x - 2)^2 + y - 2", "2 + 0.3 (x - 2)", states="xy", extra=DISCRETE)
    with pytest.warns(UserWarning, match="leave the positive quadrant"):
        (row,) = cc.attractors(path).itertuples()
    assert row.kind == "irregular" and row.lyapunov_exponent == pytest.approx(0.41922, abs=0.004)


def test_cycles_in_and_out_of_phase_have_basins_of_their_own():
    point, axis = {"r1": 2.2, "r2": 2.2, "c12": 0.01, "c21": 0.01}, np.linspace(0.05, 2, 14)
    found = cc.basins("ricker", point, u1=axis, u2=axis + 0.01)
    assert list(found.attractor_period) == [2, 2]
    x, y = np.meshgrid(axis, axis + 0.01, indexing="ij")
    for _ in range(1000):
        x, y = x * np.exp(2.2 * (1 - x - 0.01 * y)), y * np.exp(2.2 * (1 - y - 0.01 * x))
    together = abs(found.attractor_u1 - found.attractor_u2).values < 1e-6
    assert (together[found.attractor.values] == (abs(x - y) < 1e-6)).all()


def test_trajectories_are_steps_and_keep_a_rare_species():
    times = np.array([0, 1, 5, 40])
    found = cc.trajectories("beverton_holt", {"b1": 2, "b2": 1e-3}, [[0.1, 0], [0.1, 1]], times)
    np.testing.assert_allclose(found.u1[0], 1 / (1 + 9 * 0.5**times), rtol=1e-13)
    assert 0 < found.u2[1, -1] < 1e-120 and np.isnan(found.extinction_time).all()
    with pytest.raises(cc.InputError, match="whole numbers"):
        cc.trajectories("ricker", None, [[1, 1]], [0.5])


@pytest.mark.parametrize(
    ("rate", "words", "scenario"),
    [
        ("5 a x (1 - x)", "leave the positive", "orbits leave the quadrant"),
        ("2 a x", "overflow", "unbounded growth"),
    ],
)
@pytest.mark.filterwarnings("ignore:some orbits")
def test_a_map_that_leaves_or_overflows_says_so(rate, words, scenario, model_file):
    path = model_file(rate, "y/2", states="xy", extra=DISCRETE, a=1)
    with pytest.warns(UserWarning, match=words):
        found = cc.trajectories(path, None, [[0.3, 1]], [1, 500])
    assert not found.converged[0] and np.isfinite(found.x[0, 0])
    assert cc.attractors(path).attrs["scenario"] == scenario
    assert list(cc.summarise(cc.sweep(path, {"a": [1, 1.1]}, cycles=True)).scenario) == [scenario]


def test_nicholson_bailey_swings_grow_without_bound(model_file):
    rates = "k H exp(-0.05 P)", "H (1 - exp(-0.05 P))"
    path = model_file(*rates, states="HP", extra=DISCRETE, k=2)
    assert cc.attractors(path).attrs["scenario"] == "unbounded growth"
    inside = cc.equilibria(path).iloc[-1]
    rest = fsolve(lambda p: [2 * np.exp(-0.05 * p[1]) - 1, p[0] / 2 - p[1]], [20, 10])
    np.testing.assert_allclose([inside.H, inside.P], rest)


def test_a_parasitoid_that_cannot_live_is_absent_however_rare(model_file):
    rates = "H exp(2.1 (1 - H/20) - 0.03 P)", "H (1 - exp(-0.03 P))"
    found = cc.attractors(model_file(*rates, states="HP", extra=DISCRETE))
    assert found.attrs["scenario"] == "H alone in a cycle"


@pytest.mark.bounds
def test_a_sweep_agrees_with_single_points_for_any_threads():
    grid = {"r1": np.linspace(1.03, 3.43, 70), "c12": np.linspace(0.11, 1.91, 70), "r2": 2.2}
    cube = cc.sweep("ricker", grid, cycles=True, threads=2)
    part = cc.sweep("ricker", grid | {"r1": grid["r1"][31:44]}, cycles=True, threads=1)
    assert cube.isel(r1=slice(31, 44)).equals(part)
    agree = []
    for i, j in np.random.default_rng(0).integers(70, size=(40, 2)):
        cell = cube.isel(r1=i, c12=j)
        found = cc.attractors("ricker", {"r1": float(cell.r1), "c12": float(cell.c12), "r2": 2.2})
        periods = found.period.fillna((found.kind == "equilibrium") * 1.0)
        agree.append(cell.period == (0 if 0 in periods.values else periods.max()))
    assert np.mean(agree) >= 0.95 and {0, 1, 2, 4} <= set(cube.period.values.flat)


def test_an_orbit_diagram_has_the_two_cycle():
    axis = np.linspace(1.5, 2.4, 10) + 0.01
    table = cc.branches("ricker", {"r1": axis, "c12": 0, "c21": 3}, cycles=True)
    cycles = table[table.branch < 0].groupby("r1").u1
    assert list(cycles.groups) == list(axis[axis > 2]) and np.allclose(cycles.mean(), 1, atol=1e-4)
    with pytest.raises(cc.InputError, match="needs a map"):
        cc.branches("classical", {"c12": axis}, cycles=True)


def test_a_map_with_max_has_the_multipliers_of_its_smooth_part(model_from):
    model = model_from(
        "time: discrete\nparameters: {r: 2.5}\n"
        "equations: {x: 'max(0, r x (1 - x - y/2))', y: 'max(0, r y (1 - y - x/2))'}"
    )
    assert cc.equilibria(model).eigenvalue_2.tolist() == pytest.approx([2.5, 1.75, 1.75, 0.5])
    assert cc.attractors(model).attrs["scenario"] == "coexistence, or all die out"


def test_a_rare_parasitoid_is_not_lost_to_rounding(model_from):
    model = model_from(
        "time: discrete\nparameters: {a: 0.05, k: 0.5}\n"
        "equations: {H: 2 H (1 + a P/k)^(-k), P: H (1 - (1 + a P/k)^(-k))}"
    )
    assert cc.attractors(model).attrs["scenario"] == "coexistence"


def test_a_spiral_onto_a_cycle_does_not_multiply_its_period(model_from):
    model = model_from(
        "time: discrete\nparameters: {r: 2, a: 0.2}\n"
        "equations: {H: H exp(r (1 - H/20) - a P), P: H (1 - exp(-a P))}"
    )
    point = {"r": 1.7534482758620689, "a": [0.2727586206896552, 0.29820689655172417]}
    assert cc.sweep(model, point, cycles=True).period.values.tolist() == [7, 15]


def test_starts_beyond_a_region_are_no_orbits_that_leave_it(model_from):
    model = model_from(
        "time: discrete\ndefinitions: {free: (1 - 0.8 x - 0.7 y) / (2 x + 2.5 y)}\n"
        "equations: {x: 0.8 x + 2 x free, y: 0.7 y + 2.5 y free}\nregion: x + y <= 1"
    )
    assert cc.attractors(model).attrs["scenario"] == "x alone"


def test_a_chaotic_resident_is_found_in_every_cell_in_which_it_resists_invasion():
    """Its mean is 1, so the rival's rate is r (1 - c21)."""
    axes = {"c12": np.linspace(0.1, 0.9, 30), "c21": np.linspace(1.05, 1.5, 30)}
    cube = cc.sweep("ricker_holling2", axes | {"c1": 3, "c2": 3, "r1": 2.9, "r2": 2.9}, cycles=True)
    assert (cube.first_fluctuates == 2).all()
