"""Every equilibrium of any smooth model, by interval subdivision of the whole quadrant.

A box is dropped only with a proof: a rate keeps one sign on it, or the Jacobian is regular on it,
which makes the field one-to-one, and it holds a root that is already verified. A cell in which
some box has neither proof is undecided.
"""

import math
from typing import TYPE_CHECKING, Any

from compcore.jit.intervals import Interval, add, mul, sign, sub
from compcore.jit.lanes import entry_point, helper, routine
from compcore.jit.memory import Pointer, advance, contents, stack_floats, stack_integers
from compcore.outcomes.codes import UNCOUNTABLE, UNDECIDED, outcome_code

if TYPE_CHECKING:
    from compcore.solvers.kernels.header import CACHED, FINITE, field, growth, slopes

# A root's record: its enclosure, where it lies, the signs that make its kind, and its Jacobian.
X_LOW, X_HIGH, Y_LOW, Y_HIGH, PLACE, FIRST_SIGN, SECOND_SIGN, JACOBIAN = range(8)
RECORD, MOST_ROOTS = JACOBIAN + 4, 32
AXIS_1, AXIS_2, INTERIOR, ORIGIN = range(4)
DEPTH, MOST_BOXES = 110, 4000
STACK, RECORDS = 5 * (DEPTH + 2), RECORD * MOST_ROOTS
ZERO, ONE = (0.0, 0.0), (1.0, 1.0)

encode = helper(outcome_code)


@routine
def rates_at(place: int, x: Interval, y: Interval, p: Pointer) -> tuple[Interval, Interval]:
    """On an axis the other equation is 'that species = 0', so one search serves all places."""
    f, g = field(x, y, p)
    return (x if place == AXIS_2 else f), (y if place == AXIS_1 else g)


@routine
def slopes_at(place: int, x: Interval, y: Interval, p: Pointer) -> tuple[Interval, ...]:
    a, b, c, d = slopes(x, y, p)
    if place == INTERIOR:
        return a, b, c, d
    return (a, ZERO, ZERO, ONE) if place == AXIS_1 else (ONE, ZERO, ZERO, d)


@helper
def middle(a: Interval) -> float:
    return 0.5 * (a[0] + a[1])


@routine
def mix(s: float, a: Interval, t: float, b: Interval) -> Interval:
    return add(mul((s, s), a), mul((t, t), b))


@routine
def determinant(j: tuple[Interval, ...]) -> Interval:
    return sub(mul(j[0], j[3]), mul(j[1], j[2]))


@routine
def centred_range(
    s: float,
    t: float,
    f: tuple[Interval, Interval],
    j: tuple[Interval, ...],
    dx: Interval,
    dy: Interval,
) -> Interval:
    """The range of s f1 + t f2 by the mean value theorem, from f at the centre."""
    spread = add(mul(mix(s, j[0], t, j[2]), dx), mul(mix(s, j[1], t, j[3]), dy))
    return add(mix(s, f[0], t, f[1]), spread)


@routine
def rootless(place: int, x: Interval, y: Interval, j: tuple[Interval, ...], p: Pointer) -> bool:
    """Each mixture cancels one slope, which separates nullclines that are nearly parallel."""
    cx, cy = (middle(x), middle(x)), (middle(y), middle(y))
    f, dx, dy = rates_at(place, cx, cy, p), sub(x, cx), sub(y, cy)
    a, b, c, d = middle(j[0]), middle(j[1]), middle(j[2]), middle(j[3])
    if not abs(a) + abs(b) + abs(c) + abs(d) < 1e100:
        return False
    return (
        sign(centred_range(d, -b, f, j, dx, dy)) != 0
        or sign(centred_range(-c, a, f, j, dx, dy)) != 0
    )


