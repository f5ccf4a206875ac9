"""Functional responses fitted to feeding trials, with a binomial likelihood."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import gammaln, wrightomega, xlog1py, xlogy

from compcore.fitting.inference.criteria import corrected_aic
from compcore.fitting.inference.profiles import interval_end
from compcore.fitting.trials.entry import DURATION
from compcore.fitting.trials.responses import RESPONSES
from compcore.support.arrays import Array
from compcore.support.errors import InputError, unknown
from compcore.support.files import PathLike
from compcore.tables.trials import checked_trials, read_trials

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)
_SPAN = 16.0  # a parameter is sought within this many e-folds of its natural size


@dataclass(frozen=True, eq=False)
class _Likelihood:
    response: str
    duration: float
    depletion: bool
    offered: Array
    eaten: Array

    def share_eaten(self, offered: Array, values: Array) -> Array:
        attack, duration = RESPONSES[self.response][1], self.duration
        if self.response == "rogers":
            a, h = values
            # Lambert's W of the exponential, without forming the exponential.
            left = wrightomega(np.log(a * h * offered) + a * (h * offered - duration)).real / (
                a * h
            )
            return np.asarray(1 - left / offered)
        if not self.depletion:
            return duration * attack(offered, *values)
        # Newton's method for the e-folds by which the prey fall within the duration. The time
        # taken is nearly a power of them, so it works on the logarithms of both.
        folds = np.minimum(duration * attack(offered, *values), 25)
        for _ in range(50):
            prey = offered[:, None] * np.exp(-folds[:, None] * (1 + _NODES) / 2)
            time = folds / 2 * (_WEIGHTS / attack(prey, *values)).sum(axis=1)
            power = folds / (time * attack(offered * np.exp(-folds), *values))
            step = np.clip(np.log(duration / time) / power, -1.1, 1.1)
            previous, folds = folds, np.minimum(folds * np.exp(step), 25)
            if abs(folds / previous - 1).max() < 1e-9:
                break
        return np.asarray(-np.expm1(-folds))

    @cached_property
    def _totals(self) -> tuple[Array, Any, Any, float]:
        levels, index = np.unique(self.offered, return_inverse=True)
        left = self.offered - self.eaten
        constant = np.sum(gammaln(self.offered + 1) - gammaln(self.eaten + 1) - gammaln(left + 1))
        return levels, np.bincount(index, self.eaten), np.bincount(index, left), float(constant)

    def __call__(self, logs: Array) -> float:
        """Minus the log-likelihood; a share above 1 is pushed back."""
        levels, eaten, left, constant = self._totals
        share = self.share_eaten(levels, np.exp(logs))
        penalty = 1e3 * len(self.eaten) * np.sum(np.log(np.maximum(share, 1)) ** 2)
        share = np.clip(share, 1e-300, 1 - 1e-12)
        return float(penalty - constant - np.sum(xlogy(eaten, share) + xlog1py(left, -share)))

    @cached_property
    def natural_logs(self) -> Array:
        """Sizes at which each parameter begins to matter."""
        middle = float(np.median(self.offered))
        rate = self.eaten.sum() / self.offered.sum() / self.duration
        sizes = {
            "a": rate / (middle if self.response == "holling3" else 1),
            "h": self.duration / self.eaten.max(),
        }
        sizes |= {"g": 0.1 / middle**2, "s": 0.1 / middle}
        return np.log([sizes[name] for name in RESPONSES[self.response][0]])

    def search(self, start: Array, held: int | None = None) -> Any:
        bounds = np.add.outer(self.natural_logs, [-_SPAN, _SPAN])
        if held is not None:
            bounds[held] = start[held]
        start = np.clip(start, *bounds.T)
        return minimize(
            self, start, method="L-BFGS-B", bounds=bounds, options={"ftol": 1e-13, "gtol": 1e-6}
        )


@dataclass(frozen=True, eq=False)
class FeedingFit:
    response: str
    parameters: dict[str, float]
    log_likelihood: float
    aicc: float
    converged: bool
    _likelihood: _Likelihood = field(repr=False)

    def eaten(self, offered: Any) -> Array:
        """The expected number eaten."""
        offered, values = (
            np.atleast_1d(offered).astype(float),
            np.array([*self.parameters.values()]),
        )
        return offered * np.minimum(self._likelihood.share_eaten(offered, values), 1)

    @property
    def dispersion(self) -> float:
        """Pearson's χ² for each degree of freedom. Well above 1, the intervals are too narrow."""
        offered, eaten = self._likelihood.offered, self._likelihood.eaten
        expected = self.eaten(offered)
        variance = np.maximum(expected * (1 - expected / offered), 1e-12)
        return float(
            np.sum((eaten - expected) ** 2 / variance) / max(1, len(eaten) - len(self.parameters))
        )

    def intervals(self) -> dict[str, tuple[float, float]]:
        """95 % profile-likelihood intervals."""
        centre, intervals = np.log([*self.parameters.values()]), {}
        for j, name in enumerate(self.parameters):

            def statistic(value: float, j: int = j) -> float:
                start = np.where(np.arange(len(centre)) == j, value, centre)
                # A parameter that has run off to 0 cannot come back by itself.
                fresh = np.where(np.arange(len(centre)) == j, value, self._likelihood.natural_logs)
                best = min(self._likelihood.search(s, j).fun for s in (start, fresh))
                return float(2 * (self.log_likelihood + best))

            low, high = (
                interval_end(statistic, centre[j], 0.2 * s, s * math.inf, 2 * _SPAN, 3.841459)
                for s in (-1, 1)
            )
            intervals[name] = (math.exp(low), math.exp(high))
        return intervals


