import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import compcore as cc
from compcore.solvers.cells import Task
from compcore.solvers.exact.arithmetic import exact_equilibria
from compcore.solvers.exact.cells import ExactCells
from tests.oracle import GROWTH, reference


def random_parameters(model, rng, size):
    """Mostly the region where the outcomes are rich, with some zeros and extremes."""
    columns = {}
    for name, parameter in model.parameters.items():
        if parameter.domain.high == 1:
            values = rng.uniform(0, 0.99, size)
        elif name in ("c12", "c21"):
            values = np.exp(rng.normal(-1.5 if model.name == "sessile" else 0, 0.4, size))
        else:
            values = np.exp(rng.normal(0 if name[0] in "rb" else 1, 0.6, size))
        if parameter.domain.high > 1:
            values = np.where(rng.random(size) < 0.1, 10 ** rng.uniform(-4, 5, size), values)
        if 0 in parameter.domain and name not in ("c12", "c21"):
            values[rng.random(size) < 0.15] = 0
        columns[name] = values
    return columns


def scattered(columns):
    return {name: xr.DataArray(values, dims="point") for name, values in columns.items()}


@pytest.mark.parametrize("name", GROWTH)
@given(seed=st.integers(0, 2**32))
def test_kernel_matches_an_independent_count(name, seed):
    model = cc.load_model(name)
    point = {k: v[0] for k, v in random_parameters(model, np.random.default_rng(seed), 1).items()}
    cube = cc.sweep(model, point, equilibria=True)
    outcome, count, points = reference(name, point)
    assert (cube.outcome, cube.n_interior) == (outcome, count)
    expected = np.array(points, float).reshape(-1, 2) ** model.system.roots
    np.testing.assert_allclose(np.c_[cube.u1, cube.u2][:count], expected, rtol=1e-6)


@pytest.mark.parametrize("name", GROWTH)
def test_kernel_decides_nearly_all_and_agrees_with_exact_arithmetic(name):
    model = cc.load_model(name)
    columns = random_parameters(model, np.random.default_rng(1), 250)
    cells = ExactCells(model, Task(list(columns.values()), (250,), 1))
    interiors = cells.interiors(9)
    assert sum(all(v[k] for v in columns.values()) for k in cells.exact) < 5
    for k, point in enumerate(zip(*columns.values(), strict=True)):
        equilibria = exact_equilibria(model.system, point)
        assert (cells.outcome[k], cells.n_interior[k]) == (
            equilibria.outcome,
            equilibria.n_interior,
        )
        for rank, found in enumerate(equilibria.interior):
            assert interiors.stable[k, rank] == found.stable
            np.testing.assert_allclose(
                interiors.real[k, rank], np.real(found.eigenvalues), rtol=1e-5
            )


@pytest.mark.parametrize("name", GROWTH)
@given(seed=st.integers(0, 2**32), shuffled=st.booleans())
def test_filling_along_a_line_equals_classifying_each_cell(name, seed, shuffled):
    rng = np.random.default_rng(seed)
    point = {k: v[0] for k, v in random_parameters(cc.load_model(name), rng, 1).items()}
    line = np.r_[np.linspace(0, 3 * point["c21"], 3000), 1]
    line = rng.permutation(line) if shuffled else np.sort(line)
    filled = cc.sweep(name, point | {"c21": line})
    # A second varying parameter keeps the kernel from following the line.
    each = cc.sweep(name, point | scattered({"c21": line, "r2": np.full(len(line), point["r2"])}))
    np.testing.assert_array_equal(filled.outcome, each.outcome)
    np.testing.assert_array_equal(filled.n_interior, each.n_interior)


@pytest.mark.bounds
@pytest.mark.parametrize(
    ("name", "parameters", "bracket"),
    [
        ("holling2", {"c12": 1.5, "c1": 3}, (0.1, 0.8)),
        ("holling2", {"c12": 1e-4, "c1": 1.9, "c2": 1e5}, (1.5, 1e5)),
        ("holling4", {"c12": 1.2, "g1": 5.8, "g2": 6.4}, (1.2, 3)),
        ("sessile", {"c12": 1.0, "r1": 8, "r2": 8}, (1, 3)),
    ],
)
def test_cells_a_few_floats_from_a_fold(name, parameters, bracket):
    low, high = bracket
    side = cc.sweep(name, parameters | {"c21": low}).outcome
    while low < (middle := (low + high) / 2) < high:
        same = cc.sweep(name, parameters | {"c21": middle}).outcome == side
        low, high = (middle, high) if same else (low, middle)
    line = np.array([low * (1 - 1e-12), low * (1 - 1e-14), low, high, high * (1 + 1e-12)])
    cube = cc.sweep(name, parameters | {"c21": np.r_[bracket[0], line, [bracket[1]] * 3]})
    defaults = cc.load_model(name).defaults
    expected = [reference(name, defaults | parameters | {"c21": value})[0] for value in line]
    assert list(cube.outcome[1:6]) == expected and expected[2] != expected[3]


def test_values_that_would_overflow_or_underflow_are_still_right():
    cube = cc.sweep("holling4", {"c12": [1e-110, 1e110], "c21": 0.5, "g1": 2, "g2": 1e-40})
    assert list(cube.outcome) == [4, 2]


@pytest.mark.bounds
def test_a_line_on_which_the_general_plan_fails_gets_a_kernel_of_its_own():
    model = cc.load_model("holling2")
    c21 = np.linspace(0.01, 3, 600)
    cells = ExactCells(model, Task([1.0, 1.0, 0.0, c21, 1.0, 4.0], (600,), 1))
    assert not cells.exact.size
    # With c12 = 0, u1 = 1, and (1 - u2)(1 + 4 u2) = c21 has two roots for 1 < c21 < 25/16.
    np.testing.assert_array_equal(cells.outcome, np.select([c21 < 1, c21 < 25 / 16], [4, 5], 1))
    u2 = np.nanmax(cells.interiors(2).positions[1][c21 < 1.5], axis=1)
    np.testing.assert_allclose((1 - u2) * (1 + 4 * u2), c21[c21 < 1.5])
