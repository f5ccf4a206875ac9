"""Whether a root is a sink, by Routh's test on each block of its interval Jacobian.

For a map the polynomial is det(s (I + J / 2) - J), whose roots are on the left just where the
multipliers 1 + J are inside the unit circle.
"""

from compcore.jit.intervals import Interval, add, invert, mul, sub
from compcore.jit.lanes import helper, routine
from compcore.jit.memory import Pointer, advance, stack_floats
from compcore.jit.tape import fetch
from compcore.solvers.certified.faces import tables
from compcore.solvers.certified.faces.enclosures import LISTS, ROW, Face, bounds, set_box

_LENGTH = tables.HIGH + 1  # of a polynomial
_ENTRIES, _MINORS = 2 * tables.HIGH * tables.HIGH, 2 * _LENGTH << tables.HIGH


@routine
def judge(face: Face, root: Pointer) -> int:
    row, matrix, minors = face[ROW], stack_floats(_ENTRIES), stack_floats(_MINORS)
    set_box(face, root, row[tables.MONOMIALS])
    number, verdict = row[tables.SIZE] * (row[tables.SIZE] + 1), tables.SINK
    for k in range(row[tables.WALLS]):
        low, high = bounds(face, number + k)
        if high <= 0:
            return tables.BEYOND_WALL
        verdict = verdict if low > 0 else tables.UNSURE
    if verdict == tables.UNSURE:
        return tables.UNSURE
    number += row[tables.WALLS]
    for block in range(
        row[tables.FIRST_BLOCK], row[tables.FIRST_BLOCK] + 2 * row[tables.BLOCKS], 2
    ):
        size = face[LISTS][block]
        for i in range(size):
            below = invert(bounds(face, number + i))
            for k in range(i * size, (i + 1) * size):
                _store(matrix, k, mul(bounds(face, number + size + k), below))
        number += size * (size + 1)
        found = _routh(size, _characteristic(size, matrix, face[LISTS][block + 1] > 0, minors))
        if found == tables.OTHER:
            return tables.OTHER
        verdict = min(verdict, found)
    return verdict


@helper
def _store(intervals: Pointer, index: int, value: Interval) -> None:
    intervals[2 * index], intervals[2 * index + 1] = value


@routine
def _characteristic(size: int, matrix: Pointer, stepped: bool, minors: Pointer) -> Pointer:
    """Its coefficients from the constant up, by minors of the first rows in any columns."""
    _store(minors, 0, (1.0, 1.0))
    for columns in range(1, 1 << size):
        i = -1
        for j in range(size):
            i += columns >> j & 1
        new, sign = advance(minors, 2 * _LENGTH * columns), 1.0
        for power in range(i + 2):
            _store(new, power, (0.0, 0.0))
        for j in range(size - 1, -1, -1):
            if columns >> j & 1:
                old = advance(minors, 2 * _LENGTH * (columns ^ 1 << j))
                entry = fetch(matrix, i * size + j)
                slope = (1.0 * (i == j), 1.0 * (i == j))
                slope = add(slope, (0.5 * entry[0], 0.5 * entry[1])) if stepped else slope
                for power in range(i + 1):
                    low, high = fetch(old, power)
                    minor = (low, high) if sign > 0 else (-high, -low)
                    if entry != (0.0, 0.0):
                        _store(new, power, sub(fetch(new, power), mul(entry, minor)))
                    if slope != (0.0, 0.0):
                        _store(new, power + 1, add(fetch(new, power + 1), mul(slope, minor)))
                sign = -sign
    return advance(minors, 2 * _LENGTH * ((1 << size) - 1))


@routine
def _routh(degree: int, a: Pointer) -> int:
    for power in range(degree + 1):
        if fetch(a, power)[1] < 0:
            return tables.OTHER
    for top in range(degree, -1, -1):
        low, high = fetch(a, top)
        if not low > 0:
            return tables.OTHER if high < 0 else tables.UNSURE
        if top < degree:
            ratio = mul(fetch(a, top + 1), invert((low, high)))
            for power in range(top - 1, 0, -2):
                _store(a, power, sub(fetch(a, power), mul(ratio, fetch(a, power - 1))))
    return tables.SINK
