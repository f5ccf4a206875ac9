"""Functions in vector lanes, to about a unit in the last place. LLVM's own go lane by lane."""

import math
from typing import Any

from llvmlite import ir
from numba.extending import intrinsic

from compcore.jit.lanes import Lanes, helper, larger, smaller, splat, where

_LN2_HIGH, _LN2_LOW = 6.93147180369123816490e-01, 1.90821492927058770002e-10
_PI_HIGH, _PI_LOW = 3.14159265346825122833e00, 1.21542010130123844986e-10
_ROUNDER = 1.5 * 2.0**52  # adding it leaves a whole number in the low bits
_SQRT_HALF = 0x3FE6A09E667F3BCD


def _words(builder: Any, vector: Any) -> tuple[Any, Any]:
    kind = ir.VectorType(ir.IntType(64), vector.type.count)
    return builder.bitcast(vector, kind), lambda number: ir.Constant(kind, [number] * kind.count)


@intrinsic
def _power_of_two(_: Any, rounded: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        word, constant = _words(builder, values[0])
        return builder.bitcast(
            builder.shl(builder.add(word, constant(1023)), constant(52)), values[0].type
        )

    return rounded(rounded), emit


@intrinsic
def _exponent(_: Any, x: Any) -> Any:
    """The k for which x / 2^k is nearest to 1."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        word, constant = _words(builder, values[0])
        shifted = builder.ashr(builder.sub(word, constant(_SQRT_HALF)), constant(52))
        narrow = builder.trunc(shifted, ir.VectorType(ir.IntType(32), word.type.count))
        return builder.sitofp(narrow, values[0].type)

    return x(x), emit


@helper
def exp(x: Lanes) -> Lanes:
    """0 below 1e-308."""
    held = smaller(709.0, larger(-709.0, x))
    rounded = held * (1 / math.log(2.0)) + _ROUNDER
    k = rounded - _ROUNDER
    r = (held - k * _LN2_HIGH) - k * _LN2_LOW
    # Taylor's series in pairs, which do not wait for each other.
    r2 = r * r
    r4 = r2 * r2
    low = (1 / 2 + r * (1 / 6)) + r2 * (1 / 24 + r * (1 / 120))
    middle = (1 / 720 + r * (1 / 5040)) + r2 * (1 / 40320 + r * (1 / 362880))
    high = (1 / 3628800 + r * (1 / 39916800)) + r2 * (1 / 479001600 + r * (1 / 6227020800))
    series = 1.0 + (r + r2 * (low + r4 * (middle + r4 * high)))
    return series * where(x > 709.0, math.inf, _power_of_two(rounded))


@helper
def log(x: Lanes) -> Lanes:
    k = smaller(1022.0, larger(-1022.0, _exponent(x)))
    m = x * _power_of_two(_ROUNDER - k)
    s = (m - 1.0) / (m + 1.0)
    s2 = s * s
    s4, series = s2 * s2, splat(0.0)
    for n in range(19, 2, -4):
        series = series * s4 + (1 / n + s2 * (1 / (n + 2)))
    value = k * _LN2_HIGH + (2.0 * s + (2.0 * s * s2 * series + k * _LN2_LOW))
    return where(x > 0.0, where(x < math.inf, value, x), where(x >= 0.0, -math.inf, math.nan))


@helper
def expm1(x: Lanes) -> Lanes:
    series = splat(1.0)
    for order in range(8, 1, -1):
        series = 1.0 + series * x * (1 / order)
    return where(abs(x) < 0.03, x * series, exp(x) - 1.0)


@helper
def log1p(x: Lanes) -> Lanes:
    whole = 1.0 + x
    return log(whole) + where(abs(x) < 0.5, (x - (whole - 1.0)) / whole, 0.0)


@helper
def power(base: Lanes, exponent: Lanes) -> Lanes:
    return where(abs(exponent) > 0.0, exp(exponent * log(base)), 1.0)


@helper
def sin(x: Lanes) -> Lanes:
    turns = (x * (1 / math.pi) + _ROUNDER) - _ROUNDER
    r = (x - turns * _PI_HIGH) - turns * _PI_LOW
    r2, series = r * r, splat(1.0)
    for n in range(20, 0, -2):
        series = 1.0 - series * r2 * (1 / (n * (n + 1)))
    half = 0.5 * turns
    return where(abs(half - ((half + _ROUNDER) - _ROUNDER)) > 0.25, -r * series, r * series)


@helper
def cos(x: Lanes) -> Lanes:
    return sin(x + math.pi / 2)
