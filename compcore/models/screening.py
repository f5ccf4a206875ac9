"""Checks of a model that has no polynomial form. They sample it at and beside its defaults."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import sympy as sp

from compcore.models.definition import Definition
from compcore.models.expressions import Tree, evaluate
from compcore.support.arrays import Array
from compcore.support.errors import InputError

_AXIS = np.geomspace(1e-6, 1e6, 121)


def screen(model: Definition, rates: Sequence[sp.Expr] | None) -> None:
    """The `rates` are given for two single states in a constant world."""
    states = list(model.equations)
    if rates is None:
        _screen_many(model)
        return
    for i, (state, tree) in enumerate(zip(states, model.changes, strict=True)):
        if _is_never_finite(model, tree, _AXIS[:, None], _AXIS):
            raise _never_finite(state)
        alone = _sample(varied(model), tree, *(_AXIS, 1e-200)[:: 1 - 2 * i])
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


def _screen_many(model: Definition) -> None:
    rng, states = np.random.default_rng(0), list(model.equations)
    sizes = _AXIS * 10 ** rng.uniform(-1, 1, (len(states), len(_AXIS)))
    for state, tree in zip(states, model.changes, strict=True):
        if _is_never_finite(model, tree, *sizes):
            raise _never_finite(state)
    for i, state in enumerate(states):
        alone = np.where(np.arange(len(states))[:, None] == i, sizes, 1e-200)
        rates = [_sample(varied(model), tree, *alone) for tree in model.changes]
        if (np.abs(rates) < 1e-60).all():
            raise InputError(
                f"equations.{state}: all rates are 0 when only {state} is present, so that axis "
                f"is a continuum of equilibria. Give {state} dynamics of its own."
            )


def varied(model: Definition) -> Definition:
    """Beside its defaults, which may happen to be degenerate, as b = d is in b x - d x."""
    shifts = np.random.default_rng(0).uniform(0.9, 1, len(model.parameters))
    pairs = zip(model.parameters.items(), shifts.tolist(), strict=True)
    moved = {n: replace(p, default=(p.default or 0.3) * shift) for (n, p), shift in pairs}
    return replace(model, parameters=moved)


def _is_never_finite(model: Definition, tree: Tree, *states: object) -> bool:
    """A default of 0 is moved, since (1 - exp(-m)) / m has a limit. `Model` checks divisors."""
    beside = {n: replace(p, default=p.default or 1e-7) for n, p in model.parameters.items()}
    return not np.isfinite(_sample(replace(model, parameters=beside), tree, *states)).any()


def _never_finite(state: str) -> InputError:
    return InputError(
        f"equations.{state}: at the defaults, the rate is not a finite number for any "
        "populations. Does it divide by 0, or take a root or logarithm below 0?"
    )


def _sample(model: Definition, tree: Tree, *states: object) -> Array:
    values: Mapping[str, object] = {
        **model.defaults,
        **dict(zip(model.equations, states, strict=True)),
    }
    return np.broadcast_arrays(evaluate(tree, values), *map(np.asarray, states))[0]
