"""Parametric bootstraps: of the estimates, of the outcome, and of a test on the boundary."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np
import xarray as xr

from compcore.analysis.attractors import attractors
from compcore.cubes.sweep import sweep
from compcore.fitting.counts.entry import SEED
from compcore.fitting.counts.estimate import Estimate
from compcore.fitting.counts.problem import ROUGH, Solution, best_of
from compcore.fitting.counts.profiles import refit_precision
from compcore.fitting.counts.starts import first_guess, scattered_guess
from compcore.fitting.inference.noise import Sample
from compcore.fitting.inference.resampling import seeded_draws
from compcore.models.proofs import proofs
from compcore.outcomes.codes import DEGENERATE
from compcore.outcomes.stored import scenarios_in
from compcore.outcomes.two_species import as_if_resting
from compcore.outcomes.wording import words
from compcore.support.arrays import Array

Result = TypeVar("Result")
TEST_DRAWS = 199
_BAND_DRAWS, _BAND_VALUES = 280, 2e7
ENOUGH_BEYOND = 20
_DRAW_SLACK = 5e-3  # in twice the log-likelihood


class Test(NamedTuple):
    statistic: float
    p: float
    draws: int


def simulations(
    fit: Estimate,
    work: Callable[[Sample], tuple[Result, float]],
    draws: int,
    seed: int,
    threads: int | None,
    time_limit: float,
) -> Iterator[Result]:
    """`work` on each data set simulated from the fit. It also returns its cost."""
    simulated = partial(fit.problem.simulated, fit.solution, fit.degrees_of_freedom)
    return seeded_draws(lambda rng: work(simulated(rng)), draws, seed, threads, time_limit)


def simulated_p(observed: float, statistics: Iterator[float], enough: int = ENOUGH_BEYOND) -> Test:
    """Stops once the answer is plainly not small, which keeps the test exact (Besag and Clifford).

    A draw that failed counts as beyond the observed statistic.
    """
    beyond = draws = 0
    for statistic in statistics:
        beyond, draws = beyond + (not statistic < observed), draws + 1
        if beyond == enough:
            return Test(observed, beyond / draws, draws)
    return Test(observed, (1 + beyond) / (1 + draws), draws)


def bootstrap(
    fit: Estimate,
    draws: int,
    seed: int,
    threads: int | None = None,
    time_limit: float = math.inf,
    bands: bool = True,
) -> xr.Dataset:
    """Refit `draws` data sets simulated from `fit`, and classify each refit's outcome.

    The dataset has `draw_value(draw, parameter)`, `draw_outcome` and `draw_converged`, and the
    central 95 % of the trajectories as `band_low` and `band_high`. Beyond two single states,
    `draw_scenario` has the stable equilibria in words.
    """
    problem, best = fit.problem, fit.solution
    precision = refit_precision(fit, _DRAW_SLACK)._replace(blind=True)

    def refit(sample: Sample) -> tuple[tuple[Array, bool], float]:
        found = problem.solve(best.unknowns, best.noise, precision, sample)
        return (found.unknowns, found.converged), found.seconds

    unknowns, converged = zip(
        *simulations(fit, refit, draws, seed, threads, time_limit), strict=True
    )
    layout, values = problem.layout, problem.natural(np.array(unknowns))[:, : problem.shared]
    outcomes = outcomes_at(fit, unknowns, threads)
    name = "draw_outcome" if outcomes.dtype.kind == "i" else "draw_scenario"
    result = xr.Dataset(
        {
            "draw_value": (("draw", "parameter"), values),
            name: (("draw", "treatment"), outcomes),
            "draw_converged": ("draw", list(converged)),
        },
        coords={"parameter": layout.names, "treatment": list(layout.places)},
    )
    if may_cycle(fit):
        result["draw_scenario"] = ("draw", "treatment"), outcomes_at(fit, unknowns, threads, True)
    result = result if layout.differing else result.isel(treatment=0, drop=True)
    return result.assign(_bands(fit, unknowns)) if bands else result


def may_cycle(fit: Estimate) -> bool:
    """Whether it is a flow like predator and prey, of which the outcome codes say too little."""
    model = fit.model
    if not model.pool.plain or model.kind.often_cycles or model.competitive:
        return False
    neutral = (outcomes_at(fit, [fit.solution.unknowns]) == DEGENERATE).all()
    return bool(neutral) or not proofs(model, {}).no_cycles


def outcomes_at(
    fit: Estimate, unknowns: Sequence[Array], threads: int | None = None, cycles: bool = False
) -> np.ndarray:
    """By point and treatment, the outcome's code, or else words. For a map, who persists."""
    layout, values, outcomes = fit.problem.layout, fit.problem.natural(np.array(unknowns)), []
    for places in layout.places.values():
        columns = dict(zip(layout.parameters, values[:, places].T, strict=True))
        points = {name: xr.DataArray(columns[name], dims="draw") for name in fit.model.parameters}
        cube = sweep(
            fit.model, points, cycles=cycles or fit.model.kind.often_cycles, threads=threads
        )
        if fit.model.planar and not cycles:
            codes = as_if_resting(cube.data_vars)
        else:
            scenarios, ranks = scenarios_in(cube)
            names = list(map(words, scenarios))
            if cycles and names == ["degenerate"]:  # for all parameters, as around a centre
                point = {name: float(columns[name][0]) for name in fit.model.parameters}
                names = [attractors(fit.model, point).attrs["scenario"]]
            codes = np.array(names)[ranks]
        outcomes.append(np.broadcast_to(codes, len(values)))
    return np.transpose(outcomes)


