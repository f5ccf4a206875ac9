"""Periodic solutions on every face, as the fixed points of the period map."""

from copy import copy
from functools import cached_property

import numpy as np

from compcore.flows.seasons.period_map import period_map_of
from compcore.models.model import Model
from compcore.outcomes.census import spectrum
from compcore.solvers.many.certified import Tally
from compcore.solvers.many.numerical import Equations
from compcore.solvers.many.solver import FaceSolver
from compcore.support.arrays import Array, Flags


class Returns(Equations):
    """A residual is the change of a logarithm in one period."""

    starts_a_state, iterations, patience, precision, nudge = 4, 24, 2, 1e-5, 1e-4

    def __init__(self, model: Model) -> None:
        self.map, self.size = period_map_of(model), len(model.states)
        self.fed = np.array([edge.open for edge in model.edges])

    @cached_property
    def sketch(self) -> "Returns":
        rough = copy(self)
        rough.map, rough.precision, rough.accepted, rough.nudge = self.map.at(1e-5), 3e-3, 0.1, 1e-2
        return rough

    def faces(self, values: Array) -> Flags:
        possible = np.ones((len(values), 1 << self.size), bool)
        for present in range(1 << self.size):
            absent = present >> np.arange(self.size) & 1 == 0
            if (absent & self.fed).any():
                positions = np.tile(np.where(absent, 0, 1e-3), (len(values), 1))
                possible[:, present] = self.admits(values, positions, lenient=True)
        return possible

    def residuals(self, values: Array, z: Array) -> Array:
        return self.map.growth(values, self.positions(z)) if len(z) else z

    def admits(self, values: Array, positions: Array, lenient: bool = False) -> Flags:
        after = self.map.at(1e-3).later(values, self.map.to_kernel(positions), 1.0)
        filled = (after > 0) & (positions == 0) & self.fed
        return np.asarray(
            ~filled.any(axis=1) & (lenient | ~np.isnan(after[:, ~self.fed]).any(axis=1))
        )

    def jacobians(self, values: Array, positions: Array) -> Array:
        if not len(positions):
            return np.empty((0, self.size, self.size))
        return self.map.jacobians(values, self.map.to_kernel(positions))

    def exponents(self, values: Array, positions: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.sort(np.log(spectrum(self.jacobians(values, positions)) + 1e-300))

    def noise(self, exponents: Array) -> Array:
        return np.full(len(exponents), 1e-7)

    def positions(self, z: Array) -> Array:
        return self.map.populations(z)

    def heights(self, slopes: Array, residuals: Array) -> Array:
        """The rows share one unit. With a large one, a flat row follows its own drift."""
        return np.full(residuals.shape, 1e4)

    def longest_step(self, z: Array) -> Array:
        return np.asarray(2.5 + 0.5 * abs(z).max(axis=1, where=np.isfinite(z), initial=0))

    def first_steps(self, values: Array, z: Array) -> Array:
        """One period brings the fast states and the depth of the bad season into line.

        Some starts stay as they are, for the solutions that repel.
        """
        moved = z + np.nan_to_num(self.residuals(values, z), posinf=0, neginf=0)
        return np.where(np.arange(len(z))[:, None] % 4 == 2, z, moved)

    def rough_positions(self, values: Array) -> Array:
        return np.ones((len(values), 1, self.size)) * np.array([1.1, 1e-4, 1e3, 1e7])[:, None]

    def errors(self, values: Array, positions: Array) -> Array:
        """What a tenfold finer integration changes in one period, or misses of coming back."""
        z = self.map.to_kernel(positions)
        fine, rough = (
            self.map.at(tolerance).stretch(values, z, 0, 1) for tolerance in (1e-9, 1e-8)
        )
        with np.errstate(all="ignore"):
            gaps = abs(fine - rough) / np.where(self.map.logged, 1, fine)
            drift = abs(self.map.at(1e-9).growth(values, positions)) * (positions > 0)
        return np.asarray(np.nan_to_num(np.fmax(gaps, drift), posinf=0).max(axis=1, initial=0))


class SeasonalSolver(FaceSolver):
    method = "a numerical search for periodic solutions"
    equations: Returns

    def __init__(self, model: Model) -> None:
        super().__init__(model, Returns(model))

    def prepare(self) -> str:
        return "that of its period"

    def proofs(self, points: Array, locate: bool) -> Tally:
        return Tally.blank(len(points), len(self.model.states))

    def tally(self, points: Array, locate: bool) -> Tally:
        tally = super().tally(points, locate)
        for found in (found for found in tally.located if len(found.cells) and not locate):
            errors = self.equations.errors(points[found.cells], found.positions)
            np.fmax.at(tally.errors, found.cells, errors)
        return tally
