"""Today's answers beside those of a019eed. Each difference must be a correction that is shown."""

import json
from pathlib import Path

import numpy as np
import pytest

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
    | {"point 3 invasions": ([FALSE_RESIDENT], [])}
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
