"""The functional response beside LAPACK's tridiagonal solver for each density."""

import numpy as np
from scipy.linalg.lapack import dgtsv

import compcore as cc
from tests.benchmarks.timing import Row, typical

SETTINGS = {"a": "(f)", "b": 1, "c": "(j)", "beta": "(c)", "K": 1000}
DENSITIES = np.geomspace(0.01, 1000, 1000)


def tridiagonal():
    """With p_0 = 1, the balance of each larger size involves only its neighbours."""
    a, b, c, beta = cc.Clusters(**SETTINGS).rates(0, SETTINGS["K"])
    joining, leaving, first = np.r_[a[1:-1], 0], (b + c)[1:], np.eye(1, len(a) - 1)[0]
    kills = []
    for n in DENSITIES:
        p = dgtsv(-n * a[1:-1], n * joining + leaving, -b[2:], n * a[0] * first)[3]
        kills.append(beta[1:] @ p / (1 + p.sum()))
    return np.array(kills) / (1 + np.array(kills))


def rows():
    def ours():
        return cc.Clusters(**SETTINGS)(DENSITIES)

    np.testing.assert_allclose(ours(), tridiagonal(), rtol=1e-8)
    one, peer = np.array(typical(ours, tridiagonal)) / len(DENSITIES)
    yield Row("f(N) at 1000 densities, K = 1000", one, "LAPACK `dgtsv`", peer, "density")
