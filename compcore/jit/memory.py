"""Stack buffers and pointers for kernels, which allocate nothing and count no references.

With COMPCORE_CHECK_BOUNDS=1 a pointer carries the ends of its buffer, and each use is checked.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from compcore.jit.lanes import CHECKED, WIDTH, LanesType

Pointer = Any

_WORD = ir.IntType(64)


class _Checked(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"checked({dtype})")


@register_model(_Checked)
class _CheckedModel(models.StructModel):
    def __init__(self, manager: Any, kind: _Checked) -> None:
        members = [("data", types.CPointer(kind.dtype)), ("begin", types.intp), ("end", types.intp)]
        super().__init__(manager, kind, members)


def _pointer_type(dtype: Any) -> Any:
    return _Checked(dtype) if CHECKED else types.CPointer(dtype)


def _buffer(context: Any, builder: Any, kind: Any, data: Any, count: Any) -> Any:
    """A pointer to `count` items."""
    if not isinstance(kind, _Checked):
        return data
    ends = [builder.ptrtoint(end, _WORD) for end in (data, builder.gep(data, [count]))]
    return cgutils.pack_struct(builder, [data, *ends])


def _bare(builder: Any, pointer: Any) -> Any:
    checked = isinstance(pointer.type, ir.LiteralStructType)
    return builder.extract_value(pointer, 0) if checked else pointer


def _moved(builder: Any, pointer: Any, data: Any) -> Any:
    """Another place in the same buffer."""
    if not isinstance(pointer.type, ir.LiteralStructType):
        return data
    return cgutils.pack_struct(
        builder, [data, *(builder.extract_value(pointer, k) for k in (1, 2))]
    )


def item_address(context: Any, builder: Any, pointer: Any, index: Any, count: int = 1) -> Any:
    """For intrinsics: the place of `count` items from pointer[index] on."""
    data = builder.gep(_bare(builder, pointer), [_WORD(index) if isinstance(index, int) else index])
    if isinstance(pointer.type, ir.LiteralStructType):
        first, last = (
            builder.ptrtoint(p, _WORD) for p in (data, builder.gep(data, [_WORD(count)]))
        )
        before = builder.icmp_unsigned("<", first, builder.extract_value(pointer, 1))
        beyond = builder.icmp_unsigned(">", last, builder.extract_value(pointer, 2))
        with builder.if_then(builder.or_(before, beyond), likely=False):
            context.call_conv.return_user_exc(builder, IndexError, ("a kernel left its buffer",))
    return data


@intrinsic
def _load(_: Any, pointer: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(item_address(context, builder, *values))

    return pointer.dtype(pointer, types.int64), emit


@intrinsic
def _store(_: Any, pointer: Any, index: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], item_address(context, builder, *values[:2]))

    return types.void(pointer, types.int64, pointer.dtype), emit


if CHECKED:

    @overload(operator.getitem, jit_options={"_nrt": False}, strict=False)
    def _get(p: Any, k: Any) -> Any:
        return (lambda p, k: _load(p, k)) if isinstance(p, _Checked) else None

    @overload(operator.setitem, jit_options={"_nrt": False}, strict=False)
    def _set(p: Any, k: Any, v: Any) -> Any:
        return (lambda p, k, v: _store(p, k, v)) if isinstance(p, _Checked) else None


def _allocator(element: Any) -> Any:
    @intrinsic(prefer_literal=True)
    def allocate(_: Any, count: Any) -> Any:
        if not isinstance(count, types.IntegerLiteral):
            return None

        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            kind = context.get_data_type(element)
            with builder.goto_entry_block():
                block = builder.alloca(ir.ArrayType(kind, max(1, count.literal_value)))
            block.align = 64
            data = builder.bitcast(block, kind.as_pointer())
            return _buffer(
                context, builder, signature.return_type, data, _WORD(count.literal_value)
            )

        return _pointer_type(element)(count), emit

    return allocate


# Uninitialised memory for a constant number of items, valid until the calling function returns.
stack_floats = _allocator(types.float64)
stack_integers = _allocator(types.int64)
stack_quads = _allocator(LanesType(4))
stack_lanes = _allocator(LanesType(WIDTH))


def _converter(element: Any) -> Any:
    @intrinsic
    def convert(_: Any, pointer: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            kind = context.get_data_type(element).as_pointer()
            return _moved(builder, values[0], builder.bitcast(_bare(builder, values[0]), kind))

        return type(pointer)(element)(pointer), emit

    return convert


# The same memory as single numbers, or as vectors if it was allocated as such.
floats = _converter(types.float64)
vectors = _converter(LanesType(WIDTH))


@intrinsic
def contents(_: Any, array: Any) -> Any:
    """A pointer to the numbers of a C-contiguous array."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        view = context.make_array(array)(context, builder, values[0])
        return _buffer(context, builder, signature.return_type, view.data, view.nitems)

    return _pointer_type(array.dtype)(array), emit


@intrinsic
def floats_at(_: Any, address: Any, count: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = builder.inttoptr(values[0], ir.DoubleType().as_pointer())
        return _buffer(context, builder, signature.return_type, data, values[1])

    return _pointer_type(types.float64)(types.int64, types.int64), emit


@intrinsic
def advance(_: Any, pointer: Any, count: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _moved(builder, values[0], builder.gep(_bare(builder, values[0]), [values[1]]))

    return pointer(pointer, types.int64), emit


def _loader(width: int) -> Any:
    @intrinsic
    def load(_: Any, pointer: Any, offset: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            kind = context.get_value_type(signature.return_type).as_pointer()
            address = item_address(context, builder, values[0], values[1], width)
            return builder.load(builder.bitcast(address, kind), align=8)

        return LanesType(width)(pointer, types.int64), emit

    return load


# A vector of the numbers from pointer[offset] on, at any alignment.
load_quad, load_lanes = _loader(4), _loader(WIDTH)


@intrinsic
def call_address(_: Any, address: Any, a: Any, b: Any, c: Any) -> Any:
    """Call the `lanes.callback` at `address`.

    A kernel that calls a model this way is compiled once for all models. One that took a jitted
    function as an argument could not be cached at all.
    """

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        plain = ir.DoubleType().as_pointer()
        function = ir.FunctionType(ir.VoidType(), [plain] * 3).as_pointer()
        pointers = [builder.bitcast(_bare(builder, value), plain) for value in values[1:]]
        builder.call(builder.inttoptr(values[0], function), pointers)

    return types.void(types.int64, a, b, c), emit
