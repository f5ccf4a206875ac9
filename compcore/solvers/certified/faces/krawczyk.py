"""Interval Newton steps on a face: they narrow a box, and prove that it has one root at most.

With Y near the inverse of the slopes J, each root x in a box with the centre c has
x - c = -Y g(c) + (I - Y J)(x - c) (Krawczyk 1969; Neumaier 1990, chapter 5).
"""

import math

from compcore.jit.intervals import add, invert, mul, sub
from compcore.jit.lanes import helper, routine
from compcore.jit.memory import Pointer, advance, stack_floats, stack_integers
from compcore.solvers.certified.faces.enclosures import LISTS, ROW, Face, bounds, set_box
from compcore.solvers.certified.faces.tables import (
    FIRST_SIPHON,
    HIGH,
    ITEM,
    SEARCHED,
    SIPHONS,
    SIZE,
)

N, AREA = HIGH, HIGH * HIGH
# A linearisation: the bounds of J; Y; a bound on |I - Y J|; c; the bounds of g(c); and -Y g(c) as
# a middle and a radius.
LEAST, MOST, INVERSE, REMAINDER, CENTRE = (k * AREA for k in range(5))
BELOW, ABOVE, STEP, BLUR, LINEAR = (CENTRE + k * N for k in range(1, 6))
_ROUNDING = 1e-15  # bounds that of a sum of N products


@routine
def set_slopes(face: Face, box: Pointer, linear: Pointer, chosen: int) -> int:
    """J in a set of the rows and variables, over the box of the last `set_box`. Gives its size."""
    size, row = face[ROW][SIZE], 0
    for i in range(size):
        if chosen >> i & 1:
            k = row * N
            for j in range(size):
                if chosen >> j & 1:
                    linear[LEAST + k], linear[MOST + k] = bounds(face, size * (i + 1) + j)
                    k += 1
            row += 1
    return row


@routine
def set_centre(face: Face, box: Pointer, linear: Pointer) -> None:
    point = stack_floats(ITEM)
    for j in range(face[ROW][SIZE]):
        middle = 0.5 * (box[j] + box[HIGH + j]) if box[HIGH + j] < math.inf else box[j]
        linear[CENTRE + j] = point[j] = point[HIGH + j] = middle
    set_box(face, point, face[ROW][SEARCHED])
    for i in range(face[ROW][SIZE]):
        linear[BELOW + i], linear[ABOVE + i] = bounds(face, i)


@routine
def precondition(size: int, linear: Pointer) -> bool:
    """Set Y and the remainder, unless the middle of J is singular or not finite."""
    y, middle, radius = advance(linear, INVERSE), stack_floats(AREA), stack_floats(AREA)
    swaps = stack_integers(N)
    for i in range(size):
        for k in range(i * N, i * N + size):
            y[k] = middle[k] = 0.5 * (linear[LEAST + k] + linear[MOST + k])
            radius[k] = 0.5 * (linear[MOST + k] - linear[LEAST + k]) + _ROUNDING * abs(middle[k])
            if not radius[k] < 1e300:
                return False
    for j in range(size):
        best = j
        for i in range(j + 1, size):
            best = i if abs(y[i * N + j]) > abs(y[best * N + j]) else best
        if not abs(y[best * N + j]) > 1e-290:
            return False
        swaps[j], pivot = best, 1 / y[best * N + j]
        y[best * N + j] = 1.0
        for k in range(size):
            kept = y[best * N + k] * pivot
            y[best * N + k], y[j * N + k] = y[j * N + k], kept
        for i in range(size):
            if i != j:
                factor, y[i * N + j] = y[i * N + j], 0.0
                for k in range(size):
                    y[i * N + k] -= factor * y[j * N + k]
    for j in range(size - 1, -1, -1):
        for i in range(0, size * N, N):
            y[i + j], y[i + swaps[j]] = y[i + swaps[j]], y[i + j]
    for i in range(size):
        for j in range(size):
            product = spread = 0.0
            for k in range(size):
                product += y[i * N + k] * middle[k * N + j]
                spread += abs(y[i * N + k]) * radius[k * N + j]
            linear[REMAINDER + i * N + j] = (abs((i == j) - product) + spread) * (1 + 2 * _ROUNDING)
    return True


