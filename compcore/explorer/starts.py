"""Where an orbit starts and how long it runs, from a click or from text."""

import math
import re

import numpy as np

from compcore.models.definition import Definition
from compcore.support.arrays import Array
from compcore.support.errors import InputError

Start = tuple[float, ...]


def start_at(place: tuple[float, float], weights: Array, scales: Array) -> Start:
    """The states behind an axis share its value, and the others start at half their usual size.

    The shares are a little uneven, as like patches that start alike would stay so.
    """
    states = scales / 2 * (1 + 0.1 * np.cos(np.arange(len(scales))))
    for value, own in reversed(list(zip(place, weights.T > 0, strict=True))):
        states[own] = max(value, 0) * states[own] / (states[own].sum() or 1)
    return tuple(states.tolist())


def start_text(start: Start) -> str:
    return ", ".join(f"{value:.4g}" for value in start)


def start_in(text: str, model: Definition) -> Start:
    start = tuple(map(_number, re.split(r"[\s,;]+", text.strip())))
    if len(start) != len(model.equations) or not all(0 <= value < math.inf for value in start):
        raise InputError(
            f"a start has a number, 0 or more, for each of {', '.join(model.equations)}."
        )
    return start


def duration_in(text: str) -> float | None:
    if text.strip() and not 0 < _number(text) < math.inf:
        raise InputError("the time is a number above 0. Leave it empty to have it chosen.")
    return float(text) if text.strip() else None


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan
