"""Plants that died before they set seed: more zeros than the noise of the living would give."""

import math
from dataclasses import replace

import numpy as np

from compcore.fitting.inference.noise import Noise, Sample
from compcore.support.arrays import Array

_ROUNDS, _SETTLED = 200, 1e-8


def living(noise: Noise, means: Array, sample: Sample) -> tuple[Array, float]:
    """Each row's chance that its plant lived, and the most likely share that died."""
    zeros, barren = sample.values == 0, _barren(noise, means, sample)
    dead = float(zeros.mean())
    for _ in range(_ROUNDS if barren.any() else 0):
        before, dead = dead, float(np.sum(dead / (dead + (1 - dead) * barren))) / len(zeros)
        if before - dead < _SETTLED:
            break
    chances = np.ones(len(zeros))
    chances[zeros] = 1 - dead / (dead + (1 - dead) * barren + 1e-300)
    return chances, dead


def with_deaths(noise: Noise, means: Array, sample: Sample) -> tuple[Noise, float]:
    """The noise of the living after one more round of expectation and maximisation, and the
    log-likelihood of all rows."""
    seeded = sample.values > 0
    if noise.counts:
        noise = noise.tuned(means, sample, living(noise, means, sample)[0])
    else:
        noise = replace(noise, offset=0.0).tuned(means[seeded], sample.part(seeded))
    dead = living(noise, means, sample)[1]
    height = noise.log_likelihood(means[seeded], sample.part(seeded))
    height += seeded.sum() * math.log1p(-dead)
    return noise, height + float(np.log(dead + (1 - dead) * _barren(noise, means, sample)).sum())


def _barren(noise: Noise, means: Array, sample: Sample) -> Array:
    """For each row without offspring, the chance of that for a plant that lived."""
    own, size = means[sample.values == 0], float(noise.scale_of(sample))
    if not noise.counts:
        return np.zeros(len(own))
    return np.exp(-own if math.isinf(size) else -size * np.log1p(own / size)) + 1e-300
