"""Gause's predator–prey model with logistic prey and any functional response f.

N' = r N (1 - N / capacity) - f(N) P,    P' = (conversion f(N) - death) P

A coexistence equilibrium has f(N) = death / conversion. It is a saddle where f falls.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.polynomial import Chebyshev

from compcore.analysis.planar.cycles import Centres, Cycles
from compcore.analysis.planar.phase_space import PlanarPhaseSpace, Window
from compcore.analysis.portraits.portrait import portrait_of
from compcore.bifurcations.contours import scenario_arcs
from compcore.cubes.cube import assemble_cube
from compcore.defence.responses import Response, bisect
from compcore.dynamics.flow import PlanarFlow
from compcore.dynamics.integrator.field import Coordinate, Field
from compcore.models.axes import Span
from compcore.models.grid import Grid
from compcore.models.proofs import Proofs
from compcore.models.provenance import Subject, provenance
from compcore.models.species import SpeciesPool
from compcore.outcomes.codes import DEGENERATE, METHODS, NUMERICAL, UNKNOWN, outcome_code
from compcore.outcomes.criteria import CRITERIA
from compcore.outcomes.equilibria import (
    Equilibria,
    Equilibrium,
    kind_from_invariants,
    kind_from_rates,
)
from compcore.outcomes.scenarios import Scenario
from compcore.support.arrays import Array, Integers
from compcore.support.errors import InputError
from compcore.support.fingerprints import fingerprint
from compcore.support.threads import run_tasks, spans

_TITLE = "Gause's predator–prey model"
_EQUATIONS = {"N": "r * N * (1 - N / capacity) - f(N) * P", "P": "(conversion * f(N) - death) * P"}
# In logarithms. After the vectors of r, capacity, conversion and death come a bend, a stretch, a
# count, and f(N) / N as a Chebyshev series in N / (N + bend).
_RATES = """\
    r, capacity = load_lanes(p, 0), load_lanes(p, WIDTH)
    conversion, death = load_lanes(p, 2 * WIDTH), load_lanes(p, 3 * WIDTH)
    prey, predators, own = exp(z[0]), exp(z[1]), 4 * WIDTH
    x = smaller(1.0, 2.0 * p[own + 1] * prey / (prey + p[own]) - 1.0)
    last, before, twice = splat(0.0), splat(0.0), 2.0 * x
    for k in range(int(p[own + 2]) - 1, 0, -1):
        last, before = (p[own + 3 + k] - before) + twice * last, last  # waits for one product only
    attack = p[own + 3] + x * last - before
    out[0] = r * (1.0 - prey / capacity) - attack * predators
    out[1] = conversion * attack * prey - death
