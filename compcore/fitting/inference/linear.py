"""Solving for a Newton step inside a kernel. Row 0 of a matrix is the gradient."""

import math

from compcore.jit.lanes import routine
from compcore.jit.memory import Pointer, advance


@routine
def eliminate(matrix: Pointer, width: int, pivot: int, first: int, damping: float) -> None:
    """One step of Gaussian elimination on the rows from `first` on and on the gradient, row 0."""
    row = advance(matrix, pivot * width)
    row[pivot] += damping
    if not row[pivot] > 0:
        row[pivot] = math.inf
    for a in range(first, width):
        factor = row[a] / row[pivot]
        matrix[a] -= factor * matrix[pivot]
        for b in range(first, width):
            matrix[a * width + b] -= factor * row[b]


@routine
def back_substitute(matrix: Pointer, width: int, pivot: int, step: Pointer) -> None:
    total = matrix[pivot]
    for b in range(pivot + 1, width):
        total += matrix[pivot * width + b] * step[b]
    step[pivot] = -total / matrix[pivot * width + pivot]
