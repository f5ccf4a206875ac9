"""The real solutions of two polynomial equations, with exact signs of polynomials at them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import count, pairwise
from threading import RLock

from flint import arb, ctx, fmpq, fmpq_poly

from compcore.models import polynomials as poly
from compcore.models.polynomials import Polynomial

_T = fmpq_poly([0, 1])
_lock = RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Arb's working precision is global, so threads take turns."""
    with _lock, ctx.workprec(bits):
        yield


def real_roots(polynomial: fmpq_poly) -> list[arb]:
    """Disjoint enclosures of the distinct real roots, in ascending order."""
    roots = [root.real for root, _ in polynomial.numer().complex_roots() if root.imag.is_zero()]
    return sorted(roots, key=lambda root: root.mid())


class NumberField:
    """Q[t] modulo an irreducible polynomial. An element is 0 at one root only if it is 0."""

    def __init__(self, modulus: fmpq_poly) -> None:
        self.modulus = modulus
        self._roots: dict[int, list[arb]] = {}

    def roots(self, bits: int = 128) -> list[arb]:
        if bits not in self._roots:
            with precision(bits):
                self._roots[bits] = real_roots(self.modulus)
        return self._roots[bits]

    def gcd(self, f: Sequence[fmpq_poly], g: Sequence[fmpq_poly]) -> list[fmpq_poly]:
        """A greatest common divisor of two polynomials over the field, constant term first."""
        f, g = self._trimmed(f), self._trimmed(g)
        while g:
            while len(f) >= len(g):
                shifted = [fmpq_poly(0)] * (len(f) - len(g)) + g
                f = self._trimmed([a * g[-1] - b * f[-1] for a, b in zip(f, shifted, strict=True)])
            f, g = g, f
        return f

    def _trimmed(self, polynomial: Sequence[fmpq_poly]) -> list[fmpq_poly]:
        reduced = [coefficient % self.modulus for coefficient in polynomial]
        while reduced and reduced[-1].is_zero():
            reduced.pop()
        return reduced


@dataclass(frozen=True, eq=False)
class AlgebraicPoint:
    """The point (x(t), y(t)) / scale(t) at one real root t of a number field."""

    field: NumberField
    index: int
    x: fmpq_poly
    y: fmpq_poly
    scale: fmpq_poly

    def sign(self, polynomial: Polynomial) -> int:
        value = self.value(polynomial, accuracy=1)
        return 1 if value > 0 else -1 if value < 0 else 0

    def value(self, polynomial: Polynomial, accuracy: int = 60) -> arb:
        """An enclosure that is exactly 0 or has at least `accuracy` correct bits."""
        for doubling in count():
            bits = 128 << doubling
            with precision(bits):
                value = poly.value_at(polynomial, self._at(bits) if doubling else self._roughly)
            if value.is_zero() or value.rel_accuracy_bits() > accuracy + 1:
                return value
            if doubling == 0 and self._vanishes(polynomial):
                break
        return arb(0)

    @cached_property
    def _roughly(self) -> tuple[arb, arb]:
        return self._at(128)

    def _at(self, bits: int) -> tuple[arb, arb]:
        t = self.field.roots(bits)[self.index]
        x, y, scale = (_horner(part, t) for part in (self.x, self.y, self.scale))
        return x / scale, y / scale

    def _vanishes(self, polynomial: Polynomial) -> bool:
        order, total = int(polynomial.total_degree()), fmpq_poly(0)
        for powers, coefficient in polynomial.terms():
            i, j = int(powers[0]), int(powers[1])
            total += coefficient * self.x**i * self.y**j * self.scale ** (order - i - j)
        return bool((total % self.field.modulus).is_zero())


def positive_roots(polynomial: Polynomial, variable: int) -> list[AlgebraicPoint]:
    """The roots on the positive part of one axis, in a polynomial of that variable alone."""
    x, y = (_T, fmpq_poly(0)) if variable == 0 else (fmpq_poly(0), _T)
    points = [
        AlgebraicPoint(field, index, x, y, fmpq_poly(1))
        for field in _fields(poly.univariate(polynomial, variable))
        for index in range(len(field.roots()))
    ]
    return [point for point in points if point.sign(polynomial.context().gen(variable)) > 0]


def positive_solutions(f: Polynomial, g: Polynomial) -> list[AlgebraicPoint]:
    """The solutions of f = g = 0 with x, y > 0, for coprime f and g."""
    if f.is_constant() or g.is_constant():
        return []
    x, y = f.context().gens()[:2]
    # Only finitely many shears let two solutions share the coordinate x + shear × y.
    points = next(p for shear in count() if (p := _separated(f, g, shear)) is not None)
    return [point for point in points if point.sign(x) > 0 and point.sign(y) > 0]


def has_positive_branch(curve: Polynomial) -> bool:
    """Whether the irreducible curve has a whole arc inside the open quadrant."""
    if poly.degree(curve, 1) == 0:
        return bool(positive_roots(curve, 0))
    parts = poly.coefficients(curve, 1)
    # Between two roots of this, the number of positive y on the curve cannot change.
    critical = curve.discriminant(1) * parts[-1] * next(p for p in parts if not p.is_zero())
    with precision(256):
        cuts = [_midpoint(root) for root in real_roots(poly.univariate(critical, 0)) if root > 0]
    cuts = [fmpq(0), *cuts, (cuts[-1] if cuts else 0) + fmpq(2)]
    return any(positive_roots(curve.subs({0: (a + b) / 2}), 1) for a, b in pairwise(cuts))


def isolated_zeros(curve: Polynomial) -> list[AlgebraicPoint]:
    """The zeros in the open quadrant of a curve that has no arc there."""
    curves = (factor for factor in poly.factors(curve) if poly.degree(factor, 1))
    return [point for own in curves for point in positive_solutions(own, own.derivative(1))]


def _separated(f: Polynomial, g: Polynomial, shear: int) -> list[AlgebraicPoint] | None:
    """The real solutions with x + shear × y > 0, or None if two share that coordinate."""
    x, *others = f.context().gens()
    if shear:
        f, g = (p.compose(x - shear * others[0], *others) for p in (f, g))
    columns = [[poly.univariate(part, 0) for part in poly.coefficients(p, 1)] for p in (f, g)]
    points = []
    for field in _fields(poly.univariate(f.resultant(g, 1), 0)):
        indices = [index for index, root in enumerate(field.roots()) if not root <= 0]
        if not indices:
            continue
        common = field.gcd(*columns)
        # A tangency repeats the one root y; differentiating until linear finds it.
        order = len(common) - 1
        if order > 1 and len(field.gcd(common, [k * c for k, c in enumerate(common)][1:])) < order:
            return None
        if order > 0:
            top, scale = -common[-2], order * common[-1]
            first = (_T * scale - shear * top) % field.modulus
            points += [AlgebraicPoint(field, index, first, top, scale) for index in indices]
    return points


def _fields(polynomial: fmpq_poly) -> list[NumberField]:
    return [NumberField(factor) for factor, _ in polynomial.factor()[1]]


def _horner(polynomial: fmpq_poly, t: arb) -> arb:
    total = arb(0)
    for coefficient in reversed(polynomial.coeffs()):
        total = total * t + coefficient
    return total


def _midpoint(ball: arb) -> fmpq:
    mantissa, exponent = ball.mid().man_exp()
    return mantissa * fmpq(2) ** int(exponent)
