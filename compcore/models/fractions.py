"""Rational rates in any number of states, as sums of monomials over sums of monomials."""

from collections import defaultdict
from collections.abc import Sequence
from math import prod
from typing import Any, NamedTuple

import sympy as sp

from compcore.models.polynomials import Polynomial
from compcore.models.symbolic import NotRationalError, factored, to_ratio
from compcore.support.errors import InputError

MOST_SOLUTIONS = 20_000
# For each monomial, by its powers of the states, the index of its coefficient.
Terms = dict[tuple[int, ...], int]


class Fractions(NamedTuple):
    coefficients: list[sp.Expr]  # in the parameters; factored, so that a 0 among them is exact
    tops: list[Terms]
    bottoms: list[Terms]
    walls: list[Terms]


def fractions_of(
    rates: Sequence[sp.Expr], walls: Sequence[sp.Expr], states: Sequence[sp.Symbol]
) -> Fractions | None:
    """None unless they are rational in the states. The parameters may enter in any way."""
    opaque: dict[sp.Expr, sp.Symbol] = {}

    def hidden(node: sp.Expr) -> sp.Expr:
        if node.is_Symbol or node.is_Rational:
            return node
        if node.has(*states) or node.is_Add or node.is_Mul or (node.is_Pow and node.exp.is_Integer):
            return node.func(*map(hidden, node.args))
        return opaque.setdefault(node, sp.Dummy())

    parts = [hidden(part) for part in (*rates, *walls)]
    others = sorted(set().union(*(p.free_symbols for p in parts)) - set(states), key=str)
    symbols, indices = [*states, *others], dict[sp.Expr, int]()
    meanings = [{v: k for k, v in opaque.items()}.get(symbol, symbol) for symbol in symbols]
    try:
        ratios = [to_ratio(part, symbols) for part in parts]
    except NotRationalError:
        return None
    _refuse_large([top for top, _ in ratios[: len(rates)]])

    def terms(polynomial: Polynomial) -> Terms:
        grouped: dict[tuple[int, ...], dict[Any, Any]] = defaultdict(dict)
        for powers, number in polynomial.terms():
            own, rest = tuple(map(int, powers[: len(states)])), powers[len(states) :]
            grouped[own][(*[0] * len(states), *rest)] = number
        found = (factored(polynomial.context().from_dict(g), meanings) for g in grouped.values())
        return {k: indices.setdefault(c, len(indices)) for k, c in zip(grouped, found, strict=True)}

    tops, bottoms = ([terms(ratio[k]) for ratio in ratios[: len(rates)]] for k in (0, 1))
    limits = [terms(top * bottom) for top, bottom in ratios[len(rates) :]]
    return Fractions(list(indices), tops, bottoms, limits)


def _refuse_large(tops: Sequence[Polynomial]) -> None:
    """By Bézout's bound on the equilibria at which every state is present."""
    degrees = []
    for top in tops:
        powers = [list(map(int, monomial[: len(tops)])) for monomial in top.monoms()] or [[0]]
        degrees.append(max(1, max(map(sum, powers)) - sum(map(min, zip(*powers, strict=True)))))
    if prod(degrees) > MOST_SOLUTIONS:
        raise InputError(
            f"they can have {prod(degrees):,} solutions ({' × '.join(map(str, degrees))}, the "
            f"product of their degrees), and the limit is {MOST_SOLUTIONS:,}. Use fewer states, "
            "lower powers or fewer different denominators."
        )