def fit_feeding(
    response: str,
    trials: pd.DataFrame | PathLike,
    *,
    duration: float = DURATION,
    depletion: bool = False,
) -> FeedingFit:
    """The maximum-likelihood response for the trials of one predator.

    `response` is holling2, holling3, rogers, monod_haldane or group_defence. With `depletion`,
    eaten prey are not replaced during the `duration`; rogers is holling2 with depletion.
    """
    if response not in RESPONSES:
        raise unknown("response", response, RESPONSES)
    if not 0 < duration < math.inf:
        raise InputError(f"the duration must be positive, not {duration}.")
    trials = checked_trials(trials) if isinstance(trials, pd.DataFrame) else read_trials(trials)
    if "group" in trials and trials["group"].nunique() > 1:
        raise InputError("the trials hold several groups. Select one, or drop that column to pool.")
    names = RESPONSES[response][0]
    if trials["offered"].nunique() < len(names) or not trials["eaten"].any():
        raise InputError(
            f"{response} needs trials at {len(names)} densities, with some prey eaten."
        )
    offered, eaten = (trials[column].to_numpy(float) for column in ("offered", "eaten"))
    likelihood = _Likelihood(response, duration, depletion, offered, eaten)
    shifts = np.random.default_rng(0).normal(0, 1.5, (5, len(names))) * (np.arange(5) > 0)[:, None]
    starts = list(likelihood.natural_logs + shifts)
    if len(names) > 2:  # both contain Holling II, where their last parameter is 0
        simpler = fit_feeding("holling2", trials, duration=duration, depletion=depletion)
        starts.append(np.r_[np.log([*simpler.parameters.values()]), -math.inf])
    searches = sorted(map(likelihood.search, starts), key=lambda search: search.fun)
    best = searches[0]
    converged = any(search.success for search in searches if search.fun < best.fun + 1e-6)
    parameters = dict(zip(names, np.exp(best.x).tolist(), strict=True))
    aicc = corrected_aic(-best.fun, len(names), len(trials))
    return FeedingFit(response, parameters, -float(best.fun), aicc, converged, likelihood)
