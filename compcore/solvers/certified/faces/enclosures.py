"""Bounds on a face's polynomials over a box of states and an interval for each coefficient.

No state is negative, so each monomial is least at the box's lowest corner and greatest at its
highest. Sums are rounded to nearest, and then widened by a bound on all their rounding.
"""

from typing import Any

from compcore.jit.intervals import Interval
from compcore.jit.lanes import routine
from compcore.jit.memory import Pointer, advance
from compcore.solvers.certified.faces.tables import (
    DEGREE,
    HIGH,
    MONOMIAL_COLUMNS,
    PARENT,
    ROWS,
    SIZE,
    VARIABLE,
)

# Pointers: to the face's row and its monomials; the plan's starts, terms and lists; the
# coefficients' bounds; room for the monomials' bounds; and the scale of each variable.
Face = Any
ROW, MONOMIAL_TABLE, STARTS, TERMS, LISTS, COEFFICIENTS, VALUES, SCALES = range(8)


@routine
def set_box(face: Face, box: Pointer, count: int) -> None:
    """Bound the first `count` monomials, for the calls of `bounds` that follow."""
    table, values = face[MONOMIAL_TABLE], face[VALUES]
    values[0] = values[1] = 1.0
    for k in range(1, count):
        parent, j = table[k * MONOMIAL_COLUMNS + PARENT], table[k * MONOMIAL_COLUMNS + VARIABLE]
        values[2 * k] = values[2 * parent] * box[j]
        values[2 * k + 1] = values[2 * parent + 1] * box[HIGH + j]


@routine
def bounds(face: Face, number: int) -> Interval:
    """Of the face's polynomial with that number."""
    terms, coefficients, values = face[TERMS], face[COEFFICIENTS], face[VALUES]
    first, last = face[STARTS][face[ROW][ROWS] + number], face[STARTS][face[ROW][ROWS] + number + 1]
    low = high = below = above = 0.0
    for t in range(first, last):
        c, m, factor = 2 * terms[3 * t], 2 * terms[3 * t + 1], terms[3 * t + 2]
        p, q = coefficients[c] * factor, coefficients[c + 1] * factor
        least, most = p * values[m + (p < 0)], q * values[m + (q > 0)]
        low, high, below, above = low + least, high + most, below + abs(least), above + abs(most)
    rounding, floor = 1.12e-16 * (last - first + face[ROW][DEGREE] + 3), 1e-300 * (last - first)
    return low - rounding * below - floor, high + rounding * above + floor


@routine
def one_signed(face: Face) -> bool:
    """Whether all the terms of some row have the same sign."""
    starts = advance(face[STARTS], face[ROW][ROWS])
    for i in range(face[ROW][SIZE]):
        positive = negative = starts[i + 1] > starts[i]
        for t in range(starts[i], starts[i + 1]):
            c = 2 * face[TERMS][3 * t]
            positive = positive and face[COEFFICIENTS][c] > 0
            negative = negative and face[COEFFICIENTS][c + 1] < 0
        if positive or negative:
            return True
    return False
