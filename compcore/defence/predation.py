"""Gause's predator–prey model with logistic prey and any functional response f.

N' = r N (1 - N / capacity) - f(N) P,    P' = (conversion f(N) - death) P

A coexistence equilibrium has f(N) = death / conversion. It is a saddle where f falls.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.polynomial import Chebyshev

from compcore.cubes.cube import assemble_cube
from compcore.defence.responses import Response, bisect
from compcore.flows.compiled import compile_field
from compcore.flows.flow import Flow, Window
from compcore.flows.portrait import portrait_of
from compcore.models.axes import Span
from compcore.models.grid import Grid
from compcore.models.provenance import Subject, provenance
from compcore.outcomes.census import Census, Equilibrium, kind_from_invariants, kind_from_rates
from compcore.outcomes.codes import DEGENERATE, outcome_code
from compcore.support.arrays import Array
from compcore.support.errors import InputError
from compcore.support.fingerprints import fingerprint

_TITLE = "Gause's predator–prey model"
_EQUATIONS = {"N": "r * N * (1 - N / capacity) - f(N) * P", "P": "(conversion * f(N) - death) * P"}
# p holds r, capacity, conversion, death, then f(N) / N as a Chebyshev series in N / (N + p[4]).
_RATES = """\
    a, b = z[0], z[1]
    x = 2.0 * p[5] * a / (a + p[4]) - 1.0
    last, before = splat(0.0), splat(0.0)
    for k in range(int(p[6]) - 1, 0, -1):
        last, before = p[7 + k] + 2.0 * x * last - before, last
    attack = p[7] + x * last - before
    out[0] = a * (p[0] * (1.0 - a / p[1]) - attack * b)
    out[1] = b * (p[2] * attack * a - p[3])
