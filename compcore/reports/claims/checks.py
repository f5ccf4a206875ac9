"""Testing one statement: at seeded random points, or symbolically."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from compcore.models.expressions import FUNCTIONS, Tree, evaluate, names_in
from compcore.models.model import load_model
from compcore.models.parser import parse
from compcore.models.symbolic import NotRationalError, to_sympy
from compcore.outcomes.codes import outcome_name
from compcore.reports.claims import variables as engine
from compcore.reports.claims.entry import Claim
from compcore.solvers.planar.polynomial import equilibrium_polynomial
from compcore.support.arrays import Array
from compcore.support.errors import InputError, located
from compcore.support.files import PathLike

_CANDIDATES = 200_000
_FUNCTIONS = (*FUNCTIONS, "abs", "min", "max", "if")


class Verdict(NamedTuple):
    held: bool
    words: str
    derived: str = ""  # the right form, where the equations give it


def check(claim: Claim, models: Mapping[str, PathLike]) -> Verdict:
    if claim.polynomial:
        return _check_polynomial(claim, models)
    return _check_identity(claim) if claim.equal else _check_at_points(claim, models)


def _parse(text: object, names: Any) -> Tree:
    return parse(str(text), list(names), functions=_FUNCTIONS, conditions=True)


def _sample(claim: Claim) -> dict[str, Array]:
    """Points that meet the hypothesis. Four digits make a counterexample short to quote."""
    rng, values = np.random.default_rng(0), {}
    size = _CANDIDATES if any(isinstance(v, list) for v in claim.sample.values()) else 1
    for name, ends in claim.sample.items():
        low, high = ends if isinstance(ends, list) else (ends, ends)
        wide = low > 0 and high / low >= 100
        drawn = (
            np.exp(rng.uniform(np.log(low), np.log(high), size))
            if wide
            else rng.uniform(low, high, size)
        )
        scale = 10.0 ** (3 - np.floor(np.log10(np.maximum(abs(drawn), 1e-9))))
        values[name] = np.round(drawn * scale) / scale if low < high else drawn
    for name, text in claim.where.items():
        with located(name):
            values[name] = np.broadcast_to(evaluate(_parse(text, values), values), size)
    met = np.broadcast_to(evaluate(_parse(claim.hypothesis or "1 > 0", values), values), size)
    chosen = np.flatnonzero(met)[: claim.points]
    if not chosen.size:
        raise InputError(f"none of {size} sampled points meets the hypothesis. Change the sample.")
    return {name: column[chosen] for name, column in values.items()}


def _check_at_points(claim: Claim, models: Mapping[str, PathLike]) -> Verdict:
    values: dict[str, Any] = _sample(claim)
    shown, count = list(claim.sample), len(next(iter(values.values())))
    if claim.clusters:
        from compcore.reports.claims.cluster_variables import NAMES, cluster_variables

        conclusion = _parse(claim.then, [*values, *NAMES])
        values |= cluster_variables(claim.clusters, values, names_in(conclusion))
    else:
        conclusion = _parse(claim.then, [*values, *(engine.NAMES if claim.model else ())])
    if claim.model:
        model = load_model(models[claim.model])
        shown += [name for name in model.parameters if name in values and name not in shown]
        parameters = {n: v for n, v in values.items() if n in model.parameters} | claim.ties
        across = (claim.across, claim.step) if claim.across else None
        values |= engine.engine_variables(model, parameters, names_in(conclusion), across)
    if missing := names_in(conclusion) - values.keys():
        raise InputError(
            f"{min(missing)} exists only {'without' if claim.across else 'with'} `across`."
        )
    usable = np.broadcast_to(values.get("usable", True), count)
    if not usable.any():
        raise InputError("every sampled point is degenerate. Change the sample.")
    failures = np.flatnonzero(
        usable & ~np.broadcast_to(evaluate(conclusion, values), count).astype(bool)
    )
    if not failures.size:
        return Verdict(
            True,
            f"held at all {usable.sum()} points tried" if count > 1 else "held at the point given",
        )
    k = failures[0]
    point = ", ".join(f"{name} = {values[name][k]:.6g}" for name in shown)
    found = [
        f"{n} = {float(values[n][k]):.6g}"
        for n in sorted(names_in(conclusion) - {*shown, *engine.OUTCOMES, "outcome"})
    ]
    if "outcome" in values:
        found.insert(0, outcome_name(values["outcome"][k]))
    tally = (
        f"failed at {failures.size} of {usable.sum()} points; counterexample"
        if count > 1
        else "failed at"
    )
    return Verdict(False, f"{tally}: {point}" + (f" gives {', '.join(found)}" if found else ""))


def _symbols(claim: Claim, free: list[str]) -> dict[str, sp.Expr]:
    symbols: dict[str, sp.Expr] = {name: sp.Symbol(name, positive=True) for name in free}
    for name, text in claim.where.items():
        symbols[name] = to_sympy(parse(str(text), symbols), symbols)
    return symbols


def _check_identity(claim: Claim) -> Verdict:
    symbols = _symbols(claim, claim.symbols)
    left, right = (to_sympy(parse(str(side), symbols), symbols) for side in claim.equal or ())
    if sp.simplify(left - right) == 0:
        return Verdict(True, "held identically (symbolic)")
    return Verdict(False, _witness(left - right, "the two sides differ by"))


def _check_polynomial(claim: Claim, models: Mapping[str, PathLike]) -> Verdict:
    """Whether the printed polynomial is the derived one, up to a factor without the unknown."""
    model = load_model(models[str(claim.model)])
    symbols = _symbols(claim, [model.states[0], *claim.symbols])
    printed = to_sympy(parse(str(claim.polynomial), symbols), symbols)
    try:
        result = equilibrium_polynomial(model, kept=0)
    except NotRationalError:
        raise InputError(f"{model.name} has no equilibrium polynomial.") from None
    unknown = symbols[model.states[0]]
    values = {
        s: symbols.get(s.name, sp.Rational(model.defaults[s.name])) for s in model.parameter_symbols
    }
    derived = sp.Poly(sp.expand(result[1].subs({**values, result[0]: unknown})), unknown)
    derived = derived.monic().as_expr() * sp.Poly(printed, unknown).LC()
    difference = sp.factor(printed - derived)
    if difference == 0:
        return Verdict(True, "held identically (symbolic)")
    terms = sp.Poly(derived, unknown).terms()
    wrong = [
        (k, c) for (k,), c in terms if sp.cancel(sp.expand(printed).coeff(unknown, k) - c) != 0
    ]
    right = "; ".join(f"the coefficient of {unknown}^{k} is {sp.factor(c)}" for k, c in wrong)
    return Verdict(
        False, _witness(difference, "it differs from the derived one by"), right.replace("**", "^")
    )


def _witness(difference: sp.Expr, words: str) -> str:
    for first in range(2, 12):
        point = {s: first + 2 * k for k, s in enumerate(sorted(difference.free_symbols, key=str))}
        value = complex(difference.subs(point))
        if 1e-12 < abs(value) < np.inf:
            where = ", ".join(f"{symbol} = {number}" for symbol, number in point.items())
            return f"failed; counterexample: at {where}, {words} {abs(value):.6g}"
    raise InputError("SymPy can neither prove nor refute this. Test it at points, with `then`.")
