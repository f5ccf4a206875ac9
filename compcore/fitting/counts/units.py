"""A fit in the units of the data, where the model has u = x / K."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import sympy as sp

from compcore.fitting.counts.estimate import Estimate
from compcore.models.forms import growth_rate
from compcore.support.arrays import Array


def in_data_units(fit: Estimate, draws: Array, time_unit: str) -> list[dict[str, Any]]:
    """Each coefficient of a power of the states, with the interval of the `draws`."""
    layout, rows = fit.problem.layout, {}
    time_unit = fit.model.kind.time_unit or time_unit
    names = [*fit.species, "species 2"][: len(fit.model.states)]
    for level, places in layout.places.items():
        index = dict(zip(layout.parameters, places, strict=True))
        for name, powers, unit in _conversions(fit, names, time_unit or "unit of time"):
            used = [index[name], *(index[scale] for scale in powers)]
            if not {layout.names[j] for j in used} & set(fit.redundant):
                exponents = [1, *powers.values()]
                values = np.vstack([list(fit.parameters.values()), draws])[:, used]
                converted = np.prod(values**exponents, axis=1)
                formula = name + "".join(_factor(*item) for item in powers.items())
                tag = f" [{level}]" * any(layout.names[j] != layout.bases[j] for j in used)
                ends = np.quantile(converted[1:], [0.025, 0.975]).tolist() if len(draws) else []
                rows[formula + tag] = {"value": converted[0], "unit": unit, "bootstrap": ends}
    return [{"name": name, **row} for name, row in rows.items()]


def _factor(scale: str, power: float) -> str:
    return f" {'×' if power > 0 else '/'} {scale}" + f"^{abs(power):g}" * (abs(power) != 1)


def _conversions(
    fit: Estimate, names: list[str], time_unit: str
) -> Iterator[tuple[str, Mapping[str, float], str]]:
    """A parameter, the powers of the scales that it is multiplied by, and the unit of that."""
    model, scaled = fit.model, fit.problem.scaled
    states = model.state_symbols
    rates = list(map(growth_rate, model.averaged.rates, states))
    for symbol in model.parameter_symbols:
        if any(symbol.name in pace for _, pace in scaled.paces):
            yield symbol.name, {}, f"per {time_unit}"
            continue
        uses = [
            (i, powers) for i, rate in enumerate(rates) for powers in _beside(symbol, rate, states)
        ]
        if symbol.name in scaled.scales or len({powers for _, powers in uses}) != 1:
            continue
        own, powers = uses[0]
        shown = [(i, power) for i, power in enumerate(powers) if power]
        if shown and all(scaled.scales[i] for i, _ in shown):
            scales = {str(scaled.scales[i]): -power for i, power in shown}
            units = (f"per {names[i]}" + f"^{power:g}" * (power != 1) for i, power in shown)
            yield symbol.name, scales, " ".join(units)
            if shown == [(1 - own, 1)] and len(uses) == 1 and scaled.scales[own]:
                # The textbook's α: how many of its own kind one competitor is worth.
                unit = f"{names[own]} per {names[1 - own]}"
                yield symbol.name, {str(scaled.scales[own]): 1, **scales}, unit
    for i, scale in enumerate(scaled.scales):
        if scale:
            yield scale, {}, names[i]


def _beside(
    symbol: sp.Symbol, node: sp.Expr, states: tuple[sp.Symbol, ...]
) -> Iterator[tuple[float, ...]]:
    """At each place of the symbol, the powers of the states that multiply it."""
    if node == symbol:
        yield (0.0,) * len(states)
    for part in node.args:
        if node.is_Mul and part == symbol:
            powers = node.as_powers_dict()
            exponents = [sp.sympify(powers.get(state, 0)) for state in states]
            yield tuple(float(e) if e.is_number else 0.0 for e in exponents)
        else:
            yield from _beside(symbol, part, states)
