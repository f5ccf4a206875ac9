"""The full system (2.2) of Suomenrinne-Nordvik (2017), against the reduced model (1.2).

One number ε separates all three time scales. Joining, leaving and break-up run at 1/ε², kills
and handling at 1/ε, and predators are rare and breed rarely in proportion to ε.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.integrate import solve_ivp

from compcore.defence.clusters import Clusters
from compcore.defence.spectrum import generator
from compcore.support.arrays import Array
from compcore.support.errors import InputError


@dataclass(frozen=True)
class FullSystem:
    """The state is the free prey N, then H, P_0, ..., P_K divided by ε.

    The thesis spares fighting predators from death. `fighters_die` lets them die like the rest,
    which frees their prey.
    """

    clusters: Clusters
    r: float
    capacity: float
    conversion: float
    death: float
    fighters_die: bool

    @cached_property
    def _parts(self) -> tuple[Array, Array, Array, Array]:
        """Matrices on (H, P_0, ...): joining, other cluster moves, kills and handling, the rest."""
        if self.clusters.h == 0:
            raise InputError("the full system needs a handling time h above 0.")
        beta = np.r_[0, self.clusters.rates(0, int(self.clusters.K))[3]]
        still, moving = (np.pad(generator(self.clusters, n), (1, 0)) for n in (0.0, 1.0))
        hunting = -np.diag(beta)
        hunting[0] += beta
        hunting[:2, 0] = np.array([-1, 1]) / self.clusters.h
        slow = -self.death * np.diag(np.r_[1, 1, np.full(len(beta) - 2, self.fighters_die)])
        slow[1] += self.conversion * beta
        return moving - still, still, hunting, slow

    @cached_property
    def _held(self) -> Array:
        return np.r_[0, np.arange(int(self.clusters.K) + 1.0)]

    def populations(self, epsilon: float, start: tuple[float, float], times: Array) -> Array:
        """All prey, free or fighting, and all predators divided by ε. None is fighting at first."""
        joining, still, hunting, slow = self._parts
        constant = still / epsilon**2 + hunting / epsilon + slow
        kills = hunting[0].clip(0)

        def matrix(prey: float) -> Array:
            return constant + prey * joining / epsilon**2

        def rates(_: float, y: Array) -> Array:
            change = constant @ y[1:] + y[0] / epsilon**2 * (joining @ y[1:])
            growth = self.r * y[0] * (1 - y[0] / self.capacity)
            # Whatever the clusters lose, but for kills, returns to the free prey.
            return np.concatenate(
                [[growth - kills @ y[1:] - epsilon * (self._held @ change)], change]
            )

        def jacobian(_: float, y: Array) -> Array:
            lower = np.column_stack([joining @ y[1:] / epsilon**2, matrix(y[0])])
            own = np.r_[self.r * (1 - 2 * y[0] / self.capacity), -kills]
            return np.vstack([own - epsilon * self._held @ lower, lower])

        first = np.zeros(len(constant) + 1)
        first[[0, 2]] = start
        y = _solve(rates, first, times, jac=jacobian)
        return np.array([y[0] + epsilon * self._held @ y[1:], y[1:].sum(axis=0)])

    def reduced(self, start: tuple[float, float], times: Array) -> Array:
        """The limit as ε goes to 0. If fighters die too, it is Gause's model (1.2)."""
        beta, h = self.clusters.rates(0, int(self.clusters.K))[3], self.clusters.h

        def rates(_: float, y: Array) -> list[float]:
            sizes = self.clusters.distribution(max(y[0], 0))
            kills = beta @ sizes
            eaten = kills / (1 + h * kills)
            exposed = 1 if self.fighters_die else (sizes[0] + h * kills) / (1 + h * kills)
            growth = self.r * y[0] * (1 - y[0] / self.capacity)
            return [growth - eaten * y[1], (self.conversion * eaten - self.death * exposed) * y[1]]

        return _solve(rates, np.array(start, float), times)


def distance(full: Array, reduced: Array) -> float:
    """The largest gap in either population, as a share of that population's largest value."""
    return float((abs(full - reduced).max(axis=1) / reduced.max(axis=1)).max())


def _solve(rates: object, start: Array, times: Array, **options: object) -> Array:
    result = solve_ivp(
        rates, (0, times[-1]), start, "LSODA", times, rtol=1e-7, atol=1e-10, **options
    )
    if not result.success:
        raise InputError(f"the integration failed: {result.message}")
    return np.asarray(result.y)
