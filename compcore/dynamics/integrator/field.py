"""A compiled vector field, in coordinates that suit it, and its orbits for any parameters."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from compcore.dynamics.integrator import endings
from compcore.jit.cache import load_kernel
from compcore.jit.formula_code import LANES_HEADER, assignments
from compcore.jit.lanes import WIDTH
from compcore.models.edges import Edge
from compcore.models.forms import growth_rate, smooth_field
from compcore.models.model import Model
from compcore.outcomes.criteria import CRITERIA
from compcore.support.arrays import Array, Integers
from compcore.support.threads import run_tasks, spans

TOLERANCE = 1e-8
MOST_STEPS = 1_000_000
_LARGEST = 1e300
_BEYOND_WALL = sp.Rational(1, 10**4)  # orbits along a declared wall are not stopped by rounding


class Coordinate(NamedTuple):
    """The logarithm of a state u, or else u^(1/root)."""

    logged: bool
    root: int = 1
    edge: Edge = Edge()


class Orbits(NamedTuple):
    """In the field's coordinates."""

    states: Array  # by start, time and state
    extinction: Array  # the time at which each species first reaches 0, if `states` has room
    finals: Array
    durations: Array
    results: Integers  # see `endings`


@dataclass(frozen=True, eq=False)
class Field:
    """`body` sets out[i] from the vectors z[i] and from p: the parameters' vectors, then `own`."""

    body: str
    coordinates: Sequence[Coordinate]
    own: Array = field(default_factory=lambda: np.empty(0))
    flat: Sequence[int] = ()  # the logarithms of states that can return from any collapse
    singular: bool = False  # whether the ratio of two states matters however rare they are

    @cached_property
    def logged(self) -> np.ndarray:
        return np.array([coordinate.logged for coordinate in self.coordinates])

    def to_kernel(self, u: Any) -> Array:
        z = self.unlogged(u)
        with np.errstate(divide="ignore"):
            return np.where(self.logged, np.log(z), z) if self.logged.any() else z

    def unlogged(self, u: Any) -> Array:
        """The coordinates in which traps and boxes are given."""
        u, roots = np.ascontiguousarray(u, float), self.roots
        return u if roots.max() == 1 else u ** (1 / roots)

    def from_kernel(self, z: Array) -> Array:
        with np.errstate(over="ignore"):
            z = np.where(self.logged, np.exp(z), z) if self.logged.any() else z
        return z if self.roots.max() == 1 else z**self.roots

    def to_logs(self, z: Array) -> Array:
        """The populations' logarithms, however small they are."""
        with np.errstate(all="ignore"):
            return z if self.logged.all() else np.where(self.logged, z, self.roots * np.log(z))

    def from_logs(self, logs: Array) -> Array:
        with np.errstate(over="ignore"):
            return np.where(self.logged, logs, np.exp(logs / self.roots))

    def rates(self, parameters: Array, points: Array) -> Array:
        """By row, point and state. Each argument has a row for each row of the result, or one."""
        parameters, points = (np.ascontiguousarray(a, float) for a in (parameters, points))
        out = np.empty((len(parameters) if len(points) == 1 else len(points), *points.shape[1:]))
        self._integrator.velocities(self._address, self._work(parameters), parameters, points, out)
        return out

    def follow(
        self,
        parameters: Array,
        starts: Array,
        orders: Array,
        *,
        times: Any = (math.inf,),
        records: int = 0,
        traps: Array | None = None,
        scales: Any = 1.0,
        monotone: bool = False,
        backward: bool = False,
        box: Any = _LARGEST,
        spacing: float = 0.0,
        most_steps: int = MOST_STEPS,
        finals: bool = True,
        every_step: bool = False,
        threads: int | None = 1,
    ) -> Orbits:
        """See the kernel `integrate`. `orders` come from `orders_for`."""
        parameters, starts = (np.ascontiguousarray(a, float) for a in (parameters, starts))
        count, size = starts.shape
        states = np.full((count, records, 2 * size + 1 if every_step else size), np.nan)
        ends = np.empty((count * finals, size + 1))
        extinction = np.full((count * bool(records), size), np.nan)
        results = np.empty(count, np.int16)
        edges = [coordinate.edge for coordinate in self.coordinates]
        form = np.array([self.logged, [e.open for e in edges], [e.reached for e in edges]])
        shared = (
            np.array(times, float),
            np.empty((0, size + 1)) if traps is None else traps,
            np.full(size, scales, float),
            *(monotone, -1.0 if backward else 1.0, most_steps),
            *(np.full(size, box, float), spacing),
        )

        def run(own: Sequence[Array], outputs: Sequence[np.ndarray]) -> None:
            self._integrator.integrate(
                self._address, form, self._work(parameters), *own, *shared, *outputs
            )

        def work(span: tuple[int, int]) -> None:
            rows = slice(*span)
            own = [a if len(a) == 1 else a[rows] for a in (parameters, starts, orders)]
            run(own, outputs := (states[rows], extinction[rows], ends[rows], results[rows]))
            if finals and (again := self._creeping(own[0], own[1], *outputs[2:])).size:
                own = [a.take(again % len(a), axis=0) for a in own]
                own[2][:, endings.REST] = 0
                run(own, redone := [a[again] if len(a) else a for a in outputs])
                for whole, part in zip(outputs, redone, strict=True):
                    whole[again[: len(part)]] = part

        run_tasks(work, spans(count, 2048), threads)
        return Orbits(states, extinction, ends[:, :size], ends[:, size], results)

    def _creeping(
        self, parameters: Array, starts: Array, ends: Array, results: Integers
    ) -> Integers:
        """The orbits that only seemed to rest: a state grows, and so would e times as much of it.

        That is the slow return of x under x², or its escape at a constant rate.
        """
        rows = np.flatnonzero(results == endings.RESTED)
        if not rows.size:
            return rows
        z, size = ends[rows, :-1], len(self.logged)
        for i in self.flat:  # it faded while its enemies fell too, but they go on falling
            z[(z[:, i] == -np.inf) & (starts[rows, i] > -np.inf), i] = -CRITERIA.collapsed
        own = np.r_[np.zeros((1, size)), np.eye(size)]
        with np.errstate(all="ignore"):
            nudged = np.where(self.logged, z[:, None] + own, z[:, None] * np.exp(own))
            rates = self.rates(parameters.take(rows % len(parameters), axis=0), nudged)
            rates = np.where(self.logged, rates, rates / nudged)
            now, change = rates[:, 0], abs(np.log(rates[:, 1:].diagonal(0, 1, 2) / rates[:, 0]))
        return rows[((now > 0) & (change > 0.2) & (change < 3.5) & (z > -np.inf)).any(axis=1)]

    @cached_property
    def roots(self) -> Array:
        return np.array([coordinate.root for coordinate in self.coordinates], float)

    @cached_property
    def _address(self) -> int:
        header = f"{LANES_HEADER}\n@helper\ndef body(z, p, out):\n{self.body}"
        return int(load_kernel("compcore.dynamics.kernels.field", header).field.address)

    @property
    def _integrator(self) -> Any:
        return _integrator(len(self.coordinates))

    def _work(self, parameters: Array) -> Array:
        return np.concatenate([np.ones(WIDTH * parameters.shape[1]), self.own])


