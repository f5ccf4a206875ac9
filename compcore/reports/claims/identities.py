"""Testing a statement symbolically: identities, and printed equilibrium polynomials."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import sympy as sp

from compcore.models.expressions import Call
from compcore.models.symbolic import NotRationalError, to_sympy
from compcore.reports.claims.logic import conjuncts
from compcore.reports.claims.parsed import Parsed
from compcore.reports.claims.verdict import COUNTEREXAMPLE, PROVED, Verdict, listed
from compcore.solvers.exact.polynomial import equilibrium_polynomial
from compcore.support.errors import InputError

Sides = tuple[sp.Expr, sp.Expr]


def check_symbolically(test: Parsed) -> Verdict:
    pairs = sides(test)
    for left, right in pairs:
        if witness := find_witness(left - right, test.claim.example):
            (point, size), printed = witness, bool(test.claim.polynomial)
            what = "it differs from the derived one" if printed else "the sides differ"
            place = f"at {listed(point)}, " * bool(point)
            words = f"failed; counterexample: {place}{what} by {size:.6g}"
            derived = _coefficients(test, left, right) if printed else ""
            return Verdict(False, COUNTEREXAMPLE, words, derived, point=point)
    if any(sp.cancel(a - b) != 0 and sp.simplify(a - b) != 0 for a, b in pairs):
        raise InputError("SymPy can neither prove nor refute this. Test it at points, with `then`.")
    return Verdict(True, PROVED, "proved: held identically (symbolic)")


def fails_symbolically(test: Parsed) -> bool:
    return any(find_witness(left - right, {}) for left, right in sides(test))


def sides(test: Parsed) -> list[Sides]:
    """For a polynomial, the printed one and the derived one with the same leading coefficient."""
    free = [*test.claim.symbols, *(test.model.states if test.model else ())]
    symbols: dict[str, sp.Expr] = {name: sp.Symbol(name, positive=True) for name in free}
    for name, tree in test.where:
        symbols[name] = to_sympy(tree, symbols, _CALCULUS)
    equations = (part.arguments for part in conjuncts(test.conclusion) if isinstance(part, Call))
    pairs = [tuple(to_sympy(side, symbols, _CALCULUS) for side in own[:2]) for own in equations]
    return [(pairs[0][0], _derived(test, pairs[0][0], symbols))] if test.claim.polynomial else pairs


def find_witness(
    difference: sp.Expr, example: Mapping[str, float]
) -> tuple[dict[str, float], float] | None:
    """A point where it is not 0, and its size there. One where it is real goes first."""
    symbols, found = sorted(difference.free_symbols, key=str), []
    for first in (2, 3, 5, sp.Rational(1, 2), sp.Rational(1, 16), 11):
        point = {s: first * sp.Rational(2 + k, 2) for k, s in enumerate(symbols)}
        if first == 2:
            point |= {s: sp.Rational(repr(example[s.name])) for s in symbols if s.name in example}
        value = complex(difference.xreplace(point).evalf(30))
        if 1e-12 < abs(value) < np.inf:
            found.append(({s.name: float(number) for s, number in point.items()}, abs(value)))
            if abs(value.imag) < 1e-12 * abs(value):
                return found[-1]
    return found[0] if found else None


def _derived(test: Parsed, printed: sp.Expr, symbols: Mapping[str, sp.Expr]) -> sp.Expr:
    model = test.model
    assert model
    try:
        variable, polynomial = equilibrium_polynomial(model, kept=0)
    except NotRationalError:
        raise InputError(f"{model.name} has no equilibrium polynomial.") from None
    unknown = symbols[model.states[0]]
    values = {
        s: symbols.get(s.name, sp.Rational(model.defaults[s.name])) for s in model.parameter_symbols
    }
    derived = sp.Poly(polynomial.xreplace({**values, variable: unknown}), unknown)
    try:
        leading = sp.Poly(printed, unknown).LC()
    except sp.PolynomialError:
        raise InputError(f"the printed form is no polynomial in {unknown}.") from None
    return derived.as_expr() * (leading or 1) / derived.LC()


def _coefficients(test: Parsed, printed: sp.Expr, derived: sp.Expr) -> str:
    assert test.model
    unknown = sp.Symbol(test.model.states[0], positive=True)
    wrong = (k for (k,), _ in sp.Poly(sp.cancel(printed - derived), unknown).terms())
    right = sp.Poly(derived, unknown)
    parts = (f"the coefficient of ${unknown}^{k}$ is ${sp.factor(right.nth(k))}$" for k in wrong)
    return "; ".join(parts).replace("**", "^")


def _variable(symbol: Any) -> sp.Symbol:
    if not isinstance(symbol, sp.Symbol):
        raise InputError(f"{symbol} is not one of the symbols.")
    return symbol


def _remainder(top: sp.Expr, bottom: sp.Expr, x: sp.Expr) -> sp.Expr:
    try:
        return sp.rem(top, bottom, _variable(x))
    except (sp.PolynomialError, ZeroDivisionError):
        raise InputError(f"rem needs two polynomials in {x}.") from None


_CALCULUS: dict[str, Callable[..., sp.Expr]] = {
    "diff": lambda expression, x: sp.diff(expression, _variable(x)),
    "lim": lambda expression, x: sp.limit(expression, _variable(x), sp.oo),
    "at": lambda expression, x, value: expression.subs(_variable(x), value),
    "rem": _remainder,
}
