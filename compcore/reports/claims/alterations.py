"""Small changes to a statement, which a test worth having must notice."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from compcore.models.expressions import Call, Tree, names_in, text_of
from compcore.reports.claims.logic import conjunction, conjuncts
from compcore.reports.claims.parsed import CALCULUS, Parsed
from compcore.reports.claims.variables import OUTCOMES
from compcore.support.errors import InputError

Alteration = tuple[str, Parsed]

_MOST = 6  # of each kind
_REVERSED = {"<": ">", "<=": ">", ">": "<", ">=": "<"}


def noticed(kinds: Iterable[Iterator[Alteration]], fails: Callable[[Parsed], bool]) -> list[str]:
    """The first alteration of each kind that makes the test fail."""

    def seen(test: Parsed) -> bool:
        try:
            return fails(test)
        except InputError:  # the change left the model's domain, which shows nothing
            return False

    firsts = (next((words for words, test in kind if seen(test)), "") for kind in kinds)
    return [words for words in firsts if words]


def of_formulas(test: Parsed) -> Iterator[Alteration]:
    used = test.names | {*(test.model.parameters if test.model else ())}
    places = [k for k, (name, _) in enumerate(test.where) if name in used or not test.claim.then]
    for k in places[::-1][:_MOST]:
        name, tree = test.where[k]
        for words, factor in (("larger", "1.01"), ("smaller", "0.99")):
            scaled = (name, Call("*", (Fraction(factor), tree)))
            where = (*test.where[:k], scaled, *test.where[k + 1 :])
            yield f"with {name} 1 % {words}", replace(test, where=where)


def of_hypothesis(test: Parsed) -> Iterator[Alteration]:
    parts = conjuncts(test.hypothesis)
    for k in range(len(parts))[::-1][:_MOST]:
        rest = conjunction(parts[:k] + parts[k + 1 :])
        yield f"without {text_of(parts[k])}", replace(test, hypothesis=rest)


def of_conclusion(test: Parsed) -> Iterator[Alteration]:
    def others(part: Tree) -> Tree | None:
        if isinstance(part, Call):
            if part.head == "not":
                return part.arguments[0]
            if part.head == "==" and isinstance(count := part.arguments[1], Fraction):
                return Call("==", (part.arguments[0], count + 1))
            if part.head == "==" and part.arguments[0] == "shape":
                other = "sigmoid" if part.arguments[1] == "saturating" else "saturating"
                return Call("==", ("shape", other))
            return Call(_REVERSED[part.head], part.arguments) if part.head in _REVERSED else None
        names = [name for name, code in OUTCOMES.items() if code != OUTCOMES.get(str(part))]
        return names[2 if "priority_effect" in names else 3] if part in OUTCOMES else None

    for old, new, tree in islice(_changed(test.conclusion, others), 2 * _MOST):
        yield f"with {text_of(new)} for {text_of(old)}", replace(test, conclusion=tree)
    yield "with the opposite conclusion", replace(test, conclusion=Call("not", (test.conclusion,)))


def of_identity(test: Parsed) -> Iterator[Alteration]:
    """A term on either side is 1 % larger."""

    def larger(part: Tree) -> Tree | None:
        if isinstance(part, Call) or part == 0:
            return None
        factor = Fraction("1.01")
        return part * factor if isinstance(part, Fraction) else Call("*", (factor, part))

    changes = list(_changed(test.conclusion, larger))[::-1]
    for old, new, tree in sorted(changes, key=lambda change: not names_in(change[0]))[:_MOST]:
        yield f"with {text_of(new)} for one {text_of(old)}", replace(test, conclusion=tree)


def _changed(
    tree: Tree, change: Callable[[Tree], Tree | None]
) -> Iterator[tuple[Tree, Tree, Tree]]:
    """Each part that `change` replaces, its replacement, and the whole tree with it."""
    if isinstance(tree, Call):
        arguments = tree.arguments
        # The variable of a derivative, or an exponent, is no term.
        terms = (0, 2) if tree.head == "at" else (0,) if tree.head in (*CALCULUS, "^") else None
        for k in terms or range(len(arguments)):
            for old, new, part in _changed(arguments[k], change):
                yield old, new, Call(tree.head, (*arguments[:k], part, *arguments[k + 1 :]))
    if (replacement := change(tree)) is not None:
        yield tree, replacement, replacement
