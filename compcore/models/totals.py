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
        shifts = rng.uniform(0.9, 1, (len(model.parameters), len(model.parameters) + 4))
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
    totals = []
    for cell in np.stack(rates[1:], axis=-1):
        if (weights := _weights(cell)) is None:
            return
        totals.append(np.pad(weights, (0, len(states) - len(weights))))
    where = "" if values is None else "at these parameters, "
    raise InputError(
        where + _remedy(model, np.array(totals), np.reshape(cells, (len(cells), len(totals))).T)
    )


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


def _remedy(model: Definition, weights: Array, cells: Array) -> str:
    """`weights` and the parameters' `cells` have a row for each sample."""
    pool, states = model.pool, list(model.equations)
    involved = np.flatnonzero(weights.any(axis=0)).tolist()
    if len(involved) == 1:
        name = states[involved[0]]
        return f"{name} never changes, so no equilibrium is isolated. Make it a parameter."
    # A state that is a species by itself would vanish from the scenarios.
    gone = min(involved[::-1], key=lambda i: (1 << i in pool.members, not pool.resources >> i & 1))
    factors = [_factor(model, weights[:, i] / weights[:, gone], cells) for i in involved]
    if None in factors:
        names = ", ".join(states[i] for i in involved)
        return (
            f"a weighted total of {names} is conserved, so no equilibrium is isolated. Remove "
            "one of their equations, and define that state by the total, as a new parameter."
        )
    terms = [
        (weights[0, i] / weights[0, gone] < 0, f"{f}{states[i]}")
        for i, f in zip(involved, factors, strict=True)
    ]
    total = (
        "".join(f" {'+-'[int(minus)]} {term}" for minus, term in terms).removeprefix(" +").strip()
    )
    rest = "".join(f" {'-+'[int(minus)]} {term}" for minus, term in terms if term != states[gone])
    return (
        f"the total {total} is conserved, so no equilibrium is isolated. Remove the equation of "
        f"{states[gone]}, make the total a parameter, and add `definitions: {{{states[gone]}: total"
        f"{rest}}}` and `region: {states[gone]} >= 0`."
    )


def _factor(model: Definition, weights: Array, cells: Array) -> str | None:
    """Their size as a number times powers of parameters, if it is that."""
    with np.errstate(all="ignore"):
        sizes, logs = np.log(abs(weights)), np.nan_to_num(np.log(abs(cells)), neginf=0)
    if not np.isfinite(sizes).all():
        return None
    powers = np.linalg.lstsq(logs - logs.mean(axis=0), sizes - sizes.mean(), rcond=1e-9)[0].round()
    if np.ptp(rest := sizes - logs @ powers) > 1e-6:
        return None
    pairs = zip(model.parameters, powers, strict=True)
    named = (f"{n}{f'^{p:g}' * bool(p != 1)} " for n, p in pairs if p)
    return f"{np.exp(rest.mean()):.6g} ".removeprefix("1 ") + "".join(named)
