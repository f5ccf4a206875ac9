"""What the fast kernel must check for one model, worked out from its polynomials.

Everything becomes signs of polynomials in one unknown x and the parameters. Factors whose sign
is proven on the domains are dropped, so a model pays only for the structure that it lacks.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import comb, prod

from flint import fmpq

from compcore.jit.bernstein import MOST_COEFFICIENTS
from compcore.models import polynomials as poly
from compcore.models.polynomials import Polynomial
from compcore.models.signs import irreducible_sign, never_zero, proven_sign
from compcore.models.symbolic import Ratio
from compcore.models.system import PolynomialSystem, at_origin
from compcore.solvers.exact.balance import near_one
from compcore.solvers.exact.elimination import (
    Elimination,
    explicit_eliminations,
    subresultant_elimination,
)

# A kernel of this size compiles in about ten seconds.
_MOST_TERMS = 4000
_LARGEST_RESULTANT = 200_000

Bernstein = list[Polynomial]
# The search halves s = t / (1 + t). With t in this odd unit, no round x such as 1 is a midpoint.
UNIT = fmpq(1034, 997)


@dataclass(frozen=True)
class Search:
    """Count the roots of `roots` at which top / bottom > 0, and those of them that are sinks.

    A root is a sink if roots' × bottom^bottom_power > 0 and all `tests` are below 0: in a flow,
    the trace. Each polynomial is given by its Bernstein coefficients on the interval searched.
    """

    roots: Bernstein
    top: Bernstein
    bottom: Bernstein
    tests: tuple[Bernstein, ...]
    bottom_power: int = 0
    walls: tuple[Bernstein, ...] = ()  # a root counts only where all of these are positive

    @property
    def polynomials(self) -> tuple[Bernstein, ...]:
        return self.roots, self.top, self.bottom, *self.walls, *self.tests


@dataclass(frozen=True)
class Plan:
    system: PolynomialSystem
    elimination: Elimination
    limit: Ratio | None  # every interior equilibrium has x below this
    interior: Search
    # For each axis: a search; or what must be below 0 at its one equilibrium, if it has one.
    axes: tuple[Search | list[Polynomial], ...]
    guards: list[Polynomial]  # the plan holds for the parameters at which none of these is 0
    neutral: bool  # the trace is 0 at every interior equilibrium, so the sinks counted are centres

    @property
    def polynomials(self) -> list[Polynomial]:
        """In the kernel's order: guards, both axes, interior."""
        listed = list(self.guards)
        for part in (*self.axes, self.interior):
            if isinstance(part, Search):
                listed += [c for polynomial in part.polynomials for c in polynomial]
            else:
                listed += part
        return listed

    def affine_in(self, parameter: int) -> bool:
        return all(poly.degree(polynomial, 2 + parameter) <= 1 for polynomial in self.polynomials)


def make_plan(system: PolynomialSystem) -> Plan | None:
    """The cheapest plan, or None if the equations allow none of a reasonable size."""
    if any(system.on_axis(i, i).is_zero() for i in (0, 1)):
        return None
    if _resultant_terms(system) > _LARGEST_RESULTANT:
        return None
    plans = [_Planner(system).plan(way) for way in explicit_eliminations(system)]
    if not any(plans):
        ways = (subresultant_elimination(system, x) for x in (0, 1))
        plans = [_Planner(system).plan(way) for way in ways if way is not None]
    return min(filter(None, plans), key=_cost, default=None)


def bernstein(polynomial: Polynomial, x: int, order: int | None = None) -> Bernstein:
    """Bernstein coefficients in s = x / (UNIT + x), which maps (0, inf) onto (0, 1)."""
    parts = poly.coefficients(polynomial, x)
    order = len(parts) - 1 if order is None else order
    parts += [0 * parts[0]] * (order + 1 - len(parts))
    return [part * UNIT**k / comb(order, k) for k, part in enumerate(parts)]


def stretch(polynomial: Polynomial, x: int, limit: Ratio | None, order: int | None) -> Polynomial:
    """The polynomial in a new x, for which the old one is limit × x / (1 + x)."""
    if limit is None:
        return polynomial
    t = polynomial.context().gen(x)
    return poly.substitute_ratio(polynomial, x, limit[0] * t, limit[1] * (1 + t), order)


