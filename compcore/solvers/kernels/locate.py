"""Coordinates and eigenvalues of roots that `classify` has isolated, one root in each lane."""

from typing import TYPE_CHECKING, Any

from compcore.jit.lanes import (
    WIDTH,
    Lanes,
    bits,
    entry_point,
    helper,
    larger,
    smaller,
    splat,
    sqrt,
    where,
)
from compcore.jit.memory import Pointer, advance, floats, stack_lanes
from compcore.jit.polynomial_code import evaluator
from compcore.solvers.kernels.rows import BRACKET, SINK, VALUES

if TYPE_CHECKING:
    from compcore.solvers.kernels.header import (
        BOUNDED,
        CACHED,
        KEPT,
        NEWTON_TABLE,
        PARAMETERS,
        RATIO_TERMS,
        ROOT_TERMS,
        STATE_TABLE,
        TABLE,
        UNIT,
    )

# TABLE holds the powers of t in the polynomial, top and bottom, and then the limit as a ratio.
# STATE_TABLE holds u1, u2 and the Jacobian's entries as ratios.
expand, describe = evaluator(TABLE), evaluator(STATE_TABLE)
# NEWTON_TABLE holds the two equations and their derivatives, or is empty if y has no poles.
linearise, POLISHES = evaluator(NEWTON_TABLE), 3 if NEWTON_TABLE else 0
VARIABLES, ROWS = PARAMETERS + 2, len(TABLE)
STATE_ROWS, NEWTON_ROWS = len(STATE_TABLE), len(NEWTON_TABLE)


@helper
def horner(terms: Pointer, size: int, t: Lanes, flipped: Lanes) -> tuple[Lanes, Lanes]:
    """Value and slope of the polynomial or, where `flipped`, of its reverse."""
    value, slope = splat(0.0), splat(0.0)
    for k in range(size):
        slope = slope * t + value
        value = value * t + where(flipped, terms[k], terms[size - 1 - k])
    return value, slope


@helper
def refine(terms: Pointer, left: Lanes, right: Lanes, slope: Lanes) -> tuple[Lanes, Lanes]:
    """The root as t = s / (1 - s) or, in the upper half, 1 / t: full precision at both ends."""
    middle, _ = horner(terms, ROOT_TERMS, splat(1.0), left > 1.0)
    flipped = (left >= 0.5) | ((right > 0.5) & (middle * slope < 0.0))
    low = where(flipped, 1.0 - right, left)
    high = smaller(where(flipped, 1.0 - left, right), 0.5)
    low, high = low / (1.0 - low), high / (1.0 - high)
    slope = where(flipped, -slope, slope)
    t = 0.5 * (low + high)
    active = t > 0.0
    for _ in range(1200):
        value, derivative = horner(terms, ROOT_TERMS, t, flipped)
        above = value * slope > 0.0
        low, high = where(above, low, t), where(above, t, high)
        newton = t - value / derivative
        converged = abs(newton - t) <= 1e-10 * t
        inside = (newton > low) & (newton < high)
        # Newton overshoots to below 0 when the root is tiny, and halving would crawl there.
        fallback = where(low > 0.0, 0.5 * (low + high), 0.0625 * high)
        t = where(active, where(converged | inside, newton, fallback), t)
        active = active & ~converged & (high - low > 4e-16 * high)
        if bits(active) == 0:
            break
    return t, flipped


@helper
def polish(variables: Pointer) -> None:
    """Newton steps in both unknowns, since near a pole y = top / bottom loses digits."""
    f = stack_lanes(NEWTON_ROWS)
    for _ in range(POLISHES):
        linearise(variables, f)
        determinant = f[2] * f[5] - f[3] * f[4]
        first = (f[0] * f[5] - f[1] * f[3]) / determinant
        second = (f[1] * f[2] - f[0] * f[4]) / determinant
        # A long step means a fold, where Newton's method would do harm.
        short = (abs(first) < 0.1 * variables[0]) & (abs(second) < 0.1 * variables[1])
        variables[0] = variables[0] - where(short, first, 0.0)
        variables[1] = variables[1] - where(short, second, 0.0)


@helper
def eigenvalues(a: Lanes, b: Lanes, c: Lanes, d: Lanes, out: Pointer) -> None:
    """The two real parts in ascending order, and the size of the imaginary part."""
    half, gap = 0.5 * (a + d), 0.5 * (a - d)
    square = gap * gap + b * c
    root = sqrt(abs(square))
    large = half + where(half > 0.0, root, -root)
    small = (a * d - b * c) / large
    spiral = square <= 0.0
    out[0] = where(spiral, half, smaller(large, small))
    out[1] = where(spiral, half, larger(large, small))
    out[2] = where(spiral, root, 0.0)


@entry_point(
    "void(f8[:, ::1], f8[:, ::1], f8[:, ::1], i1[:, ::1], f8[:, :, ::1], f8[:, :, ::1])", CACHED
)
def locate(found: Any, u1: Any, u2: Any, stable: Any, real: Any, imaginary: Any) -> None:
    """Fill the outputs, indexed by cell and rank, for the rows that `classify` wrote."""
    variables, terms = stack_lanes(VARIABLES), stack_lanes(ROWS)
    brackets, state, spectrum = stack_lanes(3), stack_lanes(STATE_ROWS), stack_lanes(3)
    for first in range(0, len(found), WIDTH):
        for lane in range(WIDTH):
            row = min(first + lane, len(found) - 1)
            for k in range(3):
                floats(brackets)[WIDTH * k + lane] = found[row, BRACKET + k]
            for k in range(PARAMETERS):
                floats(variables)[WIDTH * (2 + k) + lane] = found[row, VALUES + k]
        expand(variables, terms)
        t, flipped = refine(terms, brackets[0], brackets[0] + brackets[1], brackets[2])
        top, _ = horner(advance(terms, ROOT_TERMS), RATIO_TERMS, t, flipped)
        bottom, _ = horner(advance(terms, ROOT_TERMS + RATIO_TERMS), RATIO_TERMS, t, flipped)
        variables[1 - KEPT] = top / bottom
        if BOUNDED:
            share = where(flipped, UNIT, UNIT * t) / where(flipped, UNIT + t, 1.0 + UNIT * t)
            variables[KEPT] = terms[ROWS - 2] * share / terms[ROWS - 1]
        else:
            variables[KEPT] = where(flipped, UNIT / t, UNIT * t)
        polish(variables)
        describe(variables, state)
        a, b = state[2] / state[3], state[4] / state[5]
        eigenvalues(a, b, state[6] / state[7], state[8] / state[9], spectrum)
        for lane in range(min(WIDTH, len(found) - first)):
            cell, rank = int(found[first + lane, 0]), int(found[first + lane, 1])
            u1[cell, rank], u2[cell, rank] = floats(state)[lane], floats(state)[WIDTH + lane]
            stable[cell, rank] = found[first + lane, SINK]
            real[cell, rank, 0] = floats(spectrum)[lane]
            real[cell, rank, 1] = floats(spectrum)[WIDTH + lane]
            frequency = floats(spectrum)[2 * WIDTH + lane]
            if frequency > 0:
                imaginary[cell, rank, 0], imaginary[cell, rank, 1] = -frequency, frequency
