"""Thresholds as formulas in the parameters."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy as sp

from compcore.cubes.grid import make_grid
from compcore.errors import InputError, unknown
from compcore.models.model import ModelLike, load_model
from compcore.models.polynomials import coefficients
from compcore.models.symbolic import NotRationalError, factored, from_polynomial, to_ratio
from compcore.thresholds.conditions import conditions, specialise


@dataclass(frozen=True)
class Threshold:
    """The parameters with `expression` = 0, where equilibria may appear or change stability.

    `kind` is invasion (transcritical), fold (two equilibria meet), hopf, origin (an equilibrium
    leaves through the origin) or escape (through infinity).
    """

    kind: str
    expression: sp.Expr

    def solve(self, parameter: str) -> list[sp.Expr]:
        """The closed forms for `parameter`; none if the condition is more than quadratic in it."""
        symbols = sorted(self.expression.free_symbols, key=str)
        names = [symbol.name for symbol in symbols]
        if parameter not in names:
            raise unknown("parameter of this threshold", parameter, names)
        parts = coefficients(to_ratio(self.expression, symbols)[0], names.index(parameter))
        if len(parts) == 2:
            return [factored(-parts[0], symbols) / factored(parts[1], symbols)]
        if len(parts) > 3:
            return []
        c, b, a = parts
        root = sp.sqrt(factored(b * b - 4 * a * c, symbols))
        root = root.replace(sp.Abs, lambda argument: argument)  # the ± covers both signs
        return [
            sp.factor_terms(from_polynomial(-b, symbols) + sign * root) / factored(2 * a, symbols)
            for sign in (-1, 1)
        ]


def thresholds(
    model: ModelLike, parameters: Mapping[str, float | str] | None = None
) -> list[Threshold]:
    """The conditions on the parameters at which the outcome or the count can change.

    `parameters` fixes or ties some, as in `sweep`; all others stay symbolic.
    """
    model, parameters = load_model(model), parameters or {}
    grid = make_grid(model.definition, parameters, check_ties=False)
    if grid.sizes:
        raise InputError("thresholds takes numbers and ties; leave the axes out.")
    fixed = {name: value for name, value in grid.fixed.items() if name in parameters}
    try:
        found = conditions(specialise(model, fixed, grid.tied), competitive=model.competitive)
    except NotRationalError:
        raise InputError(
            f"{model.name}: formulas need algebraic equations and rational ties."
        ) from None
    return [Threshold(kind, from_polynomial(factor, model.symbols)) for kind, factor in found]
