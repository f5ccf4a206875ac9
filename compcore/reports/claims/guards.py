"""Tests that could not fail, whatever the truth."""

from collections.abc import Iterator

import numpy as np

from compcore.models.expressions import COMPARISONS, Call, Tree, names_in, parts_of, text_of
from compcore.reports.claims.logic import decide
from compcore.reports.claims.parsed import RATES, Parsed
from compcore.reports.claims.points import Values, count_of
from compcore.reports.claims.verdict import CannotFailError

_TRIALS = 4000


def refuse_circular(test: Parsed) -> None:
    for left, right, exact in _compared(test.conclusion):
        sides = [test.written_out(side) for side in (left, right)]
        if sides[0] is not None and _canonical(sides[0]) == _canonical(sides[1] or ""):
            raise CannotFailError(f"{text_of(left)} and {text_of(right)} are one formula.")
        used = (names_in(left) | names_in(right)) & test.measured
        if exact and used == {"limit"}:
            raise CannotFailError(
                "`limit` is itself worked out from a formula. Compare `f` at a large N instead."
            )
    if test.model and not test.measured and dict(test.where).keys().isdisjoint(RATES):
        raise CannotFailError(f"it uses nothing that {test.model.name} gives.")


def refuse_empty(test: Parsed, points: Values, values: Values) -> None:
    """A conclusion about a model must be false for some values of what the model gives."""
    rng, rows = np.random.default_rng(0), np.arange(_TRIALS) % count_of(points)
    free = sorted(name for name in test.measured if np.ndim(values[name]))
    made_up = {name: value[rows] if np.ndim(value) else value for name, value in values.items()}
    for name in free:
        if values[name].dtype == bool or name.startswith("stable_") or name[:-1] == "sink":
            made_up[name] = rng.integers(0, 2, _TRIALS)
        elif values[name].dtype.kind in "iu":
            made_up[name] = rng.integers(0, 32, _TRIALS) >> rng.integers(0, 4, _TRIALS)
        else:
            signs = rng.choice([-1, 1], _TRIALS) if name[0] not in "xy" else 1
            made_up[name] = signs * 10 ** rng.uniform(-12, 12, _TRIALS)
    if free and (decide(test.conclusion, made_up) != 0).all():
        raise CannotFailError(f"it holds whatever the value of {' and '.join(free)} is.")


def _compared(tree: Tree) -> Iterator[tuple[Tree, Tree, bool]]:
    """Both sides of each comparison, and whether they are to be equal."""
    for part in parts_of(tree):
        if not isinstance(part, Call):
            continue
        if part.head in COMPARISONS:
            yield part.arguments[0], part.arguments[1], part.head == "=="
        elif part.head == "abs" and (sides := _operands(part.arguments[0], "-")):
            relative = _operands(sides[0], "/") if sides[1] == 1 else None
            yield *(relative or sides), True


def _operands(tree: Tree, head: str) -> tuple[Tree, Tree] | None:
    if isinstance(tree, Call) and tree.head == head:
        return tree.arguments[0], tree.arguments[1]
    return None


def _canonical(tree: Tree) -> str:
    """The same for sums and products in any order."""
    if not isinstance(tree, Call):
        return str(tree)
    parts = list(tree.arguments)
    if tree.head not in ("+", "*"):
        return f"{tree.head}({','.join(map(_canonical, parts))})"
    terms = []
    while parts:
        part = parts.pop()
        if isinstance(part, Call) and part.head == tree.head:
            parts += part.arguments
        else:
            terms.append(_canonical(part))
    return f"{tree.head}({','.join(sorted(terms))})"