@routine
def verify_root(place: int, x: Interval, y: Interval, p: Pointer, record: Pointer) -> bool:
    """Newton's method from the centre, then a proof of a root in a tiny box inside x × y.

    The proof is Miranda's theorem: two mixtures of the rates change sign across the box.
    """
    u, v, noise_u, noise_v = middle(x), middle(y), 0.0, 0.0
    a = b = c = d = 0.0
    for _ in range(20):
        f, j = rates_at(place, (u, u), (v, v), p), slopes_at(place, (u, u), (v, v), p)
        scale = 1 / middle(determinant(j))
        a, b = middle(j[3]) * scale, -middle(j[1]) * scale
        c, d = -middle(j[2]) * scale, middle(j[0]) * scale
        du, dv = mix(a, f[0], b, f[1]), mix(c, f[0], d, f[1])
        u, v = u - middle(du), v - middle(dv)
        if not (abs(u - middle(x)) <= x[1] - x[0] and abs(v - middle(y)) <= y[1] - y[0]):
            return False
        if u < 0 or v < 0:
            return False
        noise_u, noise_v = du[1] - du[0] + 1e-14 * u, dv[1] - dv[0] + 1e-14 * v
        if abs(middle(du)) <= 1e-9 * u + noise_u and abs(middle(dv)) <= 1e-9 * v + noise_v:
            break
    box_x, box_y = (u - 8 * noise_u, u + 8 * noise_u), (v - 8 * noise_v, v + 8 * noise_v)
    if box_x[0] < x[0] or box_x[1] > x[1] or box_y[0] < y[0] or box_y[1] > y[1]:
        return False
    f, j = rates_at(place, (u, u), (v, v), p), slopes_at(place, box_x, box_y, p)
    dx, dy = sub(box_x, (u, u)), sub(box_y, (v, v))
    for side in range(2):
        face_x, face_y = (
            sub((box_x[side], box_x[side]), (u, u)),
            sub((box_y[side], box_y[side]), (v, v)),
        )
        if place != AXIS_2 and (
            box_x[0] <= 0 or sign(centred_range(a, b, f, j, face_x, dy)) != 2 * side - 1
        ):
            return False
        if place != AXIS_1 and (
            box_y[0] <= 0 or sign(centred_range(c, d, f, j, dx, face_y)) != 2 * side - 1
        ):
            return False
    record[X_LOW], record[X_HIGH] = box_x
    record[Y_LOW], record[Y_HIGH] = box_y
    record[PLACE] = place
    return True


@routine
def known_root(x: Interval, y: Interval, roots: Pointer, count: int, place: int) -> int:
    """1 if the box holds a verified root, -1 if it may hold one, else 0."""
    answer = 0
    for index in range(count):
        r = advance(roots, RECORD * index)
        # Where a species dies in finite time, its rate is not 0 at the other's monoculture.
        if place == INTERIOR and r[PLACE] < INTERIOR and FINITE[1 - int(r[PLACE])]:
            continue
        if x[0] <= r[X_LOW] and r[X_HIGH] <= x[1] and y[0] <= r[Y_LOW] and r[Y_HIGH] <= y[1]:
            return 1
        if x[0] <= r[X_HIGH] and r[X_LOW] <= x[1] and y[0] <= r[Y_HIGH] and r[Y_LOW] <= y[1]:
            answer = -1
    return answer


@helper
def padded(a: Interval) -> Interval:
    """A little wider, so that a root on a cut is well inside one of the boxes."""
    margin = 0.03 * (a[1] - a[0])
    return max(0.0, a[0] - margin), a[1] + margin


