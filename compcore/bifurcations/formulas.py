"""Thresholds as formulas in the parameters."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy as sp

from compcore.bifurcations.conditions import conditions, specialise
from compcore.models.cancellation import substituted
from compcore.models.edges import Edge
from compcore.models.forms import careful
from compcore.models.grid import make_grid
from compcore.models.model import Model, ModelLike, load_model
from compcore.models.polynomials import coefficients
from compcore.models.symbolic import NotRationalError, factored, from_polynomial, to_ratio
from compcore.support.budget import OverBudgetError, budget, counting_calls
from compcore.support.errors import InputError, unknown


@dataclass(frozen=True)
class Threshold:
    """The parameters with `expression` = 0, where equilibria may appear or change stability.

    `kind` is invasion (transcritical), fold (two equilibria meet), hopf, origin (an equilibrium
    leaves through the origin), escape (through infinity) or wall (out of the model's region).
    In place of hopf, a map has flip and neimark_sacker.
    """

    kind: str
    expression: sp.Expr

    def solve(self, parameter: str) -> list[sp.Expr]:
        """The closed forms for `parameter`; none if the condition is more than quadratic in it."""
        symbols = sorted(self.expression.free_symbols, key=str)
        names = [symbol.name for symbol in symbols]
        if parameter not in names:
            raise unknown("parameter of this threshold", parameter, names)
        if not self.expression.is_polynomial(*symbols):
            return []
        if sp.degree(self.expression, symbols[names.index(parameter)]) > 2:
            return []
        parts = coefficients(to_ratio(self.expression, symbols)[0], names.index(parameter))
        if len(parts) == 2:
            return [factored(-parts[0], symbols) / factored(parts[1], symbols)]
        c, b, a = parts
        root = sp.sqrt(factored(b * b - 4 * a * c, symbols))
        root = root.replace(sp.Abs, lambda argument: argument)  # the ± covers both signs
        return [
            sp.factor_terms(from_polynomial(-b, symbols) + sign * root) / factored(2 * a, symbols)
            for sign in (-1, 1)
        ]


def thresholds(
    model: ModelLike,
    parameters: Mapping[str, float | str] | None = None,
    *,
    time_limit: float = 60.0,
) -> list[Threshold]:
    """The conditions on the parameters at which the outcome or the count can change.

    `parameters` fixes or ties some, as in `sweep`; all others stay symbolic. A model that is not
    algebraic has formulas only for its invasion thresholds. `time_limit` is a budget in seconds of
    a nominal core: the work is counted and not timed, so a busy machine gives the same answer.
    """
    model, parameters = load_model(model), parameters or {}
    model.definition.require_planar(
        f"{model.name}: only two single states have formulas. Use threshold_curves."
    )
    grid = make_grid(model.definition, parameters, check_ties=False)
    if grid.sizes:
        raise InputError("thresholds takes numbers and ties; leave the axes out.")
    fixed = {name: value for name, value in grid.fixed.items() if name in parameters}
    try:
        with budget(time_limit):
            return _thresholds(model, fixed, grid.tied)
    except NotRationalError:
        raise InputError(
            f"{model.name}: these ties allow no formulas. Use threshold_curves."
        ) from None
    except OverBudgetError as error:
        raise InputError(f"{error}. Fix more parameters, or use threshold_curves.") from None


def _thresholds(
    model: Model, fixed: Mapping[str, float], tied: Mapping[str, str]
) -> list[Threshold]:
    try:
        system = specialise(model, fixed, tied)
    except NotRationalError:
        if tied:
            raise
        values = {s: sp.Rational(repr(fixed[s.name])) for s in model.symbols if s.name in fixed}
        with counting_calls():
            return _invasions(model, values)
    found = conditions(system, competitive=model.competitive)
    return [Threshold(kind, from_polynomial(factor, model.symbols)) for kind, factor in found]


def _invasions(model: Model, values: Mapping[sp.Symbol, sp.Expr]) -> list[Threshold]:
    """Each species' growth rate when rare, at the other's monocultures that SymPy can solve."""
    states, found = model.state_symbols, []
    pairs = zip(model.parameter_symbols, model.parameters.values(), strict=True)
    free = (symbol for symbol, own in pairs if own.domain.low >= 0 and symbol not in values)
    positive = {symbol: sp.Dummy(symbol.name, positive=True) for symbol in free}
    rates = [careful(rate, states).xreplace({**positive, **values}) for rate in model.rates]
    for i in (i for i in (0, 1) if model.edges[1 - i] == Edge()):
        own, other = states[i], states[1 - i]
        alone = substituted(rates[i], {other: sp.S.Zero})
        if alone is sp.nan or alone.has(sp.Min, sp.Max):
            continue
        try:
            residents = sp.solve(sp.factor_terms(alone / own), own)
        except NotImplementedError:
            continue
        for resident in residents:
            slope = careful(rates[1 - i].diff(other), states)
            growth = sp.factor(substituted(slope, {other: sp.S.Zero, own: resident}))
            for factor in sp.Mul.make_args(sp.numer(growth)):
                if factor.free_symbols and factor.is_zero is None:
                    found.append(
                        Threshold("invasion", factor.xreplace({v: k for k, v in positive.items()}))
                    )
    return found
