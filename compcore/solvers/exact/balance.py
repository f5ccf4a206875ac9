"""Units for the states that keep a model's own numbers, such as the 1e60 of u / 1e60, near 1."""

from dataclasses import replace

import numpy as np
from flint import fmpq

from compcore.jit.polynomial_code import coefficient_bits
from compcore.models.polynomials import Polynomial
from compcore.models.system import PolynomialSystem

_HARMLESS_BITS = 24


def balanced(system: PolynomialSystem) -> tuple[PolynomialSystem, tuple[float, ...]]:
    """The same dynamics with each state divided by its unit. Powers of 2 keep that exact."""
    parts, count = [*system.numerators, *system.denominators], len(system.roots)
    if coefficient_bits(parts) <= _HARMLESS_BITS:
        return system, (1.0,) * count

    # Least squares for the exponents that make the terms of each polynomial alike in size.
    rows = []
    for part in (part for part in parts if not part.is_zero()):
        terms = np.array([[*powers[:count], _exponent(c)] for powers, c in part.terms()], float)
        rows += list(terms - terms.mean(axis=0))
    table, reach = np.array(rows), 1000 // np.array(system.roots)
    best = np.linalg.lstsq(table[:, :-1], -table[:, -1], rcond=None)[0]
    shifts = np.clip(best.round(), -reach, reach).astype(int).tolist()

    variables = list(parts[0].context().gens())
    variables[:count] = [z * fmpq(2) ** shift for z, shift in zip(variables, shifts, strict=False)]
    tops, bottoms = [], []
    for i, shift in enumerate(shifts):
        top, bottom = (p.compose(*variables) for p in (parts[i], parts[count + i]))
        scale = _size(bottom)
        tops.append(top * fmpq(2) ** (shift * (system.orders[i] - system.roots[i])) / scale)
        bottoms.append(bottom / scale)
    units = tuple(2.0 ** (shift * root) for shift, root in zip(shifts, system.roots, strict=True))
    walls = tuple(wall / _size(wall) for wall in (w.compose(*variables) for w in system.walls))
    return replace(system, numerators=tuple(tops), denominators=tuple(bottoms), walls=walls), units


def near_one(polynomial: Polynomial) -> Polynomial:
    """A positive multiple. A factor's whole coefficients are huge once floats are folded in."""
    if coefficient_bits([polynomial]) <= _HARMLESS_BITS:
        return polynomial
    sizes = list(map(_exponent, polynomial.coeffs()))
    return polynomial / fmpq(2) ** ((min(sizes) + max(sizes)) // 2)


def _exponent(number: fmpq) -> int:
    return int(number.p.bit_length() - number.q.bit_length())


def _size(polynomial: Polynomial) -> fmpq:
    return fmpq(2) ** max(map(_exponent, polynomial.coeffs()))