@cache
def _integrator(states: int) -> Any:
    return load_kernel("compcore.dynamics.kernels.integrate", f"STATES = {states}")


def shared_kernel() -> Any:
    return _integrator(2)


def orders_for(
    tolerance: Any = TOLERANCE, rest: Any = 0.0, section: Sequence[Any] = (0.0,) * 4
) -> Array:
    """`section` is the way, and where: across, low and high. Each value is one, or one an orbit."""
    columns = np.broadcast_arrays(tolerance, rest, *section)
    return np.array(columns, float).reshape(endings.ORDERS, -1).T.copy()


def plain_field(model: Model) -> Field:
    """In the roots that make the rates smooth. It is the quickest, but rare species cost steps."""
    return _field(
        model,
        tuple(Coordinate(False, *pair) for pair in zip(model.roots, model.edges, strict=True)),
    )


def deep_field(model: Model) -> Field:
    return _field(model, deep_coordinates(model))


def deep_coordinates(model: Model) -> tuple[Coordinate, ...]:
    """Logarithms, but for states that can leave 0 or reach it smoothly."""
    return tuple(
        Coordinate(False, 1 if edge.open else root, edge)
        if edge.open or (edge.reached and root > 1 and not model.discrete)
        else Coordinate(True)
        for root, edge in zip(model.roots, model.edges, strict=True)
    )


