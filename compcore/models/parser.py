"""A parser for arithmetic. Users' expressions become trees and are never run as Python."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from fractions import Fraction
from itertools import islice
from typing import NamedTuple, NoReturn

from compcore.models.expressions import COMPARISONS, FUNCTIONS, Call, Tree, text_of
from compcore.support.errors import InputError, unknown

LONGEST = 1000
DEEPEST = 40

_TYPESET = str.maketrans(
    dict.fromkeys("−–‐‑", "-") | dict.fromkeys("×·⋅∗", "*") | {"≤": "<=", "≥": ">=", "÷": "/"}
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[^\W\d_]\w*|√)|(?P<sign>\*\*|[<>=!]=|[-+*/^()\[\]{},<>])|(?P<other>\S))"
)
_ARGUMENTS = {"min": 2, "max": 2, "if": 3, "diff": 2, "lim": 2, "at": 3, "rem": 3}
_BRACKETS = {"(": ")", "[": "]", "{": "}"}
_SPELLINGS = {"ln": "log", "√": "sqrt"}
_PI = ("pi", "π")
_LOOKALIKES = ("µμ", "ϵε", "ϕφ", "ϑθ")
_NO_TIME = "without a `period` in the file, there is no time t and no forcing."


class _Token(NamedTuple):
    kind: str
    text: str
    start: int


def parse(
    text: str,
    names: Collection[str],
    *,
    functions: Collection[str] = FUNCTIONS,
    conditions: bool = False,
    printed: bool = False,
    arguments: Mapping[str, str] | None = None,
) -> Tree:
    """Parse `text` over the given names. `conditions` admits comparisons, and, or and not.

    `printed` admits products without a sign, as in 2xy and x(1 - x), where they have one reading.
    `arguments` has each definition's, such as "(x,y)", or "" if it is written without them.
    """
    if len(text) > LONGEST:
        raise InputError(f"the expression has {len(text)} characters; the limit is {LONGEST}.")
    text = re.sub("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda m: f"^{m[0].translate(_RAISED)}", text)
    for pair in _LOOKALIKES:
        if len(declared := {*pair} & {*"".join(names)}) == 1:
            text = re.sub(f"[{pair}]", declared.pop(), text)
    if text.count("|") == 2:
        text = re.sub(r"\|(.*)\|", r" abs(\1)", text)
    parser = _Parser(text.translate(_TYPESET), names, functions, conditions, printed)
    parser.arguments = arguments or {}
    return parser.whole()


class _Parser:
    def __init__(
        self,
        text: str,
        names: Collection[str],
        functions: Collection[str],
        conditions: bool,
        printed: bool,
    ) -> None:
        self.text, self.names, self.printed = text, names, printed
        self.functions = {name: name for name in functions} | _SPELLINGS
        self.top = self.disjunction if conditions else self.sum
        self.words = ("and", "or", "not") if conditions else ()
        matches = ((match, match.lastgroup or "") for match in _TOKEN.finditer(text))
        self.tokens = [_Token(group, m[group or 0], m.start(group or 0)) for m, group in matches]
        self.tokens.append(_Token("end", "", len(text)))
        self.position = self.depth = 0
        self.arguments: Mapping[str, str] = {}

    @property
    def next(self) -> _Token:
        return self.tokens[self.position]

    def fail(self, problem: object) -> NoReturn:
        raise InputError(f"column {self.next.start + 1} of {self.text.strip()[:80]!r}: {problem}")

    def ambiguous(self, first: str, second: str) -> NoReturn:
        self.fail(f"this may mean {first} or {second}. Write the one you mean.")

    def take(self, *texts: str) -> str | None:
        text = self.next.text
        if text not in texts:
            return None
        self.position += 1
        return text

    def whole(self) -> Tree:
        for index, (kind, text, _) in enumerate(self.tokens):
            if kind == "other":
                self.position = index
                self.fail(
                    f"{text!r} is not allowed. An expression holds only numbers, declared names, "
                    f"+ - * / ^, brackets and {', '.join(dict.fromkeys(self.functions.values()))}."
                )
        if sum(kind in ("name", "number") for kind, _, _ in self.tokens) > 250 or (
            sum(kind == "sign" and text not in "()[]{}" for kind, text, _ in self.tokens) > 200
        ):
            self.fail("the expression has more than 200 operations.")
        tree = self.top()
        self.expect("")
        return tree

    def expect(self, closing: str) -> None:
        kind, text, _ = self.next
        if text == closing:
            self.position += bool(closing)
        elif kind in ("name", "number") or text in _BRACKETS:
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
        while head := self.take(*COMPARISONS):
            right = self.sum()
            link = Call(head, (left, right))
            left, tree = right, link if tree is None else Call("and", (tree, link))
        return left if tree is None else tree

    def sum(self) -> Tree:
        return self.chain(self.product, "+", "-")

    def product(self) -> Tree:
        tree, head = self.signed(), None
        while True:
            if sign := self.take("*", "/"):
                tree, head = Call(sign, (tree, self.signed())), sign
            elif not self.adjoins():
                return tree
            elif head == "/" and isinstance(tree, Call):
                (top, bottom), factor = tree.arguments, self.signed()
                below = Call("/", (top, Call("*", (bottom, factor))))
                self.ambiguous(text_of(below), f"({text_of(tree)}) * {text_of(factor, 2.5)}")
            else:
                tree = Call("*", (tree, self.signed()))

    def adjoins(self) -> bool:
        """Whether a factor follows without a sign. A number may not: x 2 could be a lost power."""
        kind, text, _ = self.next
        return self.printed and (text in _BRACKETS or (kind == "name" and text not in self.words))

    def signed(self) -> Tree:
        self.depth += 1
        if self.depth > DEEPEST:
            self.fail(f"the expression is nested more than {DEEPEST} deep.")
        if sign := self.take("-", "+"):
            tree = Call("negate", (self.signed(),)) if sign == "-" else self.signed()
        else:
            tree = self.power()
        self.depth -= 1
        return tree

    def power(self) -> Tree:
        self.split_name()
        euler = self.next.text == "e" and "e" not in self.names and self.raised(self.position + 1)
        base: Tree = (self.take("e") or "") if euler else self.atom()
        if not self.take("^", "**"):
            return base
        negative, exponent = self.next.text == "-", self.signed()

        def raised(to: Tree) -> Tree:
            return Call("exp", (to,)) if euler else Call("^", (base, to))

        last = self.tokens[self.position - 1]
        touching = last.start + len(last.text) == self.next.start and self.next.kind == "name"
        # x^2y and x^m y are plain. In e^-ax or x^ab, the exponent may go on.
        open_ended = last.kind != "sign" and (
            euler or (last.kind == "name" and (touching or negative))
        )
        if open_ended and self.adjoins():
            factor = self.signed()
            longer = raised(Call("*", (exponent, factor)))
            shorter = Call("*", (raised(exponent), factor))
            self.ambiguous(text_of(longer), text_of(shorter))
        return raised(exponent)

    def raised(self, index: int) -> bool:
        return self.tokens[index].text in ("^", "**")

    def split_name(self) -> None:
        """Replace a run of letters such as xy by the declared names that it is made of."""
        kind, text, start = self.next
        known = text in self.names or text in _PI or text in self.words
        if kind != "name" or known or not self.printed:
            return
        after = self.tokens[self.position + 1]
        last = (
            [*self.functions] if after.text in _BRACKETS else ["e"] * self.raised(self.position + 1)
        )
        if text in last:
            return
        readings = list(islice(_splittings(text, [*self.names, "π"], last), 2))
        if len(readings) > 1:
            self.ambiguous(*(" * ".join(reading) for reading in readings))
        for reading in readings:
            offsets = (len("".join(reading[:k])) for k in range(len(reading)))
            pieces = zip(reading, offsets, strict=True)
            self.tokens[self.position : self.position + 1] = [
                _Token(kind, p, start + o) for p, o in pieces
            ]

    def atom(self) -> Tree:
        kind, text, _ = self.next
        if self.take(*_BRACKETS):
            tree = self.top()
            self.expect(_BRACKETS[text])
            return tree
        if kind == "number":
            exponent = text.lower().partition("e")[2]
            if len(text) > 40 or abs(int(exponent or 0)) > 200:
                self.fail(f"the number {text[:40]} is too long, too large or too small.")
            self.position += 1
            return Fraction(text)
        if kind != "name":
            self.fail(f"expected a number or a name, found {repr(text) if text else 'the end'}.")
        following = "".join(token.text for token in self.tokens[self.position + 1 :][:3])
        if text in self.arguments and self.tokens[self.position + 1].text == "(":
            return self.defined(text)
        if text in self.names:
            self.position += (
                4 if self.printed and following == "(t)" and "t" not in self.names else 1
            )
            return text
        if self.printed and "t" not in self.names and text in ("t", "sin", "cos"):
            self.fail(_NO_TIME if text == "t" else f"{text} is not available, and {_NO_TIME}")
        if text == "√" and self.tokens[self.position + 1].kind in ("name", "number"):
            return self.bare_root()
        if self.take(*_PI):
            return Call("pi", ())
        if self.tokens[self.position + 1].text in _BRACKETS and (
            text in self.functions or len(text) > 2 or not self.printed
        ):
            return self.call(text)
        if text in self.functions:
            powered = self.tokens[self.position + 1].text[:1] in ("^", "*", "²")
            hint = f" Write a power of it as {text}(x)^2." * powered
            self.fail(f"{text} needs brackets around its argument.{hint}")
        for reading in _splittings(text, self.names, ()):
            self.fail(f"unknown name {text!r}. Did you mean '{' * '.join(reading)}'?")
        self.fail(unknown("name", text, self.names))

    def bare_root(self) -> Tree:
        self.position += 1
        self.split_name()
        under = self.atom()
        if self.next.kind == "name" and self.text[self.next.start - 1] != " ":
            factor = text_of(self.signed())
            self.ambiguous(
                f"sqrt({text_of(under)} * {factor})", f"sqrt({text_of(under)}) * {factor}"
            )
        return Call("sqrt", (under,))

    def defined(self, name: str) -> Tree:
        """A definition before a bracket, which holds either its arguments or a factor."""
        rest = "".join(token.text for token in self.tokens[self.position + 1 :])
        written, given = self.arguments[name], re.match(r"\(\w+(,\w+)*\)", rest)
        if written and not rest.startswith(written):
            self.fail(f"{name} is defined as {name}{written}, and takes no other arguments.")
        if given and not written:
            self.ambiguous(name, f"{name} * {given[0]}")
        self.position += 1 + (2 * written.count(",") + 3 if written else 0)
        return name

    def call(self, function: str) -> Tree:
        if function not in self.functions:
            self.fail(unknown("function", function, self.functions))
        closing, head = _BRACKETS[self.tokens[self.position + 1].text], self.functions[function]
        self.position += 2
        arguments = [self.top()]
        for _ in range(_ARGUMENTS.get(head, 1) - 1):
            self.expect(",")
            arguments.append(self.top())
        while head in ("min", "max") and self.take(","):
            arguments = [Call(head, tuple(arguments)), self.top()]
        self.expect(closing)
        return Call(head, tuple(arguments))


def _splittings(text: str, names: Collection[str], last: Collection[str]) -> Iterator[list[str]]:
    """Each way to write `text` as names, of which the last may also be one of `last`."""
    # From the end, so that no dead end is tried: a run of 1000 letters has 2^1000 of them.
    ways: dict[int, list[list[str]]] = {}
    for start in reversed(range(len(text))):
        rest = text[start:]
        ways[start] = [[rest]] * (rest in names or rest in last)
        for name in (name for name in names if rest.startswith(name) and rest != name):
            ways[start] += [[name, *way] for way in ways[start + len(name)][:2]]
    return (way for way in ways[0] if len(way) <= DEEPEST)
