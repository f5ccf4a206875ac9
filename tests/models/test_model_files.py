import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import compcore as cc
from compcore.models.expressions import fold
from compcore.models.parser import parse
from compcore.models.scaling import convert, malthus, verhulst
from compcore.solvers.exact.polynomial import equilibrium_polynomial
from compcore.support.documents import read_yaml

SECOND = "u2 * (1 - u2 - u1 / 2)"
ARITHMETIC = st.recursive(
    st.sampled_from(["a", "b", "(a^2)", "b^2"]),
    lambda part: st.one_of(
        st.tuples(part, st.sampled_from([" + ", "-", " * ", "/"]), part).map("".join),
        part.map("({})".format),
        part.map("-{}".format),
    ),
    max_leaves=8,
)


@given(ARITHMETIC)
def test_precedence_is_that_of_python(text):
    values = {"a": Fraction(7, 3), "b": Fraction(-5, 11)}
    try:
        expected = eval(text.replace("^", "**"), dict(values))
    except ZeroDivisionError:
        return
    assert fold(parse(text, values), values, Fraction, {}) == expected


@given(st.text("ab+-*/^(). 1e,_'", max_size=12))
def test_any_text_parses_or_raises_an_input_error(text):
    try:
        assert parse(text, ["a", "b"]) is not None
    except cc.InputError as error:
        assert "column" in str(error)


def test_names_that_sympy_reserves_are_ordinary(model_file):
    path = model_file(
        "N * (1 - N - beta * S)",
        "S * (E − S - lambda × N²)",
        states="NS",
        beta=0.5,
        E=1,
        **{"lambda": "1e-1"},
    )
    table = cc.equilibria(path)
    assert table.attrs["outcome_name"] == "coexistence"
    assert table.N[3] + 0.5 * table.S[3] == pytest.approx(1)


@pytest.mark.parametrize(
    ("first", "parameters", "message"),
    [
        ("u1 * (1 - u1 - c13 * u2)", {"c12": 1}, "equations.u1: column 16.*Did you mean 'c12'"),
        ("u1 2 - u1", {}, "missing before '2'"),
        ("u1 * (1 - u1", {}, r"'\)' is missing"),
        ("__import__('os').system('true')", {}, "not allowed"),
        ("u1 * eval(u1)", {}, "unknown function 'eval'"),
        ("u1 * 9^9^9", {}, "limit"),
        ("u1 * 1e999999999", {}, "too large"),
        ("u1" + " + u1" * 300, {}, "limit is 1000"),
        ("(" * 60 + "u1" + ")" * 60, {}, "nested"),
        ("u1 * (1 - u1 / (u1 - u2))", {}, "Say which side you mean"),
        ("u1 / (u2 - u2)", {}, "divides by zero"),
        ("u1 * (2 - 2 * u2 - u1)", {}, "continuum"),
        ("u1 * u2", {}, "continuum"),
        ("u1 * (a - u1)", {"a": ".nan"}, "parameters.a: NaN"),
        ("u1 * (a - u1)", {"a": "{default: -1, domain: '[0, 1]'}"}, "outside its domain"),
        ("u1 * (a - u1)", {"a": "{defualt: 1}"}, "Did you mean 'default'"),
        ("u1 * (a - u1)", {"a": "{default: 1, domain: '0..1'}"}, "not an interval"),
        ("u1 * (1 - u1)\n  u1: u1", {}, "line 3: duplicate key 'u1'"),
        ("!!python/object/apply:os.getcwd []", {}, "not valid YAML"),
    ],
)
def test_a_bad_model_gets_one_message_with_the_file(model_file, first, parameters, message):
    with pytest.raises(cc.InputError, match=f"model.yaml: .*{message}"):
        cc.load_model(model_file(first, SECOND, **parameters))


def test_a_parameter_that_divides_cannot_be_zero(model_file):
    model = cc.load_model(model_file("u1 * (1 - u1 / K)", SECOND, K=2))
    with pytest.raises(cc.InputError, match=r"K = 0 is outside its domain \(0, inf\)"):
        cc.sweep(model, {"K": [0, 1]})


def test_an_edited_file_is_read_again(model_file):
    found = [cc.equilibria(model_file(f"u1 * ({k} - u1)", SECOND)).u1[1] for k in (1, 3)]
    assert found == [1, 3]


def test_yaml_scalars(tmp_path):
    (tmp_path / "a.yaml").write_text("[1e5, 010, no, −2, 1:30]", encoding="utf-16")
    assert read_yaml(tmp_path / "a.yaml") == [100000.0, 10, "no", -2, "1:30"]


def test_a_model_survives_pickling():
    model = cc.load_model("sessile")
    assert pickle.loads(pickle.dumps(model)).rates == model.rates


def test_the_derived_polynomial_is_the_published_one():
    model = cc.load_model("holling2")
    u, _, _, _, c12, c21, c1, c2 = model.symbols
    published = [  # Castillo-Alvino 2020, eq. 2.17
        (c2 + c12) * (c12 - 1),
        (c1 - 1) * (c2 - 1) * c12 - 2 * (c1 - 1) * c2 - c12**2 * c21,
        2 * c1 * c2 - c1 * (c2 - 1) * c12 - c2 * (c1 - 1) ** 2,
        2 * c1 * c2 * (c1 - 1),
        -(c1**2) * c2,
    ]
    assert sp.cancel(
        equilibrium_polynomial(model)[1] / sum(c * u**k for k, c in enumerate(published))
    ) in (1, -1)


def test_the_three_classical_forms_have_the_same_rates():
    e = {"r1": 0.8, "r2": 0.6, "a11": 0.002, "a22": 0.003, "a12": 0.004, "a21": 0.001}
    k = convert(e, to="explicit")
    c, x1, x2 = convert(k, to="rescaled"), 120, 70
    rate = e["r1"] - e["a11"] * x1 - e["a12"] * x2
    assert k["r1"] * (1 - (x1 + k["b12"] * x2) / k["K1"]) == pytest.approx(rate)
    assert c["r1"] * (1 - x1 / c["K1"] - c["c12"] * x2 / c["K2"]) == pytest.approx(rate)
    assert convert(c, to="emergent") == pytest.approx(e)


def test_growth_curves_solve_their_equations():
    t = np.linspace(0, 5, 6)
    solved = solve_ivp(
        lambda _, x: 0.7 * x * (1 - x / [np.inf, 9]), (0, 5), [2, 2], t_eval=t, rtol=1e-10, atol=0
    )
    np.testing.assert_allclose([malthus(t, 2, 0.7), verhulst(t, 2, 0.7, 9)], solved.y, rtol=1e-8)
