"""Proofs about one box: that it holds no root, or just one, and of what kind that is.

Each holds for all parameters in the tape's registers, which may be intervals.
"""

import math

from compcore.jit.intervals import Interval, add, hull, middle, mul, sign, sub
from compcore.jit.lanes import helper, routine
from compcore.jit.memory import Pointer
from compcore.solvers.certified.plane.rows import (
    AXIS_1,
    AXIS_2,
    EDGES,
    INTERIOR,
    ONE,
    ZERO,
    Matrix,
    System,
    determinant,
    evaluate,
    inside,
    is_exponential,
    is_map,
    is_per_capita,
    rows_at,
    slopes_at,
)

# A root's record: its enclosure, where it lies, the signs that make its kind, and its Jacobian.
X_LOW, X_HIGH, Y_LOW, Y_HIGH, PLACE, COUNTS, FIRST_SIGN, SECOND_SIGN, JACOBIAN = range(9)
RECORD = JACOBIAN + 4
UNSURE, OTHER, SINK, CENTRE = range(-1, 3)
TWO = (2.0, 2.0)


@routine
def mix(s: float, a: Interval, t: float, b: Interval) -> Interval:
    return add(mul((s, s), a), mul((t, t), b))


@routine
def rootless(system: System, place: int, x: Interval, y: Interval, j: Matrix) -> bool:
    """By the mean value theorem. Each mixture cancels one slope, which parts close nullclines."""
    a, b, c, d = middle(j[0]), middle(j[1]), middle(j[2]), middle(j[3])
    if not abs(a) + abs(b) + abs(c) + abs(d) < 1e300:
        return False
    cx, cy = (middle(x), middle(x)), (middle(y), middle(y))
    f, dx, dy = rows_at(system, place, cx, cy), sub(x, cx), sub(y, cy)
    for s, t in ((d, -b), (-c, a), (1.0, 0.0), (0.0, 1.0)):
        spread = add(mul(mix(s, j[0], t, j[2]), dx), mul(mix(s, j[1], t, j[3]), dy))
        if sign(add(mix(s, f[0], t, f[1]), spread)):
            return True
    return False


@routine
def only_on_edge(system: System, place: int, x: Interval, y: Interval, j: Matrix) -> bool:
    """Whether a whole rate moves away from 0 as its own state leaves 0."""
    first = x[0] == 0 and place != AXIS_2 and not is_per_capita(system, 0)
    second = y[0] == 0 and place != AXIS_1 and not is_per_capita(system, 1)
    if not (first or second):
        return False
    f, g = evaluate(system, EDGES, ZERO, y)[0], evaluate(system, EDGES, x, ZERO)[1]
    for touches, edge, slope in ((first, f, j[0]), (second, g, j[3])):
        if touches and ((slope[0] > 0 and edge[0] >= 0) or (slope[1] < 0 and edge[1] <= 0)):
            return True
    # A regular field is one-to-one, so an equilibrium at the origin is the box's only one.
    return (
        first
        and second
        and sign(determinant(j)) != 0
        and evaluate(system, EDGES, ZERO, ZERO) == (ZERO, ZERO)
    )


@routine
def holds_only(system: System, place: int, x: Interval, y: Interval, record: Pointer) -> bool:
    """Whether the box can hold no root but the recorded one."""
    x, y = hull(x, (record[X_LOW], record[X_HIGH])), hull(y, (record[Y_LOW], record[Y_HIGH]))
    rows_at(system, place, x, y)
    return sign(determinant(slopes_at(system, place, x, y))) != 0


