"""Fitting one model to all series at once."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real

import numpy as np
import pandas as pd

from compcore.fitting.counts.entry import INITIAL, NOISE, SEED, STARTS
from compcore.fitting.counts.identifiability import redundant_parameters
from compcore.fitting.counts.nesting import is_nested, nested_builtins
from compcore.fitting.counts.observations import Observations
from compcore.fitting.counts.problem import Initial, Problem, best_of
from compcore.fitting.counts.result import Fit
from compcore.fitting.counts.scaled import scaled_model
from compcore.fitting.counts.starts import first_guess, scattered_guess
from compcore.fitting.inference.noise import Noise
from compcore.models.model import Model, ModelLike, load_model
from compcore.support.arrays import Array
from compcore.support.errors import InputError, unknown
from compcore.support.files import PathLike
from compcore.support.threads import run_tasks
from compcore.tables.series import read_series

Limits = dict[str, tuple[float, float]]


def fit(
    model: ModelLike,
    data: pd.DataFrame | PathLike,
    *,
    noise: str = NOISE,
    fixed: Mapping[str, float] | None = None,
    bounds: Mapping[str, Sequence[float | None]] | None = None,
    initial: Initial = INITIAL,
    offset: float | None = None,
    starts: int = STARTS,
    seed: int = SEED,
    threads: int | None = None,
) -> Fit:
    """The maximum-likelihood fit of `model` to monocultures and mixtures together.

    `noise` is normal, lognormal, poisson or negative_binomial. `initial` is "free", "observed"
    (the first counts) or {series: {species: abundance}}. Log-normal noise compares
    log(x + offset); by default the offset is 0, or half the least count if there are zeros.
    The search sets out from `starts` seeded points and from the fits of simpler models.
    """
    model = load_model(model)
    frame = data if isinstance(data, pd.DataFrame) else read_series(data)
    observations = Observations.from_frame(frame)
    limits = parameter_limits(fixed or {}, bounds or {}, scaled_model(model).names)
    chosen = Noise.choose(noise, observations.values, offset)
    result = Fitter(observations, chosen, limits, initial, starts, seed, threads).fit(model)
    if not result.converged:
        warnings.warn(f"the fit of {model.name} {result.status}", RuntimeWarning, stacklevel=2)
    return result


def parameter_limits(
    fixed: Mapping[str, float], bounds: Mapping[str, Sequence[float | None]], names: Sequence[str]
) -> Limits:
    limits: Limits = {}
    for name, pair in [*bounds.items(), *((name, (v, v)) for name, v in fixed.items())]:
        if name not in names:
            raise unknown("parameter", name, names)
        if name in limits:
            raise InputError(f"{name} is both fixed and bounded. Keep one of the two.")
        sides = (
            list(pair)
            if isinstance(pair, Sequence | np.ndarray) and len(pair) == 2
            else [math.nan] * 2
        )
        low, high = (
            end if side is None else side
            for side, end in zip(sides, (-math.inf, math.inf), strict=True)
        )
        if not (isinstance(low, Real) and isinstance(high, Real) and low <= high):
            raise InputError(f"{name} needs a number to be fixed, or [low, high] to be bounded.")
        limits[name] = (float(low), float(high))
    return limits


@dataclass
class Fitter:
    """Fits models to one data set, each from the fits of the models nested in it."""

    data: Observations
    noise: Noise
    limits: Limits = field(default_factory=dict)
    initial: Initial = INITIAL
    starts: int = STARTS
    seed: int = SEED
    threads: int | None = None
    fits: dict[Model, Fit] = field(default_factory=dict)

    def fit(self, model: Model) -> Fit:
        if self.starts < 1:
            raise InputError("starts must be at least 1.")
        if model not in self.fits:
            for simpler in nested_builtins(model.definition):
                self.fit(load_model(simpler))
            self.fits[model] = self._search(model)
        return self.fits[model]

    def _search(self, model: Model) -> Fit:
        scaled = scaled_model(model)
        problem = Problem.build(scaled, self.data, self.noise, self.limits, self.initial)
        guess = first_guess(problem)
        redundant = np.flatnonzero(redundant_parameters(problem, guess))
        problem = problem.holding(redundant, guess)
        if len(self.data.values) < problem.free.sum():
            raise InputError(
                f"{len(self.data.values)} counts cannot determine {problem.free.sum()} unknowns. "
                "Add data, fix parameters, or give the starting abundances."
            )
        simpler = [
            found
            for other, found in self.fits.items()
            if is_nested(other.definition, model.definition)
        ]
        points = [guess, *(embed(problem, found) for found in simpler)]
        noises = [self.noise, *(found.solution.noise for found in simpler)]
        solutions = [problem.solve(*start) for start in zip(points, noises, strict=True)]
        rng, centres = np.random.default_rng(self.seed), (guess, best_of(solutions).unknowns)
        points = [scattered_guess(problem, centres[k % 2], rng) for k in range(self.starts - 1)]
        solutions += run_tasks(problem.solve, points, self.threads)
        if not math.isfinite(best_of(solutions).log_likelihood):
            raise InputError(
                f"{model.name} blows up or is too stiff at every starting point. Set its defaults "
                "nearer the data, or fix some parameters."
            )
        return Fit(problem, best_of(solutions), tuple(scaled.names[j] for j in redundant))


def embed(problem: Problem, simpler: Fit) -> Array:
    """The point of `problem` that reproduces the fit of a model nested in it."""
    values = simpler.problem.natural(simpler.solution.unknowns)
    shared = problem.scaled.model.defaults | simpler.parameters
    starts = values[len(simpler.parameters) :]
    return problem.internal(np.array([*(shared[name] for name in problem.scaled.names), *starts]))
