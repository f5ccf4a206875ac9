"""Comparing models by their likelihoods."""

import math
from collections.abc import Sequence

import numpy as np

from compcore.support.errors import InputError


def corrected_aic(log_likelihood: float, estimated: int, observations: int) -> float:
    spare = observations - estimated - 1
    return -2 * log_likelihood + 2 * estimated * observations / spare if spare > 0 else math.inf


def akaike_weights(scores: Sequence[float]) -> list[float]:
    """Each model's share of the support, from the AICc; NaN if there are too few data for any."""
    if min(scores) == math.inf:
        return [math.nan] * len(scores)
    support = np.exp((min(scores) - np.array(scores)) / 2)
    return list((support / support.sum()).tolist())


def critical_ratio(level: float, observations: int, spare: int | None) -> float:
    """The limit of twice the log-likelihood ratio, for one parameter.

    `spare` is the degrees of freedom of an estimated variance. The t quantile is then exact for a
    linear model, and close for ours.
    """
    from scipy.special import ndtri, stdtrit

    if not 0 < level < 1:
        raise InputError(f"the level must lie between 0 and 1, not {level}.")
    if spare is None:
        return float(ndtri((1 + level) / 2) ** 2)
    spare = max(1, spare)
    return observations * math.log1p(stdtrit(spare, (1 + level) / 2) ** 2 / spare)


def ratio_test(statistic: float, freed: int, observations: int, spare: int | None) -> float:
    """The p-value of freeing that many parameters: by F if a variance is estimated, else by χ²."""
    from scipy.special import chdtrc, fdtrc

    if spare is None:
        return float(chdtrc(freed, statistic))
    spare = max(1, spare)
    ratio = math.expm1(min(statistic / observations, 700)) * spare / freed
    return float(fdtrc(freed, spare, ratio))
