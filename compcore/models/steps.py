"""A map as rates, so that the solvers of equilibria find its fixed points.

The rate of a state x with the next value F is F - x. If F = x exp(g), it is x g instead: that has
the same zeros and the same slopes at them, and is often algebraic where F is not.
"""

import sympy as sp

from compcore.models.cancellation import accurate
from compcore.models.forms import growth_rate, per_capita


def rate_of(update: sp.Expr, state: sp.Symbol) -> tuple[sp.Expr, bool]:
    """With whether it is of the form x g."""
    factor = per_capita(update, state)
    if factor is None:
        return update - state, False
    exponent, rest = _split(factor)
    return (state * exponent, True) if rest == 1 else (state * (factor - 1), False)


def log_growth(update: sp.Expr, state: sp.Symbol) -> sp.Expr:
    """log(F / x), in which an exponential cannot overflow."""
    exponent, rest = _split(growth_rate(accurate(update), state))
    return exponent + sp.log(rest)


def _split(factor: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """g and h in factor = exp(g) h."""
    parts = sp.Mul.make_args(factor)
    exponents = (part.args[0] for part in parts if isinstance(part, sp.exp))
    return sp.Add(*exponents), sp.Mul(*(part for part in parts if not isinstance(part, sp.exp)))
