"""Every equilibrium and its stability in exact arithmetic: slow, general and always decisive."""

import math
from collections.abc import Sequence

from flint import fmpq

from compcore.models.polynomials import Polynomial, factors, lowest_power
from compcore.models.system import PolynomialSystem, at_origin
from compcore.outcomes.equilibria import (
    Equilibria,
    Equilibrium,
    kind_from_invariants,
    kind_from_jury,
    kind_from_rates,
)
from compcore.solvers.exact.algebraic import (
    AlgebraicPoint,
    has_positive_branch,
    isolated_zeros,
    positive_roots,
    positive_solutions,
)
from compcore.support.errors import InputError


def exact_equilibria(
    system: PolynomialSystem, values: Sequence[float], located: bool = True
) -> Equilibria:
    """The equilibria for the exact values of the floats given, one for each parameter.

    Unless they are to be `located`, only their kinds are worked out, which is twice as quick.
    """
    try:
        system = system.fixed(dict(enumerate(map(float, values))))
    except InputError:  # a denominator is 0
        return Equilibria((), interior_continuum=True)

    def allowed(point: AlgebraicPoint) -> bool:
        return all(point.sign(wall) > 0 for wall in system.walls)

    found, continuum = _origin(system), False
    for axis in filter(system.defined_on_axis, (0, 1)):
        polynomial, other = system.on_axis(axis, axis), 1 - axis
        continuum |= polynomial.is_zero()
        roots = [] if polynomial.is_zero() else filter(allowed, positive_roots(polynomial, axis))
        # Where the absent species flows in, the resident's own rest is no equilibrium.
        # A flow holds it at 0 if its rate is below 0 there; a map takes it out of the quadrant.
        rests = (0,) if system.exponential else (-1, 0)
        closed = system.orders[other] > 0
        held = (r for r in roots if closed or r.sign(system.numerators[other]) in rests)
        found += sorted(
            (_boundary(system, axis, r, located) for r in held), key=lambda point: point.position
        )
    solutions = _interior_solutions(*system.numerators)
    interior = (
        _interior(system, solution, located) for solution in filter(allowed, solutions or ())
    )
    found += sorted(interior, key=lambda point: point.position)
    return Equilibria(tuple(found), solutions is None, continuum, flat_origin=system.flat_origin)


def _interior_solutions(f: Polynomial, g: Polynomial) -> list[AlgebraicPoint] | None:
    """None stands for a continuum."""
    shared = f.gcd(g)
    if shared.is_zero() or any(map(has_positive_branch, factors(shared))):
        return None
    if f.is_zero() or g.is_zero():
        return isolated_zeros(shared)
    crossings = positive_solutions(f / shared, g / shared)
    return [point for point in crossings if point.sign(shared)] + isolated_zeros(shared)


def _interior(system: PolynomialSystem, point: AlgebraicPoint, located: bool) -> Equilibrium:
    if system.exponential:
        kind = kind_from_jury(*map(point.sign, (system.determinant, *system.jury)))
    else:
        kind = kind_from_invariants(point.sign(system.determinant), point.sign(system.trace))
    if not located:
        return Equilibrium((), (True, True), kind, ())
    a, b, c, d = (_ratio(point, *system.jacobian_entry(i, j)) for i in (0, 1) for j in (0, 1))
    return Equilibrium(_position(system, point), (True, True), kind, (a, b, c, d))


def _boundary(
    system: PolynomialSystem, axis: int, point: AlgebraicPoint, located: bool
) -> Equilibrium:
    other = 1 - axis
    along = system.numerators[axis].derivative(axis)
    invasion = system.numerators[other]
    signs = [point.sign(along), point.sign(invasion)]
    if system.exponential:
        signs = list(map(max, signs, map(point.sign, system.flips_on_axis(axis))))
    kind, support = kind_from_rates(*signs), (axis == 0, axis == 1)
    if not located:
        return Equilibrium((), support, kind, ())
    entries = [[0.0, 0.0], [0.0, 0.0]]
    entries[axis][axis] = _ratio(point, *system.jacobian_entry(axis, axis))
    rate = _ratio(point, invasion, system.denominators[other])
    entries[other][other] = _eigenvalue(rate, system.orders[other] - system.roots[other])
    smooth = system.roots[other] == 1 and system.orders[other] > 0
    entries[axis][other] = (
        _ratio(point, *system.jacobian_entry(axis, other)) if smooth else math.nan
    )
    (a, b), (c, d) = entries
    return Equilibrium(_position(system, point), support, kind, (a, b, c, d))


def _origin(system: PolynomialSystem) -> list[Equilibrium]:
    """The origin, unless a state flows in there or it is outside the region."""

    def constant(polynomial: Polynomial) -> fmpq:
        return sum(at_origin(polynomial).coeffs(), fmpq(0))

    def origin(kind: str, *jacobian: float) -> list[Equilibrium]:
        return [Equilibrium((0.0, 0.0), (False, False), kind, jacobian)]

    tops, bottoms = system.numerators, system.denominators
    inflow = any(
        order <= 0 and constant(top) > 0 for order, top in zip(system.orders, tops, strict=True)
    )
    if inflow or any(constant(wall) < 0 for wall in system.walls):
        return []
    if system.singular_origin:
        return origin("singular", *[math.nan] * 4)
    if system.coupled_origin:
        a, b, c, d = (
            constant(tops[i].derivative(j)) / constant(bottoms[i]) for i in (0, 1) for j in (0, 1)
        )
        return origin(
            kind_from_invariants(_sign(a * d - b * c), _sign(a + d)), *map(float, (a, b, c, d))
        )

    rates = [constant(system.origin_growth(i)) / constant(bottoms[i]) for i in (0, 1)]
    powers = [system.orders[i] + lowest_power(system.on_axis(i, i), i) for i in (0, 1)]
    first, second = (_eigenvalue(float(rates[i]), powers[i] - system.roots[i]) for i in (0, 1))
    kind = kind_from_rates(*map(_sign, rates))
    if system.flat_origin:
        kind = "degenerate"
    elif kind in ("source", "saddle") and any(
        0 < system.orders[i] < system.roots[i] for i in (0, 1)
    ):
        kind = "singular"
    return origin(kind, first, 0, 0, second)


def _sign(number: fmpq) -> int:
    return int(number > 0) - int(number < 0)


def _eigenvalue(rate: float, excess_order: int) -> float:
    """The slope at 0 of rate × u^p, where p is below, at or above 1 as `excess_order` is to 0."""
    if excess_order == 0 or rate == 0:
        return rate
    return math.copysign(math.inf, rate) if excess_order < 0 else 0.0


def _position(system: PolynomialSystem, point: AlgebraicPoint) -> tuple[float, float]:
    z = system.numerators[0].context().gens()
    u1, u2 = (float(point.value(z[i] ** system.roots[i])) for i in (0, 1))
    return u1, u2


def _ratio(point: AlgebraicPoint, top: Polynomial, bottom: Polynomial) -> float:
    return float(point.value(top) / point.value(bottom))
