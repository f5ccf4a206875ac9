import numpy as np
import pytest

import compcore
from tests.generated.blocks import generate
from tests.generated.comparison import Listed, faults_of, trial
from tests.generated.reference import Simulation

# The first ones, and some on which a verdict was once wrong. 17 is too slow for the reference.
SEEDS = [
    *range(17),
    *range(18, 24),
    31,
    36,
    40,
    49,
    69,
    110,
    125,
    139,
    764,
    816,
    825,
    829,
    856,
    903,
    1147,
    1241,
    1685,
    2894,
    2939,
    2998,
]


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_a_synthetic_model_agrees_with_plain_simulation(seed, tmp_path):
    found = trial(seed, tmp_path)
    assert found.compared and not found.faults


def test_the_comparison_sees_a_missed_and_a_false_attractor():
    simulation = Simulation(generate(110))  # a host and its parasitoid, with a cycle of four steps
    false = Listed("equilibrium", (True, False), np.r_[simulation.scales[0], -np.inf])
    faults = faults_of(simulation, [false], set())[0]
    assert [fault.partition(":")[0] for fault in faults] == ["false", "missed"]


@pytest.mark.slow
def test_chaos_with_deep_troughs_is_no_heteroclinic_cycle(tmp_path):
    (path := tmp_path / "chain.yaml").write_text(generate(2759).text())
    assert compcore.attractors(path).heteroclinic.tolist() == [False]


@pytest.mark.slow
def test_a_seasonal_orbit_that_locks_in_slowly_is_no_torus(tmp_path):
    """Nine periods bring it only 0.5 % nearer to its cycle."""
    assert trial(2656, tmp_path)[2:4] == ([], False)


def test_a_deep_saddle_within_chaos_is_no_cycle_in_a_sweep(tmp_path):
    """By SciPy, the returns of the orbit alternate ever more widely about those of that cycle."""
    (path := tmp_path / "web.yaml").write_text((sketch := generate(3628)).text())
    cell = compcore.sweep(path, {"p0": [sketch.parameters["p0"]]}, cycles=True)
    assert cell.stable_cycles.sum() == 0


def test_a_cycle_too_slow_to_return_often_is_not_called_irregular(tmp_path):
    (path := tmp_path / "chemostat.yaml").write_text((sketch := generate(3876)).text())
    cell = compcore.sweep(path, {"p0": [sketch.parameters["p0"]]}, cycles=True)
    assert compcore.attractors(path)["kind"].tolist() == ["cycle"]
    assert cell.irregular_attractors.sum() == 0


def test_a_cycle_along_which_a_state_creeps_upwards_is_not_listed(tmp_path):
    assert trial(3880, tmp_path).faults == []


def test_a_state_too_deep_to_move_is_no_part_of_a_cycle(tmp_path):
    (path := tmp_path / "competitors.yaml").write_text(generate(4231).text())
    found = compcore.attractors(path)
    assert all(row[name] > 0 for _, row in found.iterrows() for name in row["species"])
