"""Outcomes by Bernstein subdivision with a rigorous error bound.

A polynomial has no root on an interval if its Bernstein coefficients agree in sign, and one
simple root if they change sign once. Intervals are halved until one of the two is certain.

Each coefficient is a vector of bounds (low, -high) for this cell and for the last cell of its
line. If the coefficients are affine along the line, the signs that prove this cell's outcome
hold for a known share of the way, the `reach`, and those cells are filled without any work.

Compiled with a plan's numbers, it is straight-line code for that model. Compiled without, it reads
them as it runs, and serves all models at a few times the cost for each cell.
"""

from typing import TYPE_CHECKING, Any

import numpy as np
from numba import types

from compcore.jit.bernstein import (
    bisect_any,
    bisector,
    constant_sign,
    shorten,
    sign_changes,
    unsure,
)
from compcore.jit.lanes import bits, entry_point, helper, quad, routine
from compcore.jit.memory import (
    Pointer,
    advance,
    contents,
    floats,
    floats_at,
    load_quad,
    stack_floats,
    stack_integers,
    stack_quads,
)
from compcore.jit.polynomial_code import evaluator, interpret
from compcore.outcomes.codes import DEGENERATE, UNCOUNTABLE, UNDECIDED, outcome_code
from compcore.solvers.kernels import rows as at
from compcore.solvers.kernels.rows import BRACKET, VALUES

if TYPE_CHECKING:
    from compcore.solvers.kernels.header import CACHED, FLOATS, INTEGERS, SEARCHES, SPACE, TABLE

encode, (MOST_ROWS, LARGEST_NODE, REGISTERS) = helper(outcome_code), SPACE
SLOTS = 2 * at.DEEPEST + 2
# Where there is no line to follow, the second half of each vector serves the next cell. Enclosing
# several such pairs in a row overlaps their arithmetic, which the branches of a search prevent.
PAIRS = 8
BATCH_ROWS, STACK_SIZE, ROOT_SLOTS = PAIRS * MOST_ROWS + 1, SLOTS * LARGEST_NODE, 4 * LARGEST_NODE

if INTEGERS:
    OWN_INTEGERS, OWN_FLOATS = np.array(INTEGERS), np.array(FLOATS)
    straight = evaluator(TABLE, FLOATS[at.RELATIVE_ERROR])
    bisect_1, bisect_2, bisect_interior = map(bisector, SEARCHES)
    searching = helper  # inlined for each part, so that its sizes are constants

    @helper
    def plan_from(integers: Any, numbers: Any) -> tuple[Pointer, Pointer]:
        return contents(OWN_INTEGERS), contents(OWN_FLOATS)

    @helper
    def enclose(plan: Pointer, numbers: Pointer, variables: Pointer, out: Pointer) -> None:
        straight(variables, out)

    @helper
    def bisect(which: int, part: Pointer, node: Pointer, halves: Pointer) -> None:
        if which == at.INTERIOR:
            bisect_interior(node, halves)
        elif which == at.AXIS_1:
            bisect_1(node, halves)
        else:
            bisect_2(node, halves)

else:
    searching = routine

    @helper
    def plan_from(integers: Any, numbers: Any) -> tuple[Pointer, Pointer]:
        return contents(integers), contents(numbers)

    @helper
    def enclose(plan: Pointer, numbers: Pointer, variables: Pointer, out: Pointer) -> None:
        program, coefficients = advance(plan, plan[at.PROGRAM]), advance(numbers, at.COEFFICIENTS)
        interpret(program, coefficients, numbers[at.RELATIVE_ERROR], variables, out)

    @helper
    def bisect(which: int, part: Pointer, node: Pointer, halves: Pointer) -> None:
        first = 0
        for k in range(3 + part[at.WALLS] + part[at.TESTS]):
            left, size = advance(halves, first), part[at.SIZES + k]
            bisect_any(advance(node, first), size, left, advance(left, part[at.NODE]))
            first += size