"""


@dataclass(frozen=True)
class PredatorPrey:
    response: Response
    r: float = 1.0
    conversion: float = 1.0

    def __post_init__(self) -> None:
        _positive(r=self.r, conversion=self.conversion)

    def hopf_capacity(self, prey: Array) -> Array:
        """The carrying capacity above which the equilibrium at `prey` is unstable."""
        elasticity = prey * self.response.derivative(prey) / self.response(prey)
        with np.errstate(divide="ignore"):
            return np.where(elasticity < 1, prey * (2 - elasticity) / (1 - elasticity), np.inf)

    def sweep(self, capacity: Array, death: Array) -> xr.Dataset:
        """The outcome cube, with the prey as species 1. Outcome 0 means a stable cycle."""
        capacity, death = np.asarray(capacity, float), np.asarray(death, float)
        _positive(capacity=capacity.min(), death=death.min())
        invasion = self.conversion * self.response(capacity)[:, None] - death
        sinks, count = np.zeros((2, *invasion.shape), np.int8)
        degenerate = invasion == 0
        for prey, rising in self._branches(death, capacity.max()):
            exists = prey < capacity[:, None]
            count += exists
            if rising:
                hopf = self.hopf_capacity(np.where(np.isnan(prey), 1.0, prey))
                sinks += exists & (capacity[:, None] < hopf)
                degenerate |= exists & (capacity[:, None] == hopf)
        for turn in self.response.turning_points:
            degenerate |= (turn < capacity[:, None]) & (
                self.conversion * self.response(turn) == death
            )
        outcome = np.where(degenerate, DEGENERATE, outcome_code(invasion < 0, 0, sinks)).astype(
            np.int8
        )
        axes = {"capacity": capacity, "death": death}
        grid = Grid({n: len(v) for n, v in axes.items()}, {n: ((n,), v) for n, v in axes.items()})
        attributes = self._provenance({"r": self.r, "conversion": self.conversion})
        attributes["method"] = "floating point"
        return assemble_cube(grid, outcome, count, attributes)

    def curves(self, capacity: Span) -> pd.DataFrame:
        """The invasion, fold and Hopf curves, in the layout of a map's thresholds."""
        prey = capacity.high * np.linspace(1e-3, 1, 1500) ** 2
        arcs: list[tuple[str, str, Any, Any]] = []
        turns = self.response.turning_points[self.response.turning_points < capacity.high]
        arcs.append(("invasion", "outcome", prey, self.conversion * self.response(prey)))
        for turn in turns:
            death, hopf = self.conversion * self.response([turn] * 2), min(2 * turn, capacity.high)
            arcs += [
                ("fold", "outcome", [turn, hopf], death),
                ("fold", "count", [hopf, capacity.high], death),
            ]
        for low, high in pairwise([0, *turns, capacity.high]):
            prey = low + (high - low) * np.linspace(1e-3, 1, 1500) ** 2
            if self.response(high) > self.response(low):
                hopf_curve = np.minimum(self.hopf_capacity(prey), 2 * capacity.high)
                arcs.append(("hopf", "outcome", hopf_curve, self.conversion * self.response(prey)))
        columns = ("kind", "changes", "capacity", "death")
        frames = [
            pd.DataFrame({"curve": k, **dict(zip(columns, arc, strict=True))})
            for k, arc in enumerate(arcs)
        ]
        return pd.concat(frames, ignore_index=True)

    def census(self, capacity: float, death: float) -> Census:
        _positive(capacity=capacity, death=death)
        r, eaten = self.r, float(self.response(capacity))
        invasion = self.conversion * eaten - death
        alone = kind_from_rates(-1, int(np.sign(invasion)))
        found = [
            Equilibrium((0.0, 0.0), (False, False), "saddle", (r, 0, 0, -death)),
            Equilibrium((capacity, 0.0), (True, False), alone, (-r, -eaten, 0, invasion)),
        ]
        for (prey,), _ in self._branches(np.array([death]), capacity):
            if prey < capacity:
                eaten, slope = death / self.conversion, float(self.response.derivative(prey))
                predators = r * prey * (1 - prey / capacity) / eaten
                trace = r * (1 - 2 * prey / capacity) - slope * predators
                kind = kind_from_invariants(int(np.sign(slope)), int(np.sign(trace)))
                jacobian = (trace, -eaten, self.conversion * slope * predators, 0.0)
                found.append(Equilibrium((prey, predators), (True, True), kind, jacobian))
        return Census(tuple(found))

    def flow(self, capacity: float, death: float, most_prey: float = 0.0) -> Flow:
        """The compiled flow, valid for N up to `most_prey` and to 1.5 × capacity."""
        census, bend = self.census(capacity, death), min(self.response.scale, capacity)
        reach = 1.1 * max(most_prey, 1.5 * capacity)
        series = _attack_series(self.response, bend, reach / (reach + bend))
        constants = {
            "r": self.r,
            "capacity": capacity,
            "conversion": self.conversion,
            "death": death,
        }
        values = np.r_[list(constants.values()), bend, (reach + bend) / reach, len(series), series]
        field = compile_field(_RATES, (False, False))
        return Flow(field, values, census, tuple(_EQUATIONS), self._provenance(constants), (1, 1))

    def portrait(self, capacity: float, death: float, window: Window | None = None) -> xr.Dataset:
        return portrait_of(self.flow(capacity, death, window[0] if window else 0.0), window)

    def _provenance(self, constants: dict[str, float]) -> dict[str, Any]:
        subject = Subject("gause", _TITLE, _EQUATIONS, fingerprint(repr(self.response)))
        return provenance(subject, __name__, constants)

    def _branches(self, death: Array, most_prey: float) -> list[tuple[Array, bool]]:
        """For each monotone stretch of f: the equilibrium prey or NaN, and whether f rises."""
        turns, level, branches = self.response.turning_points, death / self.conversion, []
        for low, high in pairwise([0.0, *turns[turns < most_prey], most_prey]):
            ends = self.response([low, high])
            prey = bisect(lambda n: self.response(n) - level, low + 0 * level, high + 0 * level)
            inside = (ends.min() < level) & (level < ends.max())
            branches.append((np.where(inside, prey, np.nan), bool(ends[1] > ends[0])))
        return branches


def _attack_series(response: Response, bend: float, end: float) -> Array:
    """Chebyshev coefficients of f(N) / N, to ten digits; one evaluation of f can take O(K)."""

    def attack(share: Array) -> Array:
        prey = bend * share / (1 - share)
        return response(prey) / prey

    for order in (32, 64, 128, 256, 512):
        series = Chebyshev.interpolate(attack, order, [0, end])
        tolerance = 1e-10 * np.abs(series.coef).max()
        if np.abs(series.coef[-6:]).max() < tolerance:
            return np.asarray(series.trim(tolerance / 10).coef)
    raise InputError("a portrait needs a smooth response; this one has a kink or is too sharp.")


def _positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < np.inf:
            raise InputError(f"{name} must be finite and positive, not {value}.")
