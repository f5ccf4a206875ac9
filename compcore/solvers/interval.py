"""The solver for any smooth model: a search by interval subdivision."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from compcore.jit.cache import load_kernel
from compcore.jit.intervals import interval_body
from compcore.models.forms import careful, smooth_field
from compcore.models.model import Model
from compcore.outcomes.census import Census, Equilibrium, kind_from_invariants, kind_from_rates
from compcore.outcomes.codes import UNDECIDED
from compcore.solvers.cells import Cells, Interiors
from compcore.support.arrays import Array
from compcore.support.threads import run_tasks, spans


class IntervalSolver:
    method, quick = "interval subdivision", False

    def __init__(self, model: Model) -> None:
        self.model = model

    def prepare(self) -> str:
        return str(box_kernel(self.model).__name__)

    def census(self, values: Sequence[float]) -> Census:
        return box_censuses(self.model, np.array([values], float))[0]

    def cells(self, values: Sequence[Array], shape: tuple[int, ...], threads: int | None) -> Cells:
        return _SearchedCells(self.model, values, shape, threads)

    def competitive(self, values: Sequence[float]) -> bool:
        return bool(box_kernel(self.model).competitive(np.array(values, float)))


class _SearchedCells(Cells):
    def __init__(
        self, model: Model, values: Sequence[Array], shape: tuple[int, ...], threads: int | None
    ) -> None:
        super().__init__(values, shape, threads)
        self.model = model
        search_cells(model, self)

    def interiors(self, ranks: int) -> Interiors:
        return search_interiors(self.model, self, ranks)


def search_cells(model: Model, cells: Cells) -> None:
    subdivide, nothing = box_kernel(model).subdivide, np.empty((0, 0, 0))

    def work(span: tuple[int, int]) -> None:
        part = slice(*span)
        subdivide(
            cells.points(np.arange(*span)), cells.outcome[part], cells.n_interior[part], nothing
        )

    run_tasks(work, spans(len(cells.outcome), 1024), cells.threads, progress=True)


def search_interiors(model: Model, cells: Cells, ranks: int) -> Interiors:
    result = Interiors.allocate(len(cells.outcome), ranks, len(model.states))
    result.clear(0, len(cells.outcome))
    for first, last in spans(len(cells.outcome), 1024):
        chosen = np.arange(first, last)[cells.n_interior[first:last] > 0]
        for cell, census in zip(chosen, box_censuses(model, cells.points(chosen)), strict=True):
            result.record(cell, census)
    return result


@lru_cache(maxsize=64)
def box_kernel(model: Model) -> Any:
    states = model.state_symbols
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
    inputs |= {symbol: f"(p[{k}], p[{k}])" for k, symbol in enumerate(model.parameter_symbols)}
    header = "from compcore.jit import intervals as iv\nfrom compcore.jit.lanes import routine\n\n"
    header += f"FINITE = {model.finite_extinction}\n"
    for name, outputs in functions.items():
        header += f"\n@routine\ndef {name}(x, y, p):\n{interval_body(outputs, inputs)}"
    return load_kernel("compcore.solvers.kernels.subdivide", header)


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
