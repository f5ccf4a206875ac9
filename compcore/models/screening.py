"""Checks of a model that has no polynomial form. They sample it at its default parameters."""

from collections.abc import Mapping, Sequence

import numpy as np
import sympy as sp

from compcore.models.definition import Definition
from compcore.models.expressions import Tree, evaluate
from compcore.support.arrays import Array
from compcore.support.errors import InputError

_AXIS = np.geomspace(1e-6, 1e6, 121)


def screen(model: Definition, rates: Sequence[sp.Expr]) -> None:
    states = list(model.equations)
    for i, (state, tree) in enumerate(zip(states, model.changes, strict=True)):
        if not np.isfinite(_sample(model, tree, _AXIS[:, None], _AXIS)).any():
            raise InputError(
                f"equations.{state}: at the defaults, the rate is not a finite number for any "
                "populations. Does it divide by 0, or take a root or logarithm below 0?"
            )
        alone = _sample(model, tree, *(_AXIS, 1e-200)[:: 1 - 2 * i])
        if (abs(alone) < 1e-60).all():
            raise InputError(
                f"equations.{state}: the rate is 0 whenever {states[1 - i]} = 0, so that axis "
                f"is a continuum of equilibria. Give {state} dynamics of its own."
            )

    first, second = ({*sp.Mul.make_args(sp.factor_terms(rate))} for rate in rates)
    for factor in first & second:
        if factor.is_Add and {symbol.name for symbol in factor.free_symbols} & set(states):
            raise InputError(
                f"equations: both rates vanish on {factor} = 0, a continuum of equilibria."
            )


def _sample(model: Definition, tree: Tree, *states: object) -> Array:
    values: Mapping[str, object] = {
        **model.defaults,
        **dict(zip(model.equations, states, strict=True)),
    }
    return np.broadcast_arrays(evaluate(tree, values), *map(np.asarray, states))[0]
