import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import compcore as cc
from compcore.cli.main import main
from compcore.models.expressions import evaluate, text_of
from compcore.models.parser import parse
from tests.models.test_model_files import ARITHMETIC


@pytest.fixture
def rate(model_file):
    def read(text, **parameters):
        model = cc.load_model(model_file(text, "y(1 - y)", states=("dx/dt", "y'"), **parameters))
        return model.rates[0].xreplace({s: sp.Symbol(s.name) for s in model.symbols})

    return read


@pytest.mark.parametrize(
    ("printed", "meant"),
    [
        ("x(1 - x) - 2xy", "x*(1 - x) - 2*x*y"),
        ("[1 - x - ay]x", "(1 - x - a*y)*x"),
        ("x(t)(1 - x(t)) - a x y²", "x*(1 - x) - a*x*y**2"),
        ("ax ln(2/x) - x^2y", "a*x*log(2/x) - x**2*y"),
        ("x e^(-x) - x/pi", "x*exp(-x) - x/pi"),
        ("x(1 - x) - min(x, a)y", "x*(1 - x) - Min(x, a)*y"),
        ("x(1 - |x - a|) - √x y", "x*(1 - Max(x - a, a - x)) - sqrt(x)*y"),
        ("x(1 - x) - √(x) y", "x*(1 - x) - sqrt(x)*y"),
    ],
)
def test_printed_notation(rate, printed, meant):
    assert rate(printed, a=1) == sp.sympify(meant)


@pytest.mark.parametrize(
    ("printed", "readings"),
    [
        ("x(1 - x/2y)", r"x / \(2 \* y\) or \(x / 2\) \* y"),
        ("x(1 - axy)", r"a \* x \* y or ax \* y|ax \* y or a \* x \* y"),
        ("x(e^-ay - x)", r"exp\(-a \* y\) or exp\(-a\) \* y"),
    ],
)
def test_two_readings_are_both_shown(rate, printed, readings):
    with pytest.raises(cc.InputError, match=readings):
        rate(printed, a=1, ax=2)


def test_declared_names_win_over_constants(rate):
    assert rate("x(pi - e^2 x)", pi=3, e=2) == sp.sympify("x*(p - e**2*x)").subs(
        "p", sp.Symbol("pi")
    )


@given(st.one_of(ARITHMETIC, ARITHMETIC.map("({})^-a".format)))
def test_what_was_understood_reads_back_the_same(text):
    tree, values = parse(text, "ab"), {"a": 7 / 3, "b": -5 / 11}
    again = evaluate(parse(text_of(tree), "ab"), values)
    assert again == pytest.approx(evaluate(tree, values), nan_ok=True)


def test_defaults_may_be_fractions_or_negative(model_file):
    model = cc.load_model(model_file("u1(a - u1)", "u2(1 - u2 + b u1)", a="1/3", b=-1.5))
    assert cc.equilibria(model).u2.iloc[-1] == pytest.approx(0.5)
    assert list(cc.sweep(model, {"b": [-4, 1]}).outcome) == [1, 4]


def test_definitions_use_each_other_but_not_in_a_circle(model_file):
    path = model_file("u1 g", "u2(1 - u2)", extra="definitions: {g: free - u1, free: 3 - u2}")
    assert cc.attractors(path).u1.item() == 2
    with pytest.raises(cc.InputError, match="g -> h -> g is circular"):
        cc.load_model(model_file("u1 g", "-u2", extra="definitions: {g: h, h: 1 - g}"))


@pytest.mark.parametrize("first", ["u1(a - u1)", "u1 ln(a/u1)"])
def test_a_region_drops_what_lies_outside(model_file, first):
    path = model_file(first, "u2(1/2 - u2)", a=1, extra="region: u1 + u2 <= 1")
    assert list(cc.sweep(path, {"a": [0.3, 0.5, 0.7]}).outcome) == [4, 4, 0]
    ends = cc.basins(path, {"a": 0.3}, u1=[0.1, 0.6], u2=[0.6])
    assert list(ends.attractor[:, 0]) == [0, -3]


def test_inspect_prints_what_it_understood_and_how_it_knows(model_file, capsys):
    main(["inspect", str(model_file("red(1 - red)(red - 0.3)", "-grey", states=("red", "grey")))])
    printed = capsys.readouterr().out
    assert "red' = red * (1 - red) * (red - 0.3)" in printed
    assert "scenario: red alone, or all die out (exact)" in printed


def test_a_definition_may_be_written_as_a_function(model_file):
    def load(key, use):
        extra = f"definitions:\n  {key}: x/(1 + x)"
        return cc.load_model(
            model_file("x(1 - x) - fy", f"y({use} - 0.2)", states="xy", extra=extra)
        )

    assert cc.equilibria(load("f(x)", "f(x)")).x.iloc[-1] == pytest.approx(0.25)
    with pytest.raises(cc.InputError, match=r"may mean f or f \* \(x\)"):
        load("f", "f(x)")
    with pytest.raises(cc.InputError, match="takes no other arguments"):
        load("f(x)", "f(y)")


def test_a_power_of_a_declared_e_brings_a_warning(rate):
    with pytest.warns(UserWarning, match=r"write exp\("):
        rate("x(e^(-x) - y)", e=0.5)


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("ε dx/dt", "x(1 - x)", "move the rest to the other side"),
        ("x", "x(1 - x(t - 1))", "no delay"),
        ("x", "x(1 + sin(2πt) - x)", "no forcing"),
        ("x", "x(1 - √xy)", r"sqrt\(x \* y\) or sqrt\(x\) \* y"),
    ],
)
def test_a_refusal_names_its_cause(model_file, key, text, message):
    with pytest.raises(cc.InputError, match=message):
        cc.load_model(model_file(text, "y(1 - y)", states=(key, "y")))


@pytest.mark.parametrize("extra", ["period: 12", "time: discrete"])
def test_a_delay_is_no_product(model_file, extra):
    with pytest.raises(cc.InputError, match=r"x\(t - 1\) is an earlier value"):
        cc.load_model(model_file("x(2 - x(t − 1))", "y(2 - y)", states="xy", extra=extra))
