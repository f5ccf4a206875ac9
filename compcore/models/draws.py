"""How whole individuals take a map's step, or go through a pulse: as survivors or as newborn."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from compcore.models.definition import Definition
from compcore.models.expressions import Tree, evaluate, names_in
from compcore.models.seasons import TIME
from compcore.models.terms import Expansion
from compcore.support.arrays import Array

ROUNDING = 1e-9  # by which shares may add up to more than 1
_SAMPLES = 512


class Draw(NamedTuple):
    """One term of a next value. It is binomial among those of the `source`, or else Poisson."""

    state: str
    mean: Tree
    source: str | None = None


def draws_of(model: Definition, next_values: Sequence[Tree]) -> tuple[Draw, ...]:
    """A term shows survivors if it is a share of one state, which at the defaults is at most 1.

    The shares of one state must also add up to at most 1. Those that stay in it come first.
    """
    points, expansion, draws = _points(model), Expansion(model, differences=False), []

    def values(tree: Tree) -> Array:
        return np.broadcast_to(evaluate(tree, points), _SAMPLES)

    for state, tree in zip(model.equations, next_values, strict=True):
        terms = expansion.terms(tree)
        parts = np.array([term.sign * values(term.size) for term in terms]).reshape(-1, _SAMPLES)
        # In x + r x (1 - x), the second term takes away from the first.
        signed = any(term.sign < 0 for term in terms) or (parts < 0).any()
        draws += [Draw(state, mean) for mean in ([tree] if signed else [t.size for t in terms])]
    # In R N exp(-N), a default of 1 is a placeholder for a fecundity.
    raised = {name: 1.01 for name, value in model.defaults.items() if value == 1}
    taken = {state: np.zeros(_SAMPLES) for state in model.equations}
    for staying in True, False:
        shares = [
            (np.nan_to_num(values(draw.mean) / points[source]).clip(0), k, source)
            for k, draw in enumerate(draws)
            for source in model.equations
            if source in names_in(draw.mean) and (source == draw.state) == staying
        ]
        # A constant share is more surely a survival than one that depends on the crowding.
        for share, k, source in sorted(shares, key=lambda own: np.ptp(own[0]) > ROUNDING):
            if np.ptp(share) > ROUNDING and not stays_a_share(model, draws[k].mean, source, raised):
                continue
            if not draws[k].source and (taken[source] + share).max() <= 1 + ROUNDING:
                draws[k] = draws[k]._replace(source=source)
                taken[source] += share
    return tuple(draws)


def stays_a_share(model: Definition, mean: Tree, source: str, values: Mapping[str, Any]) -> bool:
    """At those parameters, for populations of all sizes."""
    points = {**_points(model), **values}
    return bool(np.nan_to_num(evaluate(mean, points) / points[source]).max() <= 1 + ROUNDING)


def _points(model: Definition) -> Mapping[str, Any]:
    """Populations of all sizes, in all seasons."""
    rng = np.random.default_rng(0)
    points: dict[str, Any] = {s: 10 ** rng.uniform(-6, 6, _SAMPLES) for s in model.equations}
    for name in model.calendar.marked[1:]:
        own = [evaluate(season.values[name], model.defaults) for season in model.calendar.seasons]
        points[name] = np.resize(own, _SAMPLES)
    steps = np.floor(rng.random(_SAMPLES) * evaluate(model.calendar.period, model.defaults))
    return points | model.defaults | {TIME: steps}