def is_neutral(system: PolynomialSystem, way: Elimination) -> bool:
    """Whether the interior equilibria neither gain nor lose area, for all parameters."""
    trace, x = way.restrict(system.trace if system.like_a_flow else system.jury[0]), way.x
    parts = [f for f in poly.factors(way.polynomial) if poly.degree(f, x)]
    parts = [f for f in parts if irreducible_sign(f, system.box) is None]
    return bool(parts) and all((trace % part).is_zero() for part in parts)


def _varying(walls: Iterable[Polynomial], x: int) -> tuple[Bernstein, ...]:
    return tuple(bernstein(wall, x) for wall in walls if wall != 1)


def _resultant_terms(system: PolynomialSystem) -> int:
    """A bound on the terms in either resultant, known before the work of finding it."""
    f, g = system.numerators
    bounds = []
    for y in (0, 1):
        m, n = poly.degree(f, y), poly.degree(g, y)
        by_degrees = prod(
            n * poly.degree(f, v) + m * poly.degree(g, v) + 1
            for v in range(len(system.box))
            if v != y
        )
        bounds.append(min(by_degrees, comb(len(f) + n, n) * comb(len(g) + m, m)))
    return max(bounds)


def _cost(plan: Plan) -> tuple[int, bool]:
    return sum(len(part) ** 2 for part in plan.interior.polynomials), plan.limit is None


