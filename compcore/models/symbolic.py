"""Passing between parsed trees, SymPy expressions and FLINT polynomials."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import sympy as sp

from compcore.models.expressions import Tree, fold
from compcore.models.polynomials import Polynomial, factorisation, ring
from compcore.support.budget import spend
from compcore.support.errors import InputError

LARGEST_EXPONENT = 24
MOST_TERMS = 2000

Ratio = tuple[Polynomial, Polynomial]


class NotRationalError(Exception):
    """The expression is not a ratio of polynomials of a modest size."""


def to_sympy(
    tree: Tree, symbols: Mapping[str, sp.Expr], more: Mapping[str, Callable[..., Any]] | None = None
) -> sp.Expr:
    functions = {"sqrt": sp.sqrt, "exp": sp.exp, "log": sp.log, "tanh": sp.tanh, "^": _power}
    functions |= {"sin": sp.sin, "cos": sp.cos}
    # SymPy's own Abs has a derivative in re and im wherever it cannot prove its argument real.
    functions |= {"min": sp.Min, "max": sp.Max, "abs": lambda x: sp.Max(x, -x), "pi": lambda: sp.pi}
    try:
        expression = fold(tree, symbols, _number, {**functions, **(more or {})})
    except InputError:
        raise
    except ValueError:  # Min or Max of something infinite or imaginary
        expression = sp.nan
    if expression.has(sp.zoo, sp.nan, sp.oo, sp.I):
        raise InputError("the expression divides by zero or is not real.")
    return expression


def to_ratio(expression: sp.Expr, symbols: Sequence[sp.Symbol]) -> Ratio:
    """Numerator and denominator in lowest terms, over the ring of `symbols`."""
    context = ring(len(symbols))
    one = context.constant(1)

    def convert(node: sp.Expr) -> Ratio:
        if node.is_Rational:
            return one * int(node.p), one * int(node.q)
        if node.is_Symbol:
            return context.gen(symbols.index(node)), one
        if node.is_Pow and node.exp.is_Integer:
            operands = [convert(node.base)[:: 1 if node.exp > 0 else -1]] * abs(int(node.exp))
        elif node.is_Add or node.is_Mul:
            operands = [convert(argument) for argument in node.args]
        else:
            raise NotRationalError
        top, bottom = operands[0]
        for p, q in operands[1:]:
            top, bottom = (top * q + p * bottom if node.is_Add else top * p), bottom * q
            if bottom.is_zero():
                raise InputError("the expression divides by zero.")
            if max(len(top), len(bottom)) > MOST_TERMS:
                raise NotRationalError
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
        return top, bottom

    return convert(expression)


def from_polynomial(polynomial: Polynomial, symbols: Sequence[sp.Expr]) -> sp.Expr:
    spend(1e-4 * len(polynomial))
    terms = []
    for powers, coefficient in polynomial.terms():
        monomial = (symbol ** int(n) for symbol, n in zip(symbols, powers, strict=True) if n)
        terms.append(sp.Mul(sp.Rational(int(coefficient.p), int(coefficient.q)), *monomial))
    return sp.Add(*terms)


def factored(polynomial: Polynomial, symbols: Sequence[sp.Expr]) -> sp.Expr:
    constant, parts = factorisation(polynomial)
    return sp.Mul(
        sp.Rational(int(constant.p), int(constant.q)),
        *(from_polynomial(factor, symbols) ** int(power) for factor, power in parts),
    )


def _number(value: Fraction) -> sp.Rational:
    return sp.Rational(value.numerator, value.denominator)


def _power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    # SymPy would work out 9^9^9 digit by digit.
    constant = exponent.as_coeff_Add()[0]
    if abs(constant) > LARGEST_EXPONENT:
        raise InputError(f"the exponent {constant} is beyond the limit of {LARGEST_EXPONENT}.")
    result = base**exponent
    too_long = any(max(abs(r.p), r.q).bit_length() > 1000 for r in result.atoms(sp.Rational))
    if too_long or any(
        power.exp.is_Rational and abs(power.exp) > LARGEST_EXPONENT
        for power in result.atoms(sp.Pow)
    ):
        raise InputError(f"nested powers go beyond the exponent limit of {LARGEST_EXPONENT}.")
    return result
