"""The formulas on a model's page."""

import warnings
from collections.abc import Mapping
from typing import Any

import sympy as sp

from compcore.bifurcations.formulas import thresholds
from compcore.models.model import Model
from compcore.models.symbolic import NotRationalError
from compcore.solvers.exact.polynomial import equilibrium_polynomial
from compcore.support.budget import OverBudgetError, budget
from compcore.support.errors import InputError

FORMULA_TIME_LIMIT = 8.0


def formulas_of(
    model: Model, given: Mapping[str, Any], axes: list[str]
) -> tuple[list[tuple[str, str, str]], list[str]]:
    """Each formula's name, text and LaTeX; and what could not be derived."""
    rows, sides = [], model.updates or model.rates
    for (state, text), symbol, side in zip(
        model.equations.items(), model.symbols, sides, strict=False
    ):
        latex = model.kind.left_side.format(sp.latex(symbol)) + f" = {sp.latex(side)}"
        rows.append((f"{model.kind.right_side} of {state}", f"{state}' = {text}", latex))
    notes: list[str] = []
    if not model.planar:
        return rows, notes

    def add(name: str, left: sp.Expr, right: sp.Expr) -> None:
        text = f"{left} = {right}".replace("**", "^")
        rows.append((name, text, f"{sp.latex(left)} = {sp.latex(right)}"))

    try:
        try:
            with budget(FORMULA_TIME_LIMIT):
                derived = equilibrium_polynomial(model)
        except NotRationalError:
            derived = None
            notes.append(
                "The model is not algebraic: it has no polynomial, and its folds have no formula."
            )
        if derived:
            root = "" if derived[0] in model.symbols else ", the root that makes it a polynomial"
            add(f"equilibrium polynomial in {derived[0]}{root}", derived[1], sp.Integer(0))
        # Beyond these sizes a formula in all the parameters is slow to find and useless to read.
        general = len(model.parameters) <= 8 and (derived is None or sp.count_ops(derived[1]) < 150)
        found = thresholds(model, time_limit=FORMULA_TIME_LIMIT) if general else None
        if found is None or any(len(sp.Add.make_args(t.expression)) > 200 for t in found):
            held = {n: v for n, v in (model.defaults | dict(given)).items() if n not in axes}
            found = thresholds(model, held, time_limit=FORMULA_TIME_LIMIT)
            notes.append("The thresholds are for the map's values of the other parameters.")
        for threshold in found:
            add(f"{threshold.kind} threshold", threshold.expression, sp.Integer(0))
            symbols = {symbol.name: symbol for symbol in threshold.expression.free_symbols}
            for name in [name for name in reversed(axes) if name in symbols][:1]:
                for form in threshold.solve(name):
                    add(f"the same, solved for {name}", symbols[name], form)
    except (OverBudgetError, InputError) as error:
        notes.append(f"Some formulas are left out: {error}")
        warnings.warn(f"{model.name}: {notes[-1]}", stacklevel=2)
    return rows, notes