class _Planner:
    def __init__(self, system: PolynomialSystem) -> None:
        self.system = system
        self.one = system.numerators[0].context().constant(1)
        self.guards: list[Polynomial] = []

    def plan(self, way: Elimination) -> Plan | None:
        system, x = self.system, way.x
        if way.polynomial.is_zero() or len(way.polynomial) > _MOST_TERMS // 4:
            return None
        limit = self.limit(way)
        # If the cross effects agree in sign, a positive determinant gives both diagonal entries
        # the sign of the trace.
        diagonal = [system.numerators[i].derivative(i) for i in (0, 1)]
        tests = diagonal if system.competitive else [system.trace]
        simplest = min(tests, key=lambda p: (poly.degree(p, way.y), poly.degree(p, x)))
        tests = [simplest] if system.like_a_flow else list(system.jury)
        roots, top, bottom = (
            self.essential(p, x, limit) for p in (way.polynomial, way.top, way.bottom)
        )
        if poly.degree(roots.gcd(roots.derivative(x) * bottom), x) and poly.degree(roots, x):
            return None  # a root would be multiple, or would not tell y, for all parameters
        order = max(poly.degree(way.top, x), poly.degree(way.bottom, x))
        if any(
            poly.degree(p, x) + (poly.degree(p, way.y) + 1) * order > 2 * MOST_COEFFICIENTS
            for p in tests
        ):
            return None
        neutral = is_neutral(system, way)
        tests = [self.essential(way.restrict(p), x, limit, way.bottom) for p in tests[neutral:]]
        walls = (self.essential(way.restrict(wall), x, limit, way.bottom) for wall in system.walls)
        a, b, c, *d = (bernstein(p, x) for p in (roots, top, bottom, *(tests or [-self.one])))
        interior = Search(a, b, c, tuple(d), way.bottom_power, _varying(walls, x))
        axes = tuple(self.axis(i) for i in (0, 1))
        self.guard_origin()
        plan = Plan(system, way, limit, interior, axes, poly.distinct(self.guards), neutral)
        small = sum(map(len, plan.polynomials)) <= _MOST_TERMS
        return plan if small and max(map(len, interior.polynomials)) <= MOST_COEFFICIENTS else None

    def guard(self, polynomial: Polynomial) -> None:
        if polynomial.is_zero():
            self.guards.append(polynomial)
        self.guards += [
            near_one(f) for f in poly.factors(polynomial) if not never_zero(f, self.system.box)
        ]

    def guard_origin(self) -> None:
        system = self.system
        if system.coupled_origin:
            self.guard(at_origin(system.determinant))
        elif not system.singular_origin:
            for i in (0, 1):
                self.guard(system.origin_growth(i))
        # A denominator that is 0 on a whole axis may cancel there, which changes what the axis is.
        for denominator in system.denominators:
            for part in (denominator.subs({i: 0}) for i in (0, 1)):
                if not part.is_zero() and not never_zero(part, system.box):
                    self.guard(part.subs({0: UNIT, 1: UNIT}))

    def positive_root(self, factor: Polynomial, x: int) -> Ratio | None:
        """The root of a linear factor, if it is never negative."""
        if poly.degree(factor, x) != 1:
            return None
        constant, slope = poly.coefficients(factor, x)
        signs = [proven_sign(part, self.system.box) for part in (constant, slope)]
        if signs[0] and signs[1] and signs[0].value * signs[1].value < 0:
            return constant * signs[0].value, slope * signs[1].value
        return None

    def limit(self, way: Elimination) -> Ratio | None:
        """A value of x, such as the carrying capacity, beyond which the nullcline has y < 0."""
        t = self.one.context().gen(way.x)
        for factor in poly.factors(way.top) if way.explicit else ():
            if (root := self.positive_root(factor, way.x)) is None:
                continue
            beyond = (
                poly.substitute_ratio(p, way.x, root[0] + t, root[1]) for p in (way.top, way.bottom)
            )
            top, bottom = beyond
            signs = [proven_sign(p, self.system.box) for p in (top, bottom)]
            if signs[0] and signs[1] and signs[0].value * signs[1].value < 0:
                # With bottom = 0 at the limit, the nullcline would hold a whole vertical line.
                for polynomial in (*root, poly.substitute_ratio(way.bottom, way.x, *root)):
                    self.guard(polynomial)
                self.guard(poly.coefficients(poly.without_power(top, way.x), way.x)[0])
                return root
        return None

    def essential(
        self, polynomial: Polynomial, x: int, limit: Ratio | None, nonzero: Polynomial = None
    ) -> Polynomial:
        """The stretched polynomial without the factors of known sign; it keeps its sign.

        `nonzero` is known not to vanish wherever the result is used.
        """
        constant, parts = poly.factorisation(polynomial)
        kept = self.one * (int(constant > 0) - int(constant < 0))
        for factor, power in parts:
            if power % 2 == 0 and nonzero is not None and (nonzero % factor).is_zero():
                continue
            stretched = stretch(factor, x, limit, None)
            sign = irreducible_sign(stretched, self.system.box)
            if sign is None:
                kept *= stretched ** (2 - power % 2)
                continue
            kept *= sign.value**power
            if not sign.strict:
                # Its terms agree in sign, so it is 0 somewhere only if it is 0 at x = 1.
                self.guard(stretched.subs({x: 1}))
        return near_one(kept)

    def axis(self, i: int) -> Search | list[Polynomial]:
        if not self.system.defined_on_axis(i):
            return []
        walls = _varying(
            (self.essential(w.subs({1 - i: 0}), i, None) for w in self.system.walls), i
        )
        growth = self.essential(self.system.on_axis(i, i), i, None)
        invasion = self.system.on_axis(1 - i, i)
        if poly.degree(growth, i) == 0:
            self.guard(growth)
            return []
        flips = () if self.system.like_a_flow else self.system.flips_on_axis(i)
        root = self.positive_root(growth, i)
        if root and not walls and poly.coefficients(growth, i)[0] == root[0]:
            for part in root:
                self.guard(part)
            rate = poly.substitute_ratio(invasion, i, *root)
            if self.system.orders[1 - i] < self.system.roots[1 - i]:
                self.guard(rate)  # at 0, a smoother term decides
            tests = [rate, *(poly.substitute_ratio(flip, i, *root) for flip in flips)]
            return [self.essential(test, i, None) for test in tests]
        unit = [self.one]
        signs = tuple(bernstein(self.essential(test, i, None), i) for test in (invasion, *flips))
        return Search(bernstein(-growth, i), unit, unit, signs, 0, walls)
