"""Fitting one model to all series at once."""

import math
import warnings
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from compcore.fitting.counts.adequacy import streakiness
from compcore.fitting.counts.design import observations
from compcore.fitting.counts.entry import (
    ALL,
    INITIAL,
    NO_PROCESS,
    NOISE,
    PROCESSES,
    SCALED,
    SEED,
    STARTS,
    VARIANCES,
    pool_for,
)
from compcore.fitting.counts.generations import in_generations
from compcore.fitting.counts.identifiability import redundant_parameters
from compcore.fitting.counts.naming import in_model_order
from compcore.fitting.counts.nesting import is_nested, nested_builtins
from compcore.fitting.counts.observations import Observations
from compcore.fitting.counts.parameters import Limits, lag_names, widened
from compcore.fitting.counts.problem import Initial, Problem
from compcore.fitting.counts.process import FilteredProblem, noise_names
from compcore.fitting.counts.result import Fit
from compcore.fitting.counts.scaled import BOTH_SCALES, Scales, scaled_model
from compcore.fitting.counts.search import search
from compcore.fitting.counts.starts import first_guess
from compcore.fitting.counts.symmetry import scales_for, unscaled
from compcore.fitting.inference.noise import Noise, noise_name
from compcore.models.model import Model, ModelLike, load_model
from compcore.support.arrays import Array
from compcore.support.errors import InputError, unknown
from compcore.support.files import PathLike
from compcore.support.threads import thread_count
from compcore.tables.notes import announce
from compcore.tables.series import series_in
from compcore.tables.table import as_list

_STREAKY = 2.8  # standard errors, which independent errors pass in one fit of 400
_FEWER_STARTS = 4  # with process noise, whose likelihood is far smoother


def fit(
    model: ModelLike,
    data: pd.DataFrame | PathLike,
    *,
    noise: str = NOISE,
    process: str = NO_PROCESS,
    fixed: Mapping[str, float] | None = None,
    bounds: Mapping[str, Sequence[float | None]] | None = None,
    initial: Initial = INITIAL,
    offset: float | None = None,
    variance: str = VARIANCES[0],
    added: Mapping[str, float] | None = None,
    transfers: Mapping[str, Any] | None = None,
    lag: bool = False,
    generation: float | None = None,
    differ: str | Sequence[str] = (),
    units: str = SCALED,
    weights: bool = False,
    starts: int = STARTS,
    seed: int = SEED,
    threads: int | None = None,
) -> Fit:
    """The maximum-likelihood fit of `model` to monocultures and mixtures together.

    `noise` is normal, lognormal, poisson or negative_binomial, with one `variance` that is
    "shared" or one for "each" species. `initial` is "free", "observed" (the first counts) or
    {series: {species: abundance}}. Log-normal noise compares log(x + offset); by default the
    offset is 0, or half the least count if there are zeros.

    `process` is "none", or "demographic" or "environmental" if chance moves the populations too.
    The variances of that and of the counting error are then estimated as further parameters.

    `added` gives the time at which a species was put in late, and `transfers` is
    {"every": time, "dilution": fold}, or has the times under "at". `lag` estimates how long each
    species waits before it grows. The parameters in `differ`, or "all", get a value for each
    treatment. The search sets out from `starts` seeded points and from the fits of simpler models.
    For a map, one step takes the time `generation`; by default the counts' common interval.

    Species go to the model's states by name, or else in their order. With `units="data"`, a model
    of two single states is fitted as it is written, without the scales K1 and K2. With `weights`,
    means are weighted by their `error`.

    Beyond two single states, a name in the data is a state or the total of a species, any state
    may be left uncounted, and the equations are in the units of the data.
    """
    model, differ = load_model(model), as_list(differ)
    if not isinstance(data, pd.DataFrame):
        data = series_in(data, treated=bool(differ), weights=weights).announced(data)
    pool, pairing = pool_for([model.definition]), list[str]()
    data = data if pool or "species" not in data else in_model_order(data, [model.pool], pairing)
    counts = for_models(observations(data, pool, added, transfers, weights), [model], generation)
    announce(model.name, [*pairing, *counts.notes])
    scales = scales_for(units, [model], [*(fixed or ()), *(bounds or ()), *differ])
    names = parameter_names([model], lag, scales)
    counts, chosen = with_noise(counts, noise, offset, variance)
    if process not in PROCESSES:
        raise unknown("process noise", process, PROCESSES)
    variances = noise_names(process, model.pool, chosen) * (process != NO_PROCESS)
    limits = parameter_limits(fixed or {}, bounds or {}, names + variances)
    fitter = Fitter(
        counts, chosen, limits, initial, lag, starts, seed, thread_count(threads), scales
    )
    result = fitter.fit(model, differing(differ, names, limits), process)
    if not result.converged:
        warnings.warn(f"the fit of {model.name} {result.status}", RuntimeWarning, stacklevel=2)
    elif process == NO_PROCESS and streakiness(result) > _STREAKY:
        warnings.warn(
            f"the residuals of {model.name} run in streaks, as process noise makes them. Intervals "
            "are then too narrow, and tests find responses that are not there. Compare "
            "process='demographic' and process='environmental'.",
            stacklevel=2,
        )
    return result


