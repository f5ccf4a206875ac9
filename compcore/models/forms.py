"""A model's rates, rewritten so that they can be evaluated accurately down to the axes."""

from collections.abc import Sequence

import sympy as sp
from sympy.codegen.cfunctions import expm1


def careful(expression: sp.Expr, states: Sequence[sp.Symbol]) -> sp.Expr:
    """Without 1 - exp(-x), which is 0 for a rare species, and without u × (1 / u)."""
    expression = expression.replace(lambda node: node.is_Add, _with_expm1)
    if any(p.base in states and p.exp.is_negative for p in expression.atoms(sp.Pow)):
        expression = sp.powsimp(sp.expand_mul(expression), combine="exp")
    return expression


def smooth_field(
    rates: Sequence[sp.Expr], states: Sequence[sp.Symbol], roots: Sequence[int]
) -> list[sp.Expr]:
    """dz/dt for z = u^(1/root), with the states' symbols standing for z."""
    powers = {state: state**root for state, root in zip(states, roots, strict=True)}
    field = []
    for state, rate, root in zip(states, rates, roots, strict=True):
        rate = careful(rate, states).xreplace(powers)
        if root > 1:
            rate = careful(sp.factor_terms(rate) / (root * state ** (root - 1)), states)
        field.append(rate)
    return field


def _with_expm1(total: sp.Expr) -> sp.Expr:
    for term in total.args:
        for power in (factor for factor in sp.Mul.make_args(term) if isinstance(factor, sp.exp)):
            if -term / power in total.args:
                return total - term + term / power + term / power * expm1(power.args[0])
    return total
