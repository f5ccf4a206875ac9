"""One count's deviance, with half its slope and half its expected curvature in the log mean."""

import math

from compcore.jit.lanes import helper, routine

NORMAL, LOG_NORMAL, POISSON, NEGATIVE_BINOMIAL = range(4)

Terms = tuple[float, float, float]


@helper
def misfit(noise: int, offset: float, mean: float, seen: float, side: float, scale: float) -> Terms:
    """`side` says where a censored truth lies. `scale` is a deviation, or a size."""
    if noise <= LOG_NORMAL:
        gap, slope = mean - seen, mean
        if noise == LOG_NORMAL:
            gap, slope = math.log((mean + offset) / (seen + offset)), mean / (mean + offset)
        gap, slope = gap / scale, slope / scale
        if side == 0:
            return gap * gap, gap * slope, slope * slope
        return normal_tail(side * gap, side * slope)
    if side != 0:
        return count_tail(mean, seen, side, scale if noise == NEGATIVE_BINOMIAL else 1e12)
    own = seen * math.log(seen / mean) if seen > 0 else 0.0
    if noise == POISSON:
        return 2 * (own - seen + mean), mean - seen, mean
    damping = scale / (scale + mean)
    rest = (seen + scale) * math.log1p((seen - mean) / (mean + scale))
    return 2 * (own - rest), (mean - seen) * damping, mean * damping


@routine
def normal_tail(z: float, slope: float) -> Terms:
    """For the chance Φ(z)."""
    if z < -30:  # erfc would underflow
        hazard = -z - 1 / z
        return z * z + 2 * math.log(hazard * math.sqrt(2 * math.pi)), -hazard * slope, slope * slope
    chance = 0.5 * math.erfc(-z / math.sqrt(2))
    hazard = math.exp(-0.5 * z * z) / (chance * math.sqrt(2 * math.pi))
    return -2 * math.log(chance), -hazard * slope, hazard * (hazard + z) * slope * slope


@routine
def count_tail(mean: float, limit: float, side: float, size: float) -> Terms:
    """For the chance of a count beyond the limit, summed outwards from there."""
    damping, k = size / (size + mean), limit + side
    first = k * math.log(mean * damping) - size * math.log1p(mean / size) - math.lgamma(k + 1)
    for j in range(int(k)):
        first += math.log1p(j / size)
    term = total = 1.0
    moment, square = k, k * k
    while k + side >= 0 and k < 1e5 and 1e-14 * total < term < 1e250:
        upper = k + max(side, 0.0)
        ratio = mean * damping * (1 + (upper - 1) / size) / upper
        term, k = term * ratio if side > 0 else term / ratio, k + side
        total, moment, square = total + term, moment + k * term, square + k * k * term
    if term >= 1e250 or k >= 1e5:  # the mean is far on the right side
        return 0.0, 0.0, 0.0
    expected = moment / total
    curvature = mean * damping - (square / total - expected**2) * damping**2
    deviance = max(0.0, -2 * (first + math.log(total)))
    return deviance, (mean - expected) * damping, max(curvature, 0.0)
