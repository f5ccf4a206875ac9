"""Functional responses fitted to feeding trials."""

import math
import warnings
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import chdtrc

from compcore.fitting.inference.criteria import corrected_aic, critical_ratio
from compcore.fitting.inference.noise import noise_name
from compcore.fitting.inference.profiles import LEVEL, Point, Profiler
from compcore.fitting.trials.entry import DURATION
from compcore.fitting.trials.likelihood import OVERDISPERSED, Likelihood
from compcore.fitting.trials.responses import INTERFERING, NOISES, RESPONSES
from compcore.support.arrays import Array
from compcore.support.errors import InputError, unknown
from compcore.support.files import PathLike
from compcore.tables.trials import checked_trials, trials_in, were_replaced


@dataclass(eq=False)
class FeedingFit:
    """`parameters` are those of one predator."""

    _likelihood: Likelihood = field(repr=False)
    _logs: Array = field(repr=False)
    converged: bool

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value:.5g}" for name, value in self.parameters.items())
        return f"<FeedingFit of {self.response}, {self.noise} noise: {values}>"

    @property
    def response(self) -> str:
        return self._likelihood.response

    @property
    def noise(self) -> str:
        return self._likelihood.noise

    @property
    def parameters(self) -> dict[str, float]:
        return dict(zip(self._likelihood.names, np.exp(self._logs).tolist(), strict=False))

    @property
    def log_likelihood(self) -> float:
        return -self._likelihood(self._logs)

    @property
    def aicc(self) -> float:
        estimated = len(self._logs) + self._likelihood.fits_variance
        return corrected_aic(self.log_likelihood, estimated, len(self._likelihood.eaten))

    @property
    def degrees_of_freedom(self) -> int:
        return len(self._likelihood.eaten) - len(self.parameters)

    @property
    def dispersion(self) -> float:
        """Pearson's χ² for each degree of freedom. Well above 1, the intervals are too narrow."""
        return float(np.sum(self.residuals() ** 2) / max(1, self.degrees_of_freedom))

    def residuals(self) -> Array:
        """Pearson's, for each trial."""
        own = self._likelihood
        return np.asarray(
            own.misses(self._logs) / np.sqrt(np.maximum(own.variances(self._logs), 1e-12))
        )

    def eaten(
        self, offered: Any, *, predators: float | None = None, duration: float | None = None
    ) -> Array:
        """The expected number eaten; by default with the commonest predators and duration."""
        return self._curve(self._logs, offered, predators, duration)

    def intervals(self, level: float = LEVEL) -> dict[str, tuple[float, float]]:
        """Profile-likelihood intervals."""
        own, size = self._likelihood, len(self._logs)

        def search(start: Array, held: int | None, _near: Point) -> Point:
            found = own.search(start, held)
            return Point(found.x, -found.fun)

        best, critical = Point(self._logs, self.log_likelihood), self._critical(level)
        space = own.bounds[:, 0], own.bounds[:, 1], np.ones(size, bool), np.ones(size)
        profiler = Profiler(search, best, critical, *space, np.full(size, 0.2), own.natural_logs)
        found, self._logs = profiler.intervals(range(len(own.names))), profiler.best.values
        return {
            own.names[j]: (
                0.0 if low <= own.bounds[j, 0] else math.exp(low),
                math.inf if high >= own.bounds[j, 1] else math.exp(high),
            )
            for j, (low, high) in found.items()
        }

    def band(
        self, offered: Any, *, predators: float | None = None, duration: float | None = None
    ) -> tuple[Array, Array]:
        """The 95 % profile-likelihood interval of the number eaten, at each density."""
        own, offered = self._likelihood, np.atleast_1d(offered).astype(float)
        ceiling = own(self._logs) + self._critical(LEVEL) / 2
        within = {"type": "ineq", "fun": lambda logs: ceiling - own(logs)}
        points = [self._logs]
        for side in -1, 1:
            # A parameter that has run off to 0 cannot come back by itself.
            start = np.maximum(self._logs, own.natural_logs - 3)
            for density in np.unique(np.quantile(offered, [0, 0.05, 0.12, 0.25, 0.4, 0.6, 1])):
                found = minimize(
                    lambda x, n, s: s * np.log(self._curve(x, n, predators, duration)[0] + 1e-300),
                    start,
                    (density, side),
                    "SLSQP",
                    bounds=own.bounds,
                    constraints=within,
                    options={"ftol": 1e-5, "maxiter": 40, "eps": 1e-6},
                )
                if own(found.x) < ceiling + 0.01:
                    points.append(found.x)
        curves = [self._curve(logs, offered, predators, duration) for logs in points]
        return np.min(curves, axis=0), np.max(curves, axis=0)

    def _critical(self, level: float) -> float:
        estimated = self.noise in OVERDISPERSED or self._likelihood.fits_variance
        spare = self.degrees_of_freedom if estimated else None
        return critical_ratio(level, len(self._likelihood.eaten), spare)

    def _curve(self, logs: Array, offered: Any, *design: float | None) -> Array:
        own, offered = self._likelihood, np.atleast_1d(offered).astype(float)
        given = [own.usual[k] if value is None else value for k, value in enumerate(design)]
        columns = (np.full(len(offered), value) for value in given)
        return offered * own.capped(own.curve(logs, offered, *columns))


