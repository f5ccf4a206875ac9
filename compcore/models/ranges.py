"""Bounds on an expression over a box, for signs that follow from its form alone.

Ends are not rounded outwards. Use them for signs over whole domains, and `jit.tape` near a root.
"""

import math
from collections.abc import Mapping
from functools import reduce
from typing import Any

import numpy as np
import sympy as sp

from compcore.models.domains import Domain

Range = tuple[float, float]

_WHOLE = (-math.inf, math.inf)
_RISING: dict[str, Any] = {"exp": np.exp, "expm1": np.expm1, "log": np.log, "tanh": np.tanh}
_RISING |= {"log1p": np.log1p, "Exprel": lambda z: np.expm1(z) / z if z else 1.0}
_SIGNS = {"ExprelSlope": 1, "Logrel": 1, "LogrelSlope": -1, "Tanhrel": 1}


def range_of_domain(domain: Domain) -> Range:
    return domain.low, domain.high


def range_of(node: sp.Expr, ranges: Mapping[sp.Symbol, Range]) -> Range:
    """Of the values where the expression is defined."""
    with np.errstate(all="ignore"):
        low, high = _range(node, ranges)
    return (float(low), float(high)) if low <= high else _WHOLE


def _range(node: sp.Expr, ranges: Mapping[sp.Symbol, Range]) -> Range:
    if node.is_Symbol:
        return ranges[node]
    if node.is_number:
        return (float(node),) * 2 if node.is_extended_real else _WHOLE
    parts, name = [range_of(argument, ranges) for argument in node.args], type(node).__name__
    (low, high), (lows, highs) = parts[0], zip(*parts, strict=True)
    if node.is_Add or name in ("Min", "Max"):
        join = {"Min": min, "Max": max}.get(name, sum)
        return join(lows), join(highs)
    if node.is_Mul:
        return reduce(_product, parts)
    if node.is_Pow:
        return _power(parts[0], parts[1], bool(node.exp.is_Integer))
    if name in ("sin", "cos"):
        return -1.0, 1.0
    if name == "Heaviside":
        return float(low > 0), float(high >= 0)
    if name in _SIGNS:
        return (0.0, math.inf) if _SIGNS[name] > 0 else (-math.inf, 0.0)
    low = max(low, {"log": 0.0, "log1p": -1.0}.get(name, low))
    return (_RISING[name](low), _RISING[name](high)) if name in _RISING else _WHOLE


def _product(a: Range, b: Range) -> Range:
    corners = [0.0 if x == 0 or y == 0 else x * y for x in a for y in b]
    return min(corners), max(corners)


def _power(base: Range, exponent: Range, whole: bool) -> Range:
    low, high = base
    if whole and low < 0:
        sizes = _power((max(0.0, -high), max(-low, high)), exponent, False)
        if exponent[0] % 2 == 0:
            return sizes
        return (-sizes[1], -sizes[0]) if high <= 0 else (-sizes[1], sizes[1])
    corners = [np.float_power(max(x, 0.0), y) for x in base for y in exponent]
    return min(corners), max(corners)
