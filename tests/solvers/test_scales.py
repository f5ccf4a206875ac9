"""A model's own numbers may be of any size."""

import numpy as np
import pytest

import compcore as cc

AXES = {"c12": np.linspace(0.013, 3, 40), "c21": np.linspace(0.017, 3, 40)}


def holling(model_file, first, second, rate="1", name="scaled"):
    x, y = f"(u1 / {first})", f"(u2 / {second})"
    return model_file(
        f"{rate} * u1 * (1 - {x} - c12 * {y} / (1 + 5 * {x}^2))",
        f"u2 * (1 - {y} - c21 * {x} / (1 + 3 * {y}))",
        name=name,
        c12=1,
        c21=1,
    )


@pytest.mark.parametrize("units", [("1e60", "1"), ("1e-60", "1e90"), ("1e150", "1e150")])
def test_units_change_no_outcome_and_no_eigenvalue(model_file, units):
    plain = cc.sweep(holling(model_file, "1", "1", name="plain"), AXES, equilibria=True)
    scaled = cc.sweep(holling(model_file, *units), AXES, equilibria=True)
    np.testing.assert_array_equal(scaled.outcome, plain.outcome)
    np.testing.assert_allclose(scaled.u1 / float(units[0]), plain.u1, rtol=1e-8)
    np.testing.assert_allclose(scaled.u2 / float(units[1]), plain.u2, rtol=1e-8)
    np.testing.assert_allclose(scaled.eigenvalue_real, plain.eigenvalue_real, rtol=1e-7)


def test_numbers_that_no_units_can_tame_are_left_to_exact_arithmetic(model_file):
    axes = {name: values[::8] for name, values in AXES.items()}
    plain = cc.sweep(holling(model_file, "1", "1", name="plain"), axes)
    fast = cc.sweep(holling(model_file, "1", "1", rate="1e190"), axes)
    np.testing.assert_array_equal(fast.outcome, plain.outcome)
