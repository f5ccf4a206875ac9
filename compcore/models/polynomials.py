"""Operations on FLINT's multivariate polynomials that FLINT does not offer."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import prod
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly

from compcore.support.budget import limited, spend

Polynomial = Any  # flint.fmpq_mpoly

SECONDS_A_TERM = 1e-5  # for one that Python handles


def ring(size: int) -> Any:
    return fmpq_mpoly_ctx.get(("v", size), "lex")


def rational(value: float | Fraction) -> fmpq:
    """The exact value of a float."""
    return fmpq(*value.as_integer_ratio())


def degree(polynomial: Polynomial, variable: int) -> int:
    return max(0, int(polynomial.degrees()[variable]))


def coefficients(polynomial: Polynomial, variable: int) -> list[Polynomial]:
    """The coefficients of the powers of one variable, from the constant term up."""
    spend(SECONDS_A_TERM * len(polynomial))
    terms: list[dict[Any, Any]] = [{} for _ in range(degree(polynomial, variable) + 1)]
    for powers, coefficient in polynomial.terms():
        terms[powers[variable]][(*powers[:variable], 0, *powers[variable + 1 :])] = coefficient
    return [polynomial.context().from_dict(part) for part in terms]


def lowest_power(polynomial: Polynomial, variable: int) -> int:
    spend(SECONDS_A_TERM * len(polynomial))
    return int(min((powers[variable] for powers in polynomial.monoms()), default=0))


def without_power(polynomial: Polynomial, variable: int) -> Polynomial:
    """The polynomial divided by the highest power of `variable` that divides it."""
    return polynomial / polynomial.context().gen(variable) ** lowest_power(polynomial, variable)


def substitute_ratio(
    polynomial: Polynomial,
    variable: int,
    numerator: Polynomial,
    denominator: Polynomial,
    order: int | None = None,
) -> Polynomial:
    """denominator^order × polynomial(numerator / denominator); `order` defaults to the degree."""
    parts = coefficients(polynomial, variable)
    total, scale = parts[-1], polynomial**0
    for part in reversed(parts[:-1]):
        scale = _product(scale, denominator)
        total = _product(total, numerator) + _product(part, scale)
    return total if order is None else total * denominator ** (order + 1 - len(parts))


def factors(polynomial: Polynomial) -> list[Polynomial]:
    """The distinct irreducible factors."""
    return [factor for factor, _ in factorisation(polynomial)[1]]


def distinct(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    return list({str(polynomial): polynomial for polynomial in polynomials}.values())


def univariate(polynomial: Polynomial, variable: int) -> fmpq_poly:
    """A polynomial in which only `variable` occurs, as FLINT's univariate type."""
    dense = [0] * (degree(polynomial, variable) + 1)
    for powers, coefficient in polynomial.terms():
        dense[powers[variable]] = coefficient
    return fmpq_poly(dense)


def value_at(polynomial: Polynomial, point: Sequence[Any]) -> Any:
    """The value in the arithmetic of `point`, whose entries are the leading variables."""
    total = 0 * point[0]
    for powers, term in polynomial.terms():
        total += prod((x ** int(n) for x, n in zip(point, powers, strict=False) if n), start=term)
    return total


def determinant(matrix: Sequence[Sequence[Polynomial]]) -> Polynomial:
    """Bareiss's elimination, in which every division is exact."""
    rows, sign, previous = [list(row) for row in matrix], 1, matrix[0][0] ** 0
    for k in range(len(rows) - 1):
        pivot = next((i for i in range(k, len(rows)) if not rows[i][k].is_zero()), None)
        if pivot is None:
            return rows[k][k]
        if pivot != k:
            rows[k], rows[pivot], sign = rows[pivot], rows[k], -sign
        for row in rows[k + 1 :]:
            for j in range(k + 1, len(rows)):
                cross = _product(row[j], rows[k][k]) - _product(row[k], rows[k][j])
                row[j] = _quotient(cross, previous)
        previous = rows[k][k]
    return sign * rows[-1][-1]


# FLINT cannot be interrupted, so the operations below pay `support.budget` beforehand. The prices
# are fitted to timings of the built-in models and of larger random ones.


