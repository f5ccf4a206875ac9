import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import compcore as cc
from compcore.analysis.attractors import phase_space
from compcore.analysis.curves import nullclines, separatrices
from compcore.analysis.labels import label_by_integration
from compcore.models.scaling import verhulst

TRISTABLE = {"c12": 1.1, "c21": 1.1, "c1": 3, "c2": 3}
CASES = {
    "tristable": ("holling2", TRISTABLE),
    "stiff": ("holling2", {"c12": 1.5, "c21": 0.8, "c1": 3, "r1": 1000}),
    "extreme": ("holling2", {"c12": 1.05, "c21": 1.5, "c1": 1.9, "c2": 1e5}),
    "source": ("holling4", {"c12": 20, "c21": 20, "g1": 122, "g2": 122}),
    "interference": (
        "beddington_deangelis",
        {"c12": 3.344, "c21": 1.35, "c1": 1.525, "a2": 0.341, "K2": 8.176},
    ),
    "mobile": ("sessile_mobile", {"c12": 0.8, "c21": 0.75, "b2": 0.8}),
    "sessile": ("sessile", {"c12": 0.28, "c21": 0.13, "c11": 0.47, "c22": 0.74}),
    "sessile origin": (
        "sessile",
        {"r1": 0.8, "r2": 0.6, "c12": 1.2, "c21": 0.95, "c11": 0.47, "c22": 0.74},
    ),
}


def scipy_flow(name, parameters):
    model = cc.load_model(name)
    rates = sp.lambdify(model.symbols, model.rates, "math")
    values = (model.defaults | parameters).values()

    def run(start, times):
        def field(_, u):
            return rates(max(u[0], 0), max(u[1], 0), *values)

        return solve_ivp(field, (0, times[-1]), start, "LSODA", times, rtol=1e-11, atol=1e-14).y

    return run


@pytest.mark.parametrize("case", ["tristable", "stiff", "extreme", "mobile"])
@given(u1=st.floats(1e-6, 2), u2=st.floats(1e-3, 2))
def test_trajectories_match_scipy(case, u1, u2):
    times = [0, 0.01, 1, 4]
    ours = cc.trajectories(*CASES[case], [u1, u2], times)
    expected = scipy_flow(*CASES[case])([u1, u2], times)
    np.testing.assert_allclose([ours.u1[0], ours.u2[0]], expected, rtol=1e-5, atol=1e-9)
    assert (ours.u1 >= 0).all()


def test_the_error_falls_in_proportion_to_the_tolerance():
    tolerances = np.geomspace(1e-5, 1e-10, 6)
    ends = [
        cc.trajectories("classical", {}, [0.01, 0], [6], tolerance=t).u1.item() for t in tolerances
    ]
    errors = np.abs(np.array(ends) - verhulst(6.0, 0.01, 1, 1))
    assert 0.8 < np.polyfit(np.log(tolerances), np.log(errors), 1)[0] < 1.3 and errors[-1] < 1e-9


def test_a_sessile_species_dies_on_time_and_the_other_goes_on():
    # With c21 = 0, z2 stays at 1 and z1' = z1 - z1² - 1/2, which takes π/2 from z1 = 1/2 to 0.
    run = cc.trajectories("sessile", {"c21": 0}, [0.25, 1], [1.5, 1.6, 50])
    assert run.extinction_time[0, 0] == pytest.approx(np.pi / 2, rel=1e-8)
    assert run.u1[0, 0] > 0 and (run.u1[0, 1:] == 0).all() and np.isnan(run.extinction_time[0, 1])
    assert cc.trajectories("sessile", {}, [0.01, 0.5], [40]).u2.item() == pytest.approx(1)


def test_a_blow_up_is_reported_and_spares_the_other_starts(model_file):
    run = cc.trajectories(model_file("u1 * (u1 - 1)", "-u2"), {}, [[2, 1], [0.5, 1]], [0.5, 5])
    assert list(run.converged) == [False, True]
    assert run.u1[0, 0] == pytest.approx(1 / (1 - np.exp(0.5) / 2)) and np.isnan(run.u1[0, 1])


@pytest.mark.bounds
def test_a_very_stiff_problem_follows_its_slow_manifold():
    # With u1 = 1 - u2 / 2 at all times, u2 is logistic with r = 1/2 and K = 2/3.
    run = cc.trajectories("classical", {"r1": 1e12}, [0.3, 0.3], [1, 10])
    np.testing.assert_allclose(run.u2[0], verhulst(run.time, 0.3, 0.5, 2 / 3), rtol=1e-7)


