"""Products of many matrices, kept apart from their size so that they cannot overflow."""

import numpy as np

from compcore.support.arrays import Array


def long_product(matrices: Array) -> tuple[Array, Array]:
    """Along the last axis but two, later ones on the left. With the logarithm of its size."""
    size, logarithm = matrices.shape[-1], np.zeros(matrices.shape[:-3])
    with np.errstate(all="ignore"):
        while True:
            heights = abs(matrices).max(axis=(-2, -1), keepdims=True)
            logarithm = logarithm + np.log(heights).sum(axis=(-3, -2, -1))
            matrices = np.nan_to_num(matrices / heights)
            if matrices.shape[-3] == 1:
                return matrices[..., 0, :, :], logarithm
            if matrices.shape[-3] % 2:
                spare = np.broadcast_to(np.eye(size), (*matrices.shape[:-3], 1, size, size))
                matrices = np.concatenate([matrices, spare], axis=-3)
            matrices = matrices[..., 1::2, :, :] @ matrices[..., ::2, :, :]


def log_multipliers(matrices: Array) -> np.ndarray:
    """Of one turn of a cycle, the largest first."""
    product, logarithm = long_product(matrices)
    with np.errstate(divide="ignore"):
        return np.sort(np.log(np.linalg.eigvals(product) + 0j))[::-1] + logarithm


def mean_and_error(stretches: Array) -> tuple[float, float]:
    known = stretches[~np.isnan(stretches)]
    if len(known) < 2:
        return float("nan"), float("nan")
    with np.errstate(invalid="ignore"):
        return float(known.mean()), float(known.std(ddof=1) / np.sqrt(len(known)))
