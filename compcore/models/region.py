"""Where a model has a meaning: inside its declared region, and short of its own singularities."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy as sp

from compcore.models.domains import POSITIVE, Domain
from compcore.models.polynomials import factors
from compcore.models.ranges import Range, range_of, range_of_domain
from compcore.models.signs import proven_sign
from compcore.models.symbolic import NotRationalError, from_polynomial, to_ratio
from compcore.support.errors import InputError

# A declared wall is moved out by this much, so that an equilibrium exactly on it is inside.
MARGIN = sp.Rational(1, 10**9)


class Wall(NamedTuple):
    """The region is where `expression` is above 0."""

    expression: sp.Expr
    declared: bool


def singular_walls(
    rates: Sequence[sp.Expr],
    symbols: Sequence[sp.Symbol],
    domains: Sequence[Domain],
    defaults: Sequence[float],
    declared: Sequence[sp.Expr],
) -> list[Wall]:
    """Each sum under a fraction bar, a root or a logarithm that may change sign in the quadrant.

    The model is taken to live on the side of it that has the declared region, or else the origin.
    """
    states = symbols[: len(rates)]
    box = [*[POSITIVE] * len(states), *domains]
    ranges: dict[sp.Symbol, Range] = dict(zip(symbols, map(range_of_domain, box), strict=True))
    point = dict(zip(symbols[len(states) :], defaults, strict=True))
    walls = {}
    for part in dict.fromkeys(p for rate in rates for p in _must_keep_sign(rate)):
        low, high = range_of(part, ranges)
        if low < 0 < high:
            for piece in _unproven_factors(part, symbols, box):
                if piece.has(*states):
                    side = _side(piece, states, point, declared)
                    walls[side * piece] = Wall(side * piece, False)
    return list(walls.values())


def _must_keep_sign(expression: sp.Expr) -> Iterator[sp.Expr]:
    for node in sp.preorder_traversal(expression):
        if isinstance(node, sp.log) or (node.is_Pow and not (node.exp.is_Integer and node.exp > 0)):
            yield from _zeros_from(node.args[0])


def _zeros_from(node: sp.Expr) -> Iterator[sp.Expr]:
    if node.is_Mul or isinstance(node, sp.Min):
        for argument in node.args:
            yield from _zeros_from(argument)
    elif node.is_Pow:
        yield from _zeros_from(node.base)
    elif node.is_Add or isinstance(node, sp.log):
        yield node


def _unproven_factors(
    part: sp.Expr, symbols: Sequence[sp.Symbol], box: Sequence[Domain]
) -> list[sp.Expr]:
    try:
        top, _ = to_ratio(part, symbols)
    except NotRationalError:
        return [part]
    unproven = [factor for factor in factors(top) if proven_sign(factor, box) is None]
    # As it is written if possible, which is how interval arithmetic meets it.
    return [part] if len(unproven) == 1 else [from_polynomial(f, symbols) for f in unproven]


def _side(
    wall: sp.Expr,
    states: Sequence[sp.Symbol],
    point: dict[sp.Symbol, float],
    declared: Sequence[sp.Expr],
) -> int:
    for size in (1e-9, 1e-3, 0.1, 1, 10, 1e3, 1e6):
        places = [[size * (1, 1e-3, 1e3)[k] ** i for i in range(len(states))] for k in range(3)]
        values = [point | dict(zip(states, place, strict=True)) for place in places]
        inside = [v for v in values if all(_value(limit, v) > 0 for limit in declared)]
        signs = {(height > 0) - (height < 0) for height in (_value(wall, v) for v in inside)}
        if signs in ({1}, {-1}):
            return signs.pop()
        if signs:
            break
    raise InputError(
        f"the rates are not defined where {wall} = 0, which cuts through the small populations. "
        f"Say which side you mean, with `region: {wall} > 0` or `< 0`."
    )


def _value(expression: sp.Expr, values: dict[sp.Symbol, float]) -> float:
    return sum(range_of(expression, {symbol: (v, v) for symbol, v in values.items()})) / 2
