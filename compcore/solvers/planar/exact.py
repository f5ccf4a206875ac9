"""Every equilibrium and its stability in exact arithmetic: slow, general and always decisive."""

import math
from collections.abc import Sequence

from compcore.models.polynomials import Polynomial, coefficients, factors, lowest_power
from compcore.models.system import PolynomialSystem
from compcore.outcomes.census import (
    Census,
    Equilibrium,
    kind_from_invariants,
    kind_from_rates,
)
from compcore.solvers.planar.algebraic import (
    AlgebraicPoint,
    has_positive_branch,
    isolated_zeros,
    positive_roots,
    positive_solutions,
)


def exact_census(system: PolynomialSystem, values: Sequence[float]) -> Census:
    """The equilibria for the exact values of the floats given, one for each parameter."""
    system = system.fixed(dict(enumerate(map(float, values))))
    axes = [system.on_axis(i, i) for i in (0, 1)]
    found = [_origin(system)]
    for axis, polynomial in enumerate(axes):
        if not polynomial.is_zero():
            on_axis = (_boundary(system, axis, root) for root in positive_roots(polynomial, axis))
            found += sorted(on_axis, key=lambda point: point.position)
    solutions = _interior_solutions(*system.numerators)
    interior = (_interior(system, solution) for solution in solutions or ())
    found += sorted(interior, key=lambda point: point.position)
    return Census(tuple(found), solutions is None, any(axis.is_zero() for axis in axes))


def _interior_solutions(f: Polynomial, g: Polynomial) -> list[AlgebraicPoint] | None:
    """None stands for a continuum."""
    shared = f.gcd(g)
    if shared.is_zero() or any(map(has_positive_branch, factors(shared))):
        return None
    if f.is_zero() or g.is_zero():
        return isolated_zeros(shared)
    crossings = positive_solutions(f / shared, g / shared)
    return [point for point in crossings if point.sign(shared)] + isolated_zeros(shared)


def _interior(system: PolynomialSystem, point: AlgebraicPoint) -> Equilibrium:
    kind = kind_from_invariants(point.sign(system.determinant), point.sign(system.trace))
    a, b, c, d = (_ratio(point, *system.jacobian_entry(i, j)) for i in (0, 1) for j in (0, 1))
    return Equilibrium(_position(system, point), (True, True), kind, (a, b, c, d))


def _boundary(system: PolynomialSystem, axis: int, point: AlgebraicPoint) -> Equilibrium:
    other = 1 - axis
    along = system.numerators[axis].derivative(axis)
    invasion = system.numerators[other]
    entries = [[0.0, 0.0], [0.0, 0.0]]
    entries[axis][axis] = _ratio(point, *system.jacobian_entry(axis, axis))
    rate = _ratio(point, invasion, system.denominators[other])
    entries[other][other] = _eigenvalue(rate, system.orders[other] - system.roots[other])
    smooth = system.roots[other] == 1
    entries[axis][other] = (
        _ratio(point, *system.jacobian_entry(axis, other)) if smooth else math.nan
    )
    (a, b), (c, d) = entries
    kind = kind_from_rates(point.sign(along), point.sign(invasion))
    return Equilibrium(_position(system, point), (axis == 0, axis == 1), kind, (a, b, c, d))


def _origin(system: PolynomialSystem) -> Equilibrium:
    signs, eigenvalues = [], []
    for i in (0, 1):
        growth = system.origin_growth(i)
        scale = coefficients(coefficients(system.denominators[i], 0)[0], 1)[0]
        rate = 0 if growth.is_zero() else growth.coeffs()[0] / scale.coeffs()[0]
        order = system.orders[i] + lowest_power(system.on_axis(i, i), i)
        signs.append(int(rate > 0) - int(rate < 0))
        eigenvalues.append(_eigenvalue(float(rate), order - system.roots[i]))
    kind = kind_from_rates(*signs)
    if kind in ("source", "saddle") and any(system.orders[i] < system.roots[i] for i in (0, 1)):
        kind = "singular"
    return Equilibrium((0.0, 0.0), (False, False), kind, (eigenvalues[0], 0, 0, eigenvalues[1]))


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
