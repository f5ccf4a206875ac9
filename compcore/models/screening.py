"""Checks of a model that has no polynomial form. They sample it at its default parameters."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import sympy as sp

from compcore.models.definition import Definition
from compcore.models.expressions import Call, Tree, evaluate
from compcore.support.arrays import Array
from compcore.support.errors import InputError

_AXIS = np.geomspace(1e-6, 1e2, 161)


def screen(model: Definition, rates: Sequence[sp.Expr]) -> None:
    states = list(model.equations)
    for i, (state, tree) in enumerate(zip(states, model.trees, strict=True)):
        for denominator in _denominators(tree):
            values = _sample(model, denominator, _AXIS[:, None], _AXIS)
            if values.min() < 0 < values.max() or (values == 0).all():
                raise InputError(f"equations.{state}: a denominator vanishes inside the quadrant.")
        inside = _sample(model, tree, _AXIS[:121, None], _AXIS[:121])
        if not np.isfinite(inside).all():
            row, column = np.argwhere(~np.isfinite(inside))[0]
            place = f"{states[0]} = {_AXIS[row]:.3g}, {states[1]} = {_AXIS[column]:.3g}"
            raise InputError(f"equations.{state}: the rate is not a finite number at {place}.")
        if not abs(_near_axis(model, i, 1e-200)) < 1e-9:
            raise InputError(
                f"equations.{state}: the rate must be 0 where {state} = 0, so that an absent "
                f"population stays absent. Is a factor {state} missing?"
            )
        if (abs(_sample(model, tree, *(_AXIS, 1e-200)[:: 1 - 2 * i])) < 1e-60).all():
            raise InputError(f"equations.{state}: its whole axis is a continuum of equilibria.")
    first, second = ({*sp.Mul.make_args(sp.factor_terms(rate))} for rate in rates)
    for factor in first & second:
        if factor.is_Add and {symbol.name for symbol in factor.free_symbols} & set(states):
            raise InputError(
                f"equations: both rates vanish on {factor} = 0, a continuum of equilibria."
            )


def dies_in_finite_time(model: Definition, species: int) -> bool:
    """Whether the per capita rate keeps growing in size as the species becomes rare."""
    rare, rarer = (abs(_near_axis(model, species, u)) / u for u in (1e-6, 1e-12))
    return bool(rarer > 3 * rare and rarer > 10)


def _near_axis(model: Definition, species: int, density: float) -> float:
    return float(_sample(model, model.trees[species], *(density, 0.37)[:: 1 - 2 * species]))


def _sample(model: Definition, tree: Tree, *states: object) -> Array:
    values: Mapping[str, object] = {
        **model.defaults,
        **dict(zip(model.equations, states, strict=True)),
    }
    return np.broadcast_arrays(evaluate(tree, values), *map(np.asarray, states))[0]


def _denominators(tree: Tree) -> Iterator[Tree]:
    if isinstance(tree, Call):
        yield from tree.arguments[1:] if tree.head == "/" else ()
        for argument in tree.arguments:
            yield from _denominators(argument)
