"""Bounds on a face's polynomials over a box of states and an interval for each coefficient.

No state is negative, so each monomial is least at the box's lowest corner and greatest at its
highest. Sums are rounded to nearest, and then widened by a bound on all their rounding.
"""

import math
from typing import Any

from compcore.jit.intervals import Interval
from compcore.jit.lanes import helper, routine
from compcore.jit.memory import Pointer, advance
from compcore.solvers.many.layout import (
    DEGREE,
    HIGH,
    MONOMIAL_COLUMNS,
    PARENT,
    POWERS,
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


@routine
def dominated(face: Face, box: Pointer) -> bool:
    """Whether an unbounded box has no root, because the highest terms of a row outweigh the rest.

    Failing that, it is enough to find such a row for each choice of the largest variable.
    """
    size = face[ROW][SIZE]
    for i in range(size):
        if _keeps_sign(face, box, i, -1) or _outweighed(face, box, i, -1):
            return True
    for largest in range(size):
        found = box[HIGH + largest] < math.inf
        for i in range(size):
            found = (
                found or _keeps_sign(face, box, i, largest) or _outweighed(face, box, i, largest)
            )
        if not found:
            return False
    return True


@helper
def _powers(face: Face, term: int) -> Pointer:
    return advance(face[MONOMIAL_TABLE], face[TERMS][3 * term + 1] * MONOMIAL_COLUMNS + POWERS)


@routine
def _highest(face: Face, row: int, variables: int) -> int:
    """The row's degree in that set of variables."""
    starts, highest = advance(face[STARTS], face[ROW][ROWS]), 0
    for t in range(starts[row], starts[row + 1]):
        total = 0
        for j in range(face[ROW][SIZE]):
            total += _powers(face, t)[j] * (variables >> j & 1)
        highest = max(highest, total)
    return highest


@routine
def _keeps_sign(face: Face, box: Pointer, row: int, largest: int) -> bool:
    """The row is divided by its top power of each unbounded variable, or of the `largest` one."""
    size, scales, unbounded, reach = face[ROW][SIZE], face[SCALES], 0, 0.0
    for j in range(size):
        if box[HIGH + j] == math.inf:
            unbounded, reach = unbounded | 1 << j, max(reach, box[j] / scales[j])
    starts, degree = advance(face[STARTS], face[ROW][ROWS]), _highest(face, row, unbounded)
    low = high = 0.0
    for t in range(starts[row], starts[row + 1]):
        least, most, short = 1.0, 1.0, degree
        for j in range(size):
            power = _powers(face, t)[j]
            if box[HIGH + j] < math.inf:
                least, most = least * box[j] ** power, most * box[HIGH + j] ** power
            elif largest < 0:
                lacking = _highest(face, row, 1 << j) - power
                least, most = least * (lacking == 0), most / box[j] ** lacking
            else:
                least *= scales[j] ** power * (j == largest or power == 0)
                most, short = most * scales[j] ** power, short - power
        if largest >= 0:
            least, most = least * (short == 0), most / reach**short
        c = 2 * face[TERMS][3 * t]
        p, q = face[COEFFICIENTS][c], face[COEFFICIENTS][c + 1]
        p, q = p * (most if p < 0 else least), q * (most if q > 0 else least)
        low, high = low + p - 1e-12 * abs(p), high + q + 1e-12 * abs(q)
    return low > 1e-290 or high < -1e-290


@routine
def _outweighed(face: Face, box: Pointer, row: int, largest: int) -> bool:
    """Whether the terms of one sign are each a share of a term of the other, and add to under 1."""
    starts, coefficients = advance(face[STARTS], face[ROW][ROWS]), face[COEFFICIENTS]
    for sign in (1, -1):
        total = 0.0
        for t in range(starts[row], starts[row + 1]):
            weight = sign * coefficients[2 * face[TERMS][3 * t] + (sign > 0)]
            if weight > 0 and total < 1:
                share = math.inf
                for u in range(starts[row], starts[row + 1]):
                    against = -sign * coefficients[2 * face[TERMS][3 * u] + (sign > 0)]
                    if against > 0:
                        ratio = _ratio(face, box, t, u, largest) * weight / against
                        share = ratio if ratio < share else share
                total += share + 1e-9
        if 0 < total < 1:
            return True
    return False


@routine
def _ratio(face: Face, box: Pointer, above: int, below: int, largest: int) -> float:
    """The most that one term's monomial can be, as a multiple of another's."""
    ratio, carried, scales = 1.0, 0, face[SCALES]
    for j in range(face[ROW][SIZE]):
        excess = _powers(face, above)[j] - _powers(face, below)[j]
        if largest >= 0 and box[HIGH + j] == math.inf and (excess > 0 or j == largest):
            ratio, carried = ratio * scales[j] ** excess, carried + excess
        elif excess:
            ratio *= box[HIGH + j] ** excess if excess > 0 else 1 / box[j] ** -excess
    if carried:
        ratio *= math.inf if carried > 0 else 1 / (box[largest] / scales[largest]) ** -carried
    return ratio
