"""The search of every face, behind the common protocol."""

from collections.abc import Sequence

import numpy as np

from compcore.models.model import Model
from compcore.outcomes.census import Census, Equilibrium, outcome_of_sinks, spectrum
from compcore.outcomes.codes import CERTIFIED, DEGENERATE, METHODS, NUMERICAL, UNCOUNTABLE
from compcore.solvers.cells import Cells, Interiors
from compcore.solvers.many.certified import Tally, certify, nearness, shared_kernel
from compcore.solvers.many.equilibria import Equilibria
from compcore.solvers.many.layout import SINK, UNSURE
from compcore.solvers.many.numerical import Equations, search
from compcore.solvers.many.rates import rates_of
from compcore.support.arrays import Array, Integers
from compcore.support.threads import run_tasks, spans

_SORTED, _A_TASK, _SEARCHED = 1 << 18, 4096, 128  # cells at a time


class FaceSolver:
    """Certified where the rates are rational and the proof succeeds, and otherwise numerical."""

    method, quick, neutral = "a search of every face", False, False

    def __init__(self, model: Model, equations: Equations | None = None) -> None:
        self.model, self.equations = model, equations or rates_of(model)

    def prepare(self) -> str:
        return str(shared_kernel().__name__)

    def census(self, values: Sequence[float]) -> Census:
        return self.censuses(np.array([values], float))[0]

    def censuses(self, points: Array) -> list[Census]:
        tally = self.tally(points, locate=True)
        found = Equilibria.joined(tally.located, len(self.model.states))
        listed = found.chosen(found.isolated)
        arguments = points[listed.cells], listed.positions
        rates, jacobians = (
            self.equations.exponents(*arguments),
            self.equations.jacobians(*arguments),
        )
        members: list[list[Equilibrium]] = [[] for _ in points]
        for k, (cell, position) in enumerate(zip(listed.cells, listed.positions, strict=True)):
            kind = "source" if rates[k, 0].real > 0 else "saddle"
            kind = {SINK: "sink", UNSURE: "degenerate"}.get(listed.verdicts[k], kind)
            place, jacobian = tuple(position.tolist()), tuple(jacobians[k].ravel().tolist())
            members[cell].append(Equilibrium(place, tuple(x > 0 for x in place), kind, jacobian))
        whole, loose = found.sets == self.model.roster.everything, ~found.isolated
        return [
            Census(
                tuple(own),
                interior_continuum=cell in found.cells[loose & whole],
                boundary_continuum=cell in found.cells[loose & ~whole],
                method=CERTIFIED if tally.proven[cell] else NUMERICAL,
                flat_origin=True,
                members=self.model.roster.members,
            )
            for cell, own in enumerate(members)
        ]

    def cells(
        self, values: Sequence[Array], shape: tuple[int, ...], threads: int | None
    ) -> "FaceCells":
        return FaceCells(self, values, shape, threads)

    def proofs(self, points: Array, locate: bool) -> Tally:
        return certify(self.model, points, locate)

    def searched(self, points: Array) -> Equilibria:
        return search(self.equations, points)

    def tally(self, points: Array, locate: bool) -> Tally:
        """A degenerate cell has DEGENERATE sinks on every face."""
        tally = self.proofs(points, locate)
        unproven = np.flatnonzero(~tally.proven)
        for cells in (unproven[slice(*span)] for span in spans(len(unproven), _SEARCHED)):
            found = self.searched(points[cells]).among(cells)
            whole, stable = found.sets == self.model.roster.everything, found.verdicts == SINK
            np.add.at(tally.sinks, (found.cells[stable], found.sets[stable]), 1)
            np.add.at(tally.interior, found.cells[whole], 1)
            tally.interior[found.cells[whole & ~found.isolated]] = UNCOUNTABLE
            unclear = ((found.verdicts == UNSURE) & (found.sets > 0)) | ~found.isolated
            tally.sinks[found.cells[unclear]] = DEGENERATE
            tally.located.append(found)
        return tally

    def locate(self, points: Array) -> Equilibria:
        found = Equilibria.joined(self.tally(points, locate=True).located, len(self.model.states))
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
        self.solver, count, roster = solver, len(self.outcome), solver.model.roster
        self.sinks = np.empty((count, roster.everything + 1), np.int8)
        self.known_by = np.empty(count, np.int8)
        self.errors = np.empty(count if solver.model.calendar else 0, np.float32)

        def work(cells: Integers) -> None:
            tally = solver.tally(self.points(cells), locate=False)
            self.sinks[cells], self.n_interior[cells] = tally.sinks, tally.interior
            self.known_by[cells] = np.where(
                tally.proven, *map(METHODS.index, (CERTIFIED, NUMERICAL))
            )
            if self.errors.size:
                self.errors[cells] = tally.errors
            codes = outcome_of_sinks(tally.sinks, roster.members)
            self.outcome[cells] = np.where(tally.sinks[:, 0] < 0, DEGENERATE, codes)

        each = _SEARCHED if solver.model.calendar else _A_TASK
        run_tasks(work, self.neighbourhoods(each), threads, progress=True)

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
            found = found.chosen(found.sets == self.solver.model.roster.everything).among(cells)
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

        run_tasks(work, self.neighbourhoods(_A_TASK), self.threads, progress=True)
        return result