def log_field(model: Model) -> Field:
    return _field(model, (Coordinate(True),) * len(model.states))


@lru_cache(maxsize=128)
def _field(model: Model, coordinates: tuple[Coordinate, ...]) -> Field:
    states = model.state_symbols
    # A root of a state that flows in would have an infinite rate at 0.
    coordinates = tuple(c._replace(root=1) if c.edge.open else c for c in coordinates)
    inputs, logs = kernel_inputs(model, [coordinate.logged for coordinate in coordinates])
    outputs = field_outputs(model, [coordinate.root for coordinate in coordinates], logs)
    powers = {state: state**c.root for state, c in zip(states, coordinates, strict=True)}
    flat = [i for i in model.flat_states(0) if coordinates[i].logged and not model.singular_origin]
    return Field(
        walled_body(model, outputs, inputs, powers),
        coordinates,
        flat=flat,
        singular=model.singular_origin,
    )


def field_outputs(
    model: Model, roots: Sequence[int], logs: dict[sp.Symbol, sp.Symbol]
) -> dict[str, sp.Expr]:
    states = model.state_symbols
    rates = smooth_field(model.rates, states, roots)
    rates = [growth_rate(r, s) if s in logs else r for r, s in zip(rates, states, strict=True)]
    return {f"out[{i}]": in_logarithms(rate, logs) for i, rate in enumerate(rates)}


def kernel_inputs(
    model: Model, logged: Sequence[bool]
) -> tuple[dict[sp.Symbol, str], dict[sp.Symbol, sp.Symbol]]:
    """The code for each symbol, and a symbol for the logarithm of each state that is `logged`."""
    inputs, logs = {}, {}
    for i, state in enumerate(model.state_symbols):
        # Never quite 0, so that a ratio of two states stays defined, in any units.
        inputs[state] = f"exp(larger(-685.0, z[{i}]))" if logged[i] else f"z[{i}]"
        if logged[i]:
            logs[state] = sp.Dummy(real=True)
            inputs[logs[state]] = f"larger(-1e300, z[{i}])"
    for k, symbol in enumerate(model.parameter_symbols):
        inputs[symbol] = f"load_lanes(p, {k} * WIDTH)"
    return inputs, logs


def walled_body(
    model: Model,
    outputs: dict[str, sp.Expr],
    inputs: dict[sp.Symbol, str],
    powers: dict[sp.Symbol, sp.Expr],
) -> str:
    """Code for the outputs, which are NaN outside the model's region."""
    walls = [
        wall.expression.xreplace(powers) + _BEYOND_WALL * int(wall.declared) for wall in model.walls
    ]
    body = assignments(
        outputs | {f"wall{k}": wall for k, wall in enumerate(walls)}, inputs, constant="splat({})"
    )
    for k in range(len(walls)):
        body += "".join(f"    {out} = where(wall{k} > 0.0, {out}, nan)\n" for out in outputs)
    return body


def in_logarithms(rate: sp.Expr, logs: dict[sp.Symbol, sp.Symbol]) -> sp.Expr:
    """x^0.01 matters long after x has underflowed, so it is taken from the logarithm."""

    def logarithm(base: sp.Expr) -> sp.Expr:
        powers = [factor.as_base_exp() for factor in sp.Mul.make_args(base)]
        rest = sp.Mul(*(b**e for b, e in powers if b not in logs))
        return sp.log(rest) + sum(e * logs[b] for b, e in powers if b in logs)

    def has_state_factor(node: sp.Expr) -> bool:
        return any(factor.as_base_exp()[0] in logs for factor in sp.Mul.make_args(node.args[0]))

    rate = rate.replace(
        lambda n: isinstance(n, sp.log) and has_state_factor(n), lambda n: logarithm(n.args[0])
    )
    return rate.replace(
        lambda n: n.is_Pow and not (2 * n.exp).is_Integer and has_state_factor(n),
        lambda n: sp.exp(n.exp * logarithm(n.base), evaluate=False),
    )
