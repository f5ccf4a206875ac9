"""Python source for SymPy expressions, valid for plain numbers and for lanes alike."""

from collections.abc import Mapping, Sequence

import sympy as sp


def assignments(
    outputs: Mapping[str, sp.Expr], inputs: Mapping[sp.Symbol, str], *, constant: str = "{}"
) -> str:
    """An indented function body that computes `outputs`. It holds none of the user's names.

    It calls `sqrt`, `exp`, `expm1` and `log`. `constant` wraps an output that is just a number.
    """
    names = {symbol: f"v{index}" for index, symbol in enumerate(inputs)}
    shared, results = sp.cse(list(outputs.values()), sp.numbered_symbols("t", cls=sp.Dummy))
    used = set().union(*(sp.sympify(e, strict=True).free_symbols for e in outputs.values()))
    lines = [f"{names[symbol]} = {code}" for symbol, code in inputs.items() if symbol in used]
    for symbol, expression in shared:
        names[symbol] = symbol.name
        lines.append(f"{symbol.name} = {_code(expression, names)}")
    for target, result in zip(outputs, results, strict=True):
        code = _code(sp.sympify(result, strict=True), names)
        lines.append(
            f"{target} = {code if getattr(result, 'free_symbols', 0) else constant.format(code)}"
        )
    return "".join(f"    {line}\n" for line in lines)


def _code(node: sp.Expr, names: Mapping[sp.Symbol, str]) -> str:
    if node.is_number:
        return f"({float(node)!r})"
    if node.is_Symbol:
        return names[node]
    if node.is_Add:
        return f"({' + '.join(_code(term, names) for term in node.args)})"
    if node.is_Mul or (node.is_Pow and node.exp.is_negative and node.exp.is_Rational):
        parts = sp.Mul.make_args(node)
        below = [p for p in parts if p.is_Pow and p.exp.is_Rational and p.exp.is_negative]
        top = _product([p for p in parts if p not in below], names)
        return f"({top} / {_product([1 / p for p in below], names)})" if below else top
    if node.is_Pow:
        base = _code(node.base, names)
        if (2 * node.exp).is_Integer:
            whole, half = divmod(int(2 * node.exp), 2)
            return f"({' * '.join([base] * whole + [f'sqrt({base})'] * half)})"
        return f"({base} ** {_code(node.exp, names)})"
    argument = _code(node.args[0], names)
    if isinstance(node, sp.tanh):
        return f"(1.0 / (1.0 + 2.0 / expm1(2.0 * {argument})))"
    return f"{type(node).__name__.lower()}({argument})"


def _product(factors: Sequence[sp.Expr], names: Mapping[sp.Symbol, str]) -> str:
    return f"({' * '.join(_code(factor, names) for factor in factors) or '1.0'})"
