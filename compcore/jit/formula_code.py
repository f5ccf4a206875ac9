"""Python source for SymPy expressions, valid for plain numbers and for lanes alike."""

from collections.abc import Mapping, Sequence
from functools import reduce
from textwrap import indent

import sympy as sp

SCALAR_HEADER = """\
from math import cos, exp, expm1, log, log1p, sin, sqrt
from math import pow as power
from compcore.jit.lanes import helper
from compcore.models.quotients import implemented

smaller, larger, step = min, max, helper(lambda x: 1.0 if x > 0 else 0.0)
globals().update(implemented(helper, exp, expm1, log1p, step))
"""
LANES_HEADER = """\
from math import nan
from compcore.jit.elementary import cos, exp, expm1, log, log1p, power, sin
from compcore.jit.lanes import WIDTH, helper, larger, smaller, splat, sqrt, where
from compcore.jit.memory import load_lanes
from compcore.models.quotients import implemented

step = helper(lambda x: where(x > 0.0, 1.0, 0.0))
globals().update(implemented(helper, exp, expm1, log1p, step))
"""
_NAMES = {"Min": "smaller", "Max": "larger", "Heaviside": "step"}


def assignments(
    outputs: Mapping[str, sp.Expr], inputs: Mapping[sp.Symbol, str], *, constant: str = "{}"
) -> str:
    """An indented function body that computes `outputs`. It holds none of the user's names.

    It calls the functions that SCALAR_HEADER defines. `constant` wraps a number where the result
    must have the type of the inputs.
    """
    names = {symbol: f"v{index}" for index, symbol in enumerate(inputs)}
    shared, results = sp.cse(list(outputs.values()), sp.numbered_symbols("t", cls=sp.Dummy))
    used = set().union(*(sp.sympify(e, strict=True).free_symbols for e in outputs.values()))
    lines = [f"{names[symbol]} = {code}" for symbol, code in inputs.items() if symbol in used]
    for symbol, expression in shared:
        names[symbol] = symbol.name
        code = _code(expression, names, constant)
        lines.append(
            f"{symbol.name} = {code if expression.free_symbols else constant.format(code)}"
        )
    for target, result in zip(outputs, results, strict=True):
        code = _code(sp.sympify(result, strict=True), names, constant)
        lines.append(
            f"{target} = {code if getattr(result, 'free_symbols', 0) else constant.format(code)}"
        )
    return "".join(f"    {line}\n" for line in lines)


def _code(node: sp.Expr, names: Mapping[sp.Symbol, str], constant: str) -> str:
    def code(part: sp.Expr) -> str:
        return _code(part, names, constant)

    def typed(part: sp.Expr) -> str:
        return constant.format(code(part)) if part.is_number else code(part)

    def product(factors: Sequence[sp.Expr]) -> str:
        return f"({' * '.join(map(code, factors)) or '1.0'})"

    if node.is_number:
        return f"({float(node)!r})"
    if node.is_Symbol:
        return names[node]
    if node.is_Add:
        return f"({' + '.join(map(code, node.args))})"
    if node.is_Mul or (node.is_Pow and node.exp.is_negative and node.exp.is_Rational):
        parts = sp.Mul.make_args(node)
        below = [p for p in parts if p.is_Pow and p.exp.is_Rational and p.exp.is_negative]
        top = product([p for p in parts if p not in below])
        return f"({top} / {product([1 / p for p in below])})" if below else top
    if node.is_Pow:
        base = typed(node.base)
        if (2 * node.exp).is_Integer:
            whole, half = divmod(int(2 * node.exp), 2)
            return f"({' * '.join([base] * whole + [f'sqrt({base})'] * half)})"
        return f"power({base}, {typed(node.exp)})"
    name, argument = type(node).__name__, code(node.args[0])
    if name == "tanh":
        return f"(1.0 / (1.0 + 2.0 / expm1(2.0 * {argument})))"
    if name in ("Min", "Max"):
        return reduce(lambda a, b: f"{_NAMES[name]}({a}, {b})", map(code, node.args))
    return f"{_NAMES.get(name, name)}({argument})"


def branches(selector: str, bodies: Mapping[int, str]) -> str:
    """A function body that runs the one of `bodies` with the number `selector`."""
    return "".join(
        f"    {'elif' if k else 'if'} {selector} == {number}:\n{indent(body, '    ')}"
        for k, (number, body) in enumerate(bodies.items())
    )
