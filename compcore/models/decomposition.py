"""A point in every region that the zeros of some polynomials cut from the positive orthant.

This is the cylindrical decomposition into open cells (McCallum 1993; Strzeboński 2000). It needs
only leading coefficients, discriminants and resultants, and all its points are rational.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, pairwise

from flint import arb, ctx, fmpq_poly, fmpz_mat

from compcore.models import polynomials as poly
from compcore.models.polynomials import Polynomial
from compcore.support.budget import spend

Point = dict[int, Fraction]


def open_cells(polynomials: Iterable[Polynomial]) -> list[Point]:
    """The values of those variables that matter. Each is a fraction with a power of 2 below."""
    waiting, levels = _cutting(polynomials), []
    ones = dict.fromkeys(_scalable(waiting), 1)
    waiting = _cutting(p.subs(ones) for p in waiting) if ones else waiting
    while waiting:
        used = {v for p in waiting for v, power in enumerate(p.degrees()) if power > 0}
        variable = min(sorted(used), key=lambda v: _cost(waiting, v))
        own = [p for p in waiting if poly.degree(p, variable)]
        levels.append((variable, own))
        rest = [p for p in waiting if not poly.degree(p, variable)]
        waiting = poly.distinct([*rest, *_cutting(_projection(own, variable))])
    points: list[Point] = [dict.fromkeys(ones, Fraction(1))]
    for variable, own in reversed(levels):
        points = [
            point | {variable: value}
            for point in points
            for value in _between_roots([_restricted(p, point, variable) for p in own])
        ]
    return points


def _cutting(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """The irreducible factors, less those that plainly keep one sign."""
    found = (factor for p in polynomials if not p.is_constant() for factor in poly.factors(p))
    return poly.distinct(p for p in found if len({c > 0 for c in p.coeffs()}) > 1)


def _scalable(polynomials: Sequence[Polynomial]) -> list[int]:
    """Variables that a change of units can make 1 without changing the sign of any polynomial."""
    spend(poly.SECONDS_A_TERM * sum(map(len, polynomials)))
    powers = [[*map(int, monomial)] for p in polynomials for monomial in p.monoms()]
    firsts = [[*map(int, p.monomial(0))] for p in polynomials for _ in range(len(p))]
    if not powers:
        return []
    echelon, _, rank = (fmpz_mat(powers) - fmpz_mat(firsts)).rref()
    pivots = {next(v for v, entry in enumerate(row) if entry) for row in echelon.tolist()[:rank]}
    return [
        v for v, column in enumerate(zip(*powers, strict=True)) if any(column) and v not in pivots
    ]


def _cost(polynomials: Sequence[Polynomial], variable: int) -> tuple[int, int]:
    powers = [poly.degree(p, variable) for p in polynomials]
    return sum(powers), max(powers)


def _projection(polynomials: Sequence[Polynomial], variable: int) -> Iterator[Polynomial]:
    for polynomial in polynomials:
        parts = poly.coefficients(polynomial, variable)
        yield from (parts[0], parts[-1])  # a root passes through 0, or through infinity
        if len(parts) > 2:
            yield poly.discriminant(polynomial, variable)
    yield from (poly.resultant(p, q, variable) for p, q in combinations(polynomials, 2))


def _restricted(polynomial: Polynomial, point: Point, variable: int) -> fmpq_poly:
    spend(poly.SECONDS_A_TERM * (10 + len(polynomial)))
    values = {v: poly.rational(value) for v, value in point.items()}
    return poly.univariate(polynomial.subs(values) if values else polynomial, variable)


def _between_roots(polynomials: Sequence[fmpq_poly]) -> list[Fraction]:
    spend(sum(1e-4 + 2e-6 * p.degree() ** 2 for p in polynomials))
    with ctx.workprec(256):
        roots = (root for p in polynomials for root, _ in p.complex_roots() if root.imag.is_zero())
        balls = sorted(
            (_exact(r.real.lower()), _exact(r.real.upper())) for r in roots if r.real > 0
        )
    gaps = [(a[1], b[0]) for a, b in pairwise([(Fraction(), Fraction()), *balls])]
    if any(low >= high for low, high in gaps):
        raise ArithmeticError("two roots could not be told apart")
    last = balls[-1][1] if balls else Fraction()
    return [_simplest(low, high) for low, high in (*gaps, (last, 2 * last + 2))]


def _exact(number: arb) -> Fraction:
    mantissa, exponent = number.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def _simplest(low: Fraction, high: Fraction) -> Fraction:
    """With few binary digits, in the middle half of the interval."""
    quarter, step = (high - low) / 4, Fraction(2) ** math.ceil(high).bit_length()
    while (value := math.ceil((low + quarter) / step) * step) > high - quarter:
        step /= 2
    return value
