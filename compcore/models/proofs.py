"""What follows from a model's form, whatever values its free parameters take."""

import math
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import sympy as sp

from compcore.models.cancellation import accurate, substituted
from compcore.models.domains import POSITIVE
from compcore.models.forms import growth_rate, smooth_field
from compcore.models.model import Model
from compcore.models.polynomials import coefficients
from compcore.models.ranges import range_of, range_of_domain
from compcore.models.seasons import TIME
from compcore.models.signs import proven_sign
from compcore.models.symbolic import NotRationalError, Ratio, to_ratio
from compcore.support.budget import OverBudgetError, budget

_LARGE = 1e30


class Proofs(NamedTuple):
    """False means only that no proof was found."""

    competitive: bool  # no species helps the other
    no_cycles: bool
    bounded: bool
    origin_repels: bool  # it attracts no open set of populations
    positive: bool = True  # a map's next values stay above 0


def proofs(model: Model, fixed: Mapping[str, float]) -> Proofs:
    if model.calendar:
        ordered = _seasons_keep_order(model)
        return Proofs(ordered, ordered, False, False, False)
    if not model.planar:
        return _beyond_the_plane(model)
    general = _proofs(model, ())
    if all(general) or not fixed:
        return general
    return Proofs(*map(max, general, _proofs(model, tuple(fixed.items()))))


@lru_cache(maxsize=64)
def _beyond_the_plane(model: Model) -> Proofs:
    if model.updates:
        return Proofs(False, False, False, False, _Prover(model, {}).stays_positive())
    return Proofs(False, len(model.states) - len(model.definition.totals) == 1, False, False)


@lru_cache(maxsize=256)
def _proofs(model: Model, fixed: tuple[tuple[str, float], ...]) -> Proofs:
    prover = _Prover(model, dict(fixed))
    (x, y), (f, g) = model.state_symbols, prover.rates
    cross = [{-1}] * 2 if model.competitive else [prover.signs(f.diff(y)), prover.signs(g.diff(x))]
    competitive = all(signs <= {-1} for signs in cross)
    if model.discrete:
        positive = prover.stays_positive()
        calm = competitive and positive and not model.walls and prover.keeps_order()
        bounded = competitive and positive and not model.walls and prover.self_limited()
        return Proofs(competitive, calm, bounded, prover.origin_repels(), positive)
    # A flow in the plane whose cross effects agree in sign keeps an order, and cannot turn.
    no_cycles = not all(cross) or len(cross[0] | cross[1]) == 1 or prover.loses_area()
    return Proofs(
        competitive, no_cycles, competitive and prover.self_limited(), prover.origin_repels()
    )


@lru_cache(maxsize=64)
def _seasons_keep_order(model: Model) -> bool:
    """Whether two species compete at all times, and each pulse rises with its own state alone.

    Bounded orbits then tend to solutions with the period of the seasons (de Mottoni and Schiaffino
    1981).
    """
    if not model.pool.plain or model.discrete or model.walls or any(e.open for e in model.edges):
        return False
    domains = [POSITIVE, POSITIVE, *(p.domain for p in model.parameters.values())]
    ranges = dict(zip(model.symbols, map(range_of_domain, domains), strict=True))
    ranges[model.named[TIME]] = (0.0, math.inf)
    for season in model.calendar.seasons:
        values = {model.named[name]: model.symbolic(tree) for name, tree in season.values.items()}
        for i, (own, rate) in enumerate(zip(model.state_symbols, model.rates, strict=True)):
            other = model.state_symbols[1 - i]
            pulse = model.symbolic(season.pulse.get(own.name, own.name))
            if pulse.has(other) or range_of(pulse.diff(own), ranges)[0] < 0:
                return False
            if range_of(rate.xreplace(values).diff(other), ranges)[1] > 0:
                return False
    return True