@routine
def verify_root(system: System, place: int, x: Interval, y: Interval, record: Pointer) -> bool:
    """Newton's method from the centre, and then Krawczyk's proof of a root where it ends."""
    u, v, du, dv = middle(x), middle(y), ZERO, ZERO
    a = b = c = d = 0.0
    for _ in range(12):
        f = rows_at(system, place, (u, u), (v, v))
        j = slopes_at(system, place, (u, u), (v, v))
        scale = 1 / (middle(j[0]) * middle(j[3]) - middle(j[1]) * middle(j[2]))
        a, b = middle(j[3]) * scale, -middle(j[1]) * scale
        c, d = -middle(j[2]) * scale, middle(j[0]) * scale
        du, dv = mix(a, f[0], b, f[1]), mix(c, f[0], d, f[1])
        if abs(middle(du)) <= 1e-14 * u + 0.1 * (du[1] - du[0]) and (
            abs(middle(dv)) <= 1e-14 * v + 0.1 * (dv[1] - dv[0])
        ):
            break
        u, v = u - middle(du), v - middle(dv)
        if not (abs(u - middle(x)) <= x[1] - x[0] and abs(v - middle(y)) <= y[1] - y[0]):
            return False
        if u < 0 or v < 0:
            return False
    else:
        return False

    kx, ky = du, dv
    for _ in range(5):
        rx, ry = 1.3 * size(kx) + 1e-14 * u, 1.3 * size(ky) + 1e-14 * v
        if not ((rx < u or place == AXIS_2) and (ry < v or place == AXIS_1)):
            return False
        dx, dy = (-rx, rx), (-ry, ry)
        box_x, box_y = add((u, u), dx), add((v, v), dy)
        rows_at(system, place, box_x, box_y)
        side, j = inside(system), slopes_at(system, place, box_x, box_y)
        kx = add(du, add(mul(sub(ONE, mix(a, j[0], b, j[2])), dx), mul(mix(a, j[1], b, j[3]), dy)))
        ky = add(dv, add(mul(mix(c, j[0], d, j[2]), dx), mul(sub(ONE, mix(c, j[1], d, j[3])), dy)))
        if (size(kx) < rx or place == AXIS_2) and (size(ky) < ry or place == AXIS_1):
            record[X_LOW], record[X_HIGH] = sub((u, u), kx)
            record[Y_LOW], record[Y_HIGH] = sub((v, v), ky)
            record[PLACE], record[COUNTS] = place, side > 0
            return side != 0
    return False


@helper
def size(a: Interval) -> float:
    return max(-a[0], a[1])


@routine
def judge(system: System, record: Pointer) -> int:
    """Fill in the signs and the Jacobian, and say what the root is."""
    x, y = (record[X_LOW], record[X_HIGH]), (record[Y_LOW], record[Y_HIGH])
    place, rows = int(record[PLACE]), rows_at(system, INTERIOR, x, y)
    j = slopes_at(system, INTERIOR, x, y)
    first, second = x if is_per_capita(system, 0) else ONE, y if is_per_capita(system, 1) else ONE
    a, b, c, d = mul(first, j[0]), mul(first, j[1]), mul(second, j[2]), mul(second, j[3])
    if place != INTERIOR:
        absent = 1 - place
        rate, edge = rows[absent], evaluate(system, EDGES, x, y)[absent]
        if not is_per_capita(system, absent):
            rate = j[3 * absent] if edge == ZERO else mul(edge, (1e308, math.inf))
            if sign(edge) > 0 or (sign(edge) < 0 and is_map(system)):
                record[COUNTS] = False  # it flows in, or leaves the quadrant
                return OTHER
        a, b, c, d = (a, ZERO, ZERO, rate) if absent else (rate, ZERO, ZERO, d)
    record[JACOBIAN], record[JACOBIAN + 1] = middle(a), middle(b)
    record[JACOBIAN + 2], record[JACOBIAN + 3] = middle(c), middle(d)

    if place != INTERIOR:
        along, across = sign(a), sign(d)
        if is_map(system):  # a multiplier below -1 repels too
            if place == AXIS_1 or not is_exponential(system, 0):
                along = max(along, -sign(add(a, TWO)))
            if place == AXIS_2 or not is_exponential(system, 1):
                across = max(across, -sign(add(d, TWO)))
        record[FIRST_SIGN], record[SECOND_SIGN] = along, across
        return UNSURE if along * across == 0 else int(along < 0 and across < 0)
    turn, trace = sign(determinant(j)), add(a, d)
    if is_map(system):  # Jury's test, as the signs that give a flow's equilibrium the same kind
        flip = sign(determinant((add(a, TWO), b, c, add(d, TWO))))
        trace = ONE if turn < 0 else sub(determinant((add(a, ONE), b, c, add(d, ONE))), ONE)
        turn = -1 if turn < 0 <= flip else turn * flip
    record[FIRST_SIGN], record[SECOND_SIGN] = turn, sign(trace)
    if turn > 0 and trace == ZERO:
        return CENTRE
    return OTHER if turn < 0 else UNSURE if turn * sign(trace) == 0 else int(sign(trace) < 0)