@routine
def set_step(size: int, linear: Pointer) -> None:
    for i in range(size):
        step = blur = 0.0
        for k in range(size):
            y, low, high = linear[INVERSE + i * N + k], linear[BELOW + k], linear[ABOVE + k]
            step -= y * 0.5 * (low + high)
            blur += abs(y) * (0.5 * (high - low) + _ROUNDING * (abs(low) + abs(high)))
        linear[STEP + i], linear[BLUR + i] = step, blur * (1 + _ROUNDING)


@helper
def _spread(size: int, linear: Pointer, i: int, radii: Pointer) -> float:
    total = 0.0
    for j in range(size):
        total += linear[REMAINDER + i * N + j] * radii[j]
    return total * (1 + _ROUNDING)


@routine
def contracting(size: int, linear: Pointer, given: Pointer, radii: Pointer) -> bool:
    """Find `radii` above `given` plus the remainder times them. They prove every J regular."""
    a = stack_floats(AREA)
    for i in range(size):
        radii[i] = 1.001 * given[i] + 1e-290
        for j in range(size):
            a[i * N + j] = (i == j) - 1.001 * linear[REMAINDER + i * N + j]
    for j in range(size):
        if not a[j * N + j] > 0:
            return False
        for i in range(j + 1, size):
            factor = a[i * N + j] / a[j * N + j]
            radii[i] -= factor * radii[j]
            for k in range(j + 1, size):
                a[i * N + k] -= factor * a[j * N + k]
    for i in range(size - 1, -1, -1):
        for k in range(i + 1, size):
            radii[i] -= a[i * N + k] * radii[k]
        radii[i] /= a[i * N + i]
    proven = True
    for i in range(size):
        proven = proven and given[i] + _spread(size, linear, i, radii) < radii[i] < math.inf
    return proven


@routine
def one_to_one(face: Face, box: Pointer, chosen: int) -> bool:
    """Whether those rows are so in those variables, on the box."""
    linear, given, radii = stack_floats(LINEAR), stack_floats(N), stack_floats(N)
    set_box(face, box, face[ROW][SEARCHED])
    size = set_slopes(face, box, linear, chosen)
    for i in range(size):
        given[i] = 1.0
    return precondition(size, linear) and contracting(size, linear, given, radii)


@routine
def on_smaller_face(face: Face, box: Pointer) -> bool:
    """Whether each root in the box has a siphon at 0, as that is the only way to hold it still."""
    wider, size = stack_floats(ITEM), face[ROW][SIZE]
    for k in range(face[ROW][SIPHONS]):
        siphon, near = face[LISTS][face[ROW][FIRST_SIPHON] + k], True
        for j in range(size):
            wider[j], wider[HIGH + j] = 0.0 if siphon >> j & 1 else box[j], box[HIGH + j]
            near = near and (wider[j] == box[j] or box[j] < 0.2 * box[HIGH + j])
        if near and one_to_one(face, wider, siphon):
            return True
    return False


@helper
def _restrict(box: Pointer, j: int, centre: float, low: float, high: float) -> bool:
    """To these offsets from the centre. False if nothing is left, or nothing above 0."""
    low = centre + low - 3e-16 * (abs(centre) + abs(low))
    high = centre + high + 3e-16 * (abs(centre) + abs(high))
    box[j] = low if low > box[j] else box[j]
    box[HIGH + j] = high if high < box[HIGH + j] else box[HIGH + j]
    return box[j] <= box[HIGH + j] and box[HIGH + j] > 0


@routine
def narrow_by_rows(size: int, linear: Pointer, box: Pointer) -> bool:
    """By the mean value theorem, one row at a time. False if no root is left."""
    lows, highs = stack_floats(N), stack_floats(N)
    for i in range(size):
        for j in range(size):
            centre, k = linear[CENTRE + j], i * N + j
            offsets = sub((box[j], box[HIGH + j]), (centre, centre))
            lows[j], highs[j] = mul((linear[LEAST + k], linear[MOST + k]), offsets)
        for j in range(size):
            slope = linear[LEAST + i * N + j], linear[MOST + i * N + j]
            if slope[0] > 0 or slope[1] < 0:
                rest = linear[BELOW + i], linear[ABOVE + i]
                for other in range(size):
                    rest = rest if other == j else add(rest, (lows[other], highs[other]))
                low, high = mul(rest, invert(slope))
                if not _restrict(box, j, linear[CENTRE + j], -high, -low):
                    return False
    return True


