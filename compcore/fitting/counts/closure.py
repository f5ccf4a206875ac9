"""A model's moments for the filter: how its rates bend, and how much noise its events make."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import product

import sympy as sp

from compcore.fitting.counts.scaled import ScaledModel, distributed
from compcore.jit.cache import load_kernel
from compcore.jit.formula_code import LANES_HEADER, assignments, branches
from compcore.models.cancellation import accurate, substituted
from compcore.models.draws import draws_of
from compcore.models.events import events_of
from compcore.models.expressions import Tree
from compcore.models.model import Model


@lru_cache(maxsize=64)
def compiled_moments(scaled: ScaledModel, widest: int) -> int:
    """The address of a function that the kernel `filter` describes."""
    model, bodies = scaled.model, {}
    noise = _of_draws(model, model.definition.trees) if model.updates else _of_events(model)
    for k, season in enumerate(model.calendar.seasons):
        values, (growth, jumps) = scaled.switches(season), scaled.growth_in(season)
        bodies[k] = _body(scaled, growth, noise.xreplace(values), widest)
        pulses = [season.pulse.get(state, state) for state in model.states]
        bodies[-1 - k] = _body(scaled, jumps, _of_draws(model, pulses), widest)
    plain = "" if bodies else _body(scaled, scaled.growth, noise, widest)
    body = plain or branches(f"floats(p)[{widest + 1} * WIDTH]", bodies)
    header = f"{LANES_HEADER}from compcore.jit.memory import floats\n"
    header += f"@helper\ndef body(y, p, out):\n{body}"
    return int(load_kernel("compcore.fitting.counts.kernels.moments", header).moments.address)


@lru_cache(maxsize=256)
def felt_parameters(scaled: ScaledModel, present: tuple[bool, ...]) -> set[str]:
    """Those that matter to a culture of these states."""
    model = scaled.model
    pairs = list(zip(model.state_symbols, present, strict=True))
    zeros = {state: sp.S.Zero for state, there in pairs if not there}
    rates = [
        substituted(g, zeros) for g, there in zip(scaled.growth, present, strict=True) if there
    ]
    if sp.nan in rates or model.calendar.seasons or model.definition.events:
        return set(scaled.names)
    scales = {name for name, there in zip(scaled.scales, present, strict=True) if name and there}
    return scales | {symbol.name for rate in rates for symbol in rate.free_symbols}


def _of_events(model: Model) -> sp.Matrix:
    """The covariance of the relative changes in a unit of time, if a unit is one individual."""
    states, definition = model.state_symbols, model.definition
    # Two species are counted in units of their own, so nothing passes from one to the other.
    apart = model.pool.plain and not (definition.events or definition.totals)
    found = sp.zeros(len(states))
    for event in events_of(definition):
        rate = accurate(model.symbolic(event.rate))
        steps = [(i, event.change[x.name]) for i, x in enumerate(states) if x.name in event.change]
        for (i, one), (j, other) in product(steps, steps):
            if i == j or not apart:
                found[i, j] += one * other * _size(rate / states[i] / states[j])
    return found


def _of_draws(model: Model, next_values: Sequence[Tree]) -> sp.Matrix:
    """The same for one step."""
    draws, found = draws_of(model.definition, next_values), sp.zeros(len(model.states))
    after = [accurate(model.symbolic(tree)) + sp.Float(1e-140) for tree in next_values]
    means = [accurate(model.symbolic(draw.mean)) for draw in draws]
    for (a, one), (b, other) in product(enumerate(draws), repeat=2):
        i, j = model.states.index(one.state), model.states.index(other.state)
        own = means[a] * int(a == b)
        if one.source and one.source == other.source:
            own -= means[a] * means[b] / model.named[one.source]
        found[i, j] += (sp.Max(own, 0) if a == b else own) / after[i] / after[j]
    return found


def _size(rate: sp.Expr) -> sp.Expr:
    """A parameter may be widened to either sign, so only numbers and states are known above 0."""
    return rate if rate.is_nonnegative else sp.Max(rate, -rate, evaluate=False)


def _body(scaled: ScaledModel, growth: Sequence[sp.Expr], noise: sp.Matrix, widest: int) -> str:
    model = scaled.model
    states, size = model.state_symbols, len(model.states)
    spread = [[sp.Dummy(real=True) for _ in states] for _ in states]
    slopes = [[distributed(u, g.diff(u)) for u in states] for g in growth]
    bends = [
        sp.Add(
            *(
                distributed(states[k], row[j].diff(states[k])) * spread[j][k] / (1 + (j == k))
                for j in range(size)
                for k in range(j + 1)
            )
        ).replace(sp.DiracDelta, lambda *_: sp.S.Zero)
        for row in slopes
    ]
    scales = [scaled.symbols[name] if name else sp.S.One for name in scaled.scales]
    events = [
        noise[i, j] / (scales[i] if i == j else sp.sqrt(scales[i] * scales[j]))
        for i, j in product(range(size), repeat=2)
    ]
    inputs = scaled.inputs(f"p[{widest}]")
    inputs |= {spread[j][k]: f"y[{size + j * size + k}]" for j, k in product(range(size), repeat=2)}
    outputs = [*growth, *bends, *(slope for row in slopes for slope in row), *events]
    named = {f"out[{k}]": value for k, value in enumerate(outputs)}
    return assignments(named, inputs, constant="splat({})")
