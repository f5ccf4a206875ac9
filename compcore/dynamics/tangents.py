"""Small displacements along an orbit: closing a cycle, its multipliers, and rare invaders."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from compcore.dynamics.integrator.field import Field, orders_for
from compcore.dynamics.products import log_multipliers, long_product
from compcore.outcomes.criteria import CRITERIA
from compcore.support.arrays import Array, Flags

_NUDGE, _SEGMENTS = 1e-4, 24


@dataclass(frozen=True)
class Tangents:
    """At one parameter point. All states are the logarithms of populations, -inf if absent."""

    field: Field
    values: Array
    tolerance: float = 1e-12

    def later(self, logs: Array, times: Sequence[float] | Array) -> Array:
        """With an axis of the times before that of the states."""
        starts = self.field.from_logs(logs.reshape(-1, logs.shape[-1]))
        orders, count = orders_for(self.tolerance), len(times)
        orbits = self.field.follow(
            self.values, starts, orders, times=times, records=count, threads=None
        )
        return self.field.to_logs(orbits.states).reshape(*logs.shape[:-1], len(times), -1)

    def along(self, logs: Array, present: Flags, span: float) -> Array:
        """For each point, the Jacobian of the present states that much later."""
        nudges = _NUDGE * np.eye(len(present))[present]
        ahead, behind = (
            self.later(logs[..., None, :] + sign * nudges, [span])[..., 0, present]
            for sign in (1, -1)
        )
        with np.errstate(invalid="ignore"):
            return np.swapaxes(ahead - behind, -1, -2) / (2 * _NUDGE)

    def across(self, logs: Array, absent: Sequence[int], span: float) -> tuple[Array, Array]:
        """The same for a trace of some absent states, with the logarithm of its size apart."""
        own = list(absent)
        trace = -1e3 if len(own) == 1 and self.field.logged[own[0]] else -300.0
        trace = (
            max(trace, -300.0) if self.field.singular else trace
        )  # above the floor of the absent
        starts = np.repeat(logs[..., None, :], len(own), axis=-2)
        starts[..., own] = trace - 30 * (1 - np.eye(len(own)))
        gains = self.later(starts, [span])[..., 0, own] - trace
        top = gains.max(axis=(-2, -1))
        with np.errstate(invalid="ignore"):
            return np.swapaxes(np.exp(gains - top[..., None, None]), -1, -2), top

    def invasion(self, logs: Array, absent: Sequence[int], span: float, closed: bool) -> Array:
        """Logarithms of multipliers around a `closed` row of points; else each row's growth."""
        matrices, sizes = self.across(logs, absent, span)
        growth = log_multipliers(matrices) if closed else long_product(matrices)[1]
        return np.asarray(growth + sizes.sum(axis=-1))

    def around(self, logs: Array, period: float) -> tuple[Array, float]:
        """Points on a cycle, and the time between them."""
        span = period / _SEGMENTS
        return self.later(logs, np.asarray(span * np.arange(_SEGMENTS))), span

    def close(self, logs: Array, period: float) -> tuple[Array, float, np.ndarray] | None:
        """The cycle near a point, by Newton's method: a point, its period and its multipliers."""
        present, logs = logs > -np.inf, logs.copy()
        size = int(present.sum())
        for _ in range(12):
            points, span = self.around(logs, period)
            product, height = long_product(self.along(points, present, span))
            miss = self.later(logs, [period])[0, present] - logs[present]
            speed = self._speed(logs)[present]
            if not (np.isfinite(miss).all() and height < 50 and speed.any()):
                return None
            monodromy = product * np.exp(height)
            system = np.block([[monodromy - np.eye(size), period * speed[:, None]], [speed, 0]])
            step = np.linalg.lstsq(system, np.r_[-miss, 0], rcond=1e-9)[0]
            shrink = min(1, 0.1 / (abs(step[-1]) + 1e-300))
            logs[present] += shrink * step[:-1]
            period *= 1 + shrink * step[-1]
            if abs(miss).max() < 1e-8 * (1 + abs(points[:, present]).max()):
                break
        else:
            return None
        swing = np.ptp(points[:, present], axis=0).max()
        if swing < CRITERIA.still:
            return None
        for parts in (2, 3):  # orbits that close in by turns suggest a multiple of the period
            if (
                abs(self.later(logs, [period / parts])[0, present] - logs[present]).max()
                < 1e-5 * swing
            ):
                return self.close(logs, period / parts)
        section = np.linalg.svd(speed[None])[2][1:]
        return logs, period, np.linalg.eigvals(section @ monodromy @ section.T) + 0j

    def _speed(self, logs: Array) -> Array:
        z = self.field.from_logs(logs)
        rates = self.field.rates(self.values, z[None, None])[0, 0]
        with np.errstate(all="ignore"):
            return np.where(self.field.logged, rates, self.field.roots * rates / z)
