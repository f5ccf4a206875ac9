"""Operations on FLINT's multivariate polynomials that FLINT does not offer."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import prod
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly

Polynomial = Any  # flint.fmpq_mpoly


def ring(size: int) -> Any:
    return fmpq_mpoly_ctx.get(("v", size), "lex")


def rational(value: float | Fraction) -> fmpq:
    """The exact value of a float."""
    return fmpq(*value.as_integer_ratio())


def degree(polynomial: Polynomial, variable: int) -> int:
    return max(0, int(polynomial.degrees()[variable]))


def coefficients(polynomial: Polynomial, variable: int) -> list[Polynomial]:
    """The coefficients of the powers of one variable, from the constant term up."""
    terms: list[dict[Any, Any]] = [{} for _ in range(degree(polynomial, variable) + 1)]
    for powers, coefficient in polynomial.terms():
        terms[powers[variable]][(*powers[:variable], 0, *powers[variable + 1 :])] = coefficient
    return [polynomial.context().from_dict(part) for part in terms]


def lowest_power(polynomial: Polynomial, variable: int) -> int:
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
    total, scale = parts[-1], 1
    for part in reversed(parts[:-1]):
        scale = scale * denominator
        total = total * numerator + part * scale
    return total if order is None else total * denominator ** (order + 1 - len(parts))


def factors(polynomial: Polynomial) -> list[Polynomial]:
    """The distinct irreducible factors."""
    return [factor for factor, _ in polynomial.factor()[1]]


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
    return sum(
        (
            prod((x ** int(n) for x, n in zip(point, powers, strict=False) if n), start=coefficient)
            for powers, coefficient in polynomial.terms()
        ),
        start=0 * point[0],
    )


def determinant(matrix: Sequence[Sequence[Polynomial]]) -> Polynomial:
    """Bareiss's elimination, in which every division is exact."""
    rows, sign, previous = [list(row) for row in matrix], 1, 1
    for k in range(len(rows) - 1):
        pivot = next((i for i in range(k, len(rows)) if not rows[i][k].is_zero()), None)
        if pivot is None:
            return rows[k][k]
        if pivot != k:
            rows[k], rows[pivot], sign = rows[pivot], rows[k], -sign
        for row in rows[k + 1 :]:
            for j in range(k + 1, len(rows)):
                row[j] = (row[j] * rows[k][k] - row[k] * rows[k][j]) / previous
        previous = rows[k][k]
    return sign * rows[-1][-1]
