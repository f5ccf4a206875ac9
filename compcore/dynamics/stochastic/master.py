"""The first loss of a species, from the master equation on a box of counts.

The box grows until the chain spends no noticeable share of its time at any of its walls.
"""

import math
from collections.abc import Iterator
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from scipy import sparse, stats
from scipy.sparse.csgraph import breadth_first_order

from compcore.dynamics.stochastic.runs import CONSTANT, Population
from compcore.jit.cache import load_kernel
from compcore.support.arrays import Array, Integers

_MOST_STATES, _MOST_ENTRIES = 4_000_000, 2e7  # under 2 GB in all
_MOST_WORK = 1e11  # multiplications, which take about twenty seconds
_AT_A_WALL = 1e-8  # the share of the time, below which a wall does not touch the first six digits
_DEVIATIONS, _GROWTH = 7, 1.3  # from the largest usual count to the first wall; and to the next
_MOST_DOUBLINGS = 7  # of a box that the chain fills, before it is taken to have no bound
_LONGEST = 1e290  # beyond this time, the chance of a loss underflows


class Loss(NamedTuple):
    lost_first: Array  # by watched species
    mean_time: float
    lost_first_error: Any = 0.0
    mean_time_error: float = 0.0


class _Chain(NamedTuple):
    counts: Integers  # by state of the chain
    moves: sparse.csr_array
    exits: Array  # by state and watched species
    walled: np.ndarray  # by state and axis, whether or how often a move from there is cut short


def solved_loss(population: Population, watched: Array, usual: Array) -> Loss | None:
    """None where the states are too many. `usual` has the largest count that each is known at."""
    tops = np.ceil(usual + _DEVIATIONS * np.sqrt(usual) + _DEVIATIONS)
    build = _of_events if population.channels else _of_steps
    pressed = 0
    while pressed < _MOST_DOUBLINGS and (chain := build(population, watched, tops)):
        if (found := _absorbed(chain, population.start)) is None:
            break
        loss, at_walls = found
        if not (at_walls > _AT_A_WALL).any():
            return loss
        pressed += at_walls.max() > 1e-2
        tops = np.ceil(tops * np.where(at_walls > 1e-2, 2, _GROWTH) ** (at_walls > _AT_A_WALL))
    return None


def _box(tops: Array, most: float) -> Integers | None:
    sides = [int(top) + 1 for top in tops]
    return np.indices(sides).reshape(len(sides), -1).T if math.prod(sides) <= most else None


def loss_shares(counts: np.ndarray, watched: Array) -> Array:
    """By row and species, its share in the loss there. Those that go together share it equally."""
    lost = counts @ watched.T == 0
    return np.asarray(lost / np.maximum(1, lost.sum(axis=1, keepdims=True)))


def _of_events(population: Population, watched: Array, tops: Array) -> _Chain | None:
    """Where the events conserve a total, some counts follow from the others."""
    channels, start = population.channels, population.start
    assert channels
    echelon, pivots = sp.Matrix(channels.changes).rref()
    free, basis = list(pivots), np.array(echelon.tolist(), float)[: len(pivots)]
    if (box := _box(tops[free], _MOST_STATES)) is None or not free:
        return None
    counts = start + (box - start[free]) @ basis
    inside = (counts > -1e-9).all(axis=1) & (abs(counts - counts.round()) < 1e-9).all(axis=1)
    inside &= ~loss_shares(counts.round(), watched).any(axis=1)
    counts, box = counts[inside].round(), box[inside]
    numbers = np.full((tops[free] + 1).astype(int), -1)
    numbers[tuple(box.T)] = np.arange(len(box))
    rates = channels.rates(CONSTANT, counts)
    exits, walled = np.zeros((len(box), len(watched))), np.zeros(counts.shape, bool)
    moves = sparse.csr_array((len(box),) * 2)
    for change, own in zip(channels.changes, rates.T, strict=True):
        rows = np.flatnonzero(own > 0)
        after = box[rows] + change[free]
        shares, beyond = loss_shares(counts[rows] + change, watched), after > tops[free]
        exits[rows] += own[rows, None] * shares
        walled[np.ix_(rows, free)] |= beyond
        on = ~shares.any(axis=1) & ~beyond.any(axis=1)
        moves += sparse.csr_array(
            (own[rows[on]], (rows[on], numbers[tuple(after[on].T)])), moves.shape
        )
    reached = _reached(moves, numbers[tuple(start[free].astype(int))])
    for row in reached[np.isnan(rates[reached]).any(axis=1)][:1]:
        raise channels.refusal(CONSTANT, counts[row], 0.0)
    return _Chain(
        counts[reached].astype(int), moves[reached][:, reached], exits[reached], walled[reached]
    )


