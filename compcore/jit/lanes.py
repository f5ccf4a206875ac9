"""Explicit SIMD vectors for numba.

numba vectorises only simple loops over arrays. The kernels here need short vectors that stay in
registers across branches, so this module gives numba LLVM's vector type, which LLVM lowers to
whatever the processor has. Everything works only inside jitted code.
"""

import operator
import os
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import cfunc, njit, types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from compcore.jit.compiler import HelperCompiler, KernelCompiler

Lanes = Any
WIDTH = 8
# For tests: every index into an array or a buffer is checked, and a bad one raises IndexError.
CHECKED = os.environ.get("COMPCORE_CHECK_BOUNDS") == "1"

# No reference counts and no exceptions: a helper then costs nothing once LLVM has inlined it.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True, "boundscheck": CHECKED}
_INNER = {"no_cpython_wrapper": True, "pipeline_class": HelperCompiler, **_OPTIONS}
helper, routine = njit(forceinline=True, **_INNER), njit(**_INNER)


def entry_point(signature: str, cache: bool) -> Callable[..., Any]:
    """Compile a kernel that Python calls, at once and for one signature."""
    return njit(signature, cache=cache, nogil=True, pipeline_class=KernelCompiler, **_OPTIONS)


def callback(cache: bool) -> Callable[..., Any]:
    """Compile a function of three pointers, for `memory.call_address`."""
    return cfunc("void(CPointer(f8), CPointer(f8), CPointer(f8))", cache=cache, error_model="numpy")


class LanesType(types.Type):
    def __init__(self, width: int, *, mask: bool = False) -> None:
        self.width, self.mask = width, mask
        super().__init__(f"{'Mask' if mask else 'Lanes'}{width}")


@register_model(LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: LanesType) -> None:
        element = ir.IntType(1) if kind.mask else ir.DoubleType()
        super().__init__(manager, kind, ir.VectorType(element, kind.width))


def broadcast(builder: Any, scalar: Any, width: int) -> Any:
    empty = ir.Constant(ir.VectorType(scalar.type, width), ir.Undefined)
    return shuffle(builder, builder.insert_element(empty, scalar, ir.IntType(32)(0)), [0] * width)


def shuffle(builder: Any, vector: Any, order: list[int], second: Any = None) -> Any:
    indices = ir.Constant(ir.VectorType(ir.IntType(32), len(order)), order)
    return builder.shuffle_vector(vector, vector if second is None else second, indices)


def call_llvm(builder: Any, name: str, *vectors: Any) -> Any:
    kind = vectors[0].type
    signature = ir.FunctionType(kind, [kind] * len(vectors))
    full_name = f"llvm.{name}.v{kind.count}f64"
    return builder.call(
        cgutils.get_or_insert_function(builder.module, signature, full_name), vectors
    )


def _as_lanes(context: Any, builder: Any, value: Any, kind: Any, width: int) -> Any:
    if isinstance(kind, LanesType):
        return value
    return broadcast(builder, context.cast(builder, value, kind, types.float64), width)


def _define(function: Any, arity: int, emit: Callable[..., Any], *, to_mask: bool = False) -> None:
    """Teach numba `function` on lanes; plain numbers among the arguments are broadcast."""

    def result(*kinds: Any) -> LanesType | None:
        vector = next((kind for kind in kinds if isinstance(kind, LanesType)), None)
        if vector is None:
            return None
        return LanesType(vector.width, mask=True) if to_mask else vector

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        width = signature.return_type.width
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, *(_as_lanes(context, builder, *pair, width) for pair in pairs))

    if arity == 1:
        type_callable(function)(lambda _: lambda a: result(a))
        lower_builtin(function, LanesType)(lower)
        return
    type_callable(function)(lambda _: lambda a, b: result(a, b))
    for kinds in (LanesType, LanesType), (LanesType, types.Number), (types.Number, LanesType):
        lower_builtin(function, *kinds)(lower)


def sqrt(x: Lanes) -> Lanes:
    raise TypeError("only for jitted code")


def larger(a: Lanes, b: Lanes) -> Lanes:
    """The larger of the two in each lane; `b` if either is NaN."""
    raise TypeError("only for jitted code")


def smaller(a: Lanes, b: Lanes) -> Lanes:
    """The smaller of the two in each lane; `b` if either is NaN."""
    raise TypeError("only for jitted code")


_FUSED = ("contract",)
_define(operator.add, 2, lambda b, x, y: b.fadd(x, y, flags=_FUSED))
_define(operator.sub, 2, lambda b, x, y: b.fsub(x, y, flags=_FUSED))
_define(operator.mul, 2, lambda b, x, y: b.fmul(x, y, flags=_FUSED))
_define(operator.truediv, 2, lambda b, x, y: b.fdiv(x, y))
_define(operator.neg, 1, lambda b, x: b.fneg(x))
_define(operator.and_, 2, lambda b, x, y: b.and_(x, y))
_define(operator.or_, 2, lambda b, x, y: b.or_(x, y))
_define(operator.xor, 2, lambda b, x, y: b.xor(x, y))
_define(operator.invert, 1, lambda b, x: b.not_(x))
_define(operator.lt, 2, lambda b, x, y: b.fcmp_ordered("<", x, y), to_mask=True)
_define(operator.le, 2, lambda b, x, y: b.fcmp_ordered("<=", x, y), to_mask=True)
_define(operator.gt, 2, lambda b, x, y: b.fcmp_ordered(">", x, y), to_mask=True)
_define(operator.ge, 2, lambda b, x, y: b.fcmp_ordered(">=", x, y), to_mask=True)
_define(abs, 1, lambda b, x: call_llvm(b, "fabs", x))
_define(sqrt, 1, lambda b, x: call_llvm(b, "sqrt", x))
_define(larger, 2, lambda b, x, y: b.select(b.fcmp_ordered(">", x, y), x, y))
_define(smaller, 2, lambda b, x, y: b.select(b.fcmp_ordered("<", x, y), x, y))


@intrinsic
def where(_: Any, mask: Any, yes: Any, no: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values[1:], signature.args[1:], strict=True)
        return builder.select(
            values[0], *(_as_lanes(context, builder, *p, mask.width) for p in pairs)
        )

    return LanesType(mask.width)(mask, yes, no), emit


@intrinsic
def bits(_: Any, mask: Any) -> Any:
    """The mask as an integer, with lane 0 in the lowest bit."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.zext(builder.bitcast(values[0], ir.IntType(mask.width)), ir.IntType(64))

    return types.int64(mask), emit


@intrinsic
def splat(_: Any, number: Any) -> Any:
    """The same number in each of WIDTH lanes."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _as_lanes(context, builder, values[0], signature.args[0], WIDTH)

    return LanesType(WIDTH)(number), emit


@intrinsic
def lane_numbers(_: Any) -> Any:
    """0, 1, 2 and so on."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return ir.Constant(ir.VectorType(ir.DoubleType(), WIDTH), list(map(float, range(WIDTH))))

    return LanesType(WIDTH)(), emit


@intrinsic
def quad(_: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    """Four numbers as one vector."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = ir.Constant(ir.VectorType(ir.DoubleType(), 4), ir.Undefined)
        for index, value in enumerate(values):
            vector = builder.insert_element(vector, value, ir.IntType(32)(index))
        return vector

    return LanesType(4)(*[types.float64] * 4), emit