def for_models(
    data: Observations, models: Sequence[Model], generation: float | None
) -> Observations:
    if any(model.discrete for model in models):
        return in_generations(data, generation)
    if generation is not None:
        raise InputError("only a model with `time: discrete` has a generation.")
    return data


def parameter_names(models: Sequence[Model], lag: bool, scales: Scales = BOTH_SCALES) -> list[str]:
    names = [name for model in models for name in scaled_model(model, scales).names]
    return list(dict.fromkeys(names + lag_names(len(models[0].states)) * lag))


def differing(differ: Sequence[str], names: Sequence[str], limits: Limits) -> list[str]:
    held = [name for name, (low, high) in limits.items() if low == high]
    if list(differ) == [ALL] and ALL not in names:
        return [name for name in names if name not in held]
    for name in differ:
        if name not in names:
            raise unknown("parameter", name, [*names, ALL])
        if name in held:
            raise InputError(f"{name} is fixed, so it cannot differ between treatments.")
    return list(differ)


def with_noise(
    data: Observations, name: str, offset: float | None, variance: str
) -> tuple[Observations, Noise]:
    if variance not in VARIANCES:
        raise unknown("choice of variance", variance, VARIANCES)
    data = data if Noise(noise_name(name)).counts else data.as_densities()
    noise = Noise.choose(name, data.sample, offset, separate=variance == "each")
    exact = np.bincount(data.sample.kinds, data.sample.sides == 0)
    for quantity, number in zip(data.quantities, exact, strict=False):
        if noise.groups > 1 and 0 < number < 6:
            raise InputError(
                f"{number:g} counts of {quantity!r} cannot give it a variance of its own."
            )
    return data if noise.counts else data.weighted(noise.name == "lognormal"), noise


