"""Seeded draws that stop when their work is spent, at the same draw on any number of threads."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import TypeVar

import numpy as np

from compcore.support.errors import InputError
from compcore.support.threads import run_tasks

Result = TypeVar("Result")


def seeded_draws(
    work: Callable[[np.random.Generator], tuple[Result, float]],
    draws: int,
    seed: int,
    threads: int | None,
    time_limit: float = math.inf,
) -> Iterator[Result]:
    """`work` returns its result and the seconds that it is charged."""
    if draws < 1:
        raise InputError("draws must be at least 1.")
    seeds = np.random.default_rng(seed).integers(2**63, size=draws).tolist()
    spent = 0.0
    lanes: int | None = 1
    for first, last in pairwise([0, 4, *range(10, draws + 10, 10)]):
        batch = seeds[first:last]
        found = run_tasks(lambda own: work(np.random.default_rng(own)), batch, lanes)
        yield from (result for result, _ in found)
        spent += sum(seconds for _, seconds in found)
        if spent > time_limit:
            return
        # Short draws spend their time in Python, where threads only wait for each other.
        lanes = threads if spent > 1e-3 * (first + len(batch)) else 1
