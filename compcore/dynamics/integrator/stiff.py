"""The stiff step: the Rosenbrock pair of orders 4 and 3 of Hairer and Wanner (1996)."""

from typing import Any

import numpy as np

from compcore.jit.lanes import Lanes, bits, helper, larger, routine, splat, sqrt, where
from compcore.jit.memory import Pointer, advance, stack_lanes

_GAMMA = 0.25
_LAST = [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950]
_PLACES = np.array(
    [
        [0, 0, 0, 0, 0],
        [1.544, 0, 0, 0, 0],
        [0.9466785280815826, 0.2557011698983284, 0, 0, 0],
        [3.314825187068521, 2.896124015972201, 0.9986419139977817, 0, 0],
        [*_LAST, 0],
        [*_LAST, 1],
    ]
)
_MEMORY = np.array(
    [
        [0, 0, 0, 0, 0],
        [-5.6688, 0, 0, 0, 0],
        [-2.430093356833875, -0.2063599157091915, 0, 0, 0],
        [-0.1073529058151375, -9.594562251023355, -20.47028614809616, 0, 0],
        [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160, 0],
        [
            8.083246795921522,
            -7.981132988064893,
            -31.52159432874371,
            16.31930543123136,
            -6.058818238834054,
        ],
    ]
)
_STAGES = len(_PLACES)


def stiff_stepper(rates: Any, size: int) -> Any:
    """`step(system, state, slope, nudges, h, trial, errors)` for `rates(system, state, out)`.

    `nudges` are the steps of the Jacobian's central differences, and 0 for a state that acts on
    nothing. Returns the Jacobian's fastest rate.
    """
    area, stages = size * size, _STAGES * size

    @helper
    def solve(matrix: Pointer, vector: Pointer) -> None:
        for i in range(size):
            for j in range(i):
                vector[i] = vector[i] - matrix[i * size + j] * vector[j]
        for i in range(size - 1, -1, -1):
            for j in range(i + 1, size):
                vector[i] = vector[i] - matrix[i * size + j] * vector[j]
            vector[i] = vector[i] * matrix[i * size + i]

    @routine
    def step(
        system: Any,
        state: Pointer,
        slope: Pointer,
        nudges: Pointer,
        h: Lanes,
        trial: Pointer,
        errors: Pointer,
    ) -> Lanes:
        matrix, k, pace = stack_lanes(area), stack_lanes(stages), 1.0 / h
        for j in range(size):
            for side in range(2 if bits(nudges[j] > 0.0) else 0):
                for i in range(size):
                    trial[i] = state[i] + (nudges[i] * (1 - 2 * side) if i == j else splat(0.0))
                rates(system, trial, advance(k, side * size))
            for i in range(size):
                column = (k[size + i] - k[i]) * (0.5 / nudges[j])
                matrix[i * size + j] = where(
                    (abs(column) < np.inf) & (nudges[j] > 0.0), column, 0.0
                )
        fastest = splat(0.0)
        for i in range(size):
            for j in range(i + 1):  # products across the diagonal do not depend on the units
                fastest = larger(fastest, abs(matrix[i * size + j] * matrix[j * size + i]))
        for i in range(size):
            matrix[i * size + i] = matrix[i * size + i] + pace * (1 / _GAMMA)
        for j in range(size):  # a bad pivot only has the step refused
            matrix[j * size + j] = 1.0 / matrix[j * size + j]
            for i in range(j + 1, size):
                matrix[i * size + j] = matrix[i * size + j] * matrix[j * size + j]
                for later in range(j + 1, size):
                    matrix[i * size + later] = (
                        matrix[i * size + later] - matrix[i * size + j] * matrix[j * size + later]
                    )

        for stage in range(_STAGES):
            new = advance(k, stage * size)
            for i in range(size):
                trial[i], new[i] = state[i], slope[i]
                for earlier in range(stage):
                    trial[i] = trial[i] + _PLACES[stage, earlier] * k[earlier * size + i]
            if stage:
                rates(system, trial, new)
            for i in range(size):
                for earlier in range(stage):
                    new[i] = new[i] + _MEMORY[stage, earlier] * pace * k[earlier * size + i]
            solve(matrix, new)
        for i in range(size):
            trial[i], errors[i] = trial[i] + k[stages - size + i], abs(k[stages - size + i])
        return sqrt(fastest)

    return step
