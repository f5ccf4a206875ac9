"""Three ways to write Lotka–Volterra competition, and the growth of one species alone.

emergent:  x_i' = x_i (r_i - a_ii x_i - a_ij x_j)         Castillo-Alvino 2020, eq. 1.1
explicit:  x_i' = r_i x_i (1 - (x_i + b_ij x_j) / K_i)    Kraenkel 2014
rescaled:  u_i' = r_i u_i (1 - u_i - c_ij u_j), with x_i = K_i u_i
"""

from collections.abc import Mapping

import numpy as np

from compcore.support.arrays import Array
from compcore.support.errors import InputError, unknown

_PAIRS = (("1", "2"), ("2", "1"))
_KEYS = {
    "emergent": ("r1", "r2", "a11", "a22", "a12", "a21"),
    "explicit": ("r1", "r2", "K1", "K2", "b12", "b21"),
    "rescaled": ("r1", "r2", "K1", "K2", "c12", "c21"),
}


def convert(parameters: Mapping[str, float], *, to: str) -> dict[str, float]:
    """The same classical model in the form `to`: "emergent", "explicit" or "rescaled"."""
    if to not in _KEYS:
        raise unknown("form", to, _KEYS)
    form = next((name for name, keys in _KEYS.items() if set(keys) <= set(parameters)), None)
    if form is None:
        choices = "; or ".join(", ".join(keys) for keys in _KEYS.values())
        raise InputError(f"give one whole set of parameters: {choices}.")
    p = dict(parameters)
    for key in _KEYS[form][:4]:
        if not p[key] > 0:
            raise InputError(f"{key} must be positive, not {p[key]}.")
    if form == "emergent":
        p |= {f"K{i}": p[f"r{i}"] / p[f"a{i}{i}"] for i in "12"}
    for i, j in _PAIRS:
        rate, own, other = p[f"r{i}"], p[f"K{i}"], p[f"K{j}"]
        unit = {"a": rate / other, "b": own / other, "c": 1.0}  # of each coefficient, per c_ij
        letter = _KEYS[form][-1][0]
        strength = p[f"{letter}{i}{j}"] / unit[letter]
        p |= {f"{name}{i}{j}": strength * size for name, size in unit.items()}
        p[f"a{i}{i}"] = rate / own
    return {key: p[key] for key in _KEYS[to]}


def malthus(time: Array, start: float, rate: float) -> Array:
    return start * np.exp(rate * time)


def verhulst(time: Array, start: float, rate: float, capacity: float) -> Array:
    return capacity * start / (start + (capacity - start) * np.exp(-rate * time))
