"""The likelihood of feeding trials, for a response and a noise."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import betaln, gammaln, wrightomega, xlog1py, xlogy

from compcore.fitting.inference.noise import Noise, Sample
from compcore.fitting.trials.growing import lost_and_eaten
from compcore.fitting.trials.responses import INTERFERING, NOISES, RESPONSES
from compcore.support.arrays import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)
_SPAN = 16.0  # a parameter is sought within this many e-folds of its natural size
# Each has one more parameter than the plain noise beside it.
OVERDISPERSED = {"beta_binomial": "binomial", "negative_binomial": "poisson"}
_EXCESS = 0.02
_CONTINUOUS = ("normal", "lognormal")


def eaten_share(
    response: str, depletion: bool, values: Array, offered: Array, predators: Array, duration: Array
) -> Array:
    """Of the prey offered."""
    attack, exposure = RESPONSES[response][1], predators * duration
    own = [np.full(len(offered), value) for value in values]
    if response == INTERFERING:
        own = [own[0] / (1 + own[2] * np.maximum(predators - 1, 0)), own[1]]
    if response == "rogers" or (depletion and response in ("holling2", INTERFERING)):
        a, h = own
        # Lambert's W of the exponential, without forming the exponential.
        left = wrightomega(np.log(a * h * offered) + a * (h * offered - exposure)).real / (a * h)
        return np.asarray(1 - left / offered)
    if not depletion:
        return np.asarray(exposure * attack(offered, *own))
    # Newton's method for the e-folds by which the prey fall within the duration. The time
    # taken is nearly a power of them, so it works on the logarithms of both.
    folds = np.minimum(exposure * attack(offered, *values), 25)
    for _ in range(50):
        prey = offered[:, None] * np.exp(-folds[:, None] * (1 + _NODES) / 2)
        time = folds / 2 * (_WEIGHTS / attack(prey, *values)).sum(axis=1)
        power = folds / (time * attack(offered * np.exp(-folds), *values))
        step = np.clip(np.log(exposure / time) / power, -1.1, 1.1)
        previous, folds = folds, np.minimum(folds * np.exp(step), 25)
        if abs(folds / previous - 1).max() < 1e-9:
            break
    return np.asarray(-np.expm1(-folds))


@dataclass(frozen=True, eq=False)
class Likelihood:
    """Its arguments are the logs of the response's parameters, then that of any overdispersion.

    That is ρ / (1 − ρ) for the beta-binomial's correlation ρ, or 1 / size.
    """

    response: str
    noise: str
    depletion: bool
    trials: (
        pd.DataFrame
    )  # with offered, eaten, predators, duration, and maybe error and the controls'

    @property
    def names(self) -> tuple[str, ...]:
        return RESPONSES[self.response][0]

    @cached_property
    def offered(self) -> Array:
        return np.asarray(self.trials["offered"], float)

    @cached_property
    def eaten(self) -> Array:
        """Where the prey change by themselves, the net loss."""
        own = self.trials
        return np.asarray(own["offered"] - own["left"] if self.growing else own["eaten"], float)

    @property
    def growing(self) -> bool:
        return "growth" in self.trials

    @cached_property
    def errors(self) -> Array | None:
        return np.asarray(self.trials["error"], float) if "error" in self.trials else None

    @property
    def fits_variance(self) -> bool:
        return self.noise == "lognormal" or (self.noise == "normal" and self.errors is None)

    @cached_property
    def _designs(self) -> tuple[Array, Any]:
        names = ["offered", "predators", "duration", *["growth", "crowding"] * self.growing]
        rows = self.trials[names].to_numpy(float)
        designs, index = np.unique(rows, axis=0, return_inverse=True)
        return designs.T.copy(), index.ravel()

    @cached_property
    def usual(self) -> tuple[float, float]:
        """The commonest number of predators and duration."""
        predators, duration = (
            self.trials[["predators", "duration"]].value_counts().sort_index().idxmax()
        )
        return float(predators), float(duration)

    def shares(self, logs: Array) -> Array:
        """In each trial."""
        designs, index = self._designs
        values = np.exp(logs[: len(self.names)])
        if self.growing:
            return np.asarray(lost_and_eaten(self.response, values, designs)[0][index])
        return np.asarray(eaten_share(self.response, self.depletion, values, *designs)[index])

    def curve(self, logs: Array, offered: Array, predators: Array, duration: Array) -> Array:
        """The share that is eaten in such trials."""
        values = np.exp(logs[: len(self.names)])
        if not self.growing:
            return eaten_share(self.response, self.depletion, values, offered, predators, duration)
        rates = [
            duration * (self.trials[n] / self.trials["duration"]).mean()
            for n in ("growth", "crowding")
        ]
        return lost_and_eaten(
            self.response, values, np.array([offered, predators, duration, *rates])
        )[1]

    def misses(self, logs: Array) -> Array:
        """Of the prey eaten; under log-normal noise, of the logarithms of those left."""
        share = self.shares(logs)
        if self.noise == "lognormal":
            return np.log(np.maximum(1 - share, 1e-300) / (1 - self.eaten / self.offered))
        return self.eaten - self.offered * self.capped(share)

    def capped(self, shares: Array) -> Array:
        return np.minimum(shares, 1) if self.noise in NOISES[:2] else shares

    def variances(self, logs: Array) -> Array:
        share, n = np.maximum(self.shares(logs), 0), self.offered
        excess = np.exp(logs[-1]) if self.noise in OVERDISPERSED else 0.0
        if self.noise in _CONTINUOUS:
            return self._spreads(self.misses(logs)) ** 2
        if self.noise in ("poisson", "negative_binomial"):
            return np.asarray(n * share * (1 + excess * n * share))
        return np.asarray(n * share * (1 - share) * (1 + (n - 1) * excess / (1 + excess)))

    def __call__(self, logs: Array) -> float:
        """Minus the log-likelihood. A binomial share above 1 is pushed back."""
        n, eaten = self.offered, self.eaten
        if self.noise in _CONTINUOUS:
            spreads = self._spreads(misses := self.misses(logs))
            terms = 0.5 * (misses / spreads) ** 2 + np.log(spreads * np.sqrt(2 * np.pi))
            return float(np.sum(terms + (np.log(n - eaten) if self.noise == "lognormal" else 0)))
        share = np.maximum(self.shares(logs), 1e-300)
        if self.noise in ("poisson", "negative_binomial"):
            noise = Noise(self.noise, scales=(float(np.exp(-logs[-1])),))
            return -noise.log_likelihood(n * share, self._sample)
        penalty = (
            1e3 * np.sum(np.log(np.maximum(share, 1)) ** 2) * len(n) / len(self._designs[0][0])
        )
        share = np.minimum(share, 1 - 1e-12)
        if self.noise == "binomial":
            terms = xlogy(eaten, share) + xlog1py(n - eaten, -share)
        else:
            a, b = np.exp(-logs[-1]) * np.array([share, 1 - share])
            terms = betaln(eaten + a, n - eaten + b) - betaln(a, b)
        return float(penalty - self._choices - terms.sum())

    def _spreads(self, misses: Array) -> Array:
        if self.fits_variance or self.errors is None:
            return np.full(len(misses), np.sqrt(np.mean(misses**2) + 1e-300))
        return self.errors

    @cached_property
    def _sample(self) -> Sample:
        return Sample.plain(self.eaten)

    @cached_property
    def _choices(self) -> float:
        n, eaten = self.offered, self.eaten
        return float(np.sum(gammaln(n + 1) - gammaln(eaten + 1) - gammaln(n - eaten + 1)))

    @cached_property
    def natural_logs(self) -> Array:
        """Sizes at which each parameter begins to matter."""
        middle = float(np.median(self.offered))
        exposure = self.trials["predators"] * self.trials["duration"]
        eaten = np.maximum(self.trials["eaten"].to_numpy(float), 0)
        rate = eaten.sum() / np.sum(self.offered * exposure)
        sizes = {
            "a": rate / (middle if self.response == "holling3" else 1),
            "h": 1 / np.max(eaten / exposure),
            "g": 0.1 / middle**2,
            "s": 0.1 / middle,
            "w": 1 / self.trials["predators"].max(),
        }
        return np.log(
            [sizes[name] for name in self.names] + [_EXCESS] * (self.noise in OVERDISPERSED)
        )

    @cached_property
    def bounds(self) -> Array:
        bounds = np.add.outer(self.natural_logs, [-_SPAN, _SPAN])
        # Beyond this, differences of log-gammas are lost in rounding.
        bounds[len(self.names) :] = -12, 8
        return np.asarray(bounds)

    def search(self, start: Array, held: int | None = None) -> Any:
        bounds = self.bounds.copy()
        if held is not None:
            bounds[held] = start[held]
        options = {"ftol": 1e-13, "gtol": 1e-6, "maxiter": 300}
        if self.noise in OVERDISPERSED or self.growing:
            options |= {"ftol": 1e-10, "eps": 1e-6}
        start = np.clip(start, *bounds.T)
        return minimize(self, start, method="L-BFGS-B", bounds=bounds, options=options)