def test_a_relaxation_oscillation_has_the_period_of_radau(model_file):
    path = model_file("1e4 x (1 - x/4 - y / (1 + x))", "y (x / (1 + x) - 0.5)", states="xy")
    (cycle,) = cc.attractors(path).itertuples()

    def logs(_, z):
        x, y = np.exp(np.minimum(z, 5))
        return 1e4 * (1 - x / 4 - y / (1 + x)), x / (1 + x) - 0.5

    start = np.log([cycle.x, cycle.y])
    run = solve_ivp(
        logs,
        (0, 1.1 * cycle.period),
        start,
        "Radau",
        events=lambda _, z: z[0],
        rtol=1e-9,
        atol=1e-9,
    )
    assert run.t_events[0][-1] == pytest.approx(cycle.period, rel=1e-6)


@pytest.mark.parametrize("start", [1e-300, 1e-30])
def test_a_vanishingly_rare_species_arrives_on_time(start):
    half = np.log((1 - start) / start)
    assert cc.trajectories("classical", {}, [start, 0], [half]).u1.item() == pytest.approx(
        0.5, abs=1e-6
    )


@pytest.mark.bounds
@pytest.mark.parametrize("case", CASES)
def test_separatrices_label_a_grid_as_integration_does(case):
    flow = phase_space(*CASES[case])
    x, y = (
        np.linspace(0, 1.3 * end, 40 if case == "stiff" else 90)
        for end in flow.positions.max(axis=0)
    )
    found = cc.basins(*CASES[case], u1=x, u2=y[::-1] * 0.99)
    ends = flow.positions[label_by_integration(flow, x, y[::-1] * 0.99)]
    labelled = found.attractor.values >= 0
    assert labelled[1:, :-1].all() and not labelled[0, -1]
    np.testing.assert_array_equal(
        found.attractor_u1.values[found.attractor][labelled], ends[labelled, 0]
    )


@pytest.mark.parametrize("case", CASES)
def test_labels_a_millionth_from_a_separatrix_match_scipy(case):
    flow, run = phase_space(*CASES[case]), scipy_flow(*CASES[case])
    curves = separatrices(flow, tuple(1.2 * flow.positions.max(axis=0)))
    assert curves
    for curve in curves:
        inside = curve[(curve > 3e-6).all(axis=1)]
        point = inside[len(inside) // 2]
        sides = point + 1e-6 * np.array([[1, -1], [-1, 1]])
        labels = flow.destinations(sides)
        assert labels[0] != labels[1]
        for start, label in zip(sides, labels, strict=True):
            end = run(start, [60 / flow.batch.paces[0]])[:, 0]
            np.testing.assert_allclose(end, flow.positions[label], atol=1e-4)


def test_a_slow_separatrix_from_a_sessile_origin_is_the_diagonal_by_symmetry():
    flow = phase_space("sessile", {"r1": 1, "r2": 1, "c11": 1, "c22": 1, "c12": 1.02, "c21": 1.02})
    (curve,) = separatrices(flow, (1, 1))
    assert curve[-1].min() > 0.99
    np.testing.assert_allclose(curve[:, 0], curve[:, 1], rtol=1e-6)


def test_the_symmetric_priority_effect_has_closed_form_resilience():
    axis = np.linspace(0.005, 1, 100)
    found = cc.basins("classical", {"c12": 1.5, "c21": 1.5}, u1=axis, u2=axis + 0.001)
    assert list(found.attractor_u1) == [1, 0]
    np.testing.assert_allclose(found.share, [0.495, 0.505])
    np.testing.assert_allclose(found.return_time, 2)
    np.testing.assert_allclose(found.smallest_shock, 0.5**0.5, rtol=1e-6)
    np.testing.assert_allclose(found.shock_u1, [-0.5, 0.5], rtol=1e-5)


def test_global_coexistence_is_left_only_by_removing_a_species():
    found = cc.basins("classical", {"c12": 0.5, "c21": 0.8}, u1=[0.1, 1], u2=[0.1, 1])
    assert (found.share.item(), found.smallest_shock.item()) == pytest.approx((1, 1 / 3))


def test_basins_do_not_depend_on_the_thread_count():
    ends, axis = (phase_space("holling2", TRISTABLE), np.linspace(0.001, 1.2, 150))
    np.testing.assert_array_equal(*(label_by_integration(ends, axis, axis, n) for n in (1, 3)))


def test_nullclines_include_a_branch_that_hugs_an_axis():
    (_,), branches = nullclines(phase_space(*CASES["extreme"]), (1.2, 1.2))
    u1, u2 = np.vstack(branches).T
    assert len(branches) == 2 and u2.min() < 1e-6
    roots = np.array([np.roots([-1e5, 1e5 - 1, 1 - 1.5 * x]) for x in u1])
    assert np.abs(roots - u2[:, None]).min(axis=1).max() < 1e-5


@pytest.mark.parametrize(
    ("axes", "message"),
    [
        ({"u1": [1]}, "u1= and u2="),
        ({"u1": [-1], "u2": [1]}, "0 or more"),
        ({"u1": [], "u2": [1]}, "at least one"),
    ],
)
def test_bad_axes(axes, message):
    with pytest.raises(cc.InputError, match=message):
        cc.basins("classical", {}, **axes)
