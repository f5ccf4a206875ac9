"""Proofs of statements that are polynomial in the parameters.

The number and stability of the equilibria change only on the model's thresholds, and a comparison
only where a polynomial vanishes. Between all those surfaces a statement is true everywhere or
nowhere, so one point in each region, classified in exact arithmetic, decides it.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from flint import arb, ctx

from compcore.bifurcations.conditions import conditions, specialise
from compcore.models.decomposition import open_cells
from compcore.models.expressions import COMPARISONS, Call, Tree, fold, names_in, parts_of, text_of
from compcore.models.polynomials import Polynomial, degree, rational, resultant, ring
from compcore.models.symbolic import LARGEST_EXPONENT, NotRationalError, Ratio
from compcore.reports.claims import points as sampled
from compcore.reports.claims.logic import LOGICAL, conjunction, conjuncts, decide, is_true
from compcore.reports.claims.parsed import Parsed
from compcore.reports.claims.variables import STEPWISE
from compcore.reports.claims.verdict import PARTLY, PROVED, Verdict
from compcore.support.budget import OverBudgetError, budget, spend

SECONDS = 1.5  # of symbolic work for one statement
_MOST_ROOTS = 6


class _Skeleton(NamedTuple):
    """A statement in which each comparison of parameters has become a name."""

    hypothesis: Tree
    conclusion: Tree
    comparisons: dict[str, Call]


def prove(test: Parsed, verdict: Verdict) -> Verdict:
    """The verdict of the sampled points, made stronger or overturned where a proof is quick."""
    parts = conjuncts(test.conclusion)
    provable = [part for part in parts if _skeleton(replace(test, conclusion=part))]
    conclusion = conjunction(provable)
    if conclusion is None or not _within_reach(test):
        return verdict
    narrowed = replace(test, conclusion=conclusion, measured=test.measured & names_in(conclusion))
    positive = all(np.min(ends) >= 0 for ends in test.claim.sample.values())
    try:
        with budget(SECONDS):
            found = _decide(narrowed, boxed=False) if positive else None
            if boxed := positive and not isinstance(found, int):
                found = _decide(narrowed, boxed=True)
    except (NotRationalError, OverBudgetError, ArithmeticError):
        return verdict
    if not isinstance(found, int):
        return found or verdict
    scope = "the ranges given" if boxed else "all positive values"
    proof = f"for {scope} off the thresholds, by {found} exact case{'s' * (found > 1)}"
    if len(provable) == len(parts):
        return Verdict(True, PARTLY if boxed else PROVED, f"proved {proof}")
    return replace(verdict, words=f"{verdict.words}; {text_of(conclusion)} is proved {proof}")


def _within_reach(test: Parsed) -> bool:
    claim, model = test.claim, test.model
    if claim.across or claim.clusters or not _ranges(test):
        return False
    if not (model and test.measured):
        return True
    system = model.system
    if system is None or system.walls or system.singular_origin or system.flat_origin:
        return False
    return not any(name in model.parameters for name, _ in test.where)


def _ranges(test: Parsed) -> dict[str, list[float]]:
    return {n: v for n, v in test.claim.sample.items() if isinstance(v, list) and v[0] != v[1]}


def _skeleton(test: Parsed) -> _Skeleton | None:
    comparisons: dict[str, Call] = {}

    def strip(tree: Tree) -> Tree:
        if not isinstance(tree, Call):
            return tree
        inner = (part for argument in tree.arguments for part in parts_of(argument))
        plain = not any(isinstance(part, Call) and part.head in LOGICAL for part in inner)
        if tree.head in COMPARISONS and plain and test.measured.isdisjoint(names_in(tree)):
            whole = test.written_out(tree)
            if isinstance(whole, Call):
                comparisons[name := f"{len(comparisons)}"] = whole
                return name
        return Call(tree.head, tuple(map(strip, tree.arguments)))

    hypothesis, conclusion = strip(test.hypothesis or Fraction(1)), strip(test.conclusion)
    rest = (names_in(hypothesis) | names_in(conclusion)) - comparisons.keys()
    stepwise = rest <= test.measured & {*STEPWISE}
    return _Skeleton(hypothesis, conclusion, comparisons) if stepwise else None


def _decide(test: Parsed, *, boxed: bool) -> int | Verdict | None:
    """The number of regions if it holds in all, a counterexample, or None if neither is known."""
    skeleton, ranges = _skeleton(test), _ranges(test)
    assert skeleton
    fixed = {n: float(np.min(v)) for n, v in test.claim.sample.items() if n not in ranges}
    surfaces = list(_surfaces(test, skeleton, fixed, boxed))
    cells = [
        fixed
        | {name: cell.get(k, Fraction(sum(ranges[name]) / 2)) for k, name in enumerate(ranges)}
        for cell in open_cells(surfaces)
    ]
    if boxed:
        cells = [c for c in cells if all(a < c[n] < b for n, (a, b) in ranges.items())]
    if any(float(value) != value for cell in cells for value in cell.values()):
        return None
    spend(1e-4 * len(cells) * len(skeleton.comparisons))
    truths = {
        name: np.array([_compare(tree, cell) for cell in cells])
        for name, tree in skeleton.comparisons.items()
    }
    met = np.broadcast_to(is_true(decide(skeleton.hypothesis, truths)), len(cells))
    points = {name: np.array([float(c[name]) for c in cells])[met] for name in test.claim.sample}
    if not (met.any() and _in_domain(test, points)):
        return None
    values = sampled.measure(test, points)
    found = decide(skeleton.conclusion, values | {n: truth[met] for n, truth in truths.items()})
    if boxed and (wrong := np.flatnonzero(values["usable"] & (found == 0))).size:
        lead = "failed in a region that no sampled point met; counterexample"
        return sampled.counterexample(test, points, values, wrong[0], lead)
    return int(met.sum()) if (values["usable"] & is_true(found)).all() else None


def _in_domain(test: Parsed, points: Mapping[str, Any]) -> bool:
    parameters = test.model.parameters if test.model and test.measured else {}
    return all(v in parameters[n].domain for n in points.keys() & parameters for v in points[n])


def _surfaces(
    test: Parsed, skeleton: _Skeleton, fixed: Mapping[str, float], boxed: bool
) -> Iterator[Polynomial]:
    ranges = _ranges(test)
    field = _Radicals(list(ranges), fixed)
    for comparison in skeleton.comparisons.values():
        yield from field.sign_changes(Call("-", comparison.arguments))
    for name, ends in ranges.items() if boxed else ():
        yield from (field.values[name][0] - rational(end) for end in ends)
    if (model := test.model) and test.measured:
        ties = test.claim.ties
        held = {n: fixed.get(n, v) for n, v in model.defaults.items() if n not in {*ranges, *ties}}
        system = specialise(model, held, ties)
        zero = field.one * 0
        gens = [field.values[s.name][0] if s.name in ranges else zero for s in model.symbols]
        inside = not test.measured <= {"stable_1", "stable_2", "origin_stable"}
        for _, polynomial in conditions(system, competitive=model.competitive, interior=inside):
            yield polynomial.compose(*gens, ctx=zero.context())
        for name in ranges.keys() & model.parameters:
            domain = model.parameters[name].domain
            ends = [end for end in (domain.low, domain.high) if np.isfinite(end)]
            yield from (field.values[name][0] - rational(end) for end in ends)


class _Radicals:
    """Ratios of polynomials in the variables and in square roots, each of which is one more."""

    def __init__(self, names: list[str], fixed: Mapping[str, float]) -> None:
        self.context, self.first = ring(len(names) + _MOST_ROOTS), len(names)
        self.one = self.context.constant(1)
        self.values = {name: (self.context.gen(k), self.one) for k, name in enumerate(names)}
        self.values |= {name: self._number(Fraction(value)) for name, value in fixed.items()}
        self.radicands: list[Ratio] = []
        self.critical: list[Polynomial] = []

    def sign_changes(self, tree: Tree) -> Iterator[Polynomial]:
        """Polynomials without roots, one of which is 0 wherever `tree` changes sign or ends."""
        heads = {part.head for part in parts_of(tree) if isinstance(part, Call)}
        operations: dict[str, Any] = {
            "+": lambda a, b: self._reduced(a[0] * b[1] + b[0] * a[1], a[1] * b[1]),
            "-": lambda a, b: self._reduced(a[0] * b[1] - b[0] * a[1], a[1] * b[1]),
            "*": lambda a, b: self._reduced(a[0] * b[0], a[1] * b[1]),
            "/": self._divide,
            "negate": lambda a: (-a[0], a[1]),
            "^": self._power,
            "sqrt": self._root,
        }
        if not heads <= operations.keys():
            raise NotRationalError
        self.critical = []
        top, _ = fold(tree, self.values, self._number, operations)
        for polynomial in (top, *self.critical):
            for k in reversed(range(len(self.radicands))):
                if degree(polynomial, variable := self.first + k):
                    above, below = self.radicands[k]
                    square = self.context.gen(variable) ** 2 * below - above
                    polynomial = resultant(polynomial, square, variable)
            if polynomial.is_zero():
                raise NotRationalError
            yield polynomial

    def _number(self, value: Fraction) -> Ratio:
        return self.one * rational(value), self.one

    def _reduced(self, top: Polynomial, bottom: Polynomial) -> Ratio:
        spend(1e-5 + 1e-7 * (len(top) + len(bottom)) ** 2)
        common = top.gcd(bottom)
        return top / common, bottom / common

    def _divide(self, a: Ratio, b: Ratio) -> Ratio:
        if b[0].is_zero():
            raise NotRationalError
        self.critical.append(b[0])
        return self._reduced(a[0] * b[1], a[1] * b[0])

    def _power(self, base: Ratio, exponent: Ratio) -> Ratio:
        top, bottom = exponent
        halves = range(-2 * LARGEST_EXPONENT, 2 * LARGEST_EXPONENT + 1)
        power = next((n for n in halves if 2 * top == n * bottom), None)
        if power is None:
            raise NotRationalError
        base, power = (self._root(base), power) if power % 2 else (base, power // 2)
        result = self.one, self.one
        for _ in range(abs(power)):
            result = self._reduced(result[0] * base[0], result[1] * base[1])
        return result if power >= 0 else self._divide((self.one, self.one), result)

    def _root(self, radicand: Ratio) -> Ratio:
        if radicand not in self.radicands:
            self.radicands.append(radicand)
        if len(self.radicands) > _MOST_ROOTS:
            raise NotRationalError
        self.critical.append(radicand[0])
        return self.context.gen(self.first + self.radicands.index(radicand)), self.one


def _compare(comparison: Call, point: Mapping[str, float | Fraction]) -> float:
    """1, 0, or NaN where a root is not real. Ball arithmetic lets rounding decide nothing."""

    def ball(value: float | Fraction) -> arb:
        return arb(rational(value))

    def root(radicand: arb) -> arb:
        if radicand.is_finite() and radicand.contains(0):
            raise ArithmeticError("the sign is unknown")
        return radicand.sqrt()

    def power(base: arb, exponent: arb) -> arb:
        halves = round(2 * float(exponent))
        return root(base) ** halves if halves % 2 else base ** (halves // 2)

    with ctx.workprec(512):
        values = {name: ball(value) for name, value in point.items()}
        difference = fold(Call("-", comparison.arguments), values, ball, {"sqrt": root, "^": power})
    if not difference.is_finite():
        return np.nan
    if difference.contains(0):
        raise ArithmeticError("the sign is unknown")
    return float(
        decide(Call(comparison.head, (Fraction(1 if difference > 0 else -1), Fraction())), {})
    )
