"""Every equilibrium of any model, by interval subdivision of the whole quadrant.

A box is dropped with a proof that it holds no new root. Whole blocks of a grid are tried at once,
with intervals for the parameters, and halved where that fails.
"""

import math
from typing import TYPE_CHECKING, Any

from compcore.jit.intervals import Interval, middle, sign
from compcore.jit.lanes import entry_point, helper, routine
from compcore.jit.memory import Pointer, advance, contents, stack_floats, stack_integers
from compcore.jit.tape import run
from compcore.outcomes.codes import DEGENERATE, UNCOUNTABLE, UNDECIDED, outcome_code
from compcore.solvers.certified.plane.roots import (
    CENTRE,
    COUNTS,
    PLACE,
    RECORD,
    SINK,
    UNSURE,
    X_HIGH,
    X_LOW,
    Y_HIGH,
    Y_LOW,
    holds_only,
    judge,
    only_on_edge,
    rootless,
    verify_root,
)
from compcore.solvers.certified.plane.rows import (
    AXIS_1,
    AXIS_2,
    GROWTH,
    INTERIOR,
    System,
    determinant,
    evaluate,
    inside,
    rows_at,
    slopes_at,
)

if TYPE_CHECKING:
    from compcore.solvers.kernels.header import CACHED

# How hard to try: for a block of cells, with no assumption, those of a cell, or those of a loose
# cell; for one cell; loosely, without the strips along the axes; and for the best guess.
BLOCK, LENIENT_BLOCK, LOOSE_BLOCK, CELL, LOOSE_CELL, GUESS = range(6)
MOST_BOXES = (500, 2500, 2500, 6000, 6000, 30_000)
NARROWEST = (1e-3, 1e-3, 1e-3, 1e-10, 1e-10, 1e-4)
# No proof reaches into a singular origin, or to infinity where large terms cancel. Beyond these
# multiples of a state's scale, a box is assumed to be empty, and the result counts as numerical.
CORNER, EDGE, FAR = 1e-10, 1e-290, 1e15
CORNER_BOXES = 80  # which are split there before that
PROVEN, ASSUMED, FAILED = range(3)

MOST_ROOTS, DEPTH, BOX = 32, 120, 5
STACK, RECORDS, BLOCKS = BOX * (DEPTH + 2), RECORD * (MOST_ROOTS + 1), 4 * 130

encode = helper(outcome_code)


@helper
def cut(low: float, high: float, scale: float) -> float:
    """Evenly in the logarithm where the side is long, so that 1e-200 is soon reached."""
    if high == math.inf:
        return scale if low == 0 else low * max(4.0, low / scale)
    if low == 0:
        return max(high * min(0.35, 30 * high / scale), 0.35 * EDGE * scale)
    return math.sqrt(low) * math.sqrt(high) if high > 4 * low else 0.5 * (low + high)


@routine
def settle(system: System, place: int, x: Interval, y: Interval, roots: Pointer, count: int) -> int:
    """The new count of roots if the box holds no further one, or else -1 minus that count."""
    f, g = rows_at(system, place, x, y)
    if sign(f) or sign(g) or inside(system) < 0:
        return count
    if x[1] + y[1] == math.inf:
        # Far out, u - u² is inf - inf, but the per capita form 1 - u has a sign.
        f, g = evaluate(system, GROWTH, x, y)
        return count if (x[0] > 0 and sign(f)) or (y[0] > 0 and sign(g)) else -1 - count
    j = slopes_at(system, place, x, y)
    if only_on_edge(system, place, x, y, j) or rootless(system, place, x, y, j):
        return count
    if sign(determinant(j)) == 0:
        return -1 - count
    known = nearby(place, x, y, roots, count, 1.0)
    if known < 0 and count < MOST_ROOTS:
        new = advance(roots, RECORD * count)
        if verify_root(system, place, x, y, new):
            known = nearby(
                place, (new[X_LOW], new[X_HIGH]), (new[Y_LOW], new[Y_HIGH]), roots, count, 0.0
            )
            if known < 0:
                known, count = count, count + 1
    alone = known >= 0 and holds_only(system, place, x, y, advance(roots, RECORD * known))
    return count if alone else -1 - count


