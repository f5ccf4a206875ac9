"""Comparing models by their likelihoods."""

import math
from collections.abc import Sequence

import numpy as np


def corrected_aic(log_likelihood: float, estimated: int, observations: int) -> float:
    spare = observations - estimated - 1
    return -2 * log_likelihood + 2 * estimated * observations / spare if spare > 0 else math.inf


def akaike_weights(scores: Sequence[float]) -> list[float]:
    """Each model's share of the support, from the AICc; NaN if there are too few data for any."""
    if min(scores) == math.inf:
        return [math.nan] * len(scores)
    support = np.exp((min(scores) - np.array(scores)) / 2)
    return list((support / support.sum()).tolist())
