"""The one polynomial whose roots are the interior equilibria, for people to read."""

from math import prod

import sympy as sp

from compcore.models.model import Model
from compcore.models.polynomials import (
    coefficients,
    degree,
    factorisation,
    resultant,
    without_power,
)
from compcore.models.symbolic import factored
from compcore.solvers.exact.compiled import compile_system


def equilibrium_polynomial(model: Model, kept: int | None = None) -> tuple[sp.Expr, sp.Expr]:
    """An unknown, and a polynomial in it that is 0 at every interior equilibrium."""
    system = model.polynomials
    kernels = compile_system(system)
    x = kept if kept is not None else kernels.plan.elimination.x if kernels else 0
    f, g = system.numerators
    _, parts = factorisation(without_power(resultant(f, g, 1 - x), x))
    polynomial = prod((p**power for p, power in parts if degree(p, x)), start=f**0)
    unknown = model.symbols[x] if system.roots[x] == 1 else sp.Symbol(f"z_{model.states[x]}")
    parts = coefficients(polynomial, x)
    terms = (factored(part, model.symbols) * unknown**k for k, part in enumerate(parts))
    return unknown, sp.Add(*terms)
