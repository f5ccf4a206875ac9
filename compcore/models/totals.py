"""Conserved totals, such as S + I + R, under which no equilibrium is isolated."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from compcore.models.definition import Definition
from compcore.models.expressions import evaluate
from compcore.support.arrays import Array
from compcore.support.errors import InputError

_SAMPLES = 48


def refuse_conserved(model: Definition, values: Mapping[str, Any] | None = None) -> None:
    """For the cells that `values` broadcast to, or else for all values around the defaults."""
    rng, states = np.random.default_rng(0), list(model.equations)
    if values is None:
        shifts = rng.uniform(0.9, 1, (len(model.parameters), 4))
        cells = [(d or 0.3) * s for d, s in zip(model.defaults.values(), shifts, strict=True)]
    else:
        shape = np.broadcast_shapes((1,), *map(np.shape, values.values()))
        places = tuple(rng.integers(size, size=12) for size in shape)
        cells = [np.broadcast_to(values[name], shape)[places] for name in model.parameters]
    point = {name: cell[:, None] for name, cell in zip(model.parameters, cells, strict=True)}
    sizes = 10 ** (rng.uniform(-1, 1, (len(states), 1, _SAMPLES)) + np.linspace(-6, 6, _SAMPLES))
    point |= dict(zip(states, sizes, strict=True))
    with np.errstate(all="ignore"):
        rates = np.broadcast_arrays(sizes[0], *(evaluate(tree, point) for tree in model.changes))
    totals = [_weights(cell) for cell in np.stack(rates[1:], axis=-1)]
    if all(weights is not None for weights in totals):
        where = "" if values is None else "at these parameters, "
        raise InputError(where + _remedy(states, np.asarray(totals[0])))


def _weights(rates: Array) -> Array | None:
    """Of a sum of the columns that is 0 in each row, with 1 for the last state in it."""
    rates = rates[np.isfinite(rates).all(axis=1) & rates.any(axis=1)]
    if len(rates) < 3 * rates.shape[1]:
        return None
    units = np.median(abs(rates), axis=0)
    units = np.where(units > 0, units, 1.0)
    rows = rates / units / abs(rates / units).max(axis=1, keepdims=True)
    for last in range(rows.shape[1]):
        weights = np.r_[np.linalg.lstsq(rows[:, :last], -rows[:, last])[0], 1]
        weights[abs(weights) < 1e-7] = 0
        terms = rows[:, : last + 1] * weights
        if np.quantile(abs(terms.sum(axis=1)) - 1e-9 * abs(terms).sum(axis=1), 0.9) <= 0:
            return np.asarray(weights / units[: last + 1] * units[last])
    return None


def _remedy(states: list[str], weights: Array) -> str:
    def text(factors: Array) -> str:
        parts = (
            f" {'+-'[int(w < 0)]} {f'{abs(w):.6g} '.removeprefix('1 ')}{state}"
            for w, state in zip(factors, states, strict=False)
            if w
        )
        return "".join(parts)

    last, total = states[len(weights) - 1], text(weights).removeprefix(" +").strip()
    if total == last:
        return f"{last} never changes, so no equilibrium is isolated. Make it a parameter."
    return (
        f"the total {total} is conserved, so no equilibrium is isolated. Remove the equation of "
        f"{last}, make the total a parameter, and add `definitions: {{{last}: total"
        f"{text(-weights[:-1])}}}` and `region: {last} >= 0`."
    )
