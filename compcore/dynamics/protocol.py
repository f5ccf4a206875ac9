"""What the analyses may ask of a model's dynamics, whatever its kind."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from compcore.dynamics.batch import NOWHERE, Batch, Stretch
from compcore.dynamics.integrator.field import Field, plain_field
from compcore.models.confinement import into_region
from compcore.models.model import Model
from compcore.models.totals import onto_totals
from compcore.outcomes.attractors import EQUILIBRIUM, HETEROCLINIC, Attractor
from compcore.outcomes.codes import NUMERICAL
from compcore.outcomes.criteria import Criteria
from compcore.outcomes.equilibria import Equilibria, Equilibrium
from compcore.outcomes.scenarios import Scenario
from compcore.solvers.protocol import Solver
from compcore.solvers.rows import Guesses
from compcore.support.arrays import Array, Flags, Integers


class Orbit(NamedTuple):
    """An attractor with populations on it, which are enough to draw it."""

    attractor: Attractor
    points: Array
    logs: Array = np.empty(0)  # of a flow: points for its tangents, in rows of stretches
    span: float = np.nan  # and the time between them


class Dynamics(ABC):
    """`dynamics_of` chooses one. It compiles nothing until an orbit is asked for.

    `points` and `values` are rows of parameters: one for each orbit, or one for all.
    """

    singular_origin = creeps = False  # see `Model.singular_origin` and `Model.flat_states`
    across: tuple[float, ...] = ()  # see `Model.across_totals`
    remembered = 0  # the columns of a Stretch's memory
    # Whether its orbits jump from step to step. They can then land on the origin, however that
    # repels, or outside the region, which is a part of the scenario.
    in_iterations = False
    change_name = "Rate"  # for an axis
    overshoots = False  # whether one step from a large population can end below 0
    costly = False  # whether even at a point, a few orbits must stand for all that look alike
    fewest_to_move = 2  # states, below which all bounded orbits come to rest
    fewest_shown = 20  # steps of a preview
    columns: tuple[str, ...] = ()  # more for the table of attractors
    remark = ""  # on how to read the equilibria

    def __init__(self, model: Model, solver: Solver) -> None:
        self.model, self.solver, self.pool = model, solver, model.pool
        self.blank = Scenario(pool=model.pool, planar=model.planar)  # a scenario without attractors
        self.states, self.walled = model.states, bool(model.walls)
        self.across, self.singular_origin = model.across_totals, model.singular_origin
        self.creeps = bool(model.flat_states(0))

    @cached_property
    def plain(self) -> Field:
        """Its rates have the signs of the populations' changes."""
        return plain_field(self.model)

    def equilibria(self, points: Array, guesses: Guesses = None) -> list[Equilibria]:
        return self.solver.equilibria(points, guesses)

    def equilibria_closely(self, values: Array, guesses: Guesses = None) -> Equilibria:
        """At one point, to full precision."""
        return self.equilibria(values, guesses)[0]

    def confined(self, points: Array, starts: Array) -> Array:
        """Moved into the declared region, and onto the totals."""
        inside = into_region(self.model.definition, points, starts) if self.walled else starts
        return onto_totals(self.model.definition, points, inside) if self.across else inside

    def closed_faces(self, values: Array) -> Flags:
        """By set of states, whether the others stay out once they are absent."""
        return self.solver.closed_faces(values)

    def as_eigenvalues(self, real: Array) -> None:
        """Change the real parts that a sweep's solver gives to those that users see, in place."""
        return

    def as_rates(self, eigenvalues: np.ndarray) -> np.ndarray:
        """The growth rates of small displacements, from a planar sweep's eigenvalues."""
        return eigenvalues

    def screen(self, batch: Batch, orbits: Stretch, criteria: Criteria) -> None:
        """Before the first window, stop the orbits that plainly come to rest."""
        return

    def trap(self, batch: Batch, orbits: Stretch, rows: Integers) -> Flags:
        """Stop those among some orbits that are as good as at a sink."""
        sinks = batch.trapping(orbits.cells[rows], self.from_kernel(orbits.last[rows]))
        done, own = rows[sinks != NOWHERE], sinks[sinks != NOWHERE]
        orbits.kinds[done], orbits.going[done], orbits.equilibria[done] = EQUILIBRIUM, False, own
        orbits.present[done], orbits.period[done] = batch.equilibria.positions[own] > 0, 1
        return np.asarray(sinks != NOWHERE)

    def deepened(self, batch: Batch, orbits: Stretch) -> tuple[Integers, Array]:
        """Those on a heteroclinic cycle that may be a deep cycle, and starts far nearer to it."""
        return np.empty(0, np.int64), orbits.last[:0]

    def step(self, values: Array) -> float:
        """The time that one step of a map or one period takes."""
        return 1.0

    def about_seasons(self, values: Array, orbits: list[Orbit], points: int) -> dict[str, Any]:
        """More variables for a portrait."""
        return {}

    def orbit_at(self, point: Equilibrium, method: str, values: Array) -> Orbit:
        return Orbit(point.as_attractor(method), np.array([point.position]))

    @abstractmethod
    def to_kernel(self, populations: Any) -> Array: ...

    @abstractmethod
    def from_kernel(self, z: Array) -> Array: ...

    @abstractmethod
    def growth(self, points: Array, populations: Array) -> Array:
        """Above 0 where a state grows. Like `populations`, it is by row, place and state."""

    @abstractmethod
    def windows(self, criteria: Criteria) -> int:
        """The most that an orbit is followed for."""

    @abstractmethod
    def advance(self, batch: Batch, orbits: Stretch, window: int, criteria: Criteria) -> None:
        """Follow the orbits for the window with that number, and note in them what it showed."""

    @abstractmethod
    def load(self, window: int, criteria: Criteria) -> int:
        """How many orbits make one thread's task in that window."""

    @abstractmethod
    def refine(self, batch: Batch, end: Stretch, known: list[Orbit]) -> Orbit | None:
        """What one moving orbit has reached, which may be `known`. None if it only lingers."""

    @abstractmethod
    def distances(self, batch: Batch, orbit: Orbit, ends: Stretch, closely: bool) -> Array:
        """Of some orbits of one cell from an attractor. Below 1, an orbit has reached it."""

    @abstractmethod
    def invasion(self, batch: Batch, orbit: Orbit, states: list[int]) -> tuple[float, float]:
        """The growth of some absent states at a moving attractor, and its error."""

    @abstractmethod
    def trajectories(
        self, values: Array, starts: Array, times: Array, tolerance: float, threads: int | None
    ) -> tuple[Array, Array]:
        """The populations by start, time and state, and when each reaches 0 for good."""

    @abstractmethod
    def preview(self, batch: Batch, start: Array) -> tuple[Array, Array]:
        """The times and populations of a long orbit, from which to choose how much to show."""

    @abstractmethod
    def turns_shown(self, batch: Batch, attractor: Attractor, times: Array) -> float:
        """The time that shows a few turns of it, in a preview with those times."""

    @abstractmethod
    def course(self, values: Array, start: Array, end: float, points: int) -> Array:
        """At most that many rows of the time and the populations, until about the `end`."""

    @abstractmethod
    def change(self, values: Array, populations: Array) -> Array:
        """The rates, or the change in one step."""

    def sample_times(self, end: float, count: int) -> Array:
        """Even ones, and some for a quick first dash."""
        return np.union1d(np.linspace(0, end, count), end * np.geomspace(1e-6, 0.1, count // 10))


def heteroclinic_orbit(populations: Array, present: Flags) -> Orbit:
    point, support = populations * present, tuple(present.tolist())
    return Orbit(Attractor(HETEROCLINIC, support, tuple(point.tolist()), NUMERICAL), point[None])


def heteroclinic_distances(orbit: Orbit, ends: Stretch) -> Array:
    within = (ends.present <= list(orbit.attractor.support)).all(axis=1)
    return np.where(within & (ends.kinds == HETEROCLINIC), 0, np.inf)


def gone_from(absent: Flags, starts: Array, times: Array | Integers) -> Array:
    """By start and state, the first of the `times` from which it is `absent`."""
    gone = np.logical_and.accumulate(absent[:, ::-1], axis=1)
    return np.where(gone[:, 0] & (starts > 0), times[-gone.sum(axis=1)], np.nan)
