"""A parser for arithmetic. Users' expressions become trees and are never run as Python."""

import operator
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NoReturn

import numpy as np

from compcore.support.errors import InputError, unknown

FUNCTIONS = ("sqrt", "exp", "log", "tanh")
LONGEST = 1000
DEEPEST = 40

_TYPESET = str.maketrans(
    dict.fromkeys("−–‐‑", "-") | dict.fromkeys("×·⋅∗", "*") | {"²": "^2", "³": "^3"}
)
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[^\W\d_]\w*)|(?P<sign>\*\*|[<>=!]=|[-+*/^(),<>])|(?P<other>\S))"
)
_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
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


def parse(
    text: str,
    names: Collection[str],
    *,
    functions: Collection[str] = FUNCTIONS,
    conditions: bool = False,
) -> Tree:
    """Parse `text` over the given names. `conditions` admits comparisons, and, or and not."""
    if len(text) > LONGEST:
        raise InputError(f"the expression has {len(text)} characters; the limit is {LONGEST}.")
    return _Parser(text.translate(_TYPESET), names, functions, conditions).whole()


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


def evaluate(tree: Tree, values: Mapping[str, Any]) -> Any:
    """The value of `tree` in floating point. Invalid operations give NaN, silently."""
    with np.errstate(all="ignore"):
        return fold(tree, values, np.float64, _NUMERIC)


class _Parser:
    def __init__(
        self, text: str, names: Collection[str], functions: Collection[str], conditions: bool
    ) -> None:
        self.text, self.names, self.functions = text, names, functions
        self.top = self.disjunction if conditions else self.sum
        self.tokens = [
            (match.lastgroup or "", match[match.lastgroup or 0], match.start(match.lastgroup or 0))
            for match in _TOKEN.finditer(text)
        ]
        self.tokens.append(("end", "", len(text)))
        self.position = self.depth = 0

    def fail(self, problem: object) -> NoReturn:
        column = self.tokens[self.position][2] + 1
        raise InputError(f"column {column} of {self.text.strip()[:80]!r}: {problem}")

    def take(self, *texts: str) -> str | None:
        text = self.tokens[self.position][1]
        if text not in texts:
            return None
        self.position += 1
        return text

    def whole(self) -> Tree:
        for index, (kind, text, _) in enumerate(self.tokens):
            if kind == "other":
                self.position = index
                self.fail(
                    f"{text!r} is not allowed. An expression holds only numbers, declared "
                    f"names, + - * / ^, parentheses and {', '.join(self.functions)}."
                )
        if sum(kind == "sign" and text not in "()" for kind, text, _ in self.tokens) > 200:
            self.fail("the expression has more than 200 operations.")
        tree = self.top()
        self.expect("")
        return tree

    def expect(self, closing: str) -> None:
        kind, text, _ = self.tokens[self.position]
        if text == closing:
            self.position += bool(closing)
        elif kind in ("name", "number") or text == "(":
            self.fail(f"an operator is missing before {text!r}. Write products with '*'.")
        elif text == ",":
            self.fail("unexpected ','. Write decimals with a point.")
        else:
            self.fail(f"unexpected {text!r}." if text else f"{closing!r} is missing.")

    def chain(self, operand: Callable[[], Tree], *heads: str) -> Tree:
        tree = operand()
        while head := self.take(*heads):
            tree = Call(head, (tree, operand()))
        return tree

    def disjunction(self) -> Tree:
        return self.chain(lambda: self.chain(self.comparison, "and"), "or")

    def comparison(self) -> Tree:
        if self.take("not"):
            return Call("not", (self.comparison(),))
        left, tree = self.sum(), None
        while head := self.take(*_COMPARISONS):
            right = self.sum()
            link = Call(head, (left, right))
            left, tree = right, link if tree is None else Call("and", (tree, link))
        return left if tree is None else tree

    def sum(self) -> Tree:
        return self.chain(lambda: self.chain(self.signed, "*", "/"), "+", "-")

    def signed(self) -> Tree:
        self.depth += 1
        if self.depth > DEEPEST:
            self.fail(f"the expression is nested more than {DEEPEST} deep.")
        if sign := self.take("-", "+"):
            tree = Call("negate", (self.signed(),)) if sign == "-" else self.signed()
        else:
            tree = self.atom()
            if self.take("^", "**"):
                tree = Call("^", (tree, self.signed()))
        self.depth -= 1
        return tree

    def atom(self) -> Tree:
        kind, text, _ = self.tokens[self.position]
        if self.take("("):
            tree = self.top()
            self.expect(")")
            return tree
        if kind == "number":
            exponent = text.lower().partition("e")[2]
            if len(text) > 40 or abs(int(exponent or 0)) > 200:
                self.fail(f"the number {text[:40]} is too long, too large or too small.")
            self.position += 1
            return Fraction(text)
        if kind != "name":
            self.fail(f"expected a number or a name, found {repr(text) if text else 'the end'}.")
        if text in self.names:
            self.position += 1
            return text
        if self.tokens[self.position + 1][1] == "(":
            return self.call(text)
        for name in self.names:
            if text.startswith(name) and text.removeprefix(name) in self.names:
                self.fail(f"unknown name {text!r}. Did you mean '{name} * {text[len(name) :]}'?")
        self.fail(unknown("name", text, self.names))

    def call(self, function: str) -> Tree:
        if function not in self.functions:
            self.fail(unknown("function", function, self.functions))
        self.position += 2
        arguments = [self.top()]
        for _ in range({"min": 1, "max": 1, "if": 2}.get(function, 0)):
            self.expect(",")
            arguments.append(self.top())
        self.expect(")")
        return Call(function, tuple(arguments))


def is_algebraic(tree: Tree) -> bool:
    """A guess from the form alone, for sizing jobs without any symbolic work."""
    if not isinstance(tree, Call):
        return True
    if tree.head in ("exp", "log", "tanh") or (tree.head == "^" and names_in(tree.arguments[1])):
        return False
    return all(map(is_algebraic, tree.arguments))
