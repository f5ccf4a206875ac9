"""Expressions as trees: their names, their values and their text."""

import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

FUNCTIONS = ("sqrt", "exp", "log", "tanh")
PIECEWISE = ("min", "max", "abs")
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "negate": operator.neg,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
_NUMERIC: dict[str, Any] = {name: getattr(np, name) for name in (*FUNCTIONS, "sin", "cos")} | {
    "pi": lambda: np.pi,
    "abs": np.abs,
    "min": np.minimum,
    "max": np.maximum,
    "if": np.where,
    "and": np.logical_and,
    "or": np.logical_or,
    "not": np.logical_not,
    "+": lambda a, b: np.add(a, b, dtype=float),
    "-": lambda a, b: np.subtract(a, b, dtype=float),
    "negate": lambda a: np.negative(a, dtype=float),
    "/": np.divide,
    "^": np.float_power,
}


@dataclass(frozen=True)
class Call:
    """An operator or a function with its arguments."""

    head: str
    arguments: tuple["Tree", ...]


Tree = Call | Fraction | str


def names_in(tree: Tree) -> set[str]:
    if isinstance(tree, Call):
        return set().union(*map(names_in, tree.arguments))
    return {tree} if isinstance(tree, str) else set()


def fold(
    tree: Tree,
    values: Mapping[str, Any],
    number: Callable[[Fraction], Any],
    functions: Mapping[str, Callable[..., Any]],
) -> Any:
    """The value of `tree` in any arithmetic; `functions` may also replace the operators."""
    if isinstance(tree, str):
        return values[tree]
    if isinstance(tree, Fraction):
        return number(tree)
    apply = functions.get(tree.head) or _OPERATORS[tree.head]
    return apply(*(fold(argument, values, number, functions) for argument in tree.arguments))


def evaluate(
    tree: Tree, values: Mapping[str, Any], functions: Mapping[str, Callable[..., Any]] | None = None
) -> Any:
    """The value of `tree` in floating point. Invalid operations give NaN, silently."""
    with np.errstate(all="ignore"):
        return fold(tree, values, np.float64, {**_NUMERIC, **functions} if functions else _NUMERIC)


def is_algebraic(tree: Tree) -> bool:
    """A guess from the form alone, for sizing jobs without any symbolic work."""
    if not isinstance(tree, Call):
        return True
    if tree.head in ("exp", "log", "tanh", "sin", "cos", "pi", *PIECEWISE) or (
        tree.head == "^" and names_in(tree.arguments[1])
    ):
        return False
    return all(map(is_algebraic, tree.arguments))


def substituted(tree: Tree, trees: Mapping[str, Tree]) -> Tree:
    if isinstance(tree, Call):
        return Call(tree.head, tuple(substituted(part, trees) for part in tree.arguments))
    return trees.get(tree, tree) if isinstance(tree, str) else tree


def parts_of(tree: Tree) -> Iterator[Tree]:
    """The tree and all that it holds, from the top down and from left to right."""
    yield tree
    for argument in tree.arguments if isinstance(tree, Call) else ():
        yield from parts_of(argument)


def size_of(tree: Tree) -> int:
    return 1 + sum(map(size_of, tree.arguments)) if isinstance(tree, Call) else 1


BINDING = {"or": -4, "and": -3, "not": -2, **dict.fromkeys(COMPARISONS, -1)} | {
    "+": 1,
    "-": 1,
    "*": 2,
    "/": 2,
    "negate": 2,
    "^": 3,
}
LOOSEST = min(BINDING.values())


def text_of(tree: Tree, binding: float = LOOSEST) -> str:
    """With every operator written out, and only the brackets that are needed."""
    if not isinstance(tree, Call):
        return tree if isinstance(tree, str) else f"{float(tree):.15g}"
    head, parts = tree.head, tree.arguments
    if head not in BINDING:
        return f"{head}({', '.join(map(text_of, parts))})" if parts else head
    own = BINDING[head]
    if head in ("negate", "not"):
        text = ("not " if head == "not" else "-") + text_of(parts[0], own)
    elif head == "^":
        text = "^".join(text_of(part, own + 0.5) for part in parts)
    else:
        left = text_of(parts[0], own + 0.5 * (head in COMPARISONS))
        text = f"{left} {head} {text_of(parts[1], own + 0.5)}"
    return f"({text})" if own < binding else text
