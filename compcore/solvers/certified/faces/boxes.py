"""One box of a face: drop it with a proof that it has no new root, or say where to cut it."""

import math

from compcore.jit.intervals import sign
from compcore.jit.lanes import helper, routine
from compcore.jit.memory import Pointer, advance, stack_floats
from compcore.solvers.certified.faces.enclosures import ROW, SCALES, Face, bounds, set_box
from compcore.solvers.certified.faces.infinity import dominated
from compcore.solvers.certified.faces.krawczyk import (
    BLUR,
    EMPTY,
    LEAST,
    LINEAR,
    MOST,
    REGULAR,
    N,
    narrow,
    narrow_by_rows,
    on_smaller_face,
    one_to_one,
    precondition,
    set_centre,
    set_slopes,
    verify_root,
)
from compcore.solvers.certified.faces.tables import (
    HIGH,
    ITEM,
    SEARCHED,
    SIZE,
    UNSURE,
    VERDICT,
    WALLS,
)

# In place of a side to cut: nothing is left; or only narrower coefficients could help.
GONE, BLURRED = -1, -2
MOST_ROOTS = 120  # on one face
_FAR, _NEAR = 1e25, 1e-100  # in a variable's scales


@routine
def examine(face: Face, box: Pointer, roots: Pointer, count: int, single: bool) -> tuple[int, int]:
    """The side to cut, and the new count of the `roots`. The box may have become smaller."""
    size, linear, widths = face[ROW][SIZE], stack_floats(LINEAR), stack_floats(N)
    inverted, bounded = False, True
    for _ in range(8):
        set_box(face, box, face[ROW][SEARCHED])
        bounded = True
        for i in range(size):
            if sign(bounds(face, i)):
                return GONE, count
            widths[i] = box[HIGH + i] - box[i]
            bounded = bounded and widths[i] < math.inf
        for k in range(face[ROW][WALLS]):
            if bounds(face, size * (size + 1) + k)[1] <= 0:
                return GONE, count
        if not bounded and dominated(face, box):
            return GONE, count
        set_slopes(face, box, linear, -1)
        set_centre(face, box, linear)
        if not narrow_by_rows(size, linear, box):
            return GONE, count
        inverted = precondition(size, linear)
        found = narrow(size, linear, box) if inverted else -1
        if found == EMPTY or on_smaller_face(face, box):
            return GONE, count
        gained = False
        for j in range(size):
            gained = gained or box[HIGH + j] - box[j] < 0.7 * widths[j]
        if found == REGULAR:
            done, count = _accounted_for(face, box, roots, count)
            if done:
                return GONE, count
        if not gained:
            break
    side = _steepest(size, linear, box) if bounded else _widest(face, box)
    low, high, scale = box[side], box[HIGH + side], face[SCALES][side]
    narrowest = max(
        1e-14 * low, _NEAR * scale, 2 * linear[BLUR + side] if inverted and not single else 0.0
    )
    return (side if high - low > narrowest and low < _FAR * scale else BLURRED), count


@helper
def cut(low: float, high: float, scale: float) -> float:
    """Evenly in the logarithm where the side is long."""
    if high == math.inf:
        return scale if low < 0.3 * scale else low * max(3.0, math.sqrt(low / scale))
    floor = max(low, min(0.2, 3 * math.sqrt(high / scale)) * min(high, scale))
    return math.sqrt(floor * high) if high > 4 * floor else 0.51 * low + 0.49 * high


@routine
def _accounted_for(face: Face, box: Pointer, roots: Pointer, count: int) -> tuple[bool, int]:
    """Whether the box can hold only a known root, which may have been found just now."""
    size, new = face[ROW][SIZE], advance(roots, ITEM * count)
    known = _nearby(size, box, roots, count, 0.3)
    if known < 0 and count < MOST_ROOTS and verify_root(face, box, new):
        known = _nearby(size, new, roots, count, 0.0)
        if known < 0:
            new[VERDICT], known, count = UNSURE, count, count + 1
    if known < 0:
        return False, count
    root, both = advance(roots, ITEM * known), stack_floats(ITEM)
    for j in range(size):
        both[j], both[HIGH + j] = min(box[j], root[j]), max(box[HIGH + j], root[HIGH + j])
    return one_to_one(face, both, -1), count


@routine
def _nearby(size: int, box: Pointer, roots: Pointer, count: int, reach: float) -> int:
    """A root within `reach` times the box's size of it, or -1."""
    for index in range(count):
        root, near = advance(roots, ITEM * index), True
        for j in range(size):
            margin = reach * (box[HIGH + j] - box[j])
            near = near and box[j] - margin <= root[HIGH + j] and root[j] <= box[HIGH + j] + margin
        if near:
            return index
    return -1


@routine
def _steepest(size: int, linear: Pointer, box: Pointer) -> int:
    """The side with the largest sum of shares in the rows' ranges."""
    shares, parts, best = stack_floats(N), stack_floats(N), 0
    for j in range(size):
        shares[j] = 0.05 * (1 - box[j] / box[HIGH + j])
    for i in range(size):
        total = 1e-300
        for j in range(size):
            steepest = max(-linear[LEAST + i * N + j], linear[MOST + i * N + j])
            parts[j] = steepest * (box[HIGH + j] - box[j])
            total += parts[j]
        for j in range(size):
            shares[j] += parts[j] / total
    widest = 0.0
    for j in range(size):
        parts[j] = 1 - box[j] / box[HIGH + j]
        widest = max(widest, parts[j])
    for j in range(size):  # a side that is resolved still has all of its own row's range
        shares[j] *= min(1.0, 30 * parts[j] / widest)
    for j in range(size):
        best = j if shares[j] > shares[best] else best
    return best


@routine
def _widest(face: Face, box: Pointer) -> int:
    """Of an unbounded box. Its far sides recede in step with the narrowing of the others."""
    best, most = 0, -1.0
    for j in range(face[ROW][SIZE]):
        low, high, scale = box[j], box[HIGH + j], face[SCALES][j]
        if high == math.inf:
            width = 3 / (1 + math.log(max(low / scale, 1.0)))
        else:
            width = (1 - low / high) / (1 + math.log(max(scale / high, 1.0)))
        if width > most:
            best, most = j, width
    return best
