"""A claim with its formulas as trees, and its model loaded."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction

from compcore.models import expressions
from compcore.models.expressions import Call, Tree
from compcore.models.model import Model, load_model
from compcore.models.parser import parse
from compcore.reports.claims import variables
from compcore.reports.claims.entry import Claim
from compcore.support.errors import located
from compcore.support.files import PathLike

CALCULUS = ("diff", "lim", "at", "rem")
RATES = ("rate1", "rate2")
_LARGEST = 20_000  # parts of a tree with its definitions written out


@dataclass(frozen=True)
class Parsed:
    claim: Claim
    model: Model | None
    where: tuple[tuple[str, Tree], ...]
    hypothesis: Tree | None
    conclusion: Tree  # for identities, a conjunction of comparisons by ==
    measured: frozenset[str]  # the names in the conclusion that the engine gives

    @property
    def names(self) -> set[str]:
        """Those in the hypothesis and the conclusion."""
        return expressions.names_in(self.conclusion) | expressions.names_in(
            self.hypothesis or Fraction()
        )

    def written_out(self, tree: Tree) -> Tree | None:
        """With its definitions in place, unless that is too large."""
        trees: dict[str, Tree] = {}
        sizes: dict[str | Tree, int] = {}
        for name, definition in (*self.where, ("", tree)):
            sizes[name] = sum(
                sizes.get(p, 1) if isinstance(p, str) else 1
                for p in expressions.parts_of(definition)
            )
            trees[name] = expressions.substituted(definition, trees)
        return trees[""] if sizes[""] <= _LARGEST else None


def parsed(claim: Claim, models: Mapping[str, PathLike]) -> Parsed:
    model = load_model(models[claim.model]) if claim.model else None
    names = list(claim.sample if claim.then else claim.symbols)
    if model and not claim.then:
        names += model.states
    functions = (
        *expressions.FUNCTIONS,
        *expressions.PIECEWISE,
        *(("if",) if claim.then else CALCULUS),
    )
    where: list[tuple[str, Tree]] = []

    def read(text: object, more: Collection[str] = ()) -> Tree:
        rates = _rates(model, names, claim.ties) if model else {}
        known = [*names, *rates, *more]
        tree = parse(str(text), known, functions=functions, conditions=bool(claim.then))
        for name in sorted(expressions.names_in(tree) & rates.keys()):
            where.append((name, rates[name]))
            names.append(name)
        return tree

    for name, text in claim.where.items():
        with located(name):
            tree = read(text)
        where.append((name, tree))
        names.append(name)
    if claim.then:
        offered = [*(variables.NAMES if model else ())]
        if claim.clusters:
            from compcore.reports.claims.cluster_variables import NAMES

            offered += NAMES
        conclusion = read(claim.then, offered)
        hypothesis = read(claim.hypothesis) if claim.hypothesis else None
        measured = frozenset(expressions.names_in(conclusion).intersection(offered))
        return Parsed(claim, model, tuple(where), hypothesis, conclusion, measured)
    pairs = [claim.equal, *claim.also] if claim.equal else [[claim.polynomial, 0]]
    conclusion, *others = (Call("==", tuple(map(read, pair))) for pair in pairs)
    for other in others:
        conclusion = Call("and", (conclusion, other))
    return Parsed(claim, model, tuple(where), None, conclusion, frozenset())


def _rates(model: Model, names: Collection[str], ties: Mapping[str, str]) -> dict[str, Tree]:
    """The model's equations, if its states have values. Other parameters keep their defaults."""
    if not set(model.states) <= set(names):
        return {}
    unset: dict[str, Tree] = {
        name: Fraction(repr(value)) for name, value in model.defaults.items() if name not in names
    }
    for name, text in ties.items():
        unset[name] = expressions.substituted(parse(text, model.parameters), unset)
    trees = (expressions.substituted(tree, unset) for tree in model.definition.trees)
    return {name: tree for name, tree in zip(RATES, trees, strict=False) if name not in names}