class _Prover:
    def __init__(self, model: Model, fixed: Mapping[str, float]) -> None:
        values = {s: sp.Rational(fixed[s.name]) for s in model.parameter_symbols if s.name in fixed}
        # A whole fraction as an exponent would make SymPy expand it.
        exponents = set().union(*(p.exp.free_symbols for r in model.rates for p in r.atoms(sp.Pow)))
        self.held = {s: float(values.pop(s)) for s in exponents & values.keys()}
        self.model, self.rates = model, [accurate(r).xreplace(values) for r in model.rates]
        self.updates = [update.xreplace(values) for update in model.updates]
        self.box = [*[POSITIVE] * len(model.states), *(p.domain for p in model.parameters.values())]
        self.ranges = dict(zip(model.symbols, map(range_of_domain, self.box), strict=True))
        self.ranges |= {symbol: (value, value) for symbol, value in self.held.items()}
        pairs = zip(self.rates, model.state_symbols, strict=True)
        self.growth = [growth_rate(rate, state) for rate, state in pairs]

    def signs(self, expression: sp.Expr) -> set[int]:
        """Those that it may take in the quadrant, beside 0."""
        low, high = range_of(expression, self.ranges)
        if low < 0 < high:
            with suppress(NotRationalError, OverBudgetError), budget(0.5):
                top, bottom = (proven_sign(part, self.box) for part in self._ratio(expression))
                if top and bottom:
                    return {top.value * bottom.value} - {0}
        return {sign for sign, possible in ((-1, low < 0), (1, high > 0)) if possible}

    def stays_positive(self) -> bool:
        return all(self.signs(u) == {1} and not u.has(sp.Max, sp.Min) for u in self.updates)

    def keeps_order(self) -> bool:
        """Whether a competitive map is one-to-one and keeps orientation (Gale and Nikaidô 1965).

        Each of its orbits is then monotone in the end (de Mottoni and Schiaffino 1981).
        """
        slopes = sp.Matrix(self.updates).jacobian(self.model.state_symbols)
        a, b, c, d = slopes
        return all(self.signs(part) == {1} for part in (a, d, a * d - b * c))

    def loses_area(self) -> bool:
        """Dulac's criterion, with the weight 1 / (x y) or 1."""
        if any(edge.open and edge.reached for edge in self.model.edges):
            return False  # a cycle could run along an axis
        states = self.model.state_symbols
        crowding = [self.signs(g.diff(state)) for g, state in zip(self.growth, states, strict=True)]
        divergence = sum(rate.diff(state) for rate, state in zip(self.rates, states, strict=True))
        return len(set().union(*crowding)) <= 1 or len(self.signs(sp.Add(divergence))) <= 1

    def self_limited(self) -> bool:
        """Whether each species alone declines once it is large."""
        states = self.model.state_symbols
        return all(
            self._declines(i, substituted(self.growth[i], {states[1 - i]: sp.S.Zero}))
            for i in range(len(states))
        )

    def _declines(self, i: int, alone: sp.Expr) -> bool:
        if alone is sp.nan:
            return False
        with suppress(NotRationalError):
            top, bottom = (
                proven_sign(coefficients(p, i)[-1], self.box) for p in self._ratio(alone)
            )
            return bool(top and bottom and top.strict and top.value * bottom.value < 0)
        return (
            range_of(alone, self.ranges | {self.model.state_symbols[i]: (_LARGE, math.inf)})[1] < 0
        )

    def origin_repels(self) -> bool:
        """A species grows when both are rare, or the flow expands areas there."""
        states = self.model.state_symbols
        assumed = {symbol: sp.Float(value) for symbol, value in self.held.items()}
        for symbol, domain in zip(
            self.model.parameter_symbols, self.box[len(states) :], strict=True
        ):
            if domain.low >= 0 and symbol not in assumed:
                assumed[symbol] = sp.Dummy(**{"nonnegative" if 0 in domain else "positive": True})

        def at_origin(expression: sp.Expr) -> sp.Expr:
            return substituted(expression, assumed | dict.fromkeys(states, sp.S.Zero))

        field = smooth_field(self.rates, states, self.model.roots)
        if any(at_origin(part).is_positive for part in (*self.growth, *self.rates)):
            return True
        slopes = [[at_origin(rate.diff(state)) for state in states] for rate in field]
        if not all(slope.is_finite for row in slopes for slope in row):
            return False
        still = all(at_origin(rate) == 0 for rate in field)
        grows = [slopes[i][i].is_positive and slopes[i][1 - i].is_nonnegative for i in (0, 1)]
        # Orbits that end on an axis in finite time lose all their area, so that axis must repel.
        axes = [slopes[1 - i][1 - i] for i in (0, 1) if self.model.finite_extinction[i]]
        expands = all(rate.is_positive for rate in (slopes[0][0] + slopes[1][1], *axes))
        return still and bool(any(grows) or expands)

    def _ratio(self, expression: sp.Expr) -> Ratio:
        powers = zip(self.model.state_symbols, self.model.roots, strict=True)
        return to_ratio(expression.xreplace({s: s**root for s, root in powers}), self.model.symbols)
