import numpy as np
import pytest

from compcore.dynamics.integrator.explicit import STAGES, error_rate, stepper
from compcore.dynamics.integrator.stiff import stiff_stepper
from compcore.jit.lanes import WIDTH, entry_point, helper, splat
from compcore.jit.memory import contents, floats, stack_floats, stack_lanes

SIZE = 3
SLOPES = STAGES * SIZE


@helper
def chain(rate, x, out):
    out[0], out[1], out[2] = rate * x[0] * (1 - x[0]), -x[2], x[1]


step = stepper(chain)


@entry_point("f8(f8[::1], f8, f8[::1])", False)
def one_step(start, h, end):
    slopes = stack_floats(SLOPES)
    chain(2.0, contents(start), slopes)
    step(2.0, SIZE, contents(start), h, slopes, contents(end))
    return h * error_rate(slopes, SIZE, 1)


def test_a_step_has_order_five_and_its_estimate_order_four():
    errors, end = [], np.empty(SIZE)
    for h in 0.04, 0.02:
        estimate = one_step(np.array([0.2, np.cos(1), np.sin(1)]), h, end)
        exact = [1 / (1 + 4 * np.exp(-2 * h)), np.cos(1 + h), np.sin(1 + h)]
        errors.append([abs(end - exact).sum(), estimate])
    assert np.log2(np.divide(*errors)) == pytest.approx([6, 5], abs=0.2)


@helper
def coupled(_, x, out):
    out[0], out[1] = x[0] * (1 - x[0]), -x[0] * x[1]


stiff_step = stiff_stepper(coupled, 2)


@entry_point("f8(f8[::1], f8)", False)
def one_stiff_step(state, h):
    x, slope, nudges = stack_lanes(2), stack_lanes(2), stack_lanes(2)
    trial, errors = stack_lanes(2), stack_lanes(2)
    for i in range(2):
        x[i], nudges[i] = splat(state[i]), splat(1e-3)
    coupled(0, x, slope)
    stiff_step(0, x, slope, nudges, splat(h), trial, errors)
    state[0], state[1] = floats(trial)[0], floats(trial)[WIDTH]
    return floats(errors)[0] + floats(errors)[WIDTH]


def test_a_stiff_step_has_order_four_and_its_estimate_order_three():
    errors = []
    for h in 0.04, 0.02:
        state, spread = np.array([0.2, 1.0]), 0.8 + 0.2 * np.exp(h)
        estimate = one_stiff_step(state, h)
        errors.append([abs(state - [0.2 * np.exp(h) / spread, 1 / spread]).sum(), estimate])
    assert np.log2(np.divide(*errors)) == pytest.approx([5, 4], abs=0.2)