@searching
def search(
    plan: Pointer, which: int, work: Pointer, reach: float, roots: Pointer
) -> tuple[int, int, float]:
    """The count of a part's roots (-1 if undecided), its sinks, and the reach.

    `roots` gets each root's interval as start and width, the slope's sign, and 1 for a sink.
    """
    part = advance(plan, plan[which])
    node_size, sizes = part[at.NODE], advance(part, at.SIZES)
    n_roots, n_top, n_bottom = sizes[0], sizes[1], sizes[2]
    wall_sizes, test_sizes = advance(sizes, 3), advance(sizes, 3 + part[at.WALLS])
    n_trace = 0
    for k in range(part[at.TESTS]):
        n_trace += test_sizes[k]
    # The two halves at depth d live in the slots 2 d and 2 d + 1.
    nodes, pending = stack_quads(STACK_SIZE), stack_integers(SLOTS)
    changes, slopes, ranks = stack_integers(SLOTS), stack_integers(SLOTS), stack_integers(SLOTS)
    for k in range(node_size):
        nodes[k] = load_quad(work, 4 * (part[at.START] + k))
    changes[0], slopes[0] = sign_changes(floats(nodes), n_roots)
    if changes[0] == 0:
        return 0, 0, shorten(reach, floats(nodes), n_roots)
    pending[0] = ranks[0] = count = sinks = 0
    waiting = 1
    while waiting:
        waiting -= 1
        slot = pending[waiting]
        node, depth = advance(nodes, slot * node_size), slot >> 1
        top = advance(floats(node), 4 * n_roots)
        bottom = advance(top, 4 * n_top)
        wall = advance(bottom, 4 * n_bottom)
        trace = advance(floats(node), 4 * (node_size - n_trace))
        below = constant_sign(bottom, n_bottom)
        side, growth = constant_sign(top, n_top) * below, constant_sign(trace, test_sizes[0])
        for k in range(1, part[at.TESTS]):
            trace = advance(trace, 4 * test_sizes[k - 1])
            other = constant_sign(trace, test_sizes[k])
            growth = max(growth, other) if growth * other else 0
        saddle = (slopes[slot] * below if part[at.BOTTOM_POWER] else slopes[slot]) < 0
        needs_trace = (which != at.INTERIOR) | (not saddle)
        proof, proof_size = top, n_top + n_bottom
        for k in range(part[at.WALLS]):
            inside = constant_sign(wall, wall_sizes[k])
            if side >= 0 and inside <= 0:
                side, proof, proof_size = inside, wall, wall_sizes[k]
            wall = advance(wall, 4 * wall_sizes[k])
        if side < 0:
            reach = shorten(reach, proof, proof_size)
        elif (changes[slot] == 1) & (side > 0) & ((growth != 0) | (not needs_trace)):
            sink, width = (not saddle) & (growth < 0), 1 / (1 << depth)
            roots[4 * count], roots[4 * count + 1] = ranks[slot] * width, width
            roots[4 * count + 2], roots[4 * count + 3] = slopes[slot], sink
            count, sinks = count + 1, sinks + sink
            reach = shorten(reach, floats(node), node_size - n_trace * (not needs_trace))
        elif depth == plan[at.DEPTH]:
            return -1, 0, 0.0
        else:
            bisect(which, part, node, advance(nodes, (2 * depth + 2) * node_size))
            for half in range(1, -1, -1):
                child = 2 * depth + 2 + half
                polynomial = floats(advance(nodes, child * node_size))
                changes[child], slopes[child] = sign_changes(polynomial, n_roots)
                ranks[child], pending[waiting] = 2 * ranks[slot] + half, child
                # Dropping an empty half by arithmetic spares a branch that cannot be predicted.
                waiting += changes[child] != 0
                if reach > 0:
                    reach = shorten(reach, polynomial, n_roots * (changes[child] == 0))
    return count, sinks, reach


@helper
def check_axis(
    plan: Pointer, which: int, work: Pointer, reach: float, roots: Pointer
) -> tuple[int, float]:
    """1 if a sink is on the axis, else 0 or a negative code; and the reach."""
    part = advance(plan, plan[which])
    if part[at.NODE]:
        count, sinks, reach = search(plan, which, work, reach, roots)
        return (UNDECIDED if count < 0 else min(sinks, 1)), reach
    sink, tests = min(1, part[at.TESTS]), advance(work, 4 * part[at.START])
    for k in range(part[at.TESTS]):
        test = advance(tests, 4 * k)
        if (test[0] > 0) | (test[1] > 0):
            sink = min(sink, int(test[1] > 0))
        else:
            sink = min(sink, UNDECIDED if unsure(test) else DEGENERATE)
    return sink, shorten(reach, tests, part[at.TESTS])


@helper
def classify_cell(
    plan: Pointer, work: Pointer, reach: float, roots: Pointer
) -> tuple[int, int, float]:
    for k in range(plan[at.GUARDS]):
        if not (work[4 * k] > 0) | (work[4 * k + 1] > 0):
            return UNDECIDED, UNCOUNTABLE, 0.0
    reach = shorten(reach, work, plan[at.GUARDS])
    first, reach = check_axis(plan, at.AXIS_1, work, reach, roots)
    second, reach = check_axis(plan, at.AXIS_2, work, reach, roots)
    count, sinks, reach = search(plan, at.INTERIOR, work, reach, roots)
    if count < 0 or min(first, second) == UNDECIDED:
        return UNDECIDED, UNCOUNTABLE, 0.0
    outcome = encode(first, second, sinks)
    return (DEGENERATE if min(first, second) < 0 else outcome), count, reach


