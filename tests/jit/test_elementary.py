import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from sympy.codegen.cfunctions import expm1

from compcore.dynamics.integrator.field import Coordinate, Field
from compcore.jit.tape import Tape
from compcore.models.quotients import Exprel, ExprelSlope, Tanhrel, TanhrelSlope

x, a = sp.symbols("x a", real=True)
EXACT = {
    Exprel(a * x): expm1(a * x) / (a * x),
    ExprelSlope(a * x): (sp.exp(a * x) * (a * x - 1) + 1) / (a * x) ** 2,
    Tanhrel(a * x): sp.tanh(a * x) / (a * x),
    TanhrelSlope(a * x): (sp.tanh(a * x) / (a * x)).diff(x) / a,
    **{e: e for e in (sp.tanh(a - x) / (x * x + 1), (x * x + a * a) ** a, sp.Min(x, a) - x**3)},
}


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("exp", np.linspace(-700, 700, 999)),
        ("expm1", np.geomspace(1e-300, 30, 5000) * (-1) ** np.arange(5000)),
        ("log", np.r_[np.geomspace(1e-307, 1e307, 999), np.linspace(0.5, 2, 999)]),
    ],
)
def test_vector_functions_match_the_c_library(name, values):
    field = Field(f"    out[0], out[1] = {name}(z[0]), z[1]\n", [Coordinate(False)] * 2)
    found = field.rates(np.empty((1, 0)), np.tile(values[:, None, None], 2))[:, 0, 0]
    np.testing.assert_allclose(found, getattr(np, name)(values), rtol=1e-14)


@pytest.mark.parametrize("expression", EXACT, ids=str)
@given(ends=st.lists(st.floats(-9, 9).filter(lambda v: abs(v) > 1e-9), min_size=4, max_size=4))
def test_a_tape_encloses_the_true_values_and_is_tight_on_a_point(expression, ends):
    tape, exact = Tape([x], [a], ()), sp.lambdify((x, a), EXACT[expression], "mpmath")
    tape.add([expression])
    states, parameters = np.sort(np.reshape(ends, (2, 2)))
    low, high = tape.enclose(1, states[None], parameters[None, :1], parameters[None, 1:])[0, 0]
    point = tape.enclose(1, np.full((1, 2), ends[0]), *np.full((2, 1, 1), ends[2]))[0, 0]
    with mpmath.workdps(80):
        value = exact(mpmath.mpf(ends[0]), mpmath.mpf(ends[2]))
        assert max(low, point[0]) <= value <= min(high, point[1])
    assert point[1] - point[0] < 1e-9 * (1 + abs(value))
