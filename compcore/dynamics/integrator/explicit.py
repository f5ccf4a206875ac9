"""The one explicit step: the Runge–Kutta pair of orders 5 and 4 of Dormand and Prince (1980).

A state is any number of vectors. Their lanes hold different orbits in a flow, and the derivatives
of one orbit in a fit.
"""

from typing import Any

import numpy as np

from compcore.jit.lanes import Lanes, helper
from compcore.jit.memory import Pointer, advance

# Row s weighs the earlier slopes for stage s + 1; the last row is also the solution.
_WEIGHTS = np.array(
    [
        [1 / 5, 0, 0, 0, 0, 0],
        [3 / 40, 9 / 40, 0, 0, 0, 0],
        [44 / 45, -56 / 15, 32 / 9, 0, 0, 0],
        [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729, 0, 0],
        [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656, 0],
        [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
    ]
)
_ERROR = np.array([71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40])
# The last term of the continuous extension (Hairer, Nørsett and Wanner, section II.6).
_DENSE = np.array(
    [
        -12715105075 / 11282082432,
        0,
        87487479700 / 32700410799,
        -10690763975 / 1880347072,
        701980252875 / 199316789632,
        -1453857185 / 822651844,
        69997945 / 29380423,
    ]
)

STAGES = len(_ERROR)


def stepper(rates: Any) -> Any:
    """`step(system, size, state, h, slopes, trial)` for the jitted `rates(system, state, out)`.

    `slopes` has room for STAGES states, and starts with the rates at `state`. It ends with those
    at `trial`, the next state.
    """

    @helper
    def step(
        system: Any, size: int, state: Pointer, h: Lanes, slopes: Pointer, trial: Pointer
    ) -> None:
        for stage in range(STAGES - 1):
            for j in range(size):
                total = _WEIGHTS[stage, 0] * slopes[j]
                for earlier in range(1, stage + 1):
                    total = total + _WEIGHTS[stage, earlier] * slopes[earlier * size + j]
                trial[j] = state[j] + h * total
            rates(system, trial, advance(slopes, (stage + 1) * size))

    return step


@helper
def error_rate(slopes: Pointer, size: int, j: int) -> Lanes:
    """The estimated error of a step in item j, divided by the step's length."""
    total = _ERROR[0] * slopes[j]
    for stage in range(2, STAGES):
        total = total + _ERROR[stage] * slopes[stage * size + j]
    return abs(total)


@helper
def between(
    start: Lanes, end: Lanes, slopes: Pointer, size: int, j: int, h: float, share: float
) -> Lanes:
    """Item j at that share of the step just taken, to fourth order."""
    rest = _DENSE[0] * slopes[j]
    for stage in range(2, STAGES):
        rest = rest + _DENSE[stage] * slopes[stage * size + j]
    change = end - start
    first = h * slopes[j] - change
    second = change - h * slopes[(STAGES - 1) * size + j] - first
    return start + share * (
        change + (1 - share) * (first + share * (second + (1 - share) * h * rest))
    )


@helper
def stiffness(slopes: Pointer, size: int, j: int) -> tuple[Lanes, Lanes]:
    """The last two stages share their time. How their rates differ, and their states over h."""
    gap = (_WEIGHTS[5, 0] - _WEIGHTS[4, 0]) * slopes[j]
    for stage in range(1, STAGES - 1):
        gap = gap + (_WEIGHTS[5, stage] - _WEIGHTS[4, stage]) * slopes[stage * size + j]
    return abs(slopes[6 * size + j] - slopes[5 * size + j]), abs(gap)