EMPTY, NARROWED, REGULAR = range(3)


@routine
def narrow(size: int, linear: Pointer, box: Pointer) -> int:
    """With the preconditioned rows. REGULAR says that the box has one root at most."""
    given, radii = stack_floats(N), stack_floats(N)
    set_step(size, linear)
    for j in range(size):
        given[j] = (abs(linear[STEP + j]) + linear[BLUR + j]) * (1 + _ROUNDING)
    regular = contracting(size, linear, given, radii)
    for j in range(size):
        reach = max(box[HIGH + j] - linear[CENTRE + j], linear[CENTRE + j] - box[j])
        radii[j] = min(reach * (1 + _ROUNDING), radii[j] if regular else math.inf)
    for i in range(size):
        centre, step = linear[CENTRE + i], linear[STEP + i]
        width = linear[BLUR + i] + _spread(size, linear, i, radii) + _ROUNDING * abs(step)
        if not _restrict(box, i, centre, step - width, step + width):
            return EMPTY
        radii[i] = min(radii[i], max(box[HIGH + i] - centre, centre - box[i]) * (1 + _ROUNDING))
    return REGULAR if regular else NARROWED


@routine
def linearise(face: Face, box: Pointer, linear: Pointer) -> bool:
    set_box(face, box, face[ROW][SEARCHED])
    size = set_slopes(face, box, linear, -1)
    set_centre(face, box, linear)
    return precondition(size, linear)


@routine
def verify_root(face: Face, near: Pointer, root: Pointer) -> bool:
    """Newton's method from the middle of a box, and the proof of a root above 0 where it ends."""
    size, linear, radii = face[ROW][SIZE], stack_floats(LINEAR), stack_floats(N)
    for j in range(size):
        root[j] = root[HIGH + j] = 0.5 * (near[j] + near[HIGH + j])
    for _ in range(12):
        if not linearise(face, root, linear):
            return False
        set_step(size, linear)
        settled = True
        for j in range(size):
            root[j] = root[HIGH + j] = linear[CENTRE + j] + linear[STEP + j]
            radii[j] = 1.1 * (abs(linear[STEP + j]) + linear[BLUR + j]) + 1e-15 * root[j]
            settled = settled and abs(linear[STEP + j]) < 0.3 * linear[BLUR + j] + 1e-7 * root[j]
            if not root[j] > 0:
                return False
        if settled:
            break
    for _ in range(5):
        for j in range(size):
            middle = 0.5 * (root[j] + root[HIGH + j])
            root[j], root[HIGH + j] = middle - radii[j], middle + radii[j]
            if not root[j] > 0:
                return False
        if not linearise(face, root, linear):
            return False
        set_step(size, linear)
        inside, needed = True, stack_floats(N)
        for j in range(size):
            radii[j] = max(root[HIGH + j] - linear[CENTRE + j], linear[CENTRE + j] - root[j])
        for j in range(size):
            needed[j] = abs(linear[STEP + j]) + linear[BLUR + j] + _spread(size, linear, j, radii)
            inside = inside and needed[j] + 5e-16 * root[HIGH + j] < 0.999 * radii[j]
        if inside:
            return narrow(size, linear, root) != EMPTY
        for j in range(size):
            radii[j] = 1.15 * needed[j] + 1e-15 * root[HIGH + j]
    return False


@routine
def tighten(face: Face, root: Pointer) -> bool:
    """One more step on a box with one root. False if that gains little."""
    size, linear, widths = face[ROW][SIZE], stack_floats(LINEAR), stack_floats(N)
    for j in range(size):
        widths[j] = root[HIGH + j] - root[j]
    gained = False
    if linearise(face, root, linear):
        narrow(size, linear, root)
        for j in range(size):
            gained = gained or root[HIGH + j] - root[j] < 0.6 * widths[j]
    return gained
