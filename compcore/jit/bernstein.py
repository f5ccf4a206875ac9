"""Enclosed Bernstein coefficients: halving their interval and reading their signs.

A coefficient is four numbers, (low, -high) at one parameter point and again at a second.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from compcore.jit.lanes import broadcast, helper
from compcore.jit.memory import Pointer, item_address

MOST_COEFFICIENTS = 60  # their signs are the bits of one word
UNSURE = 1000


def bisector(sizes: tuple[int, ...]) -> Any:
    """`bisect(node, halves)` writes the left half and, just after it, the right half."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        def item(argument: int, index: int) -> Any:
            return item_address(context, builder, arguments[argument], index)

        first = 0
        for size in sizes:
            # De Casteljau's algorithm, with the halving left to the end of each row.
            row = [builder.load(item(0, first + k)) for k in range(size)]
            for level in range(size):
                scale = ir.Constant(row[0].type, [0.5**level] * 4)
                builder.store(builder.fmul(row[0], scale), item(1, first + level))
                builder.store(
                    builder.fmul(row[-1], scale), item(1, sum(sizes) + first + size - 1 - level)
                )
                row = [builder.fadd(row[k], row[k + 1]) for k in range(len(row) - 1)]
            first += size

    @intrinsic
    def bisect(_: Any, node: Any, halves: Any) -> Any:
        return types.void(node, halves), emit

    return bisect


@helper
def bisect_any(coefficients: Pointer, size: int, left: Pointer, right: Pointer) -> None:
    """The same for one polynomial of a size that is known only as the kernel runs."""
    for k in range(size):
        right[k] = coefficients[k]
    for level in range(size):
        left[level] = right[0]
        for k in range(size - 1 - level):
            right[k] = 0.5 * (right[k] + right[k + 1])


@intrinsic
def sign_masks(_: Any, bounds: Any, size: Any) -> Any:
    """Bit k of the first result is set if coefficient k is proven positive; likewise negative."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        word = ir.IntType(64)
        words, pair = ir.VectorType(word, 2), ir.VectorType(ir.DoubleType(), 2)
        # Gathered in a vector register: moving each comparison out of it costs a fifth more.
        masks = cgutils.alloca_once_value(builder, ir.Constant(words, [0, 0]))
        with cgutils.for_range(builder, values[1]) as loop:
            address = item_address(context, builder, values[0], builder.mul(loop.index, word(4)), 2)
            sides = builder.load(builder.bitcast(address, pair.as_pointer()), align=8)
            proven = builder.sext(builder.fcmp_ordered(">", sides, pair([0.0, 0.0])), words)
            bit = broadcast(builder, builder.shl(word(1), loop.index), 2)
            builder.store(builder.or_(builder.load(masks), builder.and_(proven, bit)), masks)
        both = [builder.extract_element(builder.load(masks), word(side)) for side in (0, 1)]
        return context.make_tuple(builder, signature.return_type, both)

    return types.UniTuple(types.int64, 2)(bounds, types.int64), emit


@intrinsic
def count_bits(_: Any, number: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.ctpop(values[0])

    return types.int64(types.int64), emit


@helper
def sign_changes(bounds: Pointer, size: int) -> tuple[int, int]:
    """The number of sign changes, UNSURE if any sign is, and the last sign."""
    positive, negative = sign_masks(bounds, size)
    if positive | negative == (1 << size) - 1:
        flips = (positive ^ positive >> 1) & (1 << size - 1) - 1
        return count_bits(flips), 2 * (positive >> size - 1) - 1
    # Exact zeros, as where a degree drops, are skipped.
    changes, last = 0, 0
    for k in range(size):
        sign = int(bounds[4 * k] > 0) - int(bounds[4 * k + 1] > 0)
        if sign != 0:
            changes += sign * last < 0
            last = sign
        elif bounds[4 * k] != 0 or bounds[4 * k + 1] != 0:
            return UNSURE, 0
    return (changes if last != 0 else UNSURE), last


@helper
def constant_sign(bounds: Pointer, size: int) -> int:
    """The sign on the whole open interval, or 0 if that is not proven."""
    changes, last = sign_changes(bounds, size)
    return last if changes == 0 else 0


@helper
def shorten(reach: float, bounds: Pointer, size: int) -> float:
    """Cut `reach` back to where the first of these coefficients may lose its sign."""
    if reach > 0:
        for k in range(size):
            side = 4 * k + (bounds[4 * k + 1] > 0)
            here, there = bounds[side], bounds[side + 2]
            if here > 0:
                if here < reach * (here - there):
                    reach = here / (here - there)
            elif bounds[4 * k + 2] != 0 or bounds[4 * k + 3] != 0:
                reach = 0.0
    return reach


@helper
def unsure(bounds: Pointer) -> bool:
    return (bounds[0] <= 0) & (bounds[1] <= 0) & ((bounds[0] != 0) | (bounds[1] != 0))
