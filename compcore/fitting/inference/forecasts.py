"""One count against its forecast, whose own uncertainty adds to the counting error.

Deviances are whole: twice the negative logarithm of the count's density, or of its chance.
"""

import math

from compcore.fitting.inference.misfit import POISSON, count_tail, normal_tail
from compcore.jit.lanes import helper, routine

LOG_TWO_PI = math.log(2 * math.pi)
_LARGEST_SIZE = 1e12  # of a negative binomial, which is then Poisson


@helper
def stirling_error(x: float) -> float:
    """Of log Γ(x). Differences of the logarithms themselves would lose their digits."""
    if x < 12:
        return math.lgamma(x) - (x - 0.5) * math.log(x) + x - 0.5 * LOG_TWO_PI
    square = 1 / (x * x)
    return (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square / 1680))) / x


@routine
def count_deviance(mean: float, seen: float, side: float, dispersion: float) -> float:
    """Under the negative binomial with the variance mean + dispersion × mean²."""
    size = 1 / max(dispersion, 1 / _LARGEST_SIZE)
    if side != 0:
        return count_tail(mean, seen, side, size)[0]
    if seen == 0:
        return 2 * size * math.log1p(mean / size)
    gap = seen * math.log(seen / mean) - (seen + size) * math.log1p((seen - mean) / (mean + size))
    choices = stirling_error(seen) + stirling_error(size) - stirling_error(seen + size)
    return 2 * (gap + choices) + LOG_TWO_PI + math.log(seen) + math.log1p(seen / size)


@routine
def beyond_limit(z: float, side: float) -> tuple[float, float, float]:
    """For a truth on one side of a limit, which is z deviations above the forecast.

    The deviance, the expected innovation in deviations, and the share of a count's information.
    """
    deviance, slope, curvature = normal_tail(-side * z, 1.0)
    return deviance, -side * slope, min(1.0, max(0.0, curvature))


@helper
def is_whole(noise: int) -> bool:
    return noise >= POISSON