@routine
def search(place: int, p: Pointer, roots: Pointer, count: int) -> int:
    """Add the roots of one place to the `count` known ones. The new count, or -1."""
    stack, waiting = stack_floats(STACK), 1
    stack[0], stack[1] = 0.0, 0.0 if place == AXIS_2 else math.inf
    stack[2], stack[3], stack[4] = 0.0, 0.0 if place == AXIS_1 else math.inf, 0.0
    for _ in range(MOST_BOXES):
        if waiting == 0:
            return count
        waiting -= 1
        box = advance(stack, 5 * waiting)
        x, y = (box[0], box[1]), (box[2], box[3])
        f, g = rates_at(place, x, y, p)
        if sign(f) or sign(g):
            continue
        if x[1] + y[1] == math.inf:
            # Far out, u - u² is inf - inf, but the per capita form 1 - u has a sign.
            f, g = growth(x, y, p)
            if (x[0] > 0 and sign(f)) or (y[0] > 0 and sign(g)):
                continue
        else:
            x, y = padded(x), padded(y)
            j = slopes_at(place, x, y, p)
            regular = sign(determinant(j)) != 0
            known = known_root(x, y, roots, count, place)
            if (regular and known > 0) or (known == 0 and rootless(place, x, y, j, p)):
                continue
            room = count < MOST_ROOTS
            if (
                regular
                and known == 0
                and room
                and verify_root(place, x, y, p, advance(roots, RECORD * count))
            ):
                count += 1
                continue
        side = 2 * (int(box[4]) % 2 if place == INTERIOR else place)
        if box[4] >= DEPTH:
            return -1
        low, high = box[side], box[side + 1]
        box[4] += 1
        for k in range(5):
            box[5 + k] = box[k]
        box[side] = box[5 + side + 1] = 0.5 * (low + high) if high < math.inf else max(1.3, 4 * low)
        waiting += 2
    return -1


@routine
def judge(record: Pointer, p: Pointer) -> int:
    """Fill in the signs and the Jacobian. 1 for a sink, 0 for any other, -1 if unsure."""
    x, y = (record[X_LOW], record[X_HIGH]), (record[Y_LOW], record[Y_HIGH])
    j, place = slopes(x, y, p), int(record[PLACE])
    for k in range(4):
        record[JACOBIAN + k] = middle(j[k])
    if place == INTERIOR:
        first, second = sign(determinant(j)), sign(add(j[0], j[3]))
        record[FIRST_SIGN], record[SECOND_SIGN] = first, second
        return 0 if first < 0 else -1 if first * second == 0 else int(second < 0)
    f, g = field(x, y, p)
    first = sign(f if FINITE[0] and place == AXIS_2 else j[0])
    second = sign(g if FINITE[1] and place == AXIS_1 else j[3])
    record[FIRST_SIGN], record[SECOND_SIGN] = first, second
    return -1 if first * second == 0 else int(first < 0 and second < 0)


@entry_point("void(f8[:, ::1], i1[::1], i1[::1], f8[:, :, ::1])", CACHED)
def subdivide(points: Any, outcomes: Any, counts: Any, found: Any) -> None:
    """Classify each row of parameters. If `found` has room, it gets each cell's records."""
    roots, sinks = stack_floats(RECORDS), stack_integers(ORIGIN)
    for cell in range(len(points)):
        p = advance(contents(points), cell * points.shape[1])
        for k in range(4):
            roots[k] = 0.0
        roots[PLACE], count = ORIGIN, 1
        interior = judged = 0
        for place in range(ORIGIN):
            sinks[place] = 0
            count = search(place, p, roots, count)
            while 0 <= judged < count:
                stable = judge(advance(roots, RECORD * judged), p)
                interior += place == INTERIOR
                sinks[place] += judged > 0 and stable > 0
                judged = -1 if stable < 0 else judged + 1
            if count < 0 or judged < 0:
                interior, count = UNCOUNTABLE, 0
                break
        counts[cell] = interior
        outcomes[cell] = (
            encode(sinks[AXIS_1] > 0, sinks[AXIS_2] > 0, sinks[INTERIOR]) if count else UNDECIDED
        )
        for index in range(min(count, found.shape[1])):
            for k in range(RECORD):
                found[cell, index, k] = roots[RECORD * index + k]


@entry_point("b1(f8[::1])", CACHED)
def competitive(point: Any) -> bool:
    """Whether neither species can help the other anywhere in the quadrant."""
    _, b, c, _ = slopes((0.0, math.inf), (0.0, math.inf), contents(point))
    return b[1] <= 0 and c[1] <= 0
