import numpy as np
import pytest
from scipy.integrate import solve_ivp

import compcore as cc
from compcore.defence.responses import HollingII, MonodHaldane
from compcore.defence.time_scales import FullSystem, distance
from compcore.models.axes import Span

CLUSTERS = cc.Clusters(a=2, b=1, c=1.5, beta="(c)", K=12)


def test_the_hopf_curve_is_rosenzweig_and_macarthurs():
    curves = cc.PredatorPrey(HollingII(2, 0.5), conversion=0.8).curves(Span("capacity", 0, 6))
    hopf = curves[(curves.kind == "hopf") & (curves.capacity < 6)]
    np.testing.assert_allclose(hopf.capacity, (0.8 + 0.5 * hopf.death) / (0.8 - 0.5 * hopf.death))


def test_a_dome_response_gives_the_cube_of_the_exact_engine(model_file):
    eaten = "N / (1 + N + N^2 / 2)"
    model = model_file(
        f"N * (1 - N / capacity) - P * {eaten}",
        f"P * ({eaten} - death)",
        states="NP",
        capacity=1,
        death=1,
    )
    axes = {"capacity": np.linspace(0.11, 7, 150), "death": np.linspace(0.011, 0.5, 140)}
    ours, exact = (
        cc.PredatorPrey(MonodHaldane(1, 1, 0.5)).sweep(**axes, cycles=True),
        cc.sweep(model, axes, cycles=True),
    )
    assert set(np.unique(ours.outcome)) == {0, 1, 4, 5}
    np.testing.assert_array_equal(ours.outcome, exact.outcome)
    np.testing.assert_array_equal(ours.n_interior, exact.n_interior)
    assert (ours.stable_cycles != exact.stable_cycles).sum() < 10 < ours.stable_cycles.sum()
    coarser = cc.PredatorPrey(MonodHaldane(1, 1, 0.5)).cube(**axes, step=3)
    assert (coarser.stable_cycles != ours.stable_cycles).sum() < 10


def test_a_limit_cycle_closes_under_scipy():
    (cycle,) = cc.PredatorPrey(CLUSTERS).attractors(3, 0.12).itertuples()

    def rates(_, y):
        eaten = CLUSTERS(y[0])
        return [y[0] * (1 - y[0] / 3) - eaten * y[1], (eaten - 0.12) * y[1]]

    start = [cycle.N, cycle.P]
    end = solve_ivp(rates, (0, cycle.period), start, "DOP853", rtol=1e-9, atol=0).y[:, -1]
    assert cycle.kind == "cycle"
    np.testing.assert_allclose(end, start, rtol=1e-3)


def test_a_cycle_is_born_at_the_hopf_point_with_its_frequency():
    system = cc.PredatorPrey(HollingII(1, 1))  # at death 1/2: N = 1 and the Hopf capacity is 3
    assert system.attractors(2.98, 0.5).kind.item() == "equilibrium"
    (cycle,) = system.attractors(3.02, 0.5).itertuples()
    assert cycle.period == pytest.approx(2 * np.pi * 6**0.5, rel=0.01)


def test_prey_are_conserved_but_for_kills():
    harmless = cc.Clusters(a=2, b=1, c=1.5, beta=0, K=12)
    prey, predators = FullSystem(harmless, 0, 1, 0, 0.3, True).populations(
        0.5, (4, 3), np.arange(5.0)
    )
    np.testing.assert_allclose(prey, 4, rtol=1e-9)
    np.testing.assert_allclose(predators, 3 * np.exp(-0.3 * np.arange(5)), rtol=1e-5)


@pytest.mark.parametrize("fighters_die", [True, False])
def test_the_full_system_tends_to_its_limit_in_proportion_to_epsilon(fighters_die):
    system, times = FullSystem(CLUSTERS, 1, 2, 1, 0.15, fighters_die), np.linspace(0, 20, 50)
    limit = system.reduced((1, 2), times)
    coarse, fine = (distance(system.populations(e, (1, 2), times), limit) for e in (1e-2, 1e-3))
    assert coarse / fine == pytest.approx(10, rel=0.1)
