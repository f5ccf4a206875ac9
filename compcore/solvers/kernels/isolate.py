"""Every equilibrium of a rational model on every face, by interval subdivision.

Neighbouring cells share the work. A group of them is searched with intervals for the coefficients,
and hands on to its parts only the roots and the boxes that are still open.
"""

import math
from typing import TYPE_CHECKING, Any

from compcore.jit.lanes import entry_point, helper, routine
from compcore.jit.memory import Pointer, advance, contents, stack_floats, stack_integers
from compcore.solvers.certified.faces.boxes import BLURRED, GONE, MOST_ROOTS, cut, examine
from compcore.solvers.certified.faces.enclosures import ROW, SCALES, Face, one_signed
from compcore.solvers.certified.faces.krawczyk import tighten
from compcore.solvers.certified.faces.stability import judge
from compcore.solvers.certified.faces.tables import (
    DEPTH,
    FACE,
    FACE_COLUMNS,
    FIRST_MONOMIAL,
    HIGH,
    ITEM,
    MONOMIAL_COLUMNS,
    OPEN,
    OTHER,
    SINK,
    SIZE,
    SQUARE,
    STATES,
    UNSURE,
    VERDICT,
)

if TYPE_CHECKING:
    from compcore.solvers.kernels.header import CACHED

CUTS_FOR_A_CELL, CUTS_FOR_EACH_CELL_OF_A_GROUP, MOST_FOR_A_GROUP = 60_000, 4, 3000  # on one face
QUEUE = 20_000
ROOTS, GROUPS = ITEM * (MOST_ROOTS + 1), 4 * 400
FOUND_CELL, FOUND_FACE, FOUND_VERDICT, FOUND_POSITION = range(4)


@helper
def copy(source: Pointer, target: Pointer) -> None:
    for k in range(ITEM):
        target[k] = source[k]


@routine
def refine(
    face: Face, given: Pointer, items: int, out: Pointer, queue: Pointer, cuts: int, exact: bool
) -> int:
    """From a face's boxes and roots, those for narrower coefficients. Gives their number.

    At most `cuts` boxes are cut. For one cell, the first box that stays open ends the search.
    """
    roots, box, count, head, waiting, written = stack_floats(ROOTS), stack_floats(ITEM), 0, 0, 0, 0
    single, number = cuts == CUTS_FOR_A_CELL, given[FACE]
    for index in range(items):
        item = advance(given, ITEM * index)
        if item[VERDICT] == OPEN:
            copy(item, advance(queue, ITEM * waiting))
            waiting += 1
        else:
            copy(item, advance(roots, ITEM * count))
            count += 1
    waiting *= not (waiting and one_signed(face))
    for index in range(count if waiting else 0):
        while tighten(face, advance(roots, ITEM * index)):
            pass
    while waiting and not (single and written):
        copy(advance(queue, ITEM * head), box)
        head, waiting = (head + 1) % QUEUE, waiting - 1
        side, count = examine(face, box, roots, count, single)
        if side == GONE:
            continue
        # Far out, a group cannot tell whether its coefficients are too wide.
        remote = box[HIGH + max(side, 0)] == math.inf and box[DEPTH] > 12 * face[ROW][SIZE]
        if side == BLURRED or cuts <= 0 or waiting + written + 2 > QUEUE or (remote and not single):
            copy(box, advance(out, ITEM * written))
            written += 1
            continue
        middle, cuts = cut(box[side], box[HIGH + side], face[SCALES][side]), cuts - 1
        box[DEPTH] += 1
        for end in (side, HIGH + side):
            half = advance(queue, ITEM * ((head + waiting) % QUEUE))
            copy(box, half)
            half[end], waiting = middle, waiting + 1
    for index in range(count):
        root, gaining = advance(roots, ITEM * index), True
        while gaining and (exact or root[VERDICT] == UNSURE):
            gaining = tighten(face, root)
            if root[VERDICT] == UNSURE:
                root[VERDICT] = judge(face, root)
        root[FACE] = number
        copy(root, advance(out, ITEM * (written + index)))
    return written + count


