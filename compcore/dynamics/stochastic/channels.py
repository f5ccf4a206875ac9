"""A flow's events for whole individuals, compiled. A state is its count over its size."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from compcore.dynamics.kernels.run_slots import HEADROOM
from compcore.jit.cache import load_kernel
from compcore.jit.formula_code import LANES_HEADER, assignments
from compcore.models.cancellation import accurate
from compcore.models.events import events_of, in_words
from compcore.models.expressions import evaluate, text_of
from compcore.models.model import Model
from compcore.models.seasons import MARK, TIME, Season
from compcore.support.arrays import Array
from compcore.support.errors import InputError

_MOMENTS = 2**15  # in one season, at which the bounds on its rates are tried


class _Channel(NamedTuple):
    event: int
    way: int  # -1 for a derived event that runs backwards
    change: tuple[int, ...]
    payer: int  # a state whose size turns the rate into individuals


class Channels:
    """At one point of the parameters."""

    def __init__(self, model: Model, point: Mapping[str, float], sizes: Array) -> None:
        self.model, self.point, self.sizes = model, point, sizes
        alike = tuple(sizes.tolist().index(size) for size in sizes)
        negative = frozenset(name for name, value in point.items() if value < 0)
        self._channels, self.kernel = _compiled(model, alike, negative)
        self.changes = np.array([channel.change for channel in self._channels])

    def slots(self, season: Season) -> Array:
        """What the kernel reads."""
        switches = [evaluate(tree, self.point) for tree in season.values.values()]
        return np.r_[self.sizes, 1 / self.sizes, list(self.point.values()), switches]

    def rates(self, season: Season, counts: Array, times: Any = 0.0) -> Array:
        """By row of counts and channel."""
        out, times = np.empty((len(counts), len(self.changes))), np.array(times, float, ndmin=1)
        self.kernel.rates_at(self.slots(season), np.ascontiguousarray(counts, float), times, out)
        return out

    def refusal(self, season: Season, counts: Array, time: float) -> InputError:
        """For counts at which some rate is negative or has no value."""
        wrong = np.isnan(self.rates(season, counts[None], time)[0]).argmax()
        event = events_of(self.model.definition)[self._channels[wrong].event]
        states = dict(zip(self.model.states, counts / self.sizes, strict=True))
        switches = {name: evaluate(tree, self.point) for name, tree in season.values.items()}
        value = float(evaluate(event.rate, {**self.point, **states, **switches, TIME: time}))
        fault = f"is negative, {value:.4g}," if value < 0 else "has no value"
        place = ", ".join(f"{name} = {own:.6g}" for name, own in states.items())
        return InputError(
            f"the rate {text_of(event.rate).replace(MARK, '')} ({in_words(event.change)}) {fault} "
            f"at {place}." + " Split it into a birth and a death, or use max(0, ...)." * (value < 0)
        )

    def slice_of(self, season: Season, start: float, length: float, counts: Array) -> float:
        """A time so short that a rate stays below its bound, which comes from three values."""
        times, slices = start + length * np.linspace(0, 1, _MOMENTS + 1), 8
        usual = counts, counts + 1, np.ceil(self.sizes)
        rates = np.hstack([self.rates(season, np.tile(n, (len(times), 1)), times) for n in usual])
        while (stride := _MOMENTS // slices) > 4:
            peaks = rates[:-1].reshape(slices, stride, -1).max(axis=1)
            seen = rates[:: stride // 2]
            bounds = np.maximum.reduce([seen[:-1:2], seen[1::2], seen[2::2]])
            slices *= 2
            if not (peaks > HEADROOM**0.5 * bounds + 1e-12 * rates.max(axis=0)).any():
                break
        return length / slices


@lru_cache(maxsize=64)
def _compiled(
    model: Model, alike: tuple[int, ...], negative: frozenset[str]
) -> tuple[list[_Channel], Any]:
    """`alike` has, for each state, the first one of the same size."""
    states, count = model.state_symbols, len(model.states)
    rates = [accurate(model.symbolic(event.rate)) for event in events_of(model.definition)]
    signs = {s: sp.Dummy(positive=True) for s in model.parameter_symbols if s.name not in negative}
    signed = [not rate.xreplace(signs).is_nonnegative for rate in rates]
    channels = list(_channels(model, alike, signed)) or [_Channel(len(rates), 1, (0,) * count, 0)]
    rates, signed = [*rates, sp.S.Zero], [*signed, False]
    others = [*model.parameter_symbols, *map(model.named.get, model.calendar.marked[1:])]
    inputs = {state: f"n[{i}] * p[{count + i}]" for i, state in enumerate(states)}
    inputs |= {symbol: f"splat(p[{2 * count + k}])" for k, symbol in enumerate(others)}
    inputs |= {model.named[name]: "t" for name in model.calendar.marked[:1]}
    body = assignments(
        {f"r{k}": rate for k, rate in enumerate(rates)}, inputs, constant="splat({})"
    )
    body += f"    empty = {' | '.join(f'(n[{i}] <= 0.0)' for i in range(count))}\n"
    for k, (event, way, change, payer) in enumerate(channels):
        body += f"    r = {way}.0 * p[{payer}] * r{event}\n"
        if not rates[event].is_polynomial(*states):  # 0 / 0 where nobody is there, or 1 / 0
            body += "    r = smaller(1e250, where(empty & ~(abs(r) >= 0.0), 0.0, r))\n"
        if signed[event]:
            backwards = "nan" if model.definition.events else "0.0"
            body += f"    r = where(r < -1e-9, {backwards}, larger(0.0, r))\n"
        for i in (i for i, step in enumerate(change) if step < 0):
            body += f"    r = where(n[{i}] >= {-change[i]}.0, r, 0.0)\n"
        body += f"    out[{k}] = r\n"
    header = (
        f"{LANES_HEADER}\nimport numpy as np\n"
        f"STATES, CLOCKED = {count}, {int(model.calendar.clocked)}\n"
        f"CHANGES = np.array({[channel.change for channel in channels]}, float)\n"
        f"@helper\ndef propensities(n, p, t, out):\n{body}"
    )
    return channels, load_kernel("compcore.dynamics.kernels.events", header)


def _channels(model: Model, alike: tuple[int, ...], signed: list[bool]) -> Iterator[_Channel]:
    """An event moves whole individuals, so states of different sizes each get their own."""
    for k, event in enumerate(events_of(model.definition)):
        steps = [event.change.get(state, 0) for state in model.states]
        for payer in sorted({alike[i] for i, step in enumerate(steps) if step}):
            for way in (1, -1) if signed[k] and not model.definition.events else (1,):
                change = (way * step * (alike[i] == payer) for i, step in enumerate(steps))
                yield _Channel(k, way, tuple(change), payer)
