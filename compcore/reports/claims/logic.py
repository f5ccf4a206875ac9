"""Conditions with three values. A comparison with NaN is unknown (NaN), not false (Kleene 1952)."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from compcore.models.expressions import COMPARISONS, Call, Tree, evaluate

LOGICAL = (*COMPARISONS, "and", "or", "not")


def decide(tree: Tree, values: Mapping[str, Any]) -> Any:
    """A number, with 1 for true and 0 for false."""
    return evaluate(tree, values, _THREE_VALUED)


def is_true(value: Any) -> Any:
    return ~np.isnan(value) & (value != 0)


def conjuncts(tree: Tree | None) -> list[Tree]:
    if isinstance(tree, Call) and tree.head == "and":
        return [part for argument in tree.arguments for part in conjuncts(argument)]
    return [] if tree is None else [tree]


def conjunction(parts: list[Tree]) -> Tree | None:
    if len(parts) < 2:
        return parts[0] if parts else None
    return Call("and", (conjunction(parts[:-1]) or parts[0], parts[-1]))


def _unless_unknown(apply: Callable[..., Any]) -> Callable[[Any, Any], Any]:
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, apply(a, b))


def _not(a: Any) -> Any:
    return np.where(np.isnan(a), np.nan, a == 0)


def _and(a: Any, b: Any) -> Any:
    return np.where((a == 0) | (b == 0), 0.0, _unless_unknown(np.logical_and)(a, b))


_ORDERS = (np.less, np.less_equal, np.greater, np.greater_equal, np.equal, np.not_equal)
_THREE_VALUED: dict[str, Callable[..., Any]] = {
    **dict(zip(COMPARISONS, map(_unless_unknown, _ORDERS), strict=True)),
    "not": _not,
    "and": _and,
    "or": lambda a, b: _not(_and(_not(a), _not(b))),
    "if": lambda test, a, b: np.where(np.isnan(test), np.nan, np.where(test, a, b)),
}
