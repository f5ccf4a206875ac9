"""Interval arithmetic for kernels.

An interval is (low, high), and either end may be infinite. Each result is widened by more than
its rounding; the C library's exp, log and pow are trusted to four units in the last place.
"""

import math

from compcore.jit.lanes import helper, routine

Interval = tuple[float, float]
WHOLE = (-math.inf, math.inf)
_TINY = 1e-300


@helper
def widen(low: float, high: float) -> Interval:
    if not low <= high:
        return WHOLE
    low, high = min(low, 1e308), max(high, -1e308)
    return low - abs(low) * 2.0**-49, high + abs(high) * 2.0**-49


@helper
def add(a: Interval, b: Interval) -> Interval:
    return widen(a[0] + b[0], a[1] + b[1])


@helper
def sub(a: Interval, b: Interval) -> Interval:
    return widen(a[0] - b[1], a[1] - b[0])


@helper
def times(x: float, y: float) -> float:
    """0 × inf is 0 here, and a product never underflows to 0."""
    if abs(x * y) >= _TINY:
        return x * y
    return 0.0 if x == 0 or y == 0 else math.copysign(_TINY, x * y)


@helper
def mul(a: Interval, b: Interval) -> Interval:
    if a[0] > 0 and b[0] > 0 and a[0] * b[0] > _TINY:
        return widen(a[0] * b[0], a[1] * b[1])
    return _any_product(a, b)


@routine
def _any_product(a: Interval, b: Interval) -> Interval:
    p, q, r, s = times(a[0], b[0]), times(a[0], b[1]), times(a[1], b[0]), times(a[1], b[1])
    low, high = min(min(p, q), min(r, s)), max(max(p, q), max(r, s))
    return widen(0.0 if low == _TINY else low, 0.0 if high == -_TINY else high)


@routine
def invert(a: Interval) -> Interval:
    """An exact 0 is a state on its axis, and stands for the limit from above."""
    if a[0] == a[1] == 0:
        return 1e308, math.inf
    if a[0] < 0 < a[1]:
        return WHOLE
    return widen(1 / a[1] if a[1] != 0 else -math.inf, 1 / a[0] if a[0] != 0 else math.inf)


@routine
def absolute(a: Interval) -> Interval:
    return max(0.0, max(a[0], -a[1])), max(-a[0], a[1])


@routine
def power(a: Interval, b: Interval) -> Interval:
    """For a base that is not negative."""
    if a[1] < 0:
        return WHOLE
    low = max(a[0], 0.0)
    p, q = low ** b[0], a[1] ** b[0]
    r, s = (p, q) if b[0] == b[1] else (low ** b[1], a[1] ** b[1])
    return widen(min(min(p, q), min(r, s)), max(max(p, q), max(r, s), _TINY * (a[1] > 0)))


@routine
def exp(a: Interval) -> Interval:
    return widen(math.exp(a[0]), max(math.exp(a[1]), _TINY))


@routine
def expm1(a: Interval) -> Interval:
    return widen(math.expm1(a[0]), math.expm1(a[1]))


@routine
def exprel(a: Interval, slope: bool) -> Interval:
    """(exp(z) - 1) / z, or its derivative. Both rise, and are positive."""
    p, q, slack = _exprel(a[0], slope), _exprel(a[1], slope), 1e-12 * slope
    return widen(min(p, q) * (1 - slack), max(max(p, q) * (1 + slack), _TINY))


@routine
def _exprel(z: float, slope: bool) -> float:
    if abs(z) == math.inf:
        return max(z, 0.0)
    if not slope:
        return math.expm1(z) / z if z else 1.0
    if abs(z) < 0.01:
        return 1 / 2 + z * (1 / 3 + z * (1 / 8 + z * (1 / 30 + z * (1 / 144 + z / 840))))
    return (math.exp(z) - math.expm1(z) / z) / z if z < 700 else math.inf


@routine
def log1p(a: Interval) -> Interval:
    return widen(math.log1p(max(a[0], -1.0)), math.log1p(a[1]))


@routine
def logrel(a: Interval, slope: bool) -> Interval:
    """log(1 + z) / z, which is positive and falls, or its derivative, which rises to 0."""
    p, q, slack = _logrel(a[0], slope), _logrel(a[1], slope), 1e-12 * slope
    return widen(min(p, q) * (1 + slack), max(p, q) * (1 - slack))


@routine
def _logrel(z: float, slope: bool) -> float:
    if z <= -1 or z == math.inf:
        return (-1 if slope else 1) * (0.0 if z > 0 else math.inf)
    if not slope:
        return math.log1p(z) / z if z else 1.0
    if abs(z) < 0.01:
        rest = 4 / 5 - z * (5 / 6 - z * (6 / 7 - z * 7 / 8))
        return -1 / 2 + z * (2 / 3 - z * (3 / 4 - z * rest))
    return (1 / (1 + z) - math.log1p(z) / z) / z


@routine
def tanhrel(a: Interval, slope: bool) -> Interval:
    """tanh(z) / z, which is even and falls from 1, or its derivative, which has one trough."""
    near, far = absolute(a)
    p, q = _tanhrel(near, slope), _tanhrel(far, slope)
    if not slope:
        return widen(min(p, q), max(p, q))
    steepest = -0.34342 if near < 0.91994 and far > 0.91993 else min(p, q) * (1 + 1e-10)
    gentlest = max(p, q) * (1 - 1e-10)
    if a[0] >= 0:
        return steepest, gentlest
    return (-gentlest if a[1] <= 0 else steepest), -steepest


@routine
def _tanhrel(z: float, slope: bool) -> float:
    value = math.tanh(z)
    if not slope:
        return value / z if z else 1.0
    if z < 0.01:
        return z * (-2 / 3 + z * z * (8 / 15 - z * z * 34 / 105))
    return (1 - value * value - value / z) / z


@routine
def log(a: Interval) -> Interval:
    return widen(math.log(max(a[0], 0.0)), math.log(a[1]))


@routine
def tanh(a: Interval) -> Interval:
    return widen(math.tanh(a[0]), math.tanh(a[1]))


@routine
def wave(a: Interval, cosine: bool) -> Interval:
    """The sine or the cosine, whose slope is at most 1."""
    if not a[1] - a[0] < 4:
        return -1.0, 1.0
    value, reach = math.cos(a[0]) if cosine else math.sin(a[0]), a[1] - a[0] + 1e-15
    return max(value - reach, -1.0), min(value + reach, 1.0)


@helper
def sign(a: Interval) -> int:
    """0 if the interval holds 0."""
    return int(a[0] > 0) - int(a[1] < 0)


@helper
def middle(a: Interval) -> float:
    return 0.5 * (a[0] + a[1])


@helper
def hull(a: Interval, b: Interval) -> Interval:
    return min(a[0], b[0]), max(a[1], b[1])
