"""What is known of the attractors at one parameter point, of a flow or of a map."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np
import pandas as pd

from compcore.flows.flow import Flow
from compcore.flows.starts import mixtures
from compcore.models.roster import as_set
from compcore.outcomes.communities import Outlook
from compcore.outcomes.scenarios import CYCLE, EQUILIBRIUM, Attractor, Scenario
from compcore.support.arrays import Array, Integers


class Portrayal(ABC):
    flow: Flow

    @property
    @abstractmethod
    def resting(self) -> dict[int, Attractor]:
        """The equilibria that attract, by index in the census. The sinks come first."""

    @property
    @abstractmethod
    def attractors(self) -> list[Attractor]:
        """Those of `resting`, and then the others."""

    @property
    @abstractmethod
    def method(self) -> str:
        """By which the list of attractors is known to be complete."""

    @abstractmethod
    def destinations(self, starts: Array, threads: int | None = None) -> Integers:
        """Where each orbit ends: a key of `numbered`, another equilibrium, or a code below 0."""

    @property
    def numbered(self) -> dict[int, Attractor]:
        others = self.attractors[len(self.resting) :]
        return self.resting | dict(enumerate(others, len(self.flow.positions)))

    @property
    def scenario(self) -> Scenario:
        return Scenario.of(self.attractors)

    @property
    def leaves(self) -> bool:
        """Whether some orbits of a map leave the region."""
        return False

    @cached_property
    def trials(self) -> tuple[Array, Integers]:
        """Seeded starts, and their destinations."""
        starts = mixtures(self.flow, 128)
        return starts, self.destinations(starts)

    @property
    def degeneracy(self) -> str:
        census = self.flow.census
        return "a continuum of equilibria" * (
            census.interior_continuum or census.boundary_continuum
        )

    @property
    def words(self) -> str:
        roster = self.flow.roster
        if self.flow.planar:
            words = self.scenario.words(roster.species)
        else:
            words = Outlook.of(self.attractors, self.leaves).words(roster)
        if not self.degeneracy:
            return words
        return f"{self.degeneracy}, or {words}" if self.attractors else self.degeneracy

    def table(self) -> pd.DataFrame:
        states = self.flow.states
        rows = [
            (
                a.kind,
                self.flow.roster.species_in(as_set(a.support)),
                a.period,
                *a.position,
                a.method,
                0.0 if a.kind == CYCLE and not self.flow.iteration else a.exponent,
                np.exp(a.period * a.exponent),
            )
            for a in self.attractors
        ]
        columns = [
            "kind",
            "species",
            "period",
            *states,
            "method",
            "lyapunov_exponent",
            "multiplier",
        ]
        table = pd.DataFrame(rows, columns=columns)
        if not self.flow.planar:
            table["multipliers"] = pd.Series([a.multipliers for a in self.attractors], dtype=object)
            table["heteroclinic"] = np.array([a.heteroclinic for a in self.attractors], bool)
            table["share"] = [np.mean(self.trials[1] == label) for label in self.numbered]
        if self.flow.periodic:
            table = self._in_time(table)
        table.attrs.update(scenario=self.words, method=self.method)
        return table

    def _in_time(self, table: pd.DataFrame) -> pd.DataFrame:
        """From steps of the period map to time. A fixed point of it is a cycle, or constant."""
        flow, rows = self.flow, table.to_dict("records")
        for row, found in zip(rows, self.attractors, strict=True):
            row |= {
                "period": found.period * flow.step,
                "lyapunov_exponent": found.exponent / flow.step,
            }
            row |= dict(zip(flow.states, flow.reported(found.position), strict=True))
            if found.kind == EQUILIBRIUM:
                own = flow.solution(found.position)
                row |= dict(zip(flow.states, np.exp(own.logs), strict=True))
                row |= {"lyapunov_exponent": own.exponents[-1].real, "error": own.error}
                if not own.constant:
                    factors = np.exp(
                        own.exponents.real * flow.step + own.exponents.imag * flow.step * 1j
                    )[::-1]
                    row |= {"kind": CYCLE, "period": flow.step, "multiplier": abs(factors[0])}
                    row["multipliers"] = tuple(factors.tolist())
        return pd.DataFrame(rows, columns=[*table.columns, "error"])
