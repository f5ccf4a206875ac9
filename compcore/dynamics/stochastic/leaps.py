"""Whole individuals through a map's step or a pulse, in many runs at once."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from compcore.models.draws import ROUNDING, Draw, draws_of, stays_a_share
from compcore.models.expressions import Tree, evaluate, text_of
from compcore.models.model import Model
from compcore.models.seasons import MARK
from compcore.support.arrays import Array
from compcore.support.errors import InputError

MOST_INDIVIDUALS = 2.0**52  # beyond it, a float no longer counts by ones
_TRACE = 1e-9  # of one individual, at which 0 / 0 shows its limit


class Leap:
    def __init__(
        self, model: Model, next_values: Sequence[Tree], sizes: Array, point: Mapping[str, float]
    ) -> None:
        self.states, self.sizes, self.draws = model.states, sizes, _draws(model, tuple(next_values))
        self.targets = [self.states.index(draw.state) for draw in self.draws]
        # Between states of different sizes, no individual survives as one individual.
        self.sources = [
            None
            if not draw.source or sizes[(j := self.states.index(draw.source))] != sizes[i]
            else j
            for draw, i in zip(self.draws, self.targets, strict=True)
        ]
        for k, (_, mean, source) in enumerate(self.draws):  # one law for all sizes of population
            if source and not stays_a_share(model.definition, mean, source, point):
                self.sources[k] = None

    def means(self, counts: Array, values: Mapping[str, Any]) -> tuple[Array, Array]:
        """By row and draw, the expected number; and its share of the source, or else NaN."""
        means = self._evaluated(counts, values)
        if (rows := np.flatnonzero(np.isnan(means).any(axis=1))).size:
            limits = self._evaluated(np.maximum(counts[rows], _TRACE), values)
            limits[limits < _TRACE**0.5] = 0
            means[rows] = np.where(np.isnan(means[rows]), limits, means[rows])
        for row, k in np.argwhere(~(means < MOST_INDIVIDUALS))[:1]:
            raise self._refusal(self.draws[k], counts[row], means[row, k])
        shares = np.full(means.shape, np.nan)
        for k, j in enumerate(self.sources):
            if j is not None:
                shares[:, k] = means[:, k] / np.maximum(counts[:, j], _TRACE)
        # Away from the defaults, a term may be no share or may take away from the others.
        for j in set(self.sources) - {None}:
            own = np.array([source == j for source in self.sources])
            shares[np.ix_(shares[:, own].clip(0).sum(axis=1) > 1 + ROUNDING, own)] = np.nan
        for i in set(self.targets):
            own = np.flatnonzero(np.equal(self.targets, i))
            if len(own) > 1 and (rows := np.flatnonzero((means[:, own] < 0).any(axis=1))).size:
                whole = means[np.ix_(rows, own)].sum(axis=1)
                means[np.ix_(rows, own)], shares[np.ix_(rows, own)] = 0, np.nan
                means[rows, own[0]] = whole
        return means.clip(0), shares.clip(0, 1)

    def __call__(self, counts: Array, values: Mapping[str, Any], rng: np.random.Generator) -> Array:
        (means, shares), after = self.means(counts, values), np.zeros_like(counts)
        left, spare = counts.astype(np.int64), np.ones_like(counts)
        for k, (i, j) in enumerate(zip(self.targets, self.sources, strict=True)):
            newborn = np.isnan(shares[:, k])
            after[:, i] += rng.poisson(means[:, k] * newborn) if newborn.any() else 0
            if j is not None:  # each individual goes one way at most
                share = np.where(newborn, 0, shares[:, k])
                chance = share / np.maximum(spare[:, j], share + 1e-300)
                survivors = rng.binomial(left[:, j], np.where(chance > 1 - ROUNDING, 1, chance))
                after[:, i] += survivors
                left[:, j] -= survivors
                spare[:, j] -= share
        return after

    def _evaluated(self, counts: Array, values: Mapping[str, Any]) -> Array:
        here = {**values, **dict(zip(self.states, (counts / self.sizes).T, strict=True))}
        means = np.empty((len(counts), len(self.draws)))
        for k, draw in enumerate(self.draws):
            means[:, k] = evaluate(draw.mean, here) * self.sizes[self.targets[k]]
        return means

    def _refusal(self, draw: Draw, counts: Array, mean: float) -> InputError:
        pairs = zip(self.states, counts / self.sizes, strict=True)
        place = ", ".join(f"{name} = {value:.6g}" for name, value in pairs)
        if np.isnan(mean):
            return InputError(f"{text_of(draw.mean).replace(MARK, '')} has no value at {place}.")
        return InputError(
            f"{draw.state} grows beyond {MOST_INDIVIDUALS:.0e} individuals, from {place}. If it "
            "has no bound, there is no mean time to a loss, and `simulate` needs an earlier end."
        )


@lru_cache(maxsize=128)
def _draws(model: Model, next_values: tuple[Tree, ...]) -> tuple[Draw, ...]:
    return draws_of(model.definition, next_values)