@routine
def nearby(place: int, x: Interval, y: Interval, roots: Pointer, count: int, reach: float) -> int:
    """A root within `reach` times the box's size of it, or -1."""
    dx, dy = 0.2 * reach * (x[1] - x[0]), 0.2 * reach * (y[1] - y[0])
    for index in range(count):
        r = advance(roots, RECORD * index)
        across = x[0] - dx <= r[X_HIGH] and r[X_LOW] <= x[1] + dx
        if r[PLACE] == place and across and y[0] - dy <= r[Y_HIGH] and r[Y_LOW] <= y[1] + dy:
            return index
    return -1


@routine
def search(
    system: System, place: int, effort: int, scales: Pointer, roots: Pointer, count: int
) -> tuple[int, int]:
    """Add the roots of one place to the `count` known ones. The new count, and how sure it is."""
    stack, waiting, status, spare = stack_floats(STACK), 1, PROVEN, CORNER_BOXES
    stack[0], stack[1] = 0.0, 0.0 if place == AXIS_2 else math.inf
    stack[2], stack[3], stack[4] = 0.0, 0.0 if place == AXIS_1 else math.inf, 0.0
    for _ in range(MOST_BOXES[effort]):
        if waiting == 0:
            return count, status
        waiting -= 1
        box = advance(stack, BOX * waiting)
        x, y = (box[0], box[1]), (box[2], box[3])
        count = settle(system, place, x, y, roots, count)
        if count >= 0:
            continue
        count = -1 - count

        loose = effort == LOOSE_BLOCK or effort >= LOOSE_CELL
        edge = CORNER if loose else EDGE
        cornered = max(x[1] / scales[0], y[1] / scales[1]) < CORNER
        spare -= cornered
        remote = (cornered and (spare < 0 or loose)) or max(
            x[0] / scales[0], y[0] / scales[1]
        ) > FAR
        hugging = 0 < x[1] < edge * scales[0] or 0 < y[1] < edge * scales[1]
        if remote or hugging:
            if effort == BLOCK or (effort == LENIENT_BLOCK and not (remote or cornered)):
                return count, FAILED
            status = max(status, ASSUMED)
            continue
        wide_x = x[0] < (1 - NARROWEST[effort]) * x[1]
        wide_y = y[0] < (1 - NARROWEST[effort]) * y[1]
        if box[4] >= DEPTH or not (wide_x or wide_y):
            if effort < GUESS:
                return count, FAILED
            count = suspect(system, place, x, y, roots, count)
            continue

        side = 2 * (int(box[4]) % 2 if wide_x and wide_y else int(wide_y))
        box[4] += 1
        for k in range(BOX):
            box[BOX + k] = box[k]
        box[side] = box[BOX + side + 1] = cut(box[side], box[side + 1], scales[side // 2])
        if (
            effort == GUESS
        ):  # the middle of the quadrant first, in case its edges take all the effort
            box[side], box[BOX + side + 1], box[side + 1], box[BOX + side] = (
                box[BOX + side],
                box[side + 1],
                box[side],
                box[side],
            )
        waiting += 2
    return count, FAILED


@routine
def suspect(
    system: System, place: int, x: Interval, y: Interval, roots: Pointer, count: int
) -> int:
    """Record a tiny box that nothing settles as a degenerate root, unless one is known nearby."""
    f, g = rows_at(system, place, x, y)
    finite = f[1] - f[0] + g[1] - g[0] < math.inf and inside(system) > 0
    if count == MOST_ROOTS or not finite or nearby(place, x, y, roots, count, 1000.0) >= 0:
        return count
    for index in range(count):  # an interior root that merges with one on an axis
        r = advance(roots, RECORD * index)
        if abs(r[X_LOW] - middle(x)) + abs(r[Y_LOW] - middle(y)) < 0.01 * (x[1] + y[1]):
            return count
    record = advance(roots, RECORD * count)
    record[X_LOW], record[X_HIGH] = max(0.0, x[0] - 3 * (x[1] - x[0])), x[1] + 3 * (x[1] - x[0])
    record[Y_LOW], record[Y_HIGH] = max(0.0, y[0] - 3 * (y[1] - y[0])), y[1] + 3 * (y[1] - y[0])
    record[PLACE], record[COUNTS] = place, True
    return count + 1


@routine
def classify(system: System, effort: int, roots: Pointer) -> tuple[int, int, int, int]:
    """The outcome, the interior count, how sure they are, and the number of records."""
    code, table, registers = system[:3]
    run(code, table[0, 0], table[0, 1], registers)
    scales, sinks = stack_floats(2), stack_integers(3)
    scales[0] = scales[1] = 1.3
    count = interior = centres = worst = 0
    for place in range(3):
        judged, sinks[place] = count, 0
        count, status = search(system, place, effort, scales, roots, count)
        for index in range(judged, count):
            record = advance(roots, RECORD * index)
            kind = judge(system, record) if record[COUNTS] else 0
            status = FAILED if kind == UNSURE else status
            sinks[place] += kind == SINK
            centres += kind == CENTRE
            interior += place == INTERIOR and record[COUNTS] > 0
            if place != INTERIOR:
                scales[place] = 1.13 * record[2 * place + 1]
        worst = max(worst, status)
        if worst == FAILED and effort < GUESS:
            break
    if worst == FAILED:
        return UNDECIDED, UNCOUNTABLE, worst, count
    outcome = encode(sinks[AXIS_1] > 0, sinks[AXIS_2] > 0, sinks[INTERIOR])
    return (DEGENERATE if centres else outcome), interior, worst, count


@entry_point(
    "void(i8[:, ::1], i8[:, ::1], f8[:, ::1], i8[::1], f8[:, :, ::1], i8, b1, i1[:, :, ::1], "
    "f8[:, :, :, ::1])",
    CACHED,
)
def subdivide(
    code: Any,
    table: Any,
    registers: Any,
    form: Any,
    points: Any,
    effort: int,
    blocks: bool,
    out: Any,
    found: Any,
) -> None:
    """Classify a tile of parameters: out[i, j] gets the outcome, the count and how sure they are.

    If `found` has room, it gets each cell's records; a PLACE of -1 ends them.
    """
    system = (contents(code), table, contents(registers), contents(form))
    roots, stack, waiting, needed = stack_floats(RECORDS), stack_integers(BLOCKS), 1, BLOCK
    stack[0], stack[1], stack[2], stack[3] = 0, points.shape[0], 0, points.shape[1]
    # The first cell shows whether this model needs assumptions.
    stack[4], stack[5], stack[6], stack[7], waiting = 0, 1, 0, 1, 1 + blocks
    while waiting:
        waiting -= 1
        block = advance(stack, 4 * waiting)
        top, bottom, left, right = block[0], block[1], block[2], block[3]
        cells = (bottom - top) * (right - left)
        if cells == 1 or (blocks and cells > 3):
            for k in range(points.shape[2]):
                low, high = math.inf, -math.inf
                for i in range(top, bottom):
                    for j in range(left, right):
                        low, high = min(low, points[i, j, k]), max(high, points[i, j, k])
                registers[2 + k, 0], registers[2 + k, 1] = low, high
            level = effort if cells == 1 else needed
            outcome, interior, status, count = classify(system, level, roots)
            if status == FAILED and level == CELL:
                level += 1
                outcome, interior, status, count = classify(system, level, roots)
            if cells == 1 and status == ASSUMED and top + left == 0:
                needed = LOOSE_BLOCK if level == LOOSE_CELL else LENIENT_BLOCK
            if cells == 1 or status != FAILED:
                for i in range(top, bottom):
                    for j in range(left, right):
                        out[i, j, 0], out[i, j, 1], out[i, j, 2] = outcome, interior, status
                for index in range(min(count + 1, found.shape[2])):
                    for k in range(RECORD):
                        found[top, left, index, k] = (
                            roots[RECORD * index + k] if index < count else -1.0
                        )
                continue
        side = 0 if bottom - top >= right - left else 2
        for k in range(4):
            block[4 + k] = block[k]
        block[side] = block[4 + side + 1] = (block[side] + block[side + 1]) // 2
        waiting += 2


@entry_point("b1(i8[:, ::1], i8[:, ::1], f8[:, ::1], i8[::1])", CACHED)
def alike(code: Any, table: Any, registers: Any, form: Any) -> bool:
    """Whether the equilibria are alike for all the parameters in the registers."""
    system = (contents(code), table, contents(registers), contents(form))
    return classify(system, int(LENIENT_BLOCK), stack_floats(RECORDS))[2] != FAILED
