"""Today's answers beside those of a019eed. Each difference must be a correction that is shown."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import odeint

import compcore as cc
from tests.frozen.answers import MODELS, SIDE, answers, axes_of
from tests.frozen.comparison import differences
from tests.sampling import sampled

RECORDS = Path(__file__).with_name("a019eed")
ONE_OF_EACH_KIND = ["holling4", "ivlev", "ricker", "seasonal_succession", "may_leonard"]
ONE_OF_EACH_KIND += ["literature.bazykin", "literature.two_stages"]
FALSE_CHAOS = 7, 8, 9, 10, 11, 13, 19, 25, 31  # cells that a019eed called irregular
FALSE_RESIDENT = {"invader": "two", "residents": ["one"], "kind": "irregular", "rate": 0.2349573}
CORRECTED = {
    "literature.two_stages": {
        f"cell {cell} {name}: J A j a": change
        for cell in FALSE_CHAOS
        for name, change in (("irregular_attractors", (1, 0)), ("stable_cycles", (0, 1)))
    }
    | {"point 3 invasions": ([FALSE_RESIDENT], [])},
    "may_leonard": {f"cell {cell} heteroclinic_cycles: x1 x2 x3": (0, 1) for cell in (5, 30)},
    "literature.food_chain": {"cell 2 stable_cycles: x y z": (1, 0)},
    "literature.vano": {
        "cell 21 irregular_attractors: x1 x2 x3 x4": (1, 0),
        "cell 21 stable_cycles: x1 x2 x3 x4": (0, 1),
    },
}


@pytest.mark.parametrize(
    "name", sampled(sorted(p.stem for p in RECORDS.iterdir()), ONE_OF_EACH_KIND)
)
def test_only_corrected_answers_differ(name):
    recorded = json.loads((RECORDS / f"{name}.json").read_text())
    assert differences(recorded, answers(name)) == CORRECTED.get(name, {})


@pytest.mark.parametrize("cell", FALSE_CHAOS)
def test_two_stages_cycle_where_they_were_called_irregular(cell):
    """By plain iteration, every orbit ends with the period 1 or 2, and some keep both species."""
    axes = axes_of(cc.load_model(MODELS["literature.two_stages"]))
    c1, c2 = axes["c1"][cell // SIDE], axes["c2"][cell % SIDE]

    def step(J, A, j, a):
        births = 5 * A / (1 + 0.1 * A), 5 * a / (1 + 0.1 * a)
        return births[0], 0.7 * J / (1 + J + c1 * j), births[1], 0.7 * j / (1 + c2 * J + j)

    state = 10 ** np.random.default_rng(0).uniform(-3, 1, (4, 300))
    for _ in range(5000):
        state = step(*state)
    np.testing.assert_allclose(step(*step(*state)), state, atol=1e-9)
    both = (state[0] + state[1] > 0.01) & (state[2] + state[3] > 0.01)
    assert (abs(np.subtract(step(*state), state)).max(axis=0)[both] > 0.1).any()


def test_two_stages_of_one_species_rest_where_they_were_called_irregular():
    young, adults = 10 ** np.random.default_rng(0).uniform(-3, 1, (2, 300))
    for _ in range(2000):
        young, adults = 5 * adults / (1 + 0.1 * adults), 0.7 * young / (1 + young)
    np.testing.assert_allclose(adults, 25 / 51, rtol=1e-9)


def values_in(name, cell):
    first, second = axes_of(cc.load_model(MODELS[name])).values()
    return first[cell // SIDE], second[cell % SIDE]


@pytest.mark.parametrize("cell", [5, 30])
def test_three_competitors_take_turns_where_no_attractor_was_found(cell):
    """May and Leonard (1975) give the conditions."""
    a, b = sorted(values_in("may_leonard", cell))
    assert a < 1 < b and a + b > 2


def test_a_top_predator_dies_out_where_it_was_said_to_cycle():
    b1, d2 = values_in("literature.food_chain", 2)

    def rates(logs, _):
        x, y, z = np.exp(logs)
        grazing, hunting = 5 / (1 + b1 * x), 0.1 / (1 + 2 * y)
        return 1 - x - grazing * y, grazing * x - hunting * z - 0.4, hunting * y - d2

    for start in np.log([[0.5, 0.3, 10], [0.2, 0.1, 1], [0.7, 0.2, 5]]):
        assert odeint(rates, start, [0, 30_000], mxstep=10**6)[-1, 2] < -10


def test_four_competitors_cycle_where_they_were_called_irregular():
    s, r3 = values_in("literature.vano", 21)
    others = [[0, 1.09, 1.52, 0], [0, 0, 0.44, 1.36], [2.33, 0, 0, 0.47], [1.21, 0.51, 0.35, 0]]
    matrix, speeds = np.eye(4) + s * np.array(others), np.array([1, 0.72, r3, 1.27])
    times, precision = np.r_[0, np.arange(40_000, 43_000, 0.05)], {"rtol": 1e-10, "atol": 1e-10}
    logs = odeint(
        lambda z, _: speeds * (1 - matrix @ np.exp(z)),
        np.log([0.3] * 4),
        times,
        mxstep=10**7,
        **precision,
    )[1:]
    x = logs[:, 0]
    peaks = x[1:-1][(x[1:-1] > x[:-2]) & (x[1:-1] > x[2:])]
    assert np.ptp(peaks) > 0.01
    assert min(abs(peaks[lag:] - peaks[:-lag]).max() for lag in range(1, len(peaks) // 2)) < 1e-4
