"""How fast the cluster sizes settle."""

import numpy as np
from flint import fmpq_mat, fmpq_poly
from numpy.typing import NDArray

from compcore.defence.clusters import Clusters
from compcore.models.polynomials import rational
from compcore.solvers.exact.algebraic import precision
from compcore.support.arrays import Array
from compcore.support.errors import InputError

LARGEST_K = 200


def generator(clusters: Clusters, density: float) -> Array:
    """The matrix Q of the cluster dynamics P' = Q P (Suomenrinne-Nordvik 2017, eq. 3.2)."""
    if not clusters.K <= 2000:
        raise InputError(f"the generator as a matrix needs K of at most 2000, not {clusters.K}.")
    a, b, c, _ = clusters.rates(0, int(clusters.K))
    matrix = np.diag(a[:-1] * density, -1) + np.diag(b[1:], 1)
    matrix[0] += c
    matrix[0, -1] += a[-1] * density * (clusters.closure == "formula")
    return matrix - np.diag(matrix.sum(axis=0))


def spectrum(clusters: Clusters, density: float) -> NDArray[np.complex128]:
    """All eigenvalues of the generator, slowest first; the first is 0.

    The generator is far from normal, and LAPACK's eigenvalues of it can be wrong in the first
    digit. These are certified roots of its exact characteristic polynomial.
    """
    if not clusters.K <= LARGEST_K:
        raise InputError(f"the spectrum needs K of at most {LARGEST_K}, not {clusters.K}.")
    exact = fmpq_mat([[rational(x) for x in row] for row in generator(clusters, density).tolist()])
    for k in range(exact.ncols()):
        exact[k, k] -= sum(exact[row, k] for row in range(exact.nrows()))
    polynomial: fmpq_poly = exact.charpoly()
    with precision(53):
        roots = [complex(root) for root, times in polynomial.complex_roots() for _ in range(times)]
    return np.array(sorted(roots, key=lambda root: (-root.real, root.imag)))


def gap_bound(clusters: Clusters) -> float:
    """The least break-up rate. Every other eigenvalue is at least this far left of 0."""
    return float(clusters.rates(1, int(clusters.K))[2].min())
