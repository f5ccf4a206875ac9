"""Periodic solutions on every face, as the fixed points of the period map."""

from copy import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from compcore.dynamics.integrator.adaptive import NO_INFLOW
from compcore.dynamics.seasonal.floquet import refined
from compcore.dynamics.seasonal.period_map import period_map_of
from compcore.dynamics.seasonal.shooting import Shots, averaged_equilibria, logs_in_time, repellers
from compcore.models.model import Model
from compcore.models.species import as_set
from compcore.outcomes.equilibria import Equilibria, spectrum
from compcore.solvers.certified.faces.prover import Tally
from compcore.solvers.faces import SEARCHED_AT_ONCE, FaceSolver, Shared
from compcore.solvers.newton import distinct
from compcore.solvers.rows import OTHER, SINK, EquilibriumRows, Guesses
from compcore.solvers.unproven import Equations, search
from compcore.support.arrays import Array, Flags

_LEAD = 10  # periods, after which an orbit is a good start for Newton's method
_MOMENTS = 12  # of a period, among which a peak is sought
_VANISHING = 100  # in the logarithm: so far down, a species does not affect the others
_RARITIES = np.arange(-2.0, 5)  # in the logarithm, of a start's peak below the usual one


class Returns(Equations):
    """A residual is the change of a logarithm in one period."""

    starts_a_state, iterations, patience, precision, nudge = 3, 24, 2, 1e-5, 1e-4
    sidesteps = 0.3, 0.8, 1.6

    def __init__(self, model: Model) -> None:
        self.model, self.map, self.size = model, period_map_of(model), len(model.states)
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
        wrong = (after > 0) & (positions == 0) & self.fed
        # A population that has underflowed no longer changes, which makes it no root.
        wrong |= (positions > 0) & (positions < NO_INFLOW) & ~self.map.logged
        return np.asarray(
            ~wrong.any(axis=1) & (lenient | ~np.isnan(after[:, ~self.fed]).any(axis=1))
        )

    def jacobians(self, values: Array, positions: Array) -> Array:
        if not len(positions):
            return np.empty((0, self.size, self.size))
        return self.map.jacobians(values, self.map.to_kernel(positions))

    def exponents(self, values: Array, positions: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.sort(np.log(spectrum(self.jacobians(values, positions)) + 1e-300))

    def as_eigenvalues(self, exponents: Array) -> Array:
        return np.exp(exponents)

    def noise(self, exponents: Array) -> Array:
        return np.full(len(exponents), 1e-7)

    def positions(self, z: Array) -> Array:
        return self.map.populations(z)

    def logarithms(self, positions: Array) -> Array:
        return self.map.true_logs(positions)

    def heights(self, slopes: Array, residuals: Array) -> Array:
        """The rows share one unit. With a large one, a flat row follows its own drift."""
        return np.full(residuals.shape, 1e4)

    def longest_step(self, z: Array) -> Array:
        return np.asarray(2.5 + 0.5 * abs(z).max(axis=1, where=np.isfinite(z), initial=0))

    def orbit_ends(self, values: Array, z: Array) -> Array:
        ends = self.map.at(1e-3).record(values, self.map.to_kernel(self.positions(z)), [_LEAD])[0]
        return self.map.logs(ends[:, 0])

    def first_steps(self, values: Array, z: Array) -> Array:
        """One period brings the fast states and the depth of the bad season into line."""
        return np.asarray(z + np.nan_to_num(self.residuals(values, z), posinf=0, neginf=0))

    def rare_starts(self, values: Array, z: Array, rare: Array) -> Array:
        """A period may start deep in a species' trough, so its rarity is judged at its peak."""
        lowest, own = super().rare_starts(values, z, rare), rare[:, None] > 0
        if not len(z):
            return lowest
        shares = self.map.shares(values, _MOMENTS)

        def course(starts: Array) -> Array:
            logs = logs_in_time(self.map, values, self.positions(starts), shares)
            return np.asarray(logs.sum(axis=2, where=own))

        with np.errstate(invalid="ignore"):
            gains = course(z - _VANISHING * rare)
            swing = gains - gains[:, :1] - shares * (gains[:, -1:] - gains[:, :1])
            level = course(z).max(axis=1) - swing.max(axis=1) - _RARITIES[:, None]
        moved = (rare > 0) & np.isfinite(level[..., None])
        return np.concatenate([lowest, np.where(moved, level[..., None], z)])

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
    cells_a_task, estimates_errors = SEARCHED_AT_ONCE, True

    def __init__(self, model: Model) -> None:
        super().__init__(model, Returns(model))

    def across(self, points: Array) -> Array:
        return np.asarray(super().across(points) * self.equations.map.period(points)[:, None])

    def proofs(self, points: Array, locate: bool) -> Tally:
        return Tally.blank(len(points), len(self.model.states))

    def _shot(self, points: Array, more: Guesses = None) -> tuple[EquilibriumRows, list[Shots]]:
        """Over whole periods, and in parts. The averaged model's equilibria are good starts."""
        guesses = averaged_equilibria(self.model, points)
        starts = [guesses.chosen(guesses.verdicts == SINK), *([more] if more else [])]
        found = search(
            self.equations, points, EquilibriumRows.joined(starts, self.equations.size), guesses
        )
        return found, list(repellers(self.model, points, guesses, found))

    def searched(self, points: Array, guesses: Guesses) -> EquilibriumRows:
        period_map = self.equations.map
        whole, shots = self._shot(points, guesses)
        parts = [whole]
        for cells, sets, nodes in shots:
            positions, count = period_map.populations(nodes[:, 0]), len(cells)
            shot = EquilibriumRows(
                cells, sets, np.full(count, OTHER), positions, np.ones(count, bool)
            )
            parts.append(shot.chosen(self.equations.admits(points[cells], positions, lenient=True)))
        found = EquilibriumRows(*map(np.concatenate, zip(*parts, strict=True)))
        logs = period_map.true_logs(found.positions)
        kinds = 2 * ((found.cells << logs.shape[1]) + found.sets) + (found.verdicts == SINK)
        return found.chosen(distinct(kinds, logs, 2e-4))

    def equilibria(self, points: Array, guesses: Guesses = None) -> list[Equilibria]:
        """One period from the start of a solution that repels strongly does not give its kind."""
        found = super().equilibria(points, guesses)
        for k, own in enumerate(found):
            positions = np.array([p.position for p in own.points if not p.stable])
            if len(positions) and (self.equations.errors(points[k, None], positions) > 1e-4).any():
                found[k] = self.solutions(points[k, None], own)
        return found

    def tally(
        self, points: Array, locate: bool, guesses: Guesses = None, shared: Shared = None
    ) -> Tally:
        tally = super().tally(points, locate, guesses, shared)
        for found in tally.located:
            if len((sinks := found.chosen(found.verdicts == SINK)).cells):
                errors = self.equations.errors(points[sinks.cells], sinks.positions)
                np.fmax.at(tally.errors, sinks.cells, errors)
        return tally

    def solutions(self, values: Array, found: Equilibria) -> Equilibria:
        """At one point, each to full precision. That tells a source from a saddle, too."""
        period_map, pool = self.equations.map, self.model.pool
        courses = [nodes for shot in self._shot(values)[1] for nodes in shot.nodes]
        solutions = []
        for point in found.points:
            z = period_map.true_logs(np.array(point.position))
            absent = pool.everything - pool.face_of(as_set(point.support))
            groups = [self.model.invading(own, absent) for own in pool.members]
            near = (c for c in courses * (not point.stable) if np.allclose(c[0], z, 0, 2e-4))
            solutions.append(refined(period_map, values, point, next(near, z[None]), groups))
        return replace(found, points=tuple(solutions))
