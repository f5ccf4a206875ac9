"""A compiled map, and its orbits for any parameters."""

from functools import cache, lru_cache
from typing import Any

import numpy as np
import sympy as sp

from compcore.dynamics.integrator.field import in_logarithms, kernel_inputs, walled_body
from compcore.dynamics.kernels import measures
from compcore.jit.cache import load_kernel
from compcore.jit.formula_code import LANES_HEADER
from compcore.models.cancellation import accurate
from compcore.models.forms import per_capita
from compcore.models.model import Model
from compcore.models.steps import log_growth
from compcore.support.arrays import Array, Flags, Integers
from compcore.support.threads import run_tasks, spans

_STEPS_A_TASK = 4_000_000


class Measures:
    """Of orbits, one in each row, in the kernel's coordinates. See `kernels.measures`."""

    def __init__(self, rows: Array) -> None:
        self.rows = rows
        self.ending, self.exponent, self.period, self.gap = rows[:, : measures.SINGLES].T
        blocks = np.split(rows[:, measures.SINGLES :], measures.BLOCKS, axis=1)
        self.last, self.least, self.most, self.growth, self._present = blocks

    @property
    def present(self) -> Flags:
        return self._present > 0


class Iteration:
    """A state that stays 0 once it is 0 is kept as its logarithm, so that it never underflows."""

    def __init__(self, model: Model) -> None:
        self.logged = np.array([not edge.open for edge in model.edges])
        states, (inputs, logs) = model.state_symbols, kernel_inputs(model, self.logged.tolist())
        updates = list(map(accurate, model.updates))
        steps = [next_value(u, state, logs) for u, state in zip(updates, states, strict=True)]
        slopes = [update.diff(state) for update in updates for state in states]
        outputs = (
            {f"out[{k}]": value for k, value in enumerate(values)}
            for values in (steps, steps + slopes)
        )
        self._plain, self._sloped = compiled_pair(
            *(walled_body(model, own, inputs, {}) for own in outputs)
        )
        self._kernel = iterator(len(states))

    def to_kernel(self, u: Any) -> Array:
        with np.errstate(divide="ignore"):
            return np.log(u) if self.logged.all() else np.where(self.logged, np.log(u), u)

    def from_kernel(self, z: Array) -> Array:
        with np.errstate(over="ignore"):
            return np.exp(z) if self.logged.all() else np.where(self.logged, np.exp(z), z)

    def reported(self, populations: Array) -> Array:
        """As users see them."""
        return populations

    def logs(self, z: Array) -> Array:
        """The logarithm of every population, from the kernel's coordinates."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(self.logged, z, np.log(z))

    def measure(
        self, parameters: Array, starts: Array, scales: Array, steps: tuple[int, int, int]
    ) -> Measures:
        """`steps` are the transient, the window and the longest period that is looked for.

        `parameters` and the populations' `scales` have a row for each start, or one.
        """
        rows = np.empty((len(starts), measures.SINGLES + measures.BLOCKS * len(self.logged)))
        own = self._rows((0, len(starts)), parameters, starts, scales)
        self._kernel.measure(self._plain, self._sloped, self.logged, *own, *steps, rows)
        return Measures(rows)

    def record(
        self, parameters: Array, starts: Array, times: Any, threads: int | None = 1
    ) -> tuple[Array, Integers]:
        """The states by start, time and state, and how each orbit ended."""
        times = np.ascontiguousarray(times, np.int64)
        states = np.empty((len(starts), len(times), len(self.logged)))
        endings = np.empty(len(starts), np.int8)

        def work(span: tuple[int, int]) -> None:
            own, part = self._rows(span, parameters, starts), slice(*span)
            self._kernel.record(self._plain, self.logged, *own, times, states[part], endings[part])

        run_tasks(
            work, spans(len(starts), 8 + _STEPS_A_TASK // (8 + 8 * int(times[-1])) * 8), threads
        )
        return states, endings

    def growth(self, parameters: Array, points: Array) -> Array:
        """log(x' / x) at each of the `points`, which are populations; or at one, for each row."""
        values = self._evaluate(self._plain, parameters, self.to_kernel(points), len(self.logged))
        with np.errstate(all="ignore"):
            if self.logged.all():
                return values
            return np.where(self.logged, values, np.log(values / points))

    def jacobians(self, parameters: Array, z: Array) -> Array:
        """In the populations, at each of these states."""
        size = len(self.logged)
        values = self._evaluate(self._sloped, parameters, z, size + size * size)
        return values[:, size:].reshape(-1, size, size)

    def _rows(self, span: tuple[int, int], *arrays: Array) -> list[Array]:
        """Of the parameters, and then of other arrays."""
        return [np.ascontiguousarray(a if len(a) == 1 else a[slice(*span)], float) for a in arrays]

    def _evaluate(self, address: int, parameters: Array, z: Array, count: int) -> Array:
        values = np.empty((len(parameters) if len(z) == 1 else len(z), count))
        self._kernel.evaluate(address, *self._rows((0, len(values)), parameters, z), values)
        return values


def compiled_pair(body: str, sloped: str) -> tuple[int, int]:
    """The addresses of two functions of z, p and out."""
    parts = (
        f"\n@helper\ndef {n}(z, p, out):\n{code}"
        for n, code in (("body", body), ("sloped", sloped))
    )
    compiled = load_kernel("compcore.dynamics.kernels.step", LANES_HEADER + "".join(parts))
    return compiled.plain_step.address, compiled.sloped_step.address


def next_value(update: sp.Expr, state: sp.Symbol, logs: dict[sp.Symbol, sp.Symbol]) -> sp.Expr:
    """Or the change of its logarithm, for a state in `logs`."""
    if state not in logs:
        return update
    # In (1 - exp(-a x)) / x, both must be the same x, even once that has stopped falling.
    exact = {s: z for s, z in logs.items() if s != state or per_capita(update, state) is not None}
    return in_logarithms(log_growth(update, state), exact)


@lru_cache(maxsize=128)
def iteration_of(model: Model) -> Iteration:
    return Iteration(model)


@cache
def iterator(states: int) -> Any:
    return load_kernel("compcore.dynamics.kernels.iterate", f"STATES = {states}")


def shared_kernel() -> Any:
    return iterator(2)
