"""The map from one start of the period to the next."""

from copy import copy
from functools import lru_cache
from typing import Any, Self

import numpy as np
import sympy as sp

from compcore.dynamics.integrator.field import (
    Coordinate,
    deep_coordinates,
    field_outputs,
    kernel_inputs,
    walled_body,
)
from compcore.dynamics.iteration import Iteration, Measures, compiled_pair, iterator, next_value
from compcore.dynamics.kernels import measures, season_slots
from compcore.jit.cache import load_kernel
from compcore.jit.formula_code import assignments, branches
from compcore.models.averages import snapshots
from compcore.models.cancellation import accurate
from compcore.models.edges import Edge, sampled_edge
from compcore.models.expressions import evaluate
from compcore.models.model import Model
from compcore.models.seasons import TIME, Calendar
from compcore.support.arrays import Array

_DEEP, _SQUEEZE = -600.0, 5.0


class PeriodMap(Iteration):
    """Its populations below exp(-600) are squeezed, so that a float holds any depth.

    `true_logs` undoes that.
    """

    def __init__(self, model: Model) -> None:
        self.definition, self.tolerance = model.definition, 1e-8
        self.in_steps, calendar = model.discrete, model.calendar
        self._period = calendar.period
        self._count = len(calendar.seasons)
        coordinates = deep_coordinates(model)
        self.logged = np.array([coordinate.logged for coordinate in coordinates])
        # A resource that only pulses refill can fall by thousands of e-folds in between.
        flows = [own for own in snapshots(model.definition) if own.changes is own.trees]
        lifted = [
            bool(flows) and c.edge.open and all(sampled_edge(own, i) == Edge() for own in flows)
            for i, c in enumerate(coordinates)
        ]
        inside = [Coordinate(True) if up else c for c, up in zip(coordinates, lifted, strict=True)]
        form = [
            (c.logged, c.edge.open, c.edge.reached, up, c.root)
            for c, up in zip(inside, lifted, strict=True)
        ]
        sizes = len(form), int(calendar.clocked), self.in_steps
        header = f"STATES, CLOCKED, DISCRETE = {sizes}"
        kernel = load_kernel("compcore.dynamics.kernels.period", f"{header}\nCOORDINATES = {form}")
        self._plain, self._sloped = kernel.plain_step.address, kernel.sloped_step.address
        self._kernel = iterator(len(form))
        self._addresses = compiled_pair(*_bodies(model, calendar, inside, lifted))

    def at(self, tolerance: float) -> Self:
        other = copy(self)
        other.tolerance = tolerance
        return other

    def period(self, parameters: Array) -> Array:
        values = dict(zip(self.definition.parameters, parameters.T, strict=False))
        return np.broadcast_to(evaluate(self._period, values), len(parameters))

    def shares(self, parameters: Array, parts: int) -> Array:
        """By row, where that many parts of the period begin and end."""
        shares = np.tile(np.linspace(0, 1, parts + 1), (len(parameters), 1))
        steps = self.period(parameters)[:, None]
        return np.round(shares * steps) / steps if self.in_steps else shares

    def to_kernel(self, u: Any) -> Array:
        return np.where(self.logged, self.true_logs(u), u)

    def from_kernel(self, z: Array) -> Array:
        return np.where(self.logged, self.populations(z), z)

    def reported(self, populations: Array) -> Array:
        return np.exp(self.true_logs(populations))

    def true_logs(self, populations: Any) -> Array:
        with np.errstate(all="ignore"):
            logs = np.log(populations)
            return np.where(
                self.logged & (logs < _DEEP), _DEEP - np.expm1((_DEEP - logs) / _SQUEEZE), logs
            )

    def populations(self, logs: Array) -> Array:
        with np.errstate(all="ignore"):
            squeezed = _DEEP - _SQUEEZE * np.log1p(_DEEP - logs)
            return np.exp(np.where(self.logged & (logs < _DEEP), squeezed, logs))

    def stretch(
        self, parameters: Array, z: Array, start: Any, stop: Any, sloped: bool = False
    ) -> Array:
        """The kernel's answer for a part of the period, whose ends are shares of it."""
        count, size = len(z), len(self.logged)
        ends = np.column_stack([np.broadcast_to(end, count) for end in (start, stop)])
        rows = np.column_stack([np.broadcast_to(parameters, (count, parameters.shape[1])), ends])
        return self._evaluate(
            self._sloped if sloped else self._plain, rows, z, size * (1 + size * sloped)
        )

    def later(self, parameters: Array, z: Array, shares: Any) -> Array:
        """Each row of `z`, that share of the period on."""
        moved = self.stretch(parameters, z, 0.0, shares)
        with np.errstate(invalid="ignore"):
            return np.where(self.logged, z + moved, moved)

    def measure(
        self, parameters: Array, starts: Array, scales: Array, steps: tuple[int, int, int]
    ) -> Measures:
        """A logarithm that falls for ever is no neutral direction, so the dying are taken out."""
        found = super().measure(parameters, starts, scales, steps)
        dying = self.logged & ~found.present & (found.last > -np.inf)
        rows = np.flatnonzero(dying.any(axis=1) & (found.ending == measures.GOING))
        if rows.size:
            own, sizes = (a if len(a) == 1 else a[rows] for a in (parameters, scales))
            without = np.where(dying[rows], -np.inf, found.last[rows])
            again = super().measure(own, without, sizes, (steps[0] // 2, *steps[1:]))
            gone = ~(dying[rows] & (again.growth >= 0)).any(axis=1)
            again.last[dying[rows]] = found.last[rows][
                dying[rows]
            ]  # a later invader may let it back
            found.rows[rows[gone]] = again.rows[gone]
            found.gap[rows[~gone]], found.period[rows[~gone]] = np.inf, 0
        return found

    def _rows(self, span: tuple[int, int], *arrays: Array) -> list[Array]:
        """Two more columns of parameters are the ends of a stretch."""
        given, *others = super()._rows(span, *arrays)
        count, rows = len(self.definition.parameters), np.empty((len(given), season_slots.SEASON))
        rows[:, :count] = given[:, :count]
        settings = *self._addresses, self._count, self.tolerance
        rows[:, season_slots.RATES : season_slots.START] = settings
        rows[:, season_slots.START :] = given[:, count:] if given.shape[1] > count else (0, 1)
        return [rows, *others]


@lru_cache(maxsize=64)
def period_map_of(model: Model) -> PeriodMap:
    return PeriodMap(model)


def _bodies(
    model: Model, calendar: Calendar, coordinates: list[Coordinate], lifted: list[bool]
) -> tuple[str, str]:
    """The code of the rates, or of a map's step, and that of the seasons."""
    states, (inputs, logs) = (
        model.state_symbols,
        kernel_inputs(model, [c.logged for c in coordinates]),
    )
    roots = [coordinate.root for coordinate in coordinates]
    powers = {state: state**root for state, root in zip(states, roots, strict=True)}
    length = f"load_lanes(p, {season_slots.LENGTH} * WIDTH)"
    within = inputs | {model.named[TIME]: f"z[{len(states)}] * {length}"}
    for k, name in enumerate(calendar.marked[1:], season_slots.SWITCHES):
        within[model.named[name]] = f"load_lanes(p, {k} * WIDTH)"
    if model.updates:
        steps = (
            next_value(accurate(u), s, logs) for u, s in zip(model.updates, states, strict=True)
        )
        outputs = {f"out[{i}]": step for i, step in enumerate(steps)}
    else:
        outputs = field_outputs(model, roots, logs)
    rates = walled_body(model, outputs, within, powers)
    rates += f"    out[{len(states)}] = 1.0 / {length}\n" * calendar.clocked
    seasons = {}
    for number, season in enumerate(calendar.seasons):
        trees = [season.duration, calendar.period, *season.values.values()]
        duration, period, *values = map(model.symbolic, trees)
        told = dict(enumerate([duration, period, sp.S(len(season.pulse)), *values]))
        for i, (state, root) in enumerate(zip(states, roots, strict=True)):
            pulse = accurate(model.symbolic(season.pulse.get(state.name, state.name)))
            pulse = pulse.xreplace(powers)
            told[season_slots.AFTER + i] = next_value(
                pulse if root == 1 else sp.Max(pulse, 0) ** sp.Rational(1, root),
                state,
                {} if lifted[i] else logs,
            )
        seasons[number] = assignments(
            {f"out[{k}]": v for k, v in told.items()}, inputs, constant="splat({})"
        )
    return rates, branches(f"p[{season_slots.SEASON} * WIDTH]", seasons)
