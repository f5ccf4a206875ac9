"""Proofs that a box which reaches to infinity holds no root."""

import math

from compcore.jit.lanes import helper, routine
from compcore.jit.memory import Pointer, advance, stack_floats
from compcore.solvers.certified.faces.enclosures import (
    COEFFICIENTS,
    MONOMIAL_TABLE,
    ROW,
    SCALES,
    STARTS,
    TERMS,
    Face,
)
from compcore.solvers.certified.faces.tables import HIGH, ITEM, MONOMIAL_COLUMNS, POWERS, ROWS, SIZE

_DEEPEST, _MOST_CONES = 40, 300
_STACK = ITEM * (_DEEPEST + 2)


@routine
def dominated(face: Face, box: Pointer) -> bool:
    """Whether an unbounded box has no root, because the highest terms of a row outweigh the rest.

    Failing that, it is enough to find such a row for each choice of the largest variable.
    """
    size, cones = face[ROW][SIZE], stack_floats(_STACK)
    for i in range(size):
        if _keeps_sign(face, box, i, -1, cones) or _outweighed(face, box, i, -1):
            return True
    for largest in range(size):
        if box[HIGH + largest] == math.inf and not _none_beside(face, box, largest, cones):
            return False
    return True


@routine
def _none_beside(face: Face, box: Pointer, largest: int, cones: Pointer) -> bool:
    """Where one variable is the largest. A cone bounds the others' shares of it."""
    size, waiting, far = face[ROW][SIZE], 1, False
    for j in range(size):
        cones[j], cones[HIGH + j] = j == largest or box[HIGH + j] < math.inf, 1.0
        far = far or (box[HIGH + j] == math.inf and box[j] > 5 * face[SCALES][j])
    for tried in range(_MOST_CONES if far else 1):
        cone, found, side = advance(cones, ITEM * (waiting - 1)), False, 0
        for i in range(size):
            found = found or _keeps_sign(face, box, i, largest, cone)
            found = found or (tried == 0 and _outweighed(face, box, i, largest))
            side = i if cone[HIGH + i] - cone[i] > cone[HIGH + side] - cone[side] else side
        if found and waiting == 1:
            return True
        if not found and (waiting == _DEEPEST or cone[HIGH + side] - cone[side] < 1e-7):
            return False
        waiting += 1 - 2 * found
        if not found:
            for k in range(ITEM):
                cone[ITEM + k] = cone[k]
            cone[side] = cone[ITEM + HIGH + side] = 0.5 * (cone[side] + cone[HIGH + side])
    return False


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
def _keeps_sign(face: Face, box: Pointer, row: int, largest: int, cone: Pointer) -> bool:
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
                least *= (scales[j] * cone[j]) ** power
                most, short = most * (scales[j] * cone[HIGH + j]) ** power, short - power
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
