"""The special case of constant rates, which Suomenrinne-Nordvik (2017) solves."""

import numpy as np

from compcore.support.arrays import Array


def cluster_ratios(alpha: Array, gamma: Array) -> tuple[Array, Array]:
    """λ- and λ+ of eq. 3.7, for constant rates with alpha = a N / b and gamma = c / b.

    With K infinite, p_k = (1 - λ-) λ-^k.
    """
    # Both the textbook λ- and the textbook discriminant subtract nearly equal numbers.
    upper = (1 + alpha + gamma + np.sqrt((1 - alpha) ** 2 + gamma * (2 + 2 * alpha + gamma))) / 2
    return alpha / upper, upper
