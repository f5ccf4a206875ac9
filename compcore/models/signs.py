"""Proofs that a polynomial keeps one sign on a box.

Each variable's interval is mapped onto (0, inf); if all coefficients then agree in sign, so
does the polynomial. The test is sufficient, not necessary: None means "not shown".
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from compcore.models import polynomials as poly
from compcore.models.domains import Domain
from compcore.models.polynomials import Polynomial
from compcore.support.budget import spend

_LARGEST_EXPANSION = 20_000


class Sign(NamedTuple):
    value: int
    strict: bool  # False if the polynomial may also be zero


def proven_sign(polynomial: Polynomial, box: Sequence[Domain]) -> Sign | None:
    if polynomial.is_zero():
        return Sign(0, False)
    constant, parts = poly.factorisation(polynomial)
    value, strict = 1 if constant > 0 else -1, True
    for factor, power in parts:
        sign = irreducible_sign(factor, box)
        if sign is None and power % 2:
            return None
        value *= sign.value**power if sign else 1
        strict &= sign is not None and sign.strict
    return Sign(int(value), strict)


def never_zero(polynomial: Polynomial, box: Sequence[Domain]) -> bool:
    sign = proven_sign(polynomial, box)
    return sign is not None and sign.strict


def irreducible_sign(polynomial: Polynomial, box: Sequence[Domain]) -> Sign | None:
    values, strict = set(), True
    for piece, may_vanish in _orthant_pieces(polynomial, box, 0, ()):
        piece = _with_polya_multiplier(piece)
        spend(poly.SECONDS_A_TERM * len(piece))
        values |= {1 if coefficient > 0 else -1 for coefficient in piece.coeffs()}
        if len(values) > 1:
            return None
        strict &= any(all(powers[i] == 0 for i in may_vanish) for powers in piece.monoms())
    return Sign(values.pop() if values else 0, strict)


def _orthant_pieces(
    polynomial: Polynomial, box: Sequence[Domain], variable: int, may_vanish: tuple[int, ...]
) -> Iterator[tuple[Polynomial, tuple[int, ...]]]:
    """Polynomials on the positive orthant that together take the signs taken on the box."""
    if variable == len(box):
        yield polynomial, may_vanish
        return
    domain, t = box[variable], polynomial.context().gen(variable)
    one = polynomial.context().constant(1)
    if poly.degree(polynomial, variable) == 0 or (domain.low, domain.high) == (0, math.inf):
        charts = [(None, one, domain.includes_low)]
    elif domain.low == -math.inf and domain.high == math.inf:
        charts = [(t, one, True), (-t, one, True)]
    elif domain.low == -math.inf:
        charts = [(poly.rational(domain.high) - t, one, domain.includes_high)]
    elif domain.high == math.inf:
        charts = [(poly.rational(domain.low) + t, one, domain.includes_low)]
    else:
        low, high = poly.rational(domain.low), poly.rational(domain.high)
        charts = [(low + high * t, one + t, domain.includes_low)]
        if domain.includes_high:
            charts.append((high * one, one, False))
    for top, bottom, closed in charts:
        piece = (
            polynomial if top is None else poly.substitute_ratio(polynomial, variable, top, bottom)
        )
        yield from _orthant_pieces(piece, box, variable + 1, may_vanish + (variable,) * closed)


def _with_polya_multiplier(polynomial: Polynomial) -> Polynomial:
    """Times (1 + u)^16 in each population, which clears the mixed signs of 1 - u + u² (Pólya)."""
    if len({coefficient > 0 for coefficient in polynomial.coeffs()}) > 1:
        for variable in (0, 1):
            if poly.degree(polynomial, variable) > 1 and 17 * len(polynomial) < _LARGEST_EXPANSION:
                polynomial *= (1 + polynomial.context().gen(variable)) ** 16
    return polynomial
