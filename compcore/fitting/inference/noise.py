"""How counts scatter about the model's means."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from compcore.support.arrays import Array, Flags, Integers
from compcore.support.errors import InputError, unknown

NOISES = ("normal", "lognormal", "poisson", "negative_binomial")  # in the solver's order
_SIZES = (1e-2, 10.0, 1e6)  # of a negative binomial: the least, the first guess and the greatest
_HIGHEST_LIMIT = 1e4


def noise_name(given: str, known: tuple[str, ...] = NOISES) -> str:
    """One of the known, from any spelling such as Log-normal."""
    spellings = {noise.replace("_", ""): noise for noise in known}
    key = "".join(filter(str.isalpha, str(given).lower()))
    if key not in spellings:
        raise unknown("noise", given, known)
    return spellings[key]


@dataclass(frozen=True, eq=False)
class Sample:
    """What was seen."""

    values: Array
    sides: Array  # -1 where the truth is only known to be below the value, 1 above, or else 0
    kinds: Integers  # such as the species of each; a kind may have a variance of its own
    spreads: Array | None = None  # of means with errors: each one's deviation beside the others'

    @classmethod
    def plain(cls, values: Array) -> "Sample":
        return cls(values, np.zeros(len(values)), np.zeros(len(values), np.int64))

    @cached_property
    def censored(self) -> bool:
        return bool(np.count_nonzero(self.sides))

    def part(self, which: Flags) -> "Sample":
        spreads = None if self.spreads is None else self.spreads[which]
        return Sample(self.values[which], self.sides[which], self.kinds[which], spreads)

    def measured(self, values: Array) -> "Sample":
        """What the same method would report if these were the true values."""
        if not self.censored:
            return Sample(values, self.sides, self.kinds, self.spreads)
        values, sides = values.copy(), np.zeros(len(values))
        for side in -1, 1:
            own, limits = self.sides == side, np.full(self.kinds.max() + 1, -np.inf)
            np.maximum.at(limits, self.kinds[own], side * self.values[own])
            limit = np.where(own, side * self.values, limits[self.kinds])
            # A count that was read beyond the usual limit had none.
            beyond = (side * values > limit) & (side * self.values <= limit)
            values[beyond], sides[beyond] = side * limit[beyond], side
        return Sample(values, sides, self.kinds, self.spreads)


@dataclass(frozen=True)
class Noise:
    name: str
    offset: float = 0.0  # log-normal noise compares log(x + offset)
    groups: int = 1  # 1, or the number of kinds if each has its own scale
    # Standard deviations, or the sizes of negative binomials, whose variance is m + m² / size.
    scales: tuple[float, ...] = ()

    @classmethod
    def choose(
        cls, name: str, sample: Sample, offset: float | None = None, *, separate: bool = False
    ) -> "Noise":
        noise, values = cls(noise_name(name)), sample.values
        if separate and noise.name != "poisson":
            noise = replace(noise, groups=int(sample.kinds.max()) + 1)
        if noise.counts and (fractions := values[values != np.round(values)]).size:
            raise InputError(
                f"{noise.name} noise needs whole counts, but the data hold {fractions[0]:g}. "
                "Use normal or lognormal noise."
            )
        if noise.counts and values[sample.sides != 0].max(initial=0) > _HIGHEST_LIMIT:
            raise InputError(
                f"{noise.name} noise takes limits up to {_HIGHEST_LIMIT:g}. Use lognormal noise."
            )
        if noise.name != "lognormal":
            return noise
        has_zeros = bool((values == 0).any())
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
        return self.groups * (self.name != "poisson")

    def steers(self, sample: Sample) -> bool:
        """Whether the best means depend on the scales, so that the two are fitted in turns."""
        if self.counts:
            return self.name == "negative_binomial"
        return self.groups > 1 or sample.censored or sample.spreads is not None

    def scale_of(self, sample: Sample) -> Array | float:
        """For each count."""
        if self.name == "poisson" or not self.scales:
            return {"poisson": math.inf, "negative_binomial": _SIZES[1]}.get(self.name, 1.0)
        scale = self.scales[0] if self.groups == 1 else np.array(self.scales)[sample.kinds]
        return scale if sample.spreads is None else scale * sample.spreads

    def gaps(self, mean: Array, values: Array) -> Array:
        """Differences, of the logarithms under log-normal noise."""
        if self.name == "lognormal":
            return np.log((values + self.offset) / (mean + self.offset))
        return values - mean

    def residuals(self, mean: Array, sample: Sample) -> Array:
        """The gaps, but 0 where the mean is on the right side of a limit."""
        gaps = self.gaps(mean, sample.values)
        return np.where(gaps * sample.sides < 0, 0, gaps) if sample.censored else gaps

    def deviations(self, mean: Array, sample: Sample) -> Array | float:
        """The standard deviation of each residual."""
        scale = self.scale_of(sample)
        return np.sqrt(np.maximum(mean + mean**2 / scale, 1e-300)) if self.counts else scale

    def weights(self, mean: Array, sample: Sample) -> Array:
        """Change in the standardised residual for a unit change in the log mean."""
        slope = mean / (mean + self.offset) if self.name == "lognormal" else mean
        return slope / self.deviations(mean, sample)

    def standardised(self, mean: Array, sample: Sample) -> Array:
        return self.residuals(mean, sample) / self.deviations(mean, sample)

    def log_likelihood(self, mean: Array, sample: Sample) -> float:
        """At these scales. It is the density of the counts themselves, not of their logs."""
        seen, scale = sample.values, self.scale_of(sample)
        if self.counts:
            return float(np.sum(_count_terms(mean, sample, scale)))
        z = self.gaps(mean, seen) / scale
        if self.name == "normal" and not self.steers(sample):  # the usual case
            return -0.5 * float(z @ z) - len(z) * math.log(math.sqrt(2 * math.pi) * float(scale))
        terms = -0.5 * (z * z + math.log(2 * math.pi)) - np.log(scale)
        if self.name == "lognormal":
            terms -= np.log(seen + self.offset)
        if sample.censored:
            from scipy.special import log_ndtr

            terms = np.where(sample.sides == 0, terms, log_ndtr(-sample.sides * z))
        return float(terms.sum())

    def tuned(self, mean: Array, sample: Sample, weights: Array | float = 1.0) -> "Noise":
        """With the most likely scales for these means. Whole counts may have `weights`."""
        if self.name == "poisson":
            return self
        parts = [(mean, sample)]
        if self.groups > 1:
            kinds = (sample.kinds == kind for kind in range(self.groups))
            parts = [(mean[own], sample.part(own)) for own in kinds]
        if self.counts:
            before = self.scales or (_SIZES[1],) * self.groups
            scales = [
                _best_size(*part, size, weights) for part, size in zip(parts, before, strict=True)
            ]
        else:
            scales = [_best_spread(self.gaps(m, part.values), part) for m, part in parts]
        return Noise(self.name, self.offset, self.groups, tuple(scales))

    def simulate(self, mean: Array, sample: Sample, rng: np.random.Generator) -> Sample:
        """New observations, made like those of the sample."""
        scale = self.scale_of(sample)
        if self.counts:
            rates = mean if self.name == "poisson" else rng.gamma(scale, mean / scale)
            return sample.measured(rng.poisson(rates).astype(float))
        errors = scale * rng.standard_normal(len(mean))
        if self.name == "lognormal":
            return sample.measured((mean + self.offset) * np.exp(errors) - self.offset)
        return sample.measured(mean + errors)

    def unbiased(self, observations: int, spare: int) -> "Noise":
        """With the residual standard errors in place of the most likely deviations."""
        factor = 1 if self.counts else math.sqrt(observations / max(1, spare))
        return replace(self, scales=tuple(factor * scale for scale in self.scales))


def _count_terms(mean: Array, sample: Sample, size: Array | float) -> Array:
    from scipy.special import betainc, gammainc, gammaincc, gammaln, xlogy

    seen, poisson = sample.values, np.isinf(size).all()
    if poisson:
        terms = xlogy(seen, mean) - mean - gammaln(seen + 1)
    else:
        choices = gammaln(seen + size) - gammaln(size) - gammaln(seen + 1)
        terms = choices - size * np.log1p(mean / size) + xlogy(seen, mean / (mean + size))
    if not sample.censored:
        return np.asarray(terms)
    if poisson:
        below, above = gammaincc(seen, mean), gammainc(seen + 1, mean)
    else:
        share = mean / (mean + size)
        below, above = betainc(size, seen, 1 - share), betainc(seen + 1, size, share)
    chances = np.maximum(np.where(sample.sides < 0, below, above), 1e-300)
    return np.where(sample.sides == 0, terms, np.log(chances))


def _best_spread(gaps: Array, sample: Sample) -> float:
    """With limits, Newton steps in 1 / spread, in which the log-likelihood is concave."""
    gaps, sides = gaps if sample.spreads is None else gaps / sample.spreads, sample.sides
    if not sides.any():
        return math.sqrt(max(float(gaps @ gaps) / max(1, len(gaps)), 1e-300))
    from scipy.special import erfcx

    exact, margins = gaps[sides == 0], (-sides * gaps)[sides != 0]
    count, squares = max(1, len(exact)), max(float(exact @ exact), 1e-300)
    precision = math.sqrt(count / (squares + np.sum(np.minimum(margins, 0) ** 2)))
    for _ in range(50):
        hazards = math.sqrt(2 / math.pi) / erfcx(-precision * margins / math.sqrt(2))
        slope = count / precision - precision * squares + hazards @ margins
        bend = count / precision**2 + squares
        bend += np.sum(np.clip(hazards * (hazards + precision * margins), 0, 1) * margins**2)
        step = max(slope / bend, -precision / 2)
        precision += step
        if abs(step) < 1e-8 * precision:
            break
    return 1 / precision


def _best_size(mean: Array, sample: Sample, k: float, weights: Array | float) -> float:
    """Newton steps on the likelihood in log(size)."""
    from scipy.optimize import minimize_scalar
    from scipy.special import digamma, zeta

    least, _, greatest = _SIZES
    if sample.censored:
        found = minimize_scalar(
            lambda log: -_count_terms(mean, sample, math.exp(log)).sum(),
            bounds=(math.log(least), math.log(greatest)),
            options={"xatol": 1e-3},
        )
        return math.exp(found.x)
    seen = sample.values
    for _ in range(40):
        gap = (mean - seen) / (k + mean)
        slope = k * np.sum(weights * (digamma(seen + k) - digamma(k) - np.log1p(mean / k) + gap))
        second = zeta(2, seen + k) - zeta(2, k) + mean / (k * (k + mean)) - gap / (k + mean)
        bend = slope + k * k * np.sum(weights * second)
        step = float(np.clip(-slope / bend if bend < 0 else np.sign(slope), -1.5, 1.5))
        previous, k = k, min(max(k * math.exp(step), least), greatest)
        if abs(k / previous - 1) < 1e-4:
            break
    return k
