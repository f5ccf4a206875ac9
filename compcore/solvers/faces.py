"""The search of every face, behind the common protocol."""

from collections.abc import Sequence

import numpy as np

from compcore.models.averages import averaged
from compcore.models.model import Model
from compcore.models.totals import refuse_conserved
from compcore.outcomes.codes import CERTIFIED, DEGENERATE, METHODS, NUMERICAL, UNCOUNTABLE
from compcore.outcomes.equilibria import Equilibria, Equilibrium, outcome_of_sinks, spectrum
from compcore.solvers.cells import Cells, Interiors
from compcore.solvers.certified.faces.prover import Tally, certify, nearness
from compcore.solvers.newton import Equations, search
from compcore.solvers.rates import rates_of
from compcore.solvers.rows import SINK, UNSURE, EquilibriumRows
from compcore.support.arrays import Array, Flags, Integers
from compcore.support.threads import run_tasks, spans

_SORTED, SEARCHED_AT_ONCE = 1 << 18, 128  # cells at a time


class FaceSolver:
    """Certified where the rates are rational and the proof succeeds, and otherwise numerical."""

    method, quick, neutral = "a search of every face", False, False
    cells_a_task, estimates_errors = 4096, False

    def __init__(self, model: Model, equations: Equations | None = None) -> None:
        self.model, self.equations = model, equations or rates_of(model)

    def closed_faces(self, values: Array) -> Flags:
        return np.asarray(self.equations.faces(values)[0])

    def equilibria(self, points: Array) -> list[Equilibria]:
        tally = self.tally(points, locate=True)
        found = EquilibriumRows.joined(tally.located, len(self.model.states))
        listed = found.chosen(found.isolated)
        arguments = points[listed.cells], listed.positions
        rates = self.equations.exponents(*arguments)
        jacobians = self.equations.jacobians(*arguments)
        members: list[list[Equilibrium]] = [[] for _ in points]
        for k, (cell, position) in enumerate(zip(listed.cells, listed.positions, strict=True)):
            kind = "source" if rates[k, 0].real > 0 else "saddle"
            kind = {SINK: "sink", UNSURE: "degenerate"}.get(listed.verdicts[k], kind)
            place, jacobian = tuple(position.tolist()), tuple(jacobians[k].ravel().tolist())
            members[cell].append(Equilibrium(place, tuple(x > 0 for x in place), kind, jacobian))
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

    def cells(
        self, values: Sequence[Array], shape: tuple[int, ...], threads: int | None
    ) -> "FaceCells":
        named = dict(zip(self.model.parameters, values, strict=True))
        refuse_conserved(averaged(self.model.definition), named)
        return FaceCells(self, values, shape, threads)

    def proofs(self, points: Array, locate: bool) -> Tally:
        return certify(self.model, points, locate)

    def searched(self, points: Array) -> EquilibriumRows:
        return search(self.equations, points)

    def tally(self, points: Array, locate: bool) -> Tally:
        """A degenerate cell has DEGENERATE sinks on every face."""
        tally = self.proofs(points, locate)
        unproven = np.flatnonzero(~tally.proven)
        for cells in (unproven[slice(*span)] for span in spans(len(unproven), SEARCHED_AT_ONCE)):
            found = self.searched(points[cells]).among(cells)
            whole, stable = found.sets == self.model.pool.everything, found.verdicts == SINK
            np.add.at(tally.sinks, (found.cells[stable], found.sets[stable]), 1)
            np.add.at(tally.interior, found.cells[whole], 1)
            tally.interior[found.cells[whole & ~found.isolated]] = UNCOUNTABLE
            unclear = ((found.verdicts == UNSURE) & (found.sets > 0)) | ~found.isolated
            tally.sinks[found.cells[unclear]] = DEGENERATE
            tally.located.append(found)
        return tally

    def locate(self, points: Array) -> EquilibriumRows:
        found = EquilibriumRows.joined(
            self.tally(points, locate=True).located, len(self.model.states)
        )
        return found.chosen(found.isolated)


class FaceCells(Cells):
    def __init__(
        self,
        solver: FaceSolver,
        values: Sequence[Array],
        shape: tuple[int, ...],
        threads: int | None,
    ) -> None:
        super().__init__(values, shape, threads)
        self.solver, count, pool = solver, len(self.outcome), solver.model.pool
        self.sinks = np.empty((count, pool.everything + 1), np.int8)
        self.known_by = np.empty(count, np.int8)
        self.errors = np.empty(count if solver.estimates_errors else 0, np.float32)

        def work(cells: Integers) -> None:
            tally = solver.tally(self.points(cells), locate=False)
            self.sinks[cells], self.n_interior[cells] = tally.sinks, tally.interior
            self.known_by[cells] = np.where(
                tally.proven, *map(METHODS.index, (CERTIFIED, NUMERICAL))
            )
            if self.errors.size:
                self.errors[cells] = tally.errors
            codes = outcome_of_sinks(tally.sinks, pool.members)
            self.outcome[cells] = np.where(tally.sinks[:, 0] < 0, DEGENERATE, codes)

        run_tasks(work, self.neighbourhoods(solver.cells_a_task), threads, progress=True)

    def located(self, points: Array) -> tuple[EquilibriumRows, np.ndarray]:
        """The equilibria at these points, and the growth rates of small displacements from each."""
        known = self.solver.locate(points)
        return known, self.solver.equations.exponents(points[known.cells], known.positions)

    def neighbourhoods(self, size: int) -> list[Integers]:
        """All the cells, in sets of at most that size that are near each other."""
        parts = []
        for first, last in spans(len(self.outcome), _SORTED):
            order = first + np.argsort(nearness(self.points(np.arange(first, last))))
            parts += [order[slice(*span)] for span in spans(len(order), size)]
        return parts

    def interiors(self, ranks: int) -> Interiors:
        result = Interiors.allocate(len(self.outcome), ranks, len(self.solver.model.states))
        result.clear(0, len(self.outcome))

        def work(cells: Integers) -> None:
            cells = cells[self.n_interior[cells] > 0]
            found = self.solver.locate(self.points(cells))
            found = found.chosen(found.sets == self.solver.model.pool.everything).among(cells)
            new = np.flatnonzero(np.diff(found.cells, prepend=-1))
            rank = np.arange(len(found.cells)) - np.repeat(
                new, np.diff(new, append=len(found.cells))
            )
            found, at = found.chosen(rank < ranks), (found.cells[rank < ranks], rank[rank < ranks])
            for array, column in zip(result.positions, found.positions.T, strict=True):
                array[at] = column
            matrices = self.solver.equations.jacobians(self.points(found.cells), found.positions)
            values = spectrum(matrices)
            result.stable[at] = found.verdicts == SINK
            result.real[at], result.imaginary[at] = values.real, values.imag

        run_tasks(work, self.neighbourhoods(self.solver.cells_a_task), self.threads, progress=True)
        return result