@routine
def advance_all(
    plan: Any, arena: Any, first: int, last: int, end: int, cells: int, exact: bool
) -> int:
    """Refine the items from `first` to `last`, into the arena from `end` on. Gives the new end."""
    faces, monomials, starts, terms, lists, coefficients, values, scales, queue = plan
    own = stack_floats(HIGH)
    while first < last:
        items, number = 1, int(arena[first, FACE])
        while first + items < last and arena[first + items, FACE] == number:
            items += 1
        row = advance(faces, FACE_COLUMNS * number)
        for j in range(row[SIZE]):
            own[j] = scales[row[STATES + j]]
        table = advance(monomials, MONOMIAL_COLUMNS * row[FIRST_MONOMIAL])
        face = (row, table, starts, terms, lists, coefficients, values, own)
        cuts = min(CUTS_FOR_EACH_CELL_OF_A_GROUP * cells, MOST_FOR_A_GROUP) * row[SQUARE]
        cuts = CUTS_FOR_A_CELL if cells == 1 else cuts
        if end + items + (1 if cells == 1 else cuts) + MOST_ROOTS > len(arena):
            return -1
        given, out = advance(contents(arena), ITEM * first), advance(contents(arena), ITEM * end)
        first, end = first + items, end + refine(face, given, items, out, queue, cuts, exact)
    return end


@helper
def settled(arena: Any, first: int, last: int) -> bool:
    done = last >= 0
    for index in range(first, last):
        done = done and arena[index, VERDICT] > UNSURE
    return done


@entry_point(
    "i8(i8[::1], i8[::1], i8[::1], i8[::1], i8[::1], f8[::1], f8[:, ::1], i8[::1], f8[::1], "
    "f8[:, ::1], i1[:, ::1], i1[:, ::1], b1[::1], f8[:, ::1])",
    CACHED,
)
def isolate(
    faces: Any,
    monomials: Any,
    starts: Any,
    terms: Any,
    lists: Any,
    scales: Any,
    coefficients: Any,
    keys: Any,
    work: Any,
    arena: Any,
    sinks: Any,
    counts: Any,
    proven: Any,
    found: Any,
) -> int:
    """By cell and face, the `sinks` and the `counts` of equilibria, where a cell is `proven`.

    The cells' `keys` ascend, and those that share leading bits are near each other. Unless `found`
    is empty, it gets the equilibria while it has room. The result is their number.
    """
    width, exact, total = coefficients.shape[1], len(found) > 0, 0
    hull, queue = contents(work), advance(contents(work), width)
    polynomials = contents(monomials), contents(starts), contents(terms)
    tables = (contents(faces), *polynomials, contents(lists))
    plan = (*tables, hull, advance(queue, ITEM * QUEUE), contents(scales), queue)
    whole = len(faces) // FACE_COLUMNS
    for number in range(whole):
        for j in range(HIGH):
            arena[number, j], arena[number, HIGH + j] = 0.0, math.inf
        arena[number, FACE], arena[number, DEPTH] = number, 0
        arena[number, VERDICT] = OPEN if faces[number * FACE_COLUMNS + SIZE] else UNSURE
    groups, waiting = stack_integers(GROUPS), 1
    groups[0], groups[1], groups[2], groups[3] = 0, len(keys), 0, whole
    while waiting:
        waiting -= 1
        group = advance(groups, 4 * waiting)
        top, bottom, first, last = group[0], group[1], group[2], group[3]
        for k in range(0, width, 2):
            hull[k], hull[k + 1] = math.inf, -math.inf
            for cell in range(top, bottom):
                hull[k] = min(hull[k], coefficients[cell, k])
                hull[k + 1] = max(hull[k + 1], coefficients[cell, k + 1])
        single = bottom - top == 1
        end = advance_all(plan, arena, first, last, last, bottom - top, exact and single)
        if single and first > 0 and not settled(arena, last, end):
            # Afresh, so that what can be proven does not depend on the grid.
            end = advance_all(plan, arena, 0, whole, last, 1, exact)
        done = settled(arena, last, end)
        if single or (done and not exact):
            for cell in range(top, bottom if done else top):
                proven[cell] = True
                for index in range(last, end):
                    number, verdict = int(arena[index, FACE]), arena[index, VERDICT]
                    sinks[cell, number] += verdict == SINK
                    counts[cell, number] += OTHER <= verdict <= SINK
                    if total < len(found) and verdict <= SINK:
                        found[total, FOUND_CELL], found[total, FOUND_FACE] = cell, number
                        found[total, FOUND_VERDICT] = verdict
                        for j in range(faces[number * FACE_COLUMNS + SIZE]):
                            state = faces[number * FACE_COLUMNS + STATES + j]
                            middle = 0.5 * (arena[index, j] + arena[index, HIGH + j])
                            found[total, FOUND_POSITION + state] = middle
                    total += verdict <= SINK
            continue
        shift = 0
        while keys[top] >> shift + 2 != keys[bottom - 1] >> shift + 2:
            shift += 1
        for cell in range(top + 1, bottom + 1):
            if cell == bottom or keys[cell] >> shift != keys[top] >> shift:
                group = advance(groups, 4 * waiting)
                group[0], group[1] = top, cell
                group[2], group[3] = (last, end) if end >= 0 else (first, last)
                top, waiting = cell, waiting + 1
    return total
