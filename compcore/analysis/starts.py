"""The starting points from which attractors are sought."""

import numpy as np

from compcore.dynamics.batch import Batch, by_cell, rounded
from compcore.dynamics.protocol import Dynamics
from compcore.outcomes.criteria import Criteria
from compcore.solvers.rows import SINK
from compcore.support.arrays import Array, Integers

_NUDGE, _INVADER = 0.06, 1e-4  # beside an equilibrium: of each state, or of an absent one's scale
_FAR, _WEAK_DAMPING = 5.0, 0.15  # times a focus; and its decay for each radian
_UNITS = np.r_[0, np.geomspace(1e-10, 1e10, 11)]  # of a borrowed scale
_FELT = 0.1  # the change in another state's growth, as a share of it, at which a state matters


def starts_in(dynamics: Dynamics, batch: Batch, criteria: Criteria) -> tuple[Integers, Array]:
    """Each one's cell and populations. The seeded mixtures come first."""
    (count, size), rng = batch.scales.shape, np.random.default_rng(0)
    even = rng.uniform(0, 1.6, (criteria.mixtures, size))
    logarithmic = 10 ** rng.uniform(-5, 0.7, (criteria.mixtures, size))
    shares = np.vstack([even, logarithmic, _few_shares(size)])
    if dynamics.overshoots and not batch.proven.positive:
        # Many of its orbits may leave, but mostly those from far out.
        more = np.geomspace(0.4, 4, 8)[:, None] * rng.uniform(0.5, 1.5, (8, size))
        shares = np.vstack([shares, more])
    owners, beside = _beside_equilibria(batch, criteria)
    others, far = _far_from_foci(batch)
    cells = np.r_[np.tile(np.arange(count), len(shares)), owners, others]
    starts = np.vstack([*(shares[:, None] * batch.scales), beside, far])
    return cells, dynamics.confined(by_cell(batch.points, cells), starts)


def _few_shares(size: int) -> Array:
    """Of the scales, for every cell: each state ahead, all rare, and all common."""
    if size == 2:
        return np.array([[0.83, 1e-4], [1e-4, 0.79], [0.031, 0.037], [0.61, 0.53]])
    uneven = 1 + 0.3 * np.sin(2.4 * np.arange(size) + np.arange(size + 2)[:, None])
    return np.vstack([0.75 * np.eye(size) + 0.003, [0.03] * size, [0.5] * size]) * uneven


def _beside_equilibria(batch: Batch, criteria: Criteria) -> tuple[Integers, Array]:
    """Cycles are born where an equilibrium starts to turn, so the fullest of those get starts."""
    known, (most, each), size = batch.equilibria, criteria.nudged, batch.scales.shape[1]
    wanted = batch.turning | (known.sets == (1 << size) - 1) | (not criteria.rough)
    rows = np.flatnonzero(wanted & (known.verdicts != SINK))[::-1]
    rows = rows[
        np.arange(len(rows)) - np.searchsorted(-known.cells[rows], -known.cells[rows]) < most
    ]
    centres, owners = known.positions[rows], known.cells[rows]
    beside = nudged(np.where(centres > 0, centres, _INVADER * batch.scales[owners]), each)
    return np.tile(owners, each), beside.reshape(-1, size)


def _far_from_foci(batch: Batch) -> tuple[Integers, Array]:
    """A focus that damps weakly may lie inside a wide cycle, whose basin is further out."""
    known, rates = batch.equilibria, batch.rates
    weak = (abs(rates.real) < _WEAK_DAMPING * abs(rates.imag)).any(axis=1)
    rows = np.flatnonzero(weak & (known.verdicts == SINK))
    centres, owners = rounded(known.positions[rows]), known.cells[rows]
    return owners, np.where(centres > 0, _FAR * centres, _INVADER**2 * batch.scales[owners])


def nudged(positions: Array, ways: int) -> Array:
    """By way and row."""
    phases = 2.4 * np.arange(positions.shape[1]) + 1.6 * np.arange(ways)[:, None, None]
    return np.asarray(rounded(positions) * (1 + _NUDGE * np.cos(phases)))


def levels_alone(dynamics: Dynamics, points: Array) -> Array:
    """By row and state, about where it stops growing when it is alone, or else 0."""
    levels, alone = 1.1 * 16.0 ** np.arange(-8, 13), np.eye(len(dynamics.states))
    found = np.zeros((len(points), len(alone)))
    for i, own in enumerate(alone):
        left = np.arange(len(points))
        for part in np.split(levels[::-1], [14]):  # from the top, as most stop in the first part
            grows = dynamics.growth(points[left], (part[:, None] * own)[None])[..., i] > 0
            some = grows.any(axis=1)
            found[left, i] = part[grows.argmax(axis=1)] * some
            if not (left := left[~some]).size:
                break
    found[found == levels[-1]] = 0
    for factor in 4.0 ** (0.5 ** np.arange(5)):
        grows = dynamics.growth(points, factor * found[:, :, None] * alone).diagonal(0, 1, 2) > 0
        found[grows] *= factor
    return found


def rescale_absent(dynamics: Dynamics, batch: Batch) -> None:
    """A state without an equilibrium may be in any unit. Its scale is where it begins to matter."""
    for i in np.flatnonzero(batch.borrowed.any(axis=0)).tolist():
        cells = np.flatnonzero(batch.borrowed[:, i] & ~batch.borrowed.all(axis=1))
        if not cells.size or (batch.proven.no_cycles and batch.proven.bounded):
            continue
        usual = np.where(batch.borrowed[cells], 0, 0.5 * batch.scales[cells])
        ladder = np.repeat(usual[:, None], len(_UNITS), axis=1)
        ladder[..., i] = np.outer(batch.scales[cells, i], _UNITS)
        with np.errstate(all="ignore"):
            growth = dynamics.growth(batch.points[cells], ladder)
            effects = abs(growth - growth[:, :1]) / (abs(growth[:, :1]) + 1e-300)
        felt = np.asarray(~(np.where(usual[:, None] > 0, effects, 0) < _FELT).all(axis=2))
        factors = np.where(felt.any(axis=1), _UNITS[felt.argmax(axis=1)], 1)
        batch.scales[cells, i] *= np.where(
            (factors < 1e-2) | (factors > 1e2), factors.clip(1e-10), 1
        )
    batch.borrowed[:] = False
