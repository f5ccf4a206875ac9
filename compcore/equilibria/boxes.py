"""The interval search for one model: its generated header, and its results as equilibria."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from compcore.arrays import Array
from compcore.equilibria.compiled import TEMPLATES
from compcore.equilibria.outcomes import UNDECIDED
from compcore.equilibria.points import Census, Equilibrium, kind_from_invariants, kind_from_rates
from compcore.jit.cache import load_kernel
from compcore.jit.intervals import interval_body
from compcore.models.forms import careful, smooth_field
from compcore.models.model import Model


@lru_cache(maxsize=64)
def box_kernel(model: Model) -> Any:
    states = model.symbols[:2]
    field = smooth_field(model.rates, states, model.roots)
    functions = {
        "field": field,
        "growth": [
            sp.expand_mul(rate / state, deep=False)
            for rate, state in zip(field, states, strict=True)
        ],
        "slopes": [careful(rate.diff(state), states) for rate in field for state in states],
    }
    inputs = dict(zip(states, "xy", strict=True))
    inputs |= {symbol: f"(p[{k}], p[{k}])" for k, symbol in enumerate(model.symbols[2:])}
    header = "from compcore.jit import intervals as iv\nfrom compcore.jit.lanes import routine\n\n"
    header += f"FINITE = {model.finite_extinction}\n"
    for name, outputs in functions.items():
        header += f"\n@routine\ndef {name}(x, y, p):\n{interval_body(outputs, inputs)}"
    return load_kernel(TEMPLATES / "subdivide.py", header)


def box_censuses(model: Model, points: Array) -> list[Census]:
    """The equilibria for each row of parameter values."""
    kernel, outcomes = box_kernel(model), np.empty(len(points), np.int8)
    found = np.full((len(points), kernel.MOST_ROOTS, kernel.RECORD), np.nan)
    kernel.subdivide(np.array(points, float, order="C"), outcomes, np.empty_like(outcomes), found)
    censuses = []
    for outcome, records in zip(outcomes, found, strict=True):
        equilibria = [_equilibrium(model, record) for record in records[~np.isnan(records[:, 0])]]
        equilibria.sort(key=lambda point: (point.support[::-1], point.position))
        censuses.append(Census(tuple(equilibria), undecided=outcome == UNDECIDED))
    return censuses


def _equilibrium(model: Model, record: Sequence[float]) -> Equilibrium:
    z, roots = np.reshape(record[:4], (2, 2)).mean(axis=1), np.array(model.roots)
    present, signs = z > 0, (int(record[5]), int(record[6]))
    stretch = np.where(present, roots * z ** (roots - 1), 1)
    jacobian = np.reshape(record[7:], (2, 2)) * stretch[:, None] / stretch
    for i in np.flatnonzero(~present):
        abrupt = model.finite_extinction[i] and present.any()
        jacobian[i, i] = signs[i] * math.inf if abrupt else jacobian[i, i] * roots[i]
    kind = kind_from_invariants(*signs) if present.all() else kind_from_rates(*signs)
    if not present.any() and any(model.finite_extinction) and kind != "sink":
        kind = "singular"
    (u1, u2), (a, b, c, d) = (z**roots).tolist(), jacobian.ravel().tolist()
    return Equilibrium((u1, u2), (u1 > 0, u2 > 0), kind, (a, b, c, d))