"""
_PLAIN_RATES = _RATES.replace("exp(z[0]), exp(z[1])", "z[0], z[1]") + (
    "    out[0], out[1] = prey * out[0], predators * out[1]\n"
)
_PROVEN = Proofs(competitive=False, no_cycles=False, bounded=True, origin_repels=True)


class _Dynamics(PlanarFlow):
    """The response is a series in the field, so there is no model file, and no solver."""

    def __init__(self, field: Field) -> None:
        self.deep = self.logs = field
        self.plain = Field(_PLAIN_RATES, [Coordinate(False)] * 2, field.own)
        self.states, self.pool, self.walled = tuple(_EQUATIONS), SpeciesPool.of(_EQUATIONS), False
        self.blank = Scenario(pool=self.pool)


@dataclass(frozen=True)
class PredatorPrey:
    """Gause's predator and logistic prey, with any functional response.

    N' = r N (1 - N / capacity) - f(N) P, and P' = (conversion f(N) - death) P.
    """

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

    def sweep(self, capacity: Array, death: Array, *, cycles: bool = False) -> xr.Dataset:
        """The outcome cube, with the prey as species 1. `cycles` searches each cell too."""
        return self.cube(capacity, death, int(cycles))

    def cube(self, capacity: Array, death: Array, step: int) -> xr.Dataset:
        """Cycles are sought in every `step`th cell and wherever those differ; not at all for 0."""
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
        none, unknown = np.array(0, np.int8), np.array(UNKNOWN, np.int8)
        counts = counts_on_grid(self._cycles, capacity, death, step) if step else [unknown] * 2
        variables = {"all_die_out": none, "stable_cycles": counts[0], "unstable_cycles": counts[1]}
        variables |= {
            "unbounded_growth": none,
            "known_by": np.array(METHODS.index(NUMERICAL), np.int8),
        }
        return assemble_cube(grid, outcome, count, attributes, variables)

    def attractors(self, capacity: float, death: float) -> pd.DataFrame:
        """As `compcore.attractors` gives them."""
        return self._phase_space(capacity, death).table()

    def _cycles(self, capacity: Array, death: Array) -> Integers:
        """The stable and the unstable cycles at each of some points."""
        shape = capacity.shape
        capacity = capacity.ravel()
        levels, level = np.unique(death, return_inverse=True)
        points = np.column_stack(
            np.broadcast_arrays(self.r, capacity, self.conversion, death.ravel())
        )
        branches, level = self._branches(levels, capacity.max()), level.ravel()
        prey = np.column_stack([prey for prey, _ in branches])[level]
        hopf = np.column_stack(
            [self.hopf_capacity(np.nan_to_num(p, nan=1.0)) for p, _ in branches]
        )[level]
        exists, field = prey < capacity[:, None], self._field(capacity.max())
        counts = np.zeros((2, len(points)), np.int8)

        def work(span: tuple[int, int]) -> None:
            part = slice(*span)
            at = np.nonzero(exists[part] & [rising for _, rising in branches])
            n, (r, size, conversion, loss) = prey[part][at], points[part][at[0]].T
            positions = np.column_stack([n, r * n * (1 - n / size) * conversion / loss])
            centres = Centres(
                at[0], positions, size < hopf[part][at], exists[part].sum(axis=1)[at[0]] > 1
            )
            if len(positions):
                cycles = Cycles(field, points[part], centres, CRITERIA.sampling)
                counts[:, part] = cycles.counts(stable=True), cycles.counts(stable=False)

        run_tasks(work, spans(len(points), 4096), None, progress=True)
        return counts.reshape(2, *shape)

    def _field(self, capacity: float, most_prey: float = 0.0) -> Field:
        """Right for N up to `most_prey` and to 1.5 × capacity."""
        bend, reach = min(self.response.scale, capacity), 1.1 * max(most_prey, 1.5 * capacity)
        series = _attack_series(self.response, bend, reach / (reach + bend))
        own = np.r_[bend, (reach + bend) / reach, len(series), series]
        return Field(_RATES, [Coordinate(True)] * 2, own)

    def curves(
        self, capacity: Span, death: Span | None = None, cube: xr.Dataset | None = None
    ) -> pd.DataFrame:
        """The thresholds of a map, with those of the cycles that its cube shows."""
        prey = capacity.high * np.linspace(1e-3, 1, 1500) ** 2
        arcs: list[tuple[str, str, Any, Any]] = []
        turns = self.response.turning_points[self.response.turning_points < capacity.high]
        arcs.append(("invasion", "outcome", prey, self.conversion * self.response(prey)))
        for turn in turns:
            level, hopf = self.conversion * self.response([turn] * 2), min(2 * turn, capacity.high)
            arcs += [
                ("fold", "outcome", [turn, hopf], level),
                ("fold", "count", [hopf, capacity.high], level),
            ]
        for low, high in pairwise([0, *turns, capacity.high]):
            prey = low + (high - low) * np.linspace(1e-3, 1, 1500) ** 2
            if self.response(high) > self.response(low):
                hopf_curve = np.minimum(self.hopf_capacity(prey), 2 * capacity.high)
                arcs.append(("hopf", "outcome", hopf_curve, self.conversion * self.response(prey)))

        def states(x: Array, y: Array) -> Integers:
            return self._cycles(x, y)[0][:, None]

        if death and cube is not None:
            found = scenario_arcs((capacity, death), cube, ["stable_cycles"], states)
            arcs += [(arc.kind, arc.changes, arc.points[:, 0], arc.points[:, 1]) for arc in found]
        columns = ("kind", "changes", "capacity", "death")
        frames = [
            pd.DataFrame({"curve": k, **dict(zip(columns, arc, strict=True))})
            for k, arc in enumerate(arcs)
        ]
        return pd.concat(frames, ignore_index=True)

    def equilibria(self, capacity: float, death: float) -> Equilibria:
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
        return Equilibria(tuple(found), method=NUMERICAL)

    def _phase_space(
        self, capacity: float, death: float, most_prey: float = 0.0
    ) -> PlanarPhaseSpace:
        equilibria = self.equilibria(capacity, death)
        constants = {"r": self.r, "capacity": capacity}
        constants |= {"conversion": self.conversion, "death": death}
        dynamics = _Dynamics(self._field(capacity, most_prey))
        values = np.array([[*constants.values()]], float)
        return PlanarPhaseSpace(dynamics, values, equilibria, _PROVEN, self._provenance(constants))

    def portrait(self, capacity: float, death: float, window: Window | None = None) -> xr.Dataset:
        return portrait_of(self._phase_space(capacity, death, window[0] if window else 0.0), window)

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


def counts_on_grid(
    count: Callable[[Array, Array], Integers], x: Array, y: Array, step: int
) -> Integers:
    """`count`, by kind and cell. It is asked at every `step`th cell, and between unlike ones."""
    knots = [np.unique(np.r_[: len(axis) : step, len(axis) - 1]) for axis in (x, y)]
    coarse = count(*np.meshgrid(x[knots[0]], y[knots[1]], indexing="ij"))
    rows, columns = (
        (np.arange(len(axis)) // step, np.searchsorted(at, np.arange(len(axis))))
        for axis, at in zip((x, y), knots, strict=True)
    )
    corners = np.array([coarse[:, i][:, :, j] for i in rows for j in columns])
    found, unsure = corners[0], np.nonzero((corners != corners[0]).any(axis=(0, 1)))
    if unsure[0].size:
        found[:, *unsure] = count(x[unsure[0]], y[unsure[1]])
    return np.asarray(found)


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