def resultant(f: Polynomial, g: Polynomial, variable: int) -> Polynomial:
    """Up to its sign. Bounds on its size are loose by many orders, so it is paid step by step."""
    if not limited() or min(degree(f, variable), degree(g, variable)) == 0:
        return f.resultant(g, variable)
    a, b = sorted((coefficients(f, variable), coefficients(g, variable)), key=len, reverse=True)
    # The subresultant sequence as Ducos (2000) arranges it, which FLINT also follows.
    scale = _product(f**0, *[b[-1]] * (len(a) - len(b)))
    a, b = b, _pseudo_remainder(a, b)
    while b:
        c = b
        for _ in range(len(a) - len(b) - 1):
            c = [_quotient(_product(term, b[-1]), scale) for term in c]
        if len(b) == 1:
            return c[0]
        a, b, scale = c, _next_subresultant(a, b, c, scale), c[-1]
    return 0 * f


def discriminant(polynomial: Polynomial, variable: int) -> Polynomial:
    """Up to its sign."""
    whole = resultant(polynomial, polynomial.derivative(variable), variable)
    return _quotient(whole, coefficients(polynomial, variable)[-1])


def common_factor(f: Polynomial, g: Polynomial) -> Polynomial:
    spend(_factoring_price(f) + _factoring_price(g))
    return f.gcd(g)


def factorisation(polynomial: Polynomial) -> tuple[fmpq, list[tuple[Polynomial, int]]]:
    spend(_factoring_price(polynomial))
    return polynomial.factor()


def _pseudo_remainder(a: list[Polynomial], b: list[Polynomial]) -> list[Polynomial]:
    for shift in range(len(a) - len(b), -1, -1):
        a, top = [_product(c, b[-1]) for c in a[:-1]], a[-1]
        a[shift:] = [c - _product(d, top) for c, d in zip(a[shift:], b, strict=False)]
    return _trimmed(a)


def _next_subresultant(
    a: list[Polynomial], b: list[Polynomial], c: list[Polynomial], scale: Polynomial
) -> list[Polynomial]:
    """From a, the next one b, and the multiple c of b, without the swell of a pseudo-remainder."""
    order = len(b) - 1

    def shifted(h: list[Polynomial]) -> list[Polynomial]:
        return [0 * scale, *h[:-1]]

    h = [-term for term in c[:-1]]
    total = [_product(a[k], c[-1]) + _product(a[order], h[k]) for k in range(order)]
    for factor in a[order + 1 : -1]:
        h = [x - _quotient(_product(h[-1], y), b[-1]) for x, y in zip(shifted(h), b, strict=False)]
        total = [x + _product(factor, y) for x, y in zip(total, h, strict=True)]
    sums = (x + _quotient(y, a[-1]) for x, y in zip(shifted(h), total, strict=True))
    parts = (_product(b[-1], x) - _product(h[-1], y) for x, y in zip(sums, b, strict=False))
    return _trimmed([_quotient(part, scale) for part in parts])


def _trimmed(terms: list[Polynomial]) -> list[Polynomial]:
    while terms and terms[-1].is_zero():
        terms.pop()
    return terms


def _product(total: Polynomial, *others: Polynomial) -> Polynomial:
    for other in others:
        spend(_product_price(total, other))
        total = total * other
    return total


def _quotient(f: Polynomial, g: Polynomial) -> Polynomial:
    # It costs about as much as the products that made f, so it may be paid afterwards.
    quotient = f / g
    spend(_product_price(quotient, g))
    return quotient


def _product_price(f: Polynomial, g: Polynomial) -> float:
    pairs = len(f) * len(g)
    if pairs < 100:
        return 1e-5
    # A product with few possible terms is done by dense methods.
    room = prod(int(a) + int(b) + 1 for a, b in zip(f.degrees(), g.degrees(), strict=True))
    sizes = _words(f), _words(g)
    return min(pairs * (2e-8 + 1e-9 * prod(sizes)), 1e-7 * room * sum(sizes))


def _factoring_price(polynomial: Polynomial) -> float:
    spread = sum(max(0, int(d)) for d in polynomial.degrees())
    return 1e-5 + 1e-7 * len(polynomial) * spread * _words(polynomial)


def _words(polynomial: Polynomial) -> float:
    """The length of a coefficient, in machine words."""
    places = {0, len(polynomial) // 2, len(polynomial) - 1} if len(polynomial) else ()
    return 1 + max((int(polynomial.coefficient(k).height_bits()) for k in places), default=0) / 64