def parameter_limits(
    fixed: Mapping[str, float], bounds: Mapping[str, Sequence[float | None]], names: Sequence[str]
) -> Limits:
    limits: dict[str, tuple[float, float]] = {}
    for name, pair in [*bounds.items(), *((name, (v, v)) for name, v in fixed.items())]:
        if name not in names:
            raise unknown("parameter", name, names)
        if name in limits:
            raise InputError(f"{name} is both fixed and bounded. Keep one of the two.")
        paired = isinstance(pair, Sequence | np.ndarray) and len(pair) == 2
        sides = list(pair) if paired else [math.nan] * 2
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
    lag: bool = False
    starts: int = STARTS
    seed: int = SEED
    threads: int | None = None
    scales: Scales = BOTH_SCALES
    fits: dict[tuple[Model, frozenset[str], str], Fit] = field(default_factory=dict)
    credits: dict[Model, float] = field(default_factory=dict)

    def fit(self, model: Model, differ: Collection[str] = (), process: str = NO_PROCESS) -> Fit:
        if self.starts < 1:
            raise InputError("starts must be at least 1.")
        own = frozenset(differ).intersection(parameter_names([model], self.lag, self.scales))
        if (model, own, process) not in self.fits:
            for simpler in nested_builtins(model.definition):
                self.fit(load_model(simpler), own, process)
            if own:
                self.fit(model, (), process)
            plain = process == NO_PROCESS
            found = self._search(model, own) if plain else self._filter(model, own, process)
            self.fits[model, own, process] = found
        return self.fits[model, own, process]

    def _simpler(self, model: Model, differ: frozenset[str], process: str) -> list[Fit]:
        return [
            found
            for (other, theirs, noise), found in self.fits.items()
            if theirs <= differ
            and noise == process
            and (other is model or is_nested(other.definition, model.definition))
        ]

    def _filter(self, model: Model, differ: frozenset[str], process: str) -> Fit:
        def filtered(plain: Fit) -> FilteredProblem:
            design = process, self.limits, not isinstance(self.initial, str)
            return FilteredProblem.beside(plain.problem, plain.solution, *design)

        plain = self.fit(model, differ)
        # The simplest model's credit serves all that contain it, so that it favours none of them.
        nested = self._simpler(model, frozenset(), NO_PROCESS)
        root = min(nested, key=lambda found: len(found.model.parameters))
        if root.model not in self.credits:
            self.credits[root.model] = filtered(root).cost_of_starts(root.solution)
        problem = replace(filtered(plain), credit=self.credits[root.model])
        simpler = [*self._simpler(model, differ, process), plain]
        starts = math.ceil(self.starts / _FEWER_STARTS)
        return self._best(problem, first_guess(problem), simpler, starts, plain.held_as_redundant)

    def _search(self, model: Model, differ: frozenset[str]) -> Fit:
        scaled = scaled_model(widened(model, self.limits), self.scales)
        design = self.limits, self.initial, differ, self.lag
        problem = Problem.build(scaled, self.data, self.noise, *design)
        if model.pool.plain and not all(self.scales):
            problem = replace(problem, hint=self._from_scaled(model, problem))
        guess = first_guess(problem)
        redundant = np.flatnonzero(redundant_parameters(problem, guess))
        pooled = self.fits.get((model, frozenset(), NO_PROCESS))
        # What one treatment cannot show is best held where the others put it.
        problem = problem.holding(redundant, pooled.embedded(problem) if pooled else guess)
        held = tuple(problem.layout.names[j] for j in redundant)
        return self._best(
            problem, guess, self._simpler(model, differ, NO_PROCESS), self.starts, held
        )

    def _from_scaled(self, model: Model, problem: Problem) -> Array:
        """The defaults may be far from the data's units, which a fit with scales does not mind."""
        free = self._with_scales.fit(model)
        values, layout = unscaled(model, free.parameters, self.scales), problem.layout
        starts = free.problem.natural(free.solution.unknowns)[free.problem.shared :]
        return problem.internal(np.r_[[values[base] for base in layout.bases], starts])

    @cached_property
    def _with_scales(self) -> "Fitter":
        signs = {
            n: (-1e300, math.inf) for n, (low, _) in self.limits.items() if -math.inf < low < 0
        }
        return replace(self, limits=signs, scales=BOTH_SCALES, fits={}, credits={})

    def _best(
        self, problem: Problem, guess: Array, simpler: list[Fit], starts: int, held: tuple[str, ...]
    ) -> Fit:
        if not np.ptp(self.data.times):
            raise InputError(
                f"all {len(self.data.series)} series have one reading at one time, and a fit needs "
                "several."
            )
        if len(self.data.values) < problem.free.sum():
            raise InputError(
                f"{len(self.data.values)} counts cannot determine {problem.free.sum()} unknowns. "
                "Add data, fix parameters, or give the starting abundances."
            )
        known = [(found.embedded(problem), found.solution.noise) for found in simpler]
        best, *others = search(problem, guess, known, starts, self.seed, self.threads)
        if not math.isfinite(best.log_likelihood):
            raise InputError(
                f"{problem.scaled.model.name} blows up or is too stiff at every starting point. "
                "Set its defaults nearer the data, or fix some parameters."
            )
        rivals = [start for start, _ in known] + [other.unknowns for other in others]
        return Fit(problem, best, held, rivals, self.limits)
