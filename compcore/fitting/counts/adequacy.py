"""Whether a model describes the counts: the test for lack of fit.

Noise is rough, and a wrong curve leaves residuals that are smooth. So the variance of the
residuals is compared with the variance of what neighbours in time cannot predict of them, together
with the scatter of repeated counts. A misfit too quick for that shows in what the series share at
each time, so their scatter about it is tried too. Simulation from the fit gives the distribution
of the larger ratio.
"""

import math
from typing import NamedTuple

import numpy as np

from compcore.fitting.counts.bootstrap import TEST_DRAWS, simulated_p, simulations
from compcore.fitting.counts.estimate import Estimate
from compcore.fitting.counts.observations import Observations
from compcore.fitting.counts.profiles import refit_precision
from compcore.fitting.inference.noise import Sample
from compcore.support.arrays import Array

_SIGNIFICANT = 0.01
_GROSS = 3.0  # the misfit is then twice the noise


class LackOfFit(NamedTuple):
    ratio: float  # of the residual variance to that of the noise; NaN if the series are too short
    p: float
    draws: int
    dispersion: float  # Pearson's χ² for each degree of freedom, under Poisson noise

    @property
    def detected(self) -> bool:
        return self.p <= max(_SIGNIFICANT, 1 / (1 + self.draws))

    @property
    def gross(self) -> bool:
        """Real cultures drift a little from any curve. This says that the curve is wrong."""
        return self.detected and self.ratio > _GROSS


class _Smoothness:
    """The ratio, for residuals of one design."""

    def __init__(self, data: Observations) -> None:
        keys, self.cells = np.unique(
            data.sample.kinds * len(data.times) + data.moments, return_inverse=True
        )
        self.sizes, (kinds, moments) = np.bincount(self.cells), np.divmod(keys, len(data.times))
        times = data.times[moments]
        curves = kinds * len(data.series) + data.series_of_moment[moments]
        self.middles = 1 + np.flatnonzero((curves[2:] == curves[:-2]) & (times[2:] > times[:-2]))
        k = self.middles
        self.earlier = (times[k + 1] - times[k]) / (times[k + 1] - times[k - 1])
        shares = self.earlier**2 / self.sizes[k - 1] + (1 - self.earlier) ** 2 / self.sizes[k + 1]
        self.variances = shares + 1 / self.sizes[k]
        self.spare = len(k) + len(self.cells) - len(keys)
        days = np.unique(data.times, return_inverse=True)[1][data.moments]
        self.days = np.unique(data.sample.kinds * len(data.times) + days, return_inverse=True)[1]
        self.peers = np.bincount(self.days)

    def __call__(self, residuals: Array) -> float:
        means, k = np.bincount(self.cells, residuals) / self.sizes, self.middles
        bends = self.earlier * means[k - 1] + (1 - self.earlier) * means[k + 1] - means[k]
        rough = np.sum(bends**2 / self.variances) + np.sum((residuals - means[self.cells]) ** 2)
        noise, spare = rough / self.spare, len(self.days) - len(self.peers)
        if spare >= max(10, len(self.days) / 3):
            shared = np.bincount(self.days, residuals) / self.peers
            noise = min(noise, np.sum((residuals - shared[self.days]) ** 2) / spare)
        return float(np.mean(residuals**2) / max(noise, 1e-300))


def lack_of_fit(
    fit: Estimate, seed: int, threads: int | None = None, time_limit: float = math.inf
) -> LackOfFit:
    problem, best = fit.problem, fit.solution
    smoothness = _Smoothness(problem.data)
    residuals = best.standardised
    dispersion = math.nan
    if fit.noise == "poisson":
        dispersion = float(residuals @ residuals) / max(1, fit.degrees_of_freedom)
    if smoothness.spare < 4 or fit.degrees_of_freedom < 3 or _is_exact(fit):
        return LackOfFit(math.nan, math.nan, 0, float(dispersion))
    quick = refit_precision(fit, 0.2)._replace(iterations=10)

    def statistic(sample: Sample) -> tuple[float, float]:
        found = problem.solve(best.unknowns, best.noise, quick, sample)
        return smoothness(found.standardised), found.seconds

    drawn = simulations(fit, statistic, TEST_DRAWS, seed, threads, time_limit)
    return LackOfFit(*simulated_p(smoothness(residuals), drawn, 10), float(dispersion))


def streakiness(fit: Estimate) -> float:
    """How far each residual follows the last one of its culture, in standard errors.

    It is about normal if the errors are independent, whatever their variances.
    """
    data, residuals = fit.problem.data, fit.solution.standardised
    keys, cells = np.unique(data.sample.kinds * len(data.times) + data.moments, return_inverse=True)
    means = np.bincount(cells, residuals) / np.bincount(cells)
    kinds, moments = np.divmod(keys, len(data.times))
    following = (np.diff(kinds) == 0) & (np.diff(data.series_of_moment[moments]) == 0)
    # Signs and square roots, so that a few large residuals do not decide.
    scores = np.sign(means) * np.sqrt(abs(means))
    products = (scores[1:] * scores[:-1])[following]
    return 0.0 if _is_exact(fit) else float(products.sum() / (np.linalg.norm(products) + 1e-300))


def _is_exact(fit: Estimate) -> bool:
    """Then all that is left is rounding."""
    values = fit.problem.data.values
    return bool((abs(fit.solution.means - values) <= 1e-3 * values).all())
