"""Whether the origin attracts, as far as signs near it can prove."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from compcore.jit.tape import Tape
from compcore.models.cancellation import accurate
from compcore.models.forms import enclosable_growth, growth_rate, on_edge, per_capita, smooth_field
from compcore.models.model import Model
from compcore.outcomes.codes import UNKNOWN
from compcore.outcomes.equilibria import Equilibrium, kind_from_invariants, kind_from_rates
from compcore.solvers.protocol import Solver
from compcore.support.arrays import Array, Flags, Integers

_NEAR, _AT = np.array([[0, 1e-290]] * 2), np.zeros((2, 2))
_GROWTH, _EDGES, _SLOPES = range(1, 4)


def origin_attracts(model: Model, lows: Array, highs: Array) -> Integers:
    """For each box of parameters 1 or 0, or UNKNOWN where the origin is singular or too flat."""
    origin = _Origin(model, lows, highs)
    (a, b, c, d), turn, trace = origin.slopes, origin.turn, origin.trace
    regular = origin.still & (turn != 0)
    # A saddle attracts only if orbits can end on an axis that leads into it.
    caught = ((b < 0) & origin.zero[2] & (d < 0)) | ((c < 0) & origin.zero[1] & (a < 0))
    feeding = ((b > 0) | origin.zero[1]) & ((c > 0) | origin.zero[2])
    yes = (origin.growth < 0).all(axis=0) | (regular & (((turn > 0) & (trace < 0)) | caught))
    escaping = feeding | (not any(model.finite_extinction)) | ((a > 0) & (d > 0))
    no = (origin.growth > 0).any(axis=0) | (origin.still & (trace > 0) & escaping)
    no |= regular & (turn < 0) & feeding
    return np.select([origin.absent, yes, no], [0, 1, 0], UNKNOWN).astype(np.int8)


def origin_fates(model: Model, solver: Solver, points: Array) -> Integers:
    """The same at some points. Exact arithmetic settles what only rounding leaves open."""
    growth, system = _signs(_tape(model).enclose(_GROWTH, _NEAR, points, points)), model.system
    found = np.array((growth < 0).all(axis=0), np.int8)
    plain = closed_axes(model)[0] and not model.walls
    if (rest := ~growth.all(axis=0) | (not plain)).any():
        found[rest] = origin_attracts(model, points[rest], points[rest])
    if system and not (
        system.singular_origin or system.flat_origin or any(model.finite_extinction)
    ):
        unsure = np.flatnonzero(found == UNKNOWN)
        rows, index = np.unique(points[unsure], axis=0, return_inverse=True)
        origins = (own.origin for own in solver.equilibria(rows))
        fates = [
            0 if o is None else UNKNOWN if o.kind == "degenerate" else o.stable for o in origins
        ]
        found[unsure] = np.array(fates, np.int8)[index]
    return found


def closed_axes(model: Model) -> Flags:
    """By set of two states, whether the others stay out once they are absent."""
    first, second = (not edge.open for edge in model.edges)
    return np.array([first and second, second, first, True])


def origin_equilibrium(model: Model, values: Sequence[float]) -> list[Equilibrium]:
    """The origin, unless a state flows in there or it is outside the region."""
    point = np.array([values], float)
    origin = _Origin(model, point, point)
    if origin.absent[0]:
        return []
    signs, rates = origin.growth[:, 0].tolist(), origin.rates[0].tolist()
    jacobian = (rates[0], 0.0, 0.0, rates[1])
    smooth = origin.still[0] and max(model.roots) == 1
    if smooth:
        jacobian = tuple(origin.jacobian[0].tolist())
    if all(signs):
        kind = kind_from_rates(*signs)
    elif smooth:
        kind = kind_from_invariants(int(origin.turn[0]), int(origin.trace[0]))
    else:
        kind, jacobian = "singular", (math.nan,) * 4
    return [Equilibrium((0.0, 0.0), (False, False), kind, jacobian)]


class _Origin:
    """Signs by quantity and box of parameters; 0 where a sign is not proven."""

    def __init__(self, model: Model, lows: Array, highs: Array) -> None:
        tape, states = _tape(model), len(model.states)
        near, at = (tape.enclose(_GROWTH, box, lows, highs) for box in (_NEAR, _AT))
        edges, edges_near = (tape.enclose(_EDGES, box, lows, highs) for box in (_AT, _NEAR))
        slopes, slopes_near = (tape.enclose(_SLOPES, box, lows, highs) for box in (_AT, _NEAR))
        inflow, walls = _signs(edges_near)[:states], _signs(edges_near)[states:]
        self.absent = np.asarray((inflow > 0).any(axis=0) | (walls < 0).any(axis=0))

        # Where a rate is 0 on its own axis, its slope there is its growth.
        closed = (edges_near[:, :states] == 0).all(axis=-1, keepdims=True)
        pairs = zip(model.rates, model.state_symbols, strict=True)
        sloped = closed & np.array([[per_capita(rate, state) is None] for rate, state in pairs])
        self.growth = _signs(np.where(sloped, slopes_near[:, ::3], near))
        with np.errstate(invalid="ignore", over="ignore"):
            rates = np.where(sloped, slopes[:, ::3], at).mean(axis=-1)
            self.rates = np.where(abs(rates) > 1e290, np.copysign(np.inf, rates), rates)
            steady = (
                abs(slopes_near - slopes) <= 1e-9 * abs(slopes).max(axis=(1, 2), keepdims=True)
            ).all(axis=(1, 2))
            self.still = steady & (edges[:, :states] == 0).all(axis=(1, 2))
            self.slopes, self.zero = _signs(slopes), np.asarray((slopes == 0).all(axis=-1)).T
            self.jacobian = slopes.mean(axis=-1)
            a, b, c, d = slopes.transpose(1, 0, 2)
            diagonal, cross = (
                (p[:, :, None] * q[:, None]).reshape(-1, 4) for p, q in ((a, d), (b, c))
            )
            slack = 1e-15 * (abs(diagonal) + abs(cross)).max(axis=1)
            least = diagonal.min(axis=1) - cross.max(axis=1)
            most = diagonal.max(axis=1) - cross.min(axis=1)
            self.turn = (least > slack).astype(int) - (most < -slack)
            self.trace = _signs((a + d)[:, None])[0]


def _signs(bounds: Array) -> Integers:
    return ((bounds[..., 0] > 0).astype(np.int8) - (bounds[..., 1] < 0)).T


@lru_cache(maxsize=64)
def _tape(model: Model) -> Tape:
    states, rates = model.state_symbols, list(map(accurate, model.rates))
    pairs = list(zip(rates, states, strict=True))
    tape = Tape(states, model.parameter_symbols, ())
    tape.add([enclosable_growth(*pair) or growth_rate(*pair) for pair in pairs])
    tape.add([*(on_edge(*pair) for pair in pairs), *(wall.expression for wall in model.walls)])
    tape.add(
        [rate.diff(state) for rate in smooth_field(rates, states, model.roots) for state in states]
    )
    return tape
