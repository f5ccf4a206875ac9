"""How counts scatter about the model's trajectory."""

import math
from dataclasses import dataclass, replace

import numpy as np

from compcore.support.arrays import Array
from compcore.support.errors import InputError, unknown

NOISES = ("normal", "lognormal", "poisson", "negative_binomial")  # in the solver's order
_LARGEST_SIZE = 1e6


def noise_name(given: str) -> str:
    """One of NOISES, from any spelling such as Log-normal."""
    spellings = {noise.replace("_", ""): noise for noise in NOISES}
    key = "".join(filter(str.isalpha, str(given).lower()))
    if key not in spellings:
        raise unknown("noise", given, NOISES)
    return spellings[key]


@dataclass(frozen=True)
class Noise:
    name: str
    offset: float = 0.0  # log-normal noise compares log(x + offset)
    size: float = 10.0  # a negative binomial has variance mean + mean² / size

    @classmethod
    def choose(cls, name: str, values: Array, offset: float | None = None) -> "Noise":
        noise, has_zeros = cls(noise_name(name)), bool((values == 0).any())
        if noise.counts and (fractions := values[values != np.round(values)]).size:
            raise InputError(
                f"{noise.name} noise needs whole counts, but the data hold {fractions[0]:g}. "
                "Use normal or lognormal noise."
            )
        if noise.name != "lognormal":
            return noise
        if offset is None:
            offset = values[values > 0].min() / 2 if has_zeros else 0.0
        if not 0 <= offset < math.inf or (has_zeros and offset == 0):
            raise InputError("offset must be 0 or more, and above 0 if the data hold zeros.")
        return replace(noise, offset=float(offset))

    @property
    def counts(self) -> bool:
        return self.name in ("poisson", "negative_binomial")

    @property
    def own_parameters(self) -> int:
        return int(self.name != "poisson")

    @property
    def for_solver(self) -> tuple[int, float]:
        return NOISES.index(self.name), self.size if self.counts else self.offset

    def residuals(self, mean: Array, seen: Array) -> Array:
        """Differences, of the logarithms under log-normal noise."""
        if self.name == "lognormal":
            return np.log((seen + self.offset) / (mean + self.offset))
        return seen - mean

    def weights(self, mean: Array) -> Array:
        """Change in the standardised residual for a unit change in the log mean."""
        if self.name == "lognormal":
            return mean / (mean + self.offset)
        return np.sqrt(mean / (1 + mean / self._size)) if self.counts else mean

    def standardised(self, mean: Array, seen: Array) -> Array:
        residuals = self.residuals(mean, seen)
        variance = mean + mean**2 / self._size if self.counts else np.mean(residuals**2)
        return residuals / np.sqrt(np.maximum(variance, 1e-300))

    def log_likelihood(self, mean: Array, seen: Array) -> float:
        """At the best variance. It is the density of the counts themselves, not of their logs."""
        from scipy.special import gammaln, xlogy

        if self.name == "poisson":
            return float(np.sum(xlogy(seen, mean) - mean - gammaln(seen + 1)))
        if self.name == "negative_binomial":
            k = self.size
            choices = gammaln(seen + k) - gammaln(k) - gammaln(seen + 1)
            return float(np.sum(choices - k * np.log1p(mean / k) + xlogy(seen, mean / (mean + k))))
        variance = max(float(np.mean(self.residuals(mean, seen) ** 2)), 1e-300)
        stretch = np.log(seen + self.offset).sum() if self.name == "lognormal" else 0.0
        return float(-len(seen) / 2 * (math.log(2 * math.pi * variance) + 1) - stretch)

    def with_best_size(self, mean: Array, seen: Array) -> "Noise":
        """Newton steps on the likelihood in log(size)."""
        from scipy.special import digamma, zeta

        k = self.size
        for _ in range(40):
            gap = (mean - seen) / (k + mean)
            slope = k * np.sum(digamma(seen + k) - digamma(k) - np.log1p(mean / k) + gap)
            second = zeta(2, seen + k) - zeta(2, k) + mean / (k * (k + mean)) - gap / (k + mean)
            bend = slope + k * k * np.sum(second)
            step = float(np.clip(-slope / bend if bend < 0 else np.sign(slope), -1.5, 1.5))
            previous, k = k, min(max(k * math.exp(step), 1e-2), _LARGEST_SIZE)
            if abs(k / previous - 1) < 1e-4:
                break
        return replace(self, size=k)

    def simulate(self, mean: Array, spread: float, rng: np.random.Generator) -> Array:
        """New observations. `spread` is the standard deviation of a continuous noise."""
        if self.name == "poisson":
            return rng.poisson(mean).astype(float)
        if self.name == "negative_binomial":
            return rng.poisson(rng.gamma(self.size, mean / self.size)).astype(float)
        errors = rng.normal(0, spread, len(mean))
        if self.name == "lognormal":
            return (mean + self.offset) * np.exp(errors) - self.offset
        return mean + errors

    @property
    def _size(self) -> float:
        return self.size if self.name == "negative_binomial" else math.inf