def _bands(fit: Estimate, unknowns: Sequence[Array]) -> dict[str, tuple[tuple[str, ...], Array]]:
    most = min(_BAND_DRAWS, max(40, int(_BAND_VALUES / fit.curves(unknowns[0], ROUGH).size)))
    curves = np.sort([fit.curves(point, ROUGH) for point in unknowns[:most]], axis=0)
    low, high = curves[np.round(np.array([0.025, 0.975]) * (len(curves) - 1)).astype(int)]
    return {
        "band_low": (("series", "step", "species"), low),
        "band_high": (("series", "step", "species"), high),
    }


def response_coefficients(fit: Estimate) -> list[str]:
    """The estimated parameters that switch a term off at their default of 0."""
    layout, problem = fit.problem.layout, fit.problem
    testable = problem.free & (problem.lower <= 0) & (problem.upper >= 0)
    bases = {base for base, flag in zip(layout.bases, testable, strict=False) if flag}
    return [
        name for name, own in fit.model.parameters.items() if own.default == 0 and name in bases
    ]


def against_zero(
    fit: Estimate,
    names: Sequence[str],
    draws: int = TEST_DRAWS,
    *,
    seed: int = SEED,
    threads: int | None = None,
    time_limit: float = math.inf,
) -> Test:
    """The likelihood-ratio statistic for all of `names` being 0, and its bootstrap p-value.

    0 lies on the boundary, where the statistic is not χ²: about half the time it is exactly 0.
    """
    problem, best, quick = fit.problem, fit.solution, refit_precision(fit, _DRAW_SLACK)
    held = [j for j, base in enumerate(problem.layout.bases) if base in names]
    zeroed = best.unknowns.copy()
    zeroed[held] = 0
    if (zeroed == best.unknowns).all():
        return Test(0.0, 1.0, 0)
    restricted, rng = problem.holding(held, zeroed), np.random.default_rng(seed)
    guess = first_guess(restricted)
    starts = [zeroed, guess, *fit.rivals]
    starts += [scattered_guess(restricted, guess, rng) for _ in range(4)]
    null = best_of([restricted.solve(start, best.noise, ROUGH) for start in starts])
    null = restricted.solve(null.unknowns, null.noise)
    observed = max(0.0, 2 * (best.log_likelihood - null.log_likelihood))
    if observed < 1e-6 or null.log_likelihood == -math.inf:
        return Test(0.0, 1.0, 0) if observed < 1e-6 else Test(observed, math.nan, 0)

    def statistic(sample: Sample) -> tuple[float, float]:
        simple = restricted.solve(null.unknowns, null.noise, quick, sample)
        rich: list[Solution] = [
            problem.solve(s.unknowns, s.noise, quick, sample) for s in (simple, best)
        ]
        ratio = 2 * (best_of(rich).log_likelihood - simple.log_likelihood)
        return ratio, sum(solution.seconds for solution in (simple, *rich))

    source = Estimate(restricted, null)
    return simulated_p(observed, simulations(source, statistic, draws, seed, threads, time_limit))
