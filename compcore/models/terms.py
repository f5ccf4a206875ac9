"""An equation multiplied out into its terms, each of which stands for one thing that happens."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from itertools import product
from typing import NamedTuple

import numpy as np

from compcore.models.definition import Definition
from compcore.models.expressions import Call, Tree, evaluate, names_in
from compcore.models.seasons import TIME
from compcore.support.arrays import Array
from compcore.support.errors import InputError

MOST_TERMS = 200
_SAMPLES = 8


class Term(NamedTuple):
    sign: int
    factors: tuple[Tree, ...] = ()
    divisors: tuple[Tree, ...] = ()

    @property
    def size(self) -> Tree:
        """Without its sign."""
        top = _product([factor for factor in self.factors if factor != 1])
        return reduce(lambda a, b: Call("/", (a, b)), self.divisors, top)

    def times(self, other: "Term") -> "Term":
        return Term(
            self.sign * other.sign, self.factors + other.factors, self.divisors + other.divisors
        )


Summand = tuple[int, Tree]


@dataclass(frozen=True)
class Expansion:
    """Some sums stay whole, since their parts alone would be events that nobody meant."""

    model: Definition
    differences: bool = True  # whether a - b is two terms

    def terms(self, tree: Tree) -> list[Term]:
        if not isinstance(tree, Call):
            return [Term(1, (tree,))] * (tree != 0)
        head, parts = tree.head, tree.arguments
        if head in ("+", "-", "negate"):
            return [
                term._replace(sign=sign * term.sign)
                for sign, part, whole in self._grouped(list(_summands(tree)))
                for term in ([Term(1, (part,))] if whole else self.terms(part))
            ]
        if head == "/":
            return [term.times(Term(1, (), parts[1:])) for term in self.terms(parts[0])]
        if head == "^" and parts[1] in (2, 3) and len(self.terms(parts[0])) > 1:
            return self.terms(_product([parts[0]] * (2 if parts[1] == 2 else 3)))
        if head != "*":
            return [Term(1, (tree,))]
        left, right = map(self.terms, parts)
        if len(left) * len(right) > MOST_TERMS:
            raise InputError(
                f"multiplied out, an equation has more than {MOST_TERMS} terms. List the model's "
                "`events` yourself."
            )
        return [a.times(b) for a, b in product(left, right)]

    def values(self, tree: Tree, absent: str | None = None) -> Array:
        """At arbitrary points. Two formulas that agree there are the same function."""
        points = self._points | ({absent: np.zeros(_SAMPLES)} if absent else {})
        return np.broadcast_to(evaluate(tree, points), _SAMPLES)

    @cached_property
    def _points(self) -> dict[str, Array]:
        names = *self.model.equations, *self.model.parameters, *self.model.calendar.marked
        rng = np.random.default_rng(0)
        return {name: rng.uniform(0.1, 0.9, _SAMPLES) for name in names}

    def _grouped(self, summands: list[Summand]) -> Iterator[tuple[int, Tree, bool]]:
        while len(together := self._inseparable(summands)) > 1:
            yield 1, _sum([summands[k] for k in together]), True
            summands = [own for k, own in enumerate(summands) if k not in together]
        yield from ((sign, part, False) for sign, part in summands)

    def _inseparable(self, summands: list[Summand]) -> list[int]:
        names = [names_in(part) for _, part in summands]
        used, marked = set[str]().union(*names), set(self.model.calendar.marked)
        # 1 - s switches something off for a season.
        switch = bool(used) and used <= marked
        if switch or (not self.differences and any(sign < 0 for sign, _ in summands)):
            return list(range(len(summands)))
        # 1 - exp(-a x) is 0 without x, and its two parts are not.
        for state in (state for state in self.model.equations if state in used):
            values = np.array([sign * self.values(part, state) for sign, part in summands])
            if values.any() and (abs(values.sum(axis=0)) <= 1e-12 * abs(values).sum(axis=0)).all():
                return np.flatnonzero(values.any(axis=1)).tolist()
        # 1 + a sin(t) is one rate that swings.
        plain = [k for k, own in enumerate(names) if not own & self.model.equations.keys()]
        waves = [k for k in plain if TIME in names[k] and self._is_wave(summands[k][1])]
        return [k for k in plain if waves and (k in waves or summands[k][0] > 0)]

    def _is_wave(self, tree: Tree) -> bool:
        """Whether it takes both signs in the course of time."""
        times = np.geomspace(1e-2, 1e5, 256)[:, None]
        values = evaluate(tree, self._points | {TIME: times})
        return bool((values < 0).any() and (values > 0).any())


def _summands(tree: Tree, sign: int = 1) -> Iterator[Summand]:
    if not (isinstance(tree, Call) and tree.head in ("+", "-", "negate")):
        yield sign, tree
        return
    *first, last = tree.arguments
    for part in first:
        yield from _summands(part, sign)
    yield from _summands(last, sign if tree.head == "+" else -sign)


def _sum(summands: list[Summand]) -> Tree:
    (sign, first), *others = summands
    found = first if sign > 0 else Call("negate", (first,))
    for sign, part in others:
        found = Call("+" if sign > 0 else "-", (found, part))
    return found


def _product(factors: list[Tree]) -> Tree:
    return reduce(lambda a, b: Call("*", (a, b)), factors or [Fraction(1)])
