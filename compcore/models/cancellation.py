"""Formulas that subtract nearly equal numbers where populations are rare, rewritten not to.

In 1 - exp(-z), log(1 + z), (1 + z)^k - 1 or a - sqrt(a² - z), the digits of a small z are lost.
The states are the symbols that are positive.
"""

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

from compcore.models.quotients import QUOTIENTS
from compcore.models.ranges import range_of

Zeros = Mapping[sp.Symbol, sp.Expr]


class _NotSmoothError(Exception):
    pass


@lru_cache(maxsize=1024)
def accurate(expression: sp.Expr) -> sp.Expr:
    """The same function, right to the last digits however rare the populations are."""
    if expression.is_Atom:
        return expression
    arguments = tuple(map(accurate, expression.args))
    node = expression if arguments == expression.args else expression.func(*arguments)
    if node.is_Add:
        node = _with_conjugate(_with_expm1(node))
    if node.is_Add and not node.is_polynomial(*_states(node)):
        return _about_zero(node)
    if isinstance(node, sp.log):
        return _about_zero(node)
    return _without_removable_poles(node) if node.is_Mul else node


def substituted(expression: sp.Expr, values: Zeros) -> sp.Expr:
    """All at once, so that x / (x + y) is NaN at the origin, like all that is undefined."""
    try:
        value = expression.xreplace(values)
    except (ValueError, TypeError):  # min and max cannot compare an undefined argument
        return sp.nan
    return sp.nan if value.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.AccumBounds) else value


def with_quotients(expression: sp.Expr) -> sp.Expr:
    """Each function that vanishes with its argument, as that argument times what is left."""
    return expression.replace(
        lambda f: f.func in QUOTIENTS, lambda f: f.args[0] * QUOTIENTS[f.func](f.args[0])
    )


def _states(node: sp.Expr) -> list[sp.Symbol]:
    return sorted((symbol for symbol in node.free_symbols if symbol.is_positive), key=str)


def _with_expm1(total: sp.Expr) -> sp.Expr:
    """For c exp(z) - c among its terms, and c exp(z) - c exp(w)."""
    waves: dict[sp.Expr, tuple[sp.Expr, sp.Expr]] = {}
    for term in total.args:
        factors = sp.Mul.make_args(term)
        for k, power in ((k, f) for k, f in enumerate(factors) if isinstance(f, sp.exp)):
            rest, z = sp.Mul(*factors[:k], *factors[k + 1 :]), power.args[0]
            if -rest in total.args:
                return _again(total - term + rest + rest * expm1(z))
            if -rest in waves and (w := waves[-rest][1]) in sp.Add.make_args(z):
                return _again(total - term - waves[-rest][0] + rest * sp.exp(w) * expm1(z - w))
            waves[rest] = term, z
    return total


def _again(total: sp.Expr) -> sp.Expr:
    parts = map(_without_removable_poles, sp.Add.make_args(total))
    return _with_expm1(whole) if (whole := sp.Add(*parts)).is_Add else whole


def _with_conjugate(total: sp.Expr) -> sp.Expr:
    """a - sqrt(b) is (a² - b) / (a + sqrt(b)), if a is positive and its square cancels in b."""
    roots = [
        term
        for term in sp.Add.make_args(total)
        if any(f.is_Pow and f.exp == sp.S.Half and f.base.is_Add for f in sp.Mul.make_args(term))
    ]
    if len(roots) != 1 or not total.is_Add or not _states(total):
        return total
    root, rest = roots[0], total - roots[0]
    low, high = range_of(rest * root, dict.fromkeys(total.free_symbols, (0.0, math.inf)))
    squares = sp.expand(rest**2), sp.expand(root**2)
    shared = set(sp.Add.make_args(squares[0])) & set(sp.Add.make_args(squares[1]))
    if not (low < high <= 0 and shared):
        return total
    return sp.factor_terms(squares[0] - squares[1]) / (rest - root)


def _about_zero(node: sp.Expr) -> sp.Expr:
    """If it is 0 without some states, though its parts are not, it is what those states add."""
    states = _states(node)
    for absent in [[state] for state in states] + [states] * (len(states) > 1):
        zeros = dict.fromkeys(absent, sp.S.Zero)
        if substituted(node, zeros) == 0 and any(substituted(a, zeros) != 0 for a in node.args):
            try:
                return _change(node, zeros)
            except _NotSmoothError:
                continue
    return node


def _excess(node: sp.Expr, zeros: Zeros) -> sp.Expr:
    """Over its value without those states."""
    if not node.has(*zeros):
        return sp.S.Zero
    return node if substituted(node, zeros) == 0 else _change(node, zeros)


def _change(node: sp.Expr, zeros: Zeros) -> sp.Expr:
    def before(part: sp.Expr) -> sp.Expr:
        if (value := substituted(part, zeros)) is sp.nan:
            raise _NotSmoothError
        return value

    def logarithms(product: sp.Expr) -> Iterator[sp.Expr]:
        for base, exponent in (factor.as_base_exp() for factor in sp.Mul.make_args(product)):
            if exponent.has(*zeros) and not base.has(*zeros):
                yield _excess(exponent, zeros) * sp.log(base)
            elif exponent.has(*zeros) or before(base) == 0:
                raise _NotSmoothError
            else:
                yield exponent * log1p(_excess(base, zeros) / before(base))

    if node.is_Add:
        return sp.Add(*(_without_removable_poles(_excess(term, zeros)) for term in node.args))
    if node.is_Mul:
        first, rest = node.as_two_terms()
        return _excess(first, zeros) * rest + before(first) * _excess(rest, zeros)
    if isinstance(node, sp.log):
        return sp.Add(*logarithms(node.args[0]))
    if isinstance(node, expm1 | log1p):
        return _change(node.rewrite(sp.exp if isinstance(node, expm1) else sp.log), zeros)
    if node.is_Pow and node.exp.is_Integer:
        if node.exp < 0:
            return -_excess(1 / node, zeros) * node * before(node)
        terms = (node.base**k * before(node.base) ** (node.exp - 1 - k) for k in range(node.exp))
        return _excess(node.base, zeros) * sp.Add(*terms)
    if node.is_Pow or isinstance(node, sp.exp):
        return before(node) * expm1(sp.Add(*logarithms(node)))
    raise _NotSmoothError


def _without_removable_poles(product: sp.Expr) -> sp.Expr:
    """expm1(c z) / z is c Exprel(c z), which has a value and a slope at 0."""
    factors = sp.Mul.make_args(product)
    tops = [f for f in factors if f.has(*QUOTIENTS) and (f.func in QUOTIENTS or f.is_Add)]
    poles = [f for f in factors if f.is_Pow and f.exp.is_Integer and f.exp < 0]
    for top, pole in ((top, pole) for top in tops for pole in poles):
        lifted = with_quotients(top)
        hidden = {f: sp.Dummy() for f in lifted.atoms(sp.Function)}
        parts = (sp.factor_terms(part.xreplace(hidden)) for part in (lifted, pole.base))
        numerator, denominator = parts
        ratio = numerator / denominator
        if sp.denom(ratio) != sp.denom(numerator) and pole.base.is_Add:
            ratio = sp.factor(ratio)
        # Taking out a mere parameter gains nothing for a rare species.
        if _states(sp.denom(ratio) / sp.denom(numerator)) != _states(pole.base) or not (
            _states(top) or ratio.has(1 / pole.base)
        ):
            rest = sp.Mul(*(f for f in factors if f not in (top, pole)), pole * pole.base)
            ratio = ratio.xreplace({dummy: f for f, dummy in hidden.items()})
            return _without_removable_poles(rest * ratio)
    return product