@helper
def out_of_range(parameters: Pointer, count: int, safe: float) -> int:
    """A bit for each lane in which products of the parameters might overflow or underflow."""
    lanes = quad(0.0, 0.0, 0.0, 0.0) > 0.0
    for k in range(count):
        value = parameters[k]
        lanes = lanes | (value > safe) | ((value > 0.0) & (value < 1 / safe))
    return bits(lanes)


@entry_point(
    "UniTuple(i8, 2)(i8[::1], f8[::1], i8[:, ::1], "
    "i8[:, ::1], i8[::1], i8, i8, i8, i1[::1], i1[::1], f8[:, ::1])",
    CACHED,
)
def classify(
    integers: Any,
    numbers: Any,
    blocks: Any,
    strides: Any,
    shape: Any,
    affine: int,
    first: int,
    last: int,
    outcomes: Any,
    counts: Any,
    found: Any,
) -> tuple[int, int]:
    """Classify the cells first to last of a grid, and count undecided cells and rows of `found`.

    Parameter k is the address and size blocks[k], with strides[k]; the outputs have strides[-1].
    `affine` is the one parameter that changes along a line, or -1. If `found` has rows, each
    root gets one: its cell, its rank there, its four numbers from `search`, the parameters.
    """
    plan, constants = plan_from(integers, numbers)
    parameters, table_rows = plan[at.PARAMETERS], plan[at.ROWS]
    variables, work = stack_quads(REGISTERS), stack_quads(BATCH_ROWS)
    roots, offsets = stack_floats(ROOT_SLOTS), stack_integers(REGISTERS)
    inner = len(shape) - 1
    undecided = rows = 0
    while first < last:
        line, position = divmod(first, shape[inner])
        length = min(shape[inner] - position, last - first)
        first += length
        for k in range(parameters + 1):
            offsets[k] = position * strides[k, inner]
        for axis in range(inner - 1, -1, -1):
            line, index = divmod(line, shape[axis])
            for k in range(parameters + 1):
                offsets[k] += index * strides[k, axis]
        along = advance(
            floats_at(blocks[max(affine, 0), 0], blocks[max(affine, 0), 1]), offsets[max(affine, 0)]
        )
        step, out_step = strides[max(affine, 0), inner], strides[parameters, inner]
        end = along[(length - 1) * step]
        cell = batch_start = batch_stop = unsafe = 0
        while cell < length:
            if cell >= batch_stop:
                batch_start, batch_stop = cell, min(length, cell + (2 * PAIRS if affine < 0 else 1))
                unsafe = 0
                for pair in range((batch_stop - cell + 1) // 2):
                    near = cell + 2 * pair
                    far = min(near + 1, length - 1) if affine < 0 else length - 1
                    for k in range(parameters):
                        column = advance(floats_at(blocks[k, 0], blocks[k, 1]), offsets[k])
                        a, b = column[near * strides[k, inner]], column[far * strides[k, inner]]
                        variables[2 + k] = quad(a, abs(a), b, abs(b))
                    safe = constants[at.SAFE_MAGNITUDE]
                    unsafe |= out_of_range(advance(variables, 2), parameters, safe) << 4 * pair
                    enclose(plan, constants, variables, advance(work, pair * table_rows))
            slot = cell - batch_start
            outcome, count, reach = UNDECIDED, UNCOUNTABLE, 0.0
            if unsafe >> 2 * slot & 2 == 0:
                table = advance(floats(work), 4 * table_rows * (slot >> 1) + 2 * (slot & 1))
                reach = 1.0 if affine >= 0 and unsafe == 0 else 0.0
                outcome, count, reach = classify_cell(plan, table, reach, roots)
            undecided += outcome == UNDECIDED
            stop = cell + 1
            if reach > 0:
                here = along[cell * step]
                scale = (1 + 1e-9) / (reach * (end - here))
                while stop < length and 0 <= (along[stop * step] - here) * scale < 1:
                    stop += 1
                for filled in range(cell + 1, stop):
                    target = types.uint64(offsets[parameters] + filled * out_step)
                    outcomes[target], counts[target] = outcome, count
            target = types.uint64(offsets[parameters] + cell * out_step)
            outcomes[target], counts[target] = outcome, count
            for rank in range(count if len(found) else 0):
                found[rows, 0], found[rows, 1] = offsets[parameters] + cell * out_step, rank
                for k in range(4):
                    found[rows, BRACKET + k] = roots[4 * rank + k]
                for k in range(parameters):
                    found[rows, VALUES + k] = floats_at(blocks[k, 0], blocks[k, 1])[
                        offsets[k] + cell * strides[k, inner]
                    ]
                rows += 1
            cell = stop
    return undecided, rows
