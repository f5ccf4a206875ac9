"""Tests of whether parameters differ between treatments."""

from dataclasses import replace
from typing import Any

import numpy as np

from compcore.fitting.counts.estimate import Estimate
from compcore.fitting.counts.parameters import Layout
from compcore.fitting.counts.problem import best_of
from compcore.fitting.inference.criteria import ratio_test


def differences(fit: Estimate) -> list[dict[str, Any]]:
    """Likelihood-ratio tests of one value for all treatments, while the other parameters differ."""
    names = fit.problem.layout.differing
    rows = []
    for subset in [[name] for name in names] + [names] * (len(names) > 1):
        pooled = _pooled(fit, subset)
        freed = int(fit.problem.free.sum() - pooled.problem.free.sum())
        if pooled.log_likelihood > fit.log_likelihood + 1e-3:
            fit.adopt(fit.problem.solve(pooled.embedded(fit.problem), pooled.solution.noise))
        if freed:
            rows.append((subset, pooled.log_likelihood, freed))
    spare = None if fit.problem.known_variance else fit.degrees_of_freedom
    ratios = [max(0.0, 2 * (fit.log_likelihood - likelihood)) for _, likelihood, _ in rows]
    tests = []
    for (subset, _, freed), ratio in zip(rows, ratios, strict=True):
        p = ratio_test(ratio, freed, fit.observations, spare)
        tests.append({"parameters": subset, "statistic": ratio, "freed": freed, "p": p})
    return tests


def _pooled(fit: Estimate, names: list[str]) -> Estimate:
    problem, old = fit.problem, fit.problem.layout
    differing = set(old.differing) - set(names)
    layout = Layout.of(problem.scaled, problem.data, differing, old.lag, old.variances)
    # For each parameter that is left, those that it replaces.
    merged = [
        [j for j, pair in enumerate(zip(old.names, old.bases, strict=True)) if name in pair]
        for name in layout.names
    ]
    merged += [[j] for j in range(problem.shared, len(problem.lower))]
    lower = np.array([problem.lower[own].min() for own in merged])
    upper = np.array([problem.upper[own].max() for own in merged])
    simpler, best = (
        replace(problem, layout=layout, lower=lower, upper=upper, hint=None),
        fit.solution,
    )
    picks = [(best.unknowns, pick) for pick in (np.mean, np.min, np.max)]
    picks += [(rival, np.mean) for rival in fit.rivals[:3]]
    starts = [np.array([pick(point[own]) for own in merged]) for point, pick in picks]
    return Estimate(simpler, best_of([simpler.solve(start, best.noise) for start in starts]))