def _of_steps(population: Population, watched: Array, tops: Array) -> _Chain | None:
    """Only where each state's next count is independent of the others'."""
    leap, sources = population.step, [j for j in population.step.sources if j is not None]
    box = _box(tops, math.sqrt(_MOST_ENTRIES))
    if box is None or len(set(sources)) < len(sources):
        return None
    ends = loss_shares(box, watched)
    counts = box[~ends.any(axis=1)]
    means, shares = leap.means(counts.astype(float), population.values(CONSTANT, 0.0))
    chances, beyond = np.ones((len(counts), 1)), np.zeros(counts.shape)
    for i, top in enumerate(tops):
        own, levels = np.flatnonzero(np.equal(leap.targets, i)), np.arange(int(top) + 1)
        newborn = np.where(np.isnan(shares[:, own]), means[:, own], 0).sum(axis=1)
        law = stats.poisson.pmf(levels, newborn[:, None])
        for k in own:
            if (j := leap.sources[k]) is None:
                continue
            numbers, share = counts[:, [j]], np.nan_to_num(shares[:, [k]])
            survivors = stats.binom.pmf(levels, numbers, share)
            law = np.array(
                [np.convolve(*pair)[: len(levels)] for pair in zip(law, survivors, strict=True)]
            )
        beyond[:, i] = np.where((rest := 1 - law.sum(axis=1)) > 1e-11, rest, 0)
        law[:, -1] += beyond[:, i]
        chances = (chances[:, :, None] * law[:, None]).reshape(len(counts), -1)
    moves = chances[:, ~ends.any(axis=1)]
    np.fill_diagonal(moves, 0)
    return _Chain(counts, sparse.csr_array(moves), chances @ ends, beyond)


def _reached(moves: sparse.csr_array, start: int) -> Integers:
    return np.sort(breadth_first_order(moves, start, return_predecessors=False))


def _orders(chain: _Chain) -> Iterator[tuple[int, int, Integers]]:
    """Ways to number the states, each with the diagonals that it fills below and above."""
    moves, axes = chain.moves.tocoo(), np.argsort(np.ptp(chain.counts, axis=0)).tolist()
    for keys in permutations(axes) if len(axes) <= 3 and moves.nnz < 1e7 else [axes]:
        order = np.lexsort(chain.counts.T[list(keys)])
        places = np.argsort(order)
        jumps = places[moves.col] - places[moves.row]
        below, above = -int(jumps.min(initial=0)), int(jumps.max(initial=0))
        yield from ((below, above, order), (above, below, order[::-1]))


def _absorbed(chain: _Chain, start: Array) -> tuple[Loss, Array] | None:
    """With the share of the time at each wall."""
    below, above, order = min(_orders(chain), key=lambda own: ((own[0] + 1) * own[1], own[0]))
    count, species = chain.exits.shape
    if count * (below + 1) * above > _MOST_WORK or below * (below + above) > 2 * _MOST_ENTRIES:
        return None
    moves = chain.moves[order][:, order]
    extras = np.zeros((count + 1, 2 + species + len(start)))
    extras[:-1, 1:] = np.column_stack([chain.exits, np.ones(count), chain.walled])[order]
    first = int((chain.counts[order] == start).all(axis=1).argmax())
    matrix = moves.indptr.astype(np.int64), moves.indices.astype(np.int64), moves.data
    room = np.zeros((below + 1, below + above + 1)), np.zeros(count)
    kernel = load_kernel("compcore.dynamics.kernels.absorb")
    kernel.absorb(*matrix, extras, 1 + species, first, below, *room)
    never, lost_first, time = extras[-1, 0], extras[-1, 1 : 1 + species], extras[-1, 1 + species]
    at_walls = extras[-1, 2 + species :] / time if time < math.inf else np.zeros(len(start))
    if not never and time < _LONGEST:
        return Loss(lost_first, float(time)), at_walls
    if _always_ends(chain):  # too late for a float
        lost_first = np.full(species, 1.0 if species == 1 else np.nan)
    return Loss(lost_first, math.inf), at_walls


def _always_ends(chain: _Chain) -> bool:
    leaving = sparse.csr_array(chain.exits.sum(axis=1)[None])
    backwards = sparse.block_array(
        [[chain.moves.T, sparse.csr_array((len(chain.exits), 1))], [leaving, None]]
    )
    return len(_reached(backwards.tocsr(), len(chain.exits))) > len(chain.exits)
