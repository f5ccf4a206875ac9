"""Random numbers in vector lanes. Each lane has a stream of its own, at any place that it asks."""

from typing import Any

from llvmlite import ir
from numba.extending import intrinsic

# SplitMix64 (Steele, Lea and Flood 2014). It has no state but a counter, so a lane can wait.
_STRIDE = 0x9E3779B97F4A7C15
_ROUNDS = (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)
_ONE = 0x3FF0000000000000


@intrinsic
def uniform(_: Any, stream: Any, place: Any) -> Any:
    """Between 0 and 1, and never either. Any float names a stream; a place is a whole number."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        floats = values[0].type
        words = ir.VectorType(ir.IntType(64), floats.count)

        def constant(number: float, kind: Any = words) -> Any:
            return ir.Constant(kind, [number] * kind.count)

        counter = builder.bitcast(builder.fadd(values[1], constant(2.0**52, floats)), words)
        word = builder.mul(counter, constant(_STRIDE))
        word = builder.add(word, builder.bitcast(values[0], words))
        for shift, factor in _ROUNDS:
            word = builder.xor(word, builder.lshr(word, constant(shift)))
            word = builder.mul(word, constant(factor))
        above_one = builder.or_(builder.lshr(word, constant(12)), constant(_ONE))
        return builder.fsub(builder.bitcast(above_one, floats), constant(1 - 2.0**-53, floats))

    return stream(stream, place), emit