def fit_feeding(
    response: str,
    trials: pd.DataFrame | PathLike,
    *,
    duration: float = DURATION,
    depletion: bool = False,
    replaced: bool = False,
    noise: str | None = None,
) -> FeedingFit:
    """The maximum-likelihood response for one group of trials.

    `response` is holling2, holling3, rogers, monod_haldane, group_defence or
    beddington_deangelis. With `depletion`, the prey run down during the `duration`; rogers is
    holling2 with depletion. With `replaced`, more may be eaten than offered. `noise` is binomial
    or beta_binomial; poisson or negative_binomial for replaced prey; or normal for means. By
    default it is the first of those that suits the trials. Where controls show that the prey change
    by themselves, the response allows for that; prey that grow then have lognormal noise.
    """
    if not isinstance(trials, pd.DataFrame):
        trials = trials_in(trials, replaced=replaced).announced(trials)
    trials, replaced = prepared(trials, duration, depletion, replaced)
    if "group" in trials and trials["group"].nunique() > 1:
        raise InputError("the trials hold several groups. Select one, or drop that column to pool.")
    fit = fit_response(
        response, trials, depletion, replaced, suitable_noise(trials, replaced, noise)
    )
    wider = {plain: name for name, plain in OVERDISPERSED.items()}.get(fit.noise)
    spare = fit.degrees_of_freedom
    if wider and noise is None and spare > 0 and chdtrc(spare, spare * fit.dispersion) < 0.01:
        warnings.warn(
            f"the trials scatter {fit.dispersion:.1f} times more than {fit.noise} noise does, "
            f"which narrows intervals and favours domes. Use noise={wider!r}",
            stacklevel=2,
        )
    return fit


def prepared(
    trials: pd.DataFrame, duration: float, depletion: bool, replaced: bool
) -> tuple[pd.DataFrame, bool]:
    """With the predators and duration of each trial, and whether eaten prey were replaced."""
    if not 0 < duration < math.inf:
        raise InputError(f"the duration must be positive, not {duration}.")
    replaced = replaced or bool(trials.attrs.get("replaced"))
    trials = checked_trials(trials, replaced)
    replaced = replaced or were_replaced(trials)
    if replaced and depletion:
        raise InputError("the prey were replaced, so they cannot have run down. Drop `depletion`.")
    if "duration" in trials and duration != DURATION and (trials["duration"] != duration).any():
        raise InputError(
            f"the duration is given as {duration:g}, and the trials have a column of durations "
            "that says otherwise. Drop one, the column with `ignore`."
        )
    trials = trials.assign(
        predators=trials.get("predators", 1.0), duration=trials.get("duration", duration)
    )
    if "error" in trials:
        errors = trials["error"].where(trials["error"] > 0)
        # Trials that all happened to agree have an error of 0, which no mean deserves.
        trials = trials.assign(error=errors.fillna(errors.min()))
        trials = trials if errors.any() else trials.drop(columns="error")
    return trials, replaced


def suitable_noise(trials: pd.DataFrame, replaced: bool, given: str | None) -> str:
    growing = "growth" in trials
    lost = trials["offered"] - trials["left"] if growing else trials["eaten"]
    whole = [bool((own % 1 == 0).all()) for own in (lost, trials["offered"])]
    whole[0] &= not growing or bool((trials["growth"] <= 0).all() and (lost >= 0).all())
    logged = growing and bool((trials["left"] > 0).all()) and "error" not in trials
    if given is None:
        if logged and not whole[0]:
            return "lognormal"
        if "error" in trials or not whole[0]:
            return "normal"
        return "binomial" if whole[1] and not replaced else "poisson"
    noise = noise_name(given, NOISES)
    if noise == "lognormal" and not logged:
        raise InputError(
            "lognormal noise is for prey that change in controls, and are never all gone."
        )
    if noise not in ("normal", "lognormal") and ("error" in trials or not whole[0]):
        raise InputError(f"{noise} noise needs whole numbers eaten in single trials. Use normal.")
    if noise in NOISES[:2] and (replaced or not whole[1]):
        raise InputError(f"{noise} noise needs whole prey that are not replaced. Use poisson.")
    return noise


def fit_response(
    response: str, trials: pd.DataFrame, depletion: bool, replaced: bool, noise: str
) -> FeedingFit:
    if response not in RESPONSES:
        raise unknown("response", response, RESPONSES)
    names = RESPONSES[response][0]
    if response == "rogers" and replaced:
        raise InputError("rogers is for prey that run down, and these were replaced. Use holling2.")
    if response == INTERFERING and trials["predators"].nunique() < 2:
        raise InputError(f"{response} needs trials with different numbers of predators.")
    needed = len(names) - (response == INTERFERING)
    if trials["offered"].nunique() < needed or not (trials["eaten"] > 0).any():
        raise InputError(f"{response} needs trials at {needed} densities, with some prey eaten.")
    likelihood = Likelihood(response, noise, depletion, trials)
    natural = likelihood.natural_logs
    shifts = (
        np.random.default_rng(0).normal(0, 1.5, (5, len(natural))) * (np.arange(5) > 0)[:, None]
    )
    starts = list(natural + shifts)
    if len(names) > 2:  # each contains Holling II, where its last parameter is 0
        simpler = replace(likelihood, response="holling2")
        logs = simpler.search(simpler.natural_logs).x
        starts += [np.insert(logs, 2, last) for last in (-math.inf, natural[2])]
    searches = sorted(map(likelihood.search, starts), key=lambda search: search.fun)
    converged = any(search.success for search in searches if search.fun < searches[0].fun + 1e-5)
    return FeedingFit(likelihood, searches[0].x, converged)
