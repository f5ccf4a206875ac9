"""Compiling a model ahead of the jobs that use it."""

from math import prod
from typing import Any

import sympy as sp

from compcore.equilibria.boxes import box_kernel
from compcore.equilibria.compiled import compile_system
from compcore.models.model import Model
from compcore.models.polynomials import coefficients, degree, without_power
from compcore.models.symbolic import factored
from compcore.version import __version__


def equilibrium_polynomial(model: Model, kept: int | None = None) -> tuple[sp.Expr, sp.Expr] | None:
    """An unknown, and a polynomial in it that is 0 at every interior equilibrium."""
    if model.system is None:
        return None
    kernels = compile_system(model.system)
    x = kept if kept is not None else kernels.plan.elimination.x if kernels else 0
    f, g = model.system.numerators
    _, parts = without_power(f.resultant(g, 1 - x), x).factor()
    polynomial = prod((p**power for p, power in parts if degree(p, x)), start=f**0)
    root = model.system.roots[x]
    unknown = model.symbols[x] if root == 1 else sp.Symbol(f"z_{model.states[x]}")
    parts = coefficients(polynomial, x)
    terms = (factored(part, model.symbols) * unknown**k for k, part in enumerate(parts))
    return unknown, sp.Add(*terms)


def compile_model(model: Model) -> dict[str, Any]:
    """Put the model's kernel into the cache, and describe what was derived."""
    kernels = None if model.system is None else compile_system(model.system)
    derived = equilibrium_polynomial(model) if kernels else None  # without a plan it may be huge
    return {
        "compcore_version": __version__,
        "model": model.name,
        "equations": model.equations,
        "parameters": {n: [p.default, str(p.domain)] for n, p in model.parameters.items()},
        "competitive": model.competitive,
        "jacobian": [[str(entry) for entry in row] for row in model.jacobian.tolist()],
        "equilibrium_polynomial": derived and str(derived[1]),
        "kernel": kernels.classify.__module__ if kernels else box_kernel(model).__name__,
    }
