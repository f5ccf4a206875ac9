"""The search of every face, behind the common protocol."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from compcore.models.model import Model
from compcore.models.species import as_set
from compcore.models.totals import refuse_conserved
from compcore.outcomes.codes import CERTIFIED, DEGENERATE, METHODS, NUMERICAL, UNCOUNTABLE
from compcore.outcomes.equilibria import (
    Equilibria,
    Equilibrium,
    along_totals,
    outcome_of_sinks,
    spectrum,
)
from compcore.solvers.cells import Cells, Interiors, Task
from compcore.solvers.certified.faces.prover import Tally, certify, nearness
from compcore.solvers.neighbours import SHARED_AT_ONCE
from compcore.solvers.rates import rates_of
from compcore.solvers.rows import SINK, UNSURE, EquilibriumRows, Guesses
from compcore.solvers.unproven import Equations, search
from compcore.support.arrays import Array, Flags, Integers
from compcore.support.threads import run_tasks, spans

_SORTED, SEARCHED_AT_ONCE = 1 << 18, 64  # cells at a time
# In place of their own search, the equilibria of some of the points from their neighbours'.
Shared = Callable[[Integers], EquilibriumRows] | None


class FaceSolver:
    """Certified where the rates are rational and the proof succeeds, and otherwise numerical."""

    method, quick, neutral = "a search of every face", False, False
    cells_a_task, estimates_errors = 4096, False

    def __init__(self, model: Model, equations: Equations | None = None) -> None:
        self.model, self.equations = model, equations or rates_of(model)

    def closed_faces(self, values: Array) -> Flags:
        return np.asarray(self.equations.faces(values)[0] & self._carrying)

    def across(self, points: Array) -> Array:
        """By row and total, the exponent of a displacement off it."""
        return np.tile(self.model.across_totals, (len(points), 1))

    @cached_property
    def _carrying(self) -> Flags:
        """By set of states, whether it has one of each total."""
        states, sets = self.model.states, np.arange(self.model.pool.everything + 1)
        members = (as_set(s in own.weights for s in states) for own in self.model.definition.totals)
        return np.asarray(np.all([sets >= 0, *(sets & own > 0 for own in members)], axis=0))

    def equilibria(self, points: Array, guesses: Guesses = None) -> list[Equilibria]:
        tally = self.tally(points, True, guesses)
        found = EquilibriumRows.joined(tally.located, len(self.model.states))
        listed = found.chosen(found.isolated)
        arguments = points[listed.cells], listed.positions
        across = self.across(points[listed.cells])
        rates = along_totals(self.equations.exponents(*arguments), across.T[..., None])
        jacobians, noise = self.equations.jacobians(*arguments), self.equations.noise(rates)
        noise = noise * ~tally.proven[listed.cells]
        members: list[list[Equilibrium]] = [[] for _ in points]
        for k, (cell, position) in enumerate(zip(listed.cells, listed.positions, strict=True)):
            kind = "source" if rates[k, 0].real > noise[k] else "saddle"
            kind = {SINK: "sink", UNSURE: "degenerate"}.get(listed.verdicts[k], kind)
            place, jacobian = tuple(position.tolist()), tuple(jacobians[k].ravel().tolist())
            known = place, tuple(x > 0 for x in place), kind, jacobian
            members[cell].append(Equilibrium(*known, across=tuple(across[k].tolist())))
        whole, loose = found.sets == self.model.pool.everything, ~found.isolated
        return [
            Equilibria(
                tuple(own),
                interior_continuum=cell in found.cells[loose & whole],
                boundary_continuum=cell in found.cells[loose & ~whole],
                method=CERTIFIED if tally.proven[cell] else NUMERICAL,
                flat_origin=True,
                members=self.model.pool.members,
            )
            for cell, own in enumerate(members)
        ]

    def cells(self, task: Task) -> "FaceCells":
        named = dict(zip(self.model.parameters, task.values, strict=True))
        refuse_conserved(self.model.definition, named)
        return FaceCells(self, task)

    def proofs(self, points: Array, locate: bool) -> Tally:
        return certify(self.model, points, locate)

    def searched(self, points: Array, guesses: Guesses) -> EquilibriumRows:
        return search(self.equations, points, guesses)

    def searched_in_parts(
        self, points: Array, guesses: Guesses, threads: int | None = 1
    ) -> EquilibriumRows:
        def work(cells: Integers) -> EquilibriumRows:
            return self.searched(points[cells], guesses and guesses.within(cells)).among(cells)

        parts = [np.arange(*span) for span in spans(len(points), SEARCHED_AT_ONCE)]
        return EquilibriumRows.joined(run_tasks(work, parts, threads), len(self.model.states))

    def tally(
        self, points: Array, locate: bool, guesses: Guesses = None, shared: Shared = None
    ) -> Tally:
        """A degenerate cell has DEGENERATE sinks on every face."""
        tally = self.proofs(points, locate)
        tally.located[:] = [own.chosen(self._carrying[own.sets]) for own in tally.located]
        if (cells := np.flatnonzero(~tally.proven)).size:
            own = points[cells], guesses and guesses.within(cells)
            found = shared(cells) if shared else self.searched_in_parts(*own)
            found = found.chosen(self._carrying[found.sets]).among(cells)
            whole, stable = found.sets == self.model.pool.everything, found.verdicts == SINK
            np.add.at(tally.sinks, (found.cells[stable], found.sets[stable]), 1)
            np.add.at(tally.interior, found.cells[whole], 1)
            tally.interior[found.cells[whole & ~found.isolated]] = UNCOUNTABLE
            unclear = ((found.verdicts == UNSURE) & (found.sets > 0)) | ~found.isolated
            tally.sinks[found.cells[unclear]] = DEGENERATE
            tally.located.append(found)
        return tally

    def locate(self, points: Array, shared: Shared = None) -> EquilibriumRows:
        located = self.tally(points, True, shared=shared).located
        found = EquilibriumRows.joined(located, len(self.model.states))
        return found.chosen(found.isolated)


class FaceCells(Cells):
    """They are filled in by `solve`, so that a search for attractors can use the same pass."""

    def __init__(self, solver: FaceSolver, task: Task) -> None:
        super().__init__(task)
        self.solver, count, pool = solver, len(self.outcome), solver.model.pool
        self.sinks = np.empty((count, pool.everything + 1), np.int8)
        self.known_by = np.empty(count, np.int8)
        self.errors = np.empty(count if solver.estimates_errors else 0, np.float32)

    def solve(self, cells: Integers, locate: bool, guesses: Guesses = None) -> EquilibriumRows:
        """Fill in some cells, and give their equilibria if they are to be located."""
        pool, shared = self.solver.model.pool, None if guesses else self._shared(cells)
        tally = self.solver.tally(self.points(cells), locate, guesses, shared)
        self.sinks[cells], self.n_interior[cells] = tally.sinks, tally.interior
        self.known_by[cells] = np.where(tally.proven, *map(METHODS.index, (CERTIFIED, NUMERICAL)))
        if self.errors.size:
            self.errors[cells] = tally.errors
        codes = outcome_of_sinks(tally.sinks, pool.members)
        self.outcome[cells] = np.where(tally.sinks[:, 0] < 0, DEGENERATE, codes)
        found = EquilibriumRows.joined(tally.located * locate, len(pool.states))
        return found.chosen(found.isolated)

    def _shared(self, cells: Integers) -> Shared:
        if not (lattice := self.lattice):
            return None
        methods = (
            self.solver.equations,
            partial(self.solver.searched_in_parts, threads=self.threads),
        )
        return lambda some: lattice.equilibria(*methods, np.unravel_index(cells[some], self.shape))

    def neighbourhoods(self, size: int) -> list[Integers]:
        """All the cells, in sets of at most that size that are near each other."""
        parts = []
        for first, last in spans(len(self.outcome), _SORTED):
            order = first + np.argsort(nearness(self.points(np.arange(first, last))))
            parts += [order[slice(*span)] for span in spans(len(order), size)]
        return parts

    @property
    def cells_a_task(self) -> int:
        return SHARED_AT_ONCE if self.lattice else self.solver.cells_a_task

    def interiors(self, ranks: int) -> Interiors:
        model = self.solver.model
        result = Interiors.allocate(
            len(self.outcome), ranks, len(model.states), len(model.across_totals)
        )
        result.clear(0, len(self.outcome))

        def work(cells: Integers) -> None:
            cells = cells[self.n_interior[cells] > 0]
            found = self.solver.locate(self.points(cells), self._shared(cells))
            found = found.chosen(found.sets == self.solver.model.pool.everything).among(cells)
            equations, points = self.solver.equations, self.points(found.cells)
            values = spectrum(equations.jacobians(points, found.positions))
            across = equations.as_eigenvalues(self.solver.across(points))
            result.record_rows(found, along_totals(values, across.T[..., None]))

        run_tasks(work, self.neighbourhoods(self.cells_a_task), self.threads, progress=True)
        return result
