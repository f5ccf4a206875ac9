"""Polynomials in the parameters that vanish wherever the equilibria can change."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import combinations, product

import sympy as sp

from compcore.models import polynomials as poly
from compcore.models.grid import ordered_ties
from compcore.models.model import Model
from compcore.models.polynomials import Polynomial
from compcore.models.signs import irreducible_sign, proven_sign
from compcore.models.symbolic import to_ratio, to_sympy
from compcore.models.system import PolynomialSystem, at_origin
from compcore.solvers.exact.elimination import explicit_eliminations, subresultant_elimination

Condition = tuple[str, Polynomial]


def specialise(
    model: Model, fixed: Mapping[str, float], tied: Mapping[str, str]
) -> PolynomialSystem:
    """The system in the remaining parameters. Raises NotRationalError if there is none."""
    system = model.polynomials
    values = {symbol.name: symbol for symbol in model.symbols}
    # The decimals that were typed keep the coefficients short; no curve moves visibly.
    values |= {name: sp.Rational(Fraction(repr(float(value)))) for name, value in fixed.items()}
    for name, tree in ordered_ties(model.definition, tied).items():
        values[name] = to_sympy(tree, values)
    polynomials = [*system.numerators, *system.denominators, *system.walls]
    for index, symbol in enumerate(model.symbols):
        if values[symbol.name] != symbol:
            top, bottom = to_ratio(values[symbol.name], model.symbols)
            order = max(poly.degree(polynomial, index) for polynomial in polynomials)
            polynomials = [poly.substitute_ratio(p, index, top, bottom, order) for p in polynomials]
    return system.with_polynomials(polynomials[:2], polynomials[2:4], polynomials[4:])


def conditions(
    system: PolynomialSystem, *, competitive: bool, interior: bool = True
) -> list[Condition]:
    """Irreducible conditions, each with its kind, less those that cannot hold in the domains.

    A condition is necessary, not sufficient: on part of its zero set, the equilibria concerned
    are complex or negative.
    """
    found: dict[str, Condition] = {}
    inside = _in_interior(system, competitive) if interior else ()
    for kind, polynomial in (*_on_axes(system), *inside):
        for factor in poly.factors(polynomial):
            if str(factor) not in found and irreducible_sign(factor, system.box) is None:
                found[str(factor)] = (kind, factor)
    return list(found.values())


def _on_axes(system: PolynomialSystem) -> Iterator[Condition]:
    if system.coupled_origin:
        yield "invasion", at_origin(system.determinant)
    for i in filter(system.defined_on_axis, (0, 1)):
        growth = _with_roots(system, system.on_axis(i, i), i)
        for wall, factor in product(system.walls, growth):
            yield "wall", poly.resultant(factor, wall.subs({1 - i: 0}), i)
        for factor in growth:
            yield "invasion", poly.resultant(factor, system.on_axis(1 - i, i), i)
        yield "invasion", system.origin_growth(i)
        yield from (("fold", polynomial) for polynomial in _collisions(growth, i))
        yield from (("escape", poly.coefficients(factor, i)[-1]) for factor in growth)
        for flip in () if system.like_a_flow else system.flips_on_axis(i):
            yield from (("flip", poly.resultant(factor, flip, i)) for factor in growth)


def _in_interior(system: PolynomialSystem, competitive: bool) -> Iterator[Condition]:
    f, g = system.numerators
    projections = [poly.without_power(poly.resultant(f, g, 1 - x), x) for x in (0, 1)]
    roots = [_with_roots(system, projections[x], x) for x in (0, 1)]
    ways = sorted(explicit_eliminations(system), key=lambda way: poly.degree(way.bottom, way.x))
    if ways and poly.degree(ways[0].bottom, ways[0].x) == 0:
        folds = list(_collisions(roots[ways[0].x], ways[0].x))
    else:
        # Two equilibria that merely share a coordinate collide in one projection only.
        first, second = (list(_collisions(roots[x], x)) for x in (0, 1))
        folds = [poly.common_factor(a, b) for a in first for b in second]
    yield from (("fold", polynomial) for polynomial in folds)
    if f.subs({0: 0, 1: 0}).is_zero() and g.subs({0: 0, 1: 0}).is_zero():
        first, second = (poly.coefficients(projections[x], x)[0] for x in (0, 1))
        yield "origin", poly.common_factor(first, second)
    for wall in system.walls:
        x, crossing = (
            (ways[0].x, ways[0].restrict(wall)) if ways else (0, poly.resultant(f, wall, 1))
        )
        yield from (("wall", poly.resultant(factor, crossing, x)) for factor in roots[x])

    if system.like_a_flow:
        tests = {"hopf": system.trace}
    else:
        tests = dict(zip(("neimark_sacker", "flip"), system.jury, strict=True))
    for kind, test in list(tests.items())[competitive:]:  # competitors have real eigenvalues
        way = ways[0] if ways else subresultant_elimination(system, 0)
        x = way.x if way else 0
        for part in poly.factors(way.restrict(test) if way else poly.resultant(f, test, 1)):
            if way is None or not (way.bottom % part).is_zero():
                yield from ((kind, poly.resultant(factor, part, x)) for factor in roots[x])
    if not (competitive and _self_limited(system)):
        yield from (("escape", poly.coefficients(projections[x], x)[-1]) for x in (0, 1))


def _with_roots(system: PolynomialSystem, polynomial: Polynomial, x: int) -> list[Polynomial]:
    """The factors that may have a positive root in x."""
    candidates = (factor for factor in poly.factors(polynomial) if poly.degree(factor, x))
    return [factor for factor in candidates if irreducible_sign(factor, system.box) is None]


def _collisions(polynomials: list[Polynomial], x: int) -> Iterator[Polynomial]:
    yield from (poly.discriminant(p, x) for p in polynomials if poly.degree(p, x) > 1)
    yield from (poly.resultant(p, q, x) for p, q in combinations(polynomials, 2))


def _self_limited(system: PolynomialSystem) -> bool:
    leading = (poly.coefficients(system.on_axis(i, i), i)[-1] for i in (0, 1))
    return all((sign := proven_sign(p, system.box)) and sign.value < 0 for p in leading)
