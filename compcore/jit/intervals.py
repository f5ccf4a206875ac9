"""Interval arithmetic for kernels, and source code that uses it.

An interval is (low, high), and either end may be infinite. Each result is widened by more than
its rounding; the C library's exp, log and pow are trusted to four units in the last place.
"""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import reduce

import sympy as sp

from compcore.jit.lanes import helper, routine

Interval = tuple[float, float]
WHOLE = (-math.inf, math.inf)
_TINY = 1e-300


@helper
def widen(low: float, high: float) -> Interval:
    if not low <= high:
        return WHOLE
    low, high = min(low, 1e308), max(high, -1e308)
    return low - abs(low) * 2.0**-49, high + abs(high) * 2.0**-49


@helper
def add(a: Interval, b: Interval) -> Interval:
    return widen(a[0] + b[0], a[1] + b[1])


@helper
def sub(a: Interval, b: Interval) -> Interval:
    return widen(a[0] - b[1], a[1] - b[0])


@helper
def times(x: float, y: float) -> float:
    """0 × inf is 0 here, and a product never underflows to 0."""
    if abs(x * y) >= _TINY:
        return x * y
    return 0.0 if x == 0 or y == 0 else math.copysign(_TINY, x * y)


@routine
def mul(a: Interval, b: Interval) -> Interval:
    p, q, r, s = times(a[0], b[0]), times(a[0], b[1]), times(a[1], b[0]), times(a[1], b[1])
    low, high = min(min(p, q), min(r, s)), max(max(p, q), max(r, s))
    return widen(0.0 if low == _TINY else low, 0.0 if high == -_TINY else high)


@routine
def invert(a: Interval) -> Interval:
    if a[0] < 0 < a[1] or a[0] == a[1] == 0:
        return WHOLE
    return widen(1 / a[1] if a[1] != 0 else -math.inf, 1 / a[0] if a[0] != 0 else math.inf)


@routine
def absolute(a: Interval) -> Interval:
    return max(0.0, max(a[0], -a[1])), max(-a[0], a[1])


@routine
def power(a: Interval, b: Interval) -> Interval:
    """For a base that is not negative."""
    if a[1] < 0:
        return WHOLE
    low = max(a[0], 0.0)
    p, q = low ** b[0], a[1] ** b[0]
    r, s = (p, q) if b[0] == b[1] else (low ** b[1], a[1] ** b[1])
    return widen(min(min(p, q), min(r, s)), max(max(p, q), max(r, s), _TINY * (a[1] > 0)))


@routine
def exp(a: Interval) -> Interval:
    return widen(math.exp(a[0]), max(math.exp(a[1]), _TINY))


@routine
def expm1(a: Interval) -> Interval:
    return widen(math.expm1(a[0]), math.expm1(a[1]))


@routine
def log(a: Interval) -> Interval:
    return widen(math.log(max(a[0], 0.0)), math.log(a[1]))


@routine
def tanh(a: Interval) -> Interval:
    return widen(math.tanh(a[0]), math.tanh(a[1]))


@helper
def sign(a: Interval) -> int:
    """0 if the interval holds 0."""
    return int(a[0] > 0) - int(a[1] < 0)


def interval_body(outputs: list[sp.Expr], inputs: Mapping[sp.Symbol, str]) -> str:
    """A function body that returns enclosures of `outputs`, with this module imported as `iv`."""
    names: dict[sp.Expr, str] = {symbol: f"v{k}" for k, symbol in enumerate(inputs)}
    lines = [f"{names[symbol]} = {code}" for symbol, code in inputs.items()]

    def name(node: sp.Expr) -> str:
        if node not in names:
            code = build(node)
            names[node] = f"v{len(names)}"
            lines.append(f"{names[node]} = {code}")
        return names[node]

    def build(node: sp.Expr) -> str:
        if node.is_number:
            value = float(node)
            exact = node.is_Rational and Fraction(value) == Fraction(node.p, node.q)
            return f"({value!r}, {value!r})" if exact else f"iv.widen({value!r}, {value!r})"
        if node.is_Add or node.is_Mul:
            operation = "add" if node.is_Add else "mul"
            return reduce(lambda a, b: f"iv.{operation}({a}, {b})", map(name, node.args))
        if node.is_Pow and node.exp.is_Integer:
            if node.exp < 0:
                return f"iv.invert({name(1 / node)})"
            base = name(node.base) if node.exp % 2 else f"iv.absolute({name(node.base)})"
            return reduce(lambda a, b: f"iv.mul({a}, {b})", [base] * int(node.exp))
        function = {"Pow": "power", "Abs": "absolute"}.get(type(node).__name__, type(node).__name__)
        return f"iv.{function}({', '.join(map(name, node.args))})"

    results = ", ".join(map(name, outputs))
    return "".join(f"    {line}\n" for line in [*lines, f"return {results}"])
