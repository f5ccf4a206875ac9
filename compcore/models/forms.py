"""A model's rates, rewritten so that they can be evaluated accurately down to the axes."""

from collections.abc import Sequence

import sympy as sp

from compcore.models.cancellation import accurate, substituted
from compcore.models.quotients import QUOTIENTS


def careful(expression: sp.Expr, states: Sequence[sp.Symbol]) -> sp.Expr:
    """Without 1 - exp(-x), which is 0 for a rare species, and without u × (1 / u)."""
    expression = accurate(expression)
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
        rate = accurate(rate).xreplace(powers)
        if root > 1:
            rate = careful(sp.factor_terms(rate) / (root * state ** (root - 1)), states)
        field.append(rate)
    return field


def per_capita(rate: sp.Expr, state: sp.Symbol) -> sp.Expr | None:
    """rate / state, if a power of the state is a factor of each term."""
    if rate.is_Add:
        terms = [per_capita(term, state) for term in rate.args]
        return None if None in terms else sp.Add(*terms)
    if isinstance(rate, sp.Max | sp.Min):
        choices = [per_capita(choice, state) if choice != 0 else choice for choice in rate.args]
        return None if None in choices else rate.func(*choices)
    factors = list(sp.Mul.make_args(rate))
    for k, factor in enumerate(factors):
        base, exponent = factor.as_base_exp()
        if base == state and not exponent.is_negative:
            return sp.Mul(*factors[:k], state ** (exponent - 1), *factors[k + 1 :])
    for k, factor in enumerate(factors):
        compound = factor.is_Add or isinstance(factor, sp.Max | sp.Min)
        if compound and (inner := per_capita(factor, state)) is not None:
            return sp.Mul(*factors[:k], inner, *factors[k + 1 :])
    return None


def _with_exprel(rate: sp.Expr, state: sp.Symbol) -> sp.Expr:
    """Bring the state out of 1 - exp(-c u) and tanh(c u), which vanish with it."""
    return rate.replace(
        lambda f: f.func in QUOTIENTS and per_capita(f.args[0], state) is not None,
        lambda f: f.args[0] * QUOTIENTS[f.func](f.args[0]),
    )


def enclosable_growth(rate: sp.Expr, state: sp.Symbol) -> sp.Expr | None:
    """`per_capita`, for a tape: without 0 / 0 on the axis, if Exprel can take that away."""
    plain = per_capita(rate, state)
    if plain is not None and not any(
        p.base == state and p.exp.is_negative for p in plain.atoms(sp.Pow)
    ):
        return plain
    return per_capita(_with_exprel(rate, state), state) or plain


def growth_rate(rate: sp.Expr, state: sp.Symbol) -> sp.Expr:
    """rate / state, term by term, so that the state cancels wherever it can."""
    if (whole := per_capita(rate, state)) is not None:
        return whole
    if rate.is_Add:
        return sp.Add(*(growth_rate(term, state) for term in rate.args))
    sums = [factor for factor in sp.Mul.make_args(rate) if factor.is_Add and factor.has(state)]
    return rate / sums[0] * growth_rate(sums[0], state) if len(sums) == 1 else rate / state


def on_edge(rate: sp.Expr, state: sp.Symbol) -> sp.Expr:
    """The rate where the state is 0; the rate itself if that takes a limit."""
    value = substituted(rate, {state: sp.S.Zero})
    return rate if value is sp.nan else value
