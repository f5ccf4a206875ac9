"""A table of every regime in a plane, with the formulas of its bounds."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import groupby, pairwise

import numpy as np
import pandas as pd
import sympy as sp

from compcore.bifurcations.conditions import conditions, specialise
from compcore.bifurcations.formulas import Threshold
from compcore.bifurcations.plane import Plane
from compcore.bifurcations.tracing import Decomposition
from compcore.models.axes import Span
from compcore.models.model import Model
from compcore.models.symbolic import from_polynomial
from compcore.outcomes.codes import outcome_name
from compcore.support.errors import InputError

Band = tuple[sp.Expr, sp.Expr, str, int]


def regimes(model: Model, x: str, y: str, parameters: Mapping[str, float | str]) -> pd.DataFrame:
    """For each range of x > 0, the bands of y > 0 with their outcome and interior count."""
    plane = Plane(model, Span(x, 0, 1e6), Span(y, 0, 1e15), parameters)
    found = conditions(specialise(model, *plane.constants()), competitive=model.competitive)
    strips = Decomposition(plane, found)
    forms = [
        form
        for kind, curve in strips.graphs
        for form in Threshold(kind, from_polynomial(curve, model.symbols)).solve(y)
    ]
    ranges = [(a, b) for a, b in pairwise(strips.cuts()) if b - a > 1e-6]
    stacks = [_bands(strips, forms, a + 0.4871 * min(b - a, 1)) for a, b in ranges]
    rows = []
    for bands, run in groupby(zip(stacks, ranges, strict=True), key=lambda pair: pair[0]):
        ends = [end for _, pair in run for end in pair]
        limits = _exact(ends[0]), sp.oo if ends[-1] == plane.x.high else _exact(ends[-1])
        rows += [(*limits, *band) for band in bands]
    columns = [f"{name}_{side}" for name in (x, y) for side in ("from", "to")]
    return pd.DataFrame(rows, columns=[*columns, "outcome", "n_interior"])


def _bands(strips: Decomposition, forms: list[sp.Expr], x: float) -> list[Band]:
    levels = sorted(y for _, curve in strips.graphs for y in strips.heights(curve, x))
    values = np.array([complex(f.subs(dict.fromkeys(f.free_symbols, x))) for f in forms])
    bounds = [sp.Integer(0)]
    for level in levels:
        if not np.isclose(values, level, rtol=1e-6).any():
            raise InputError(f"a threshold has no closed form in {strips.plane.y.name}.")
        bounds.append(forms[np.argmin(abs(values - level))])
    edges = np.array([0, *levels, 2 * max(levels, default=0) + 1])
    cells = strips.plane.classify(x, edges[:-1] + 0.4871 * np.diff(edges)).tolist()
    bands = []
    for (outcome, count), run in groupby(
        zip(cells, pairwise([*bounds, sp.oo]), strict=True), key=lambda p: p[0]
    ):
        pairs = [pair for _, pair in run]
        bands.append((pairs[0][0], pairs[-1][1], outcome_name(outcome), count))
    return bands


def _exact(value: float) -> sp.Expr:
    fraction = Fraction(value).limit_denominator(1000)
    return sp.Rational(fraction) if abs(fraction - value) < 1e-12 else sp.Float(value, 6)


def regimes_as_latex(table: pd.DataFrame, symbols: Mapping[str, str]) -> str:
    """A tabular, then the formulas of its bounds. `symbols` gives each axis as LaTeX."""
    x, y = (symbols.get(name := str(c).removesuffix("_from"), name) for c in table.columns[[0, 2]])
    bounds = list(dict.fromkeys(b for b in table.iloc[:, 2:4].to_numpy().ravel() if b.free_symbols))

    def tex(value: sp.Expr) -> str:
        return f"{y}^{{({bounds.index(value) + 1})}}" if value in bounds else sp.latex(value)

    lines = [
        r"\begin{tabular}{lllr}",
        r"\hline",
        rf"${x}$ & ${y}$ & Outcome & Interior equilibria \\ \hline",
    ]
    for a, b, low, high, outcome, count in table.itertuples(index=False):
        words = outcome.replace("_", " ")
        lines.append(
            rf"$({tex(a)}, {tex(b)})$ & $({tex(low)}, {tex(high)})$ & {words} & {count} \\"
        )
    lines += [r"\hline", r"\end{tabular}"]
    for bound in bounds:
        formula = sp.latex(bound, symbol_names=dict.fromkeys(bound.free_symbols, f"{{{x}}}"))
        lines.append(rf"\[ {tex(bound)} = {formula} \]")
    return "\n".join(lines) + "\n"
