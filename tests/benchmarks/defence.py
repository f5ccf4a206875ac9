"""The functional response beside a dense linear solve for each density."""

import numpy as np

import compcore as cc
from compcore.defence.spectrum import generator
from tests.benchmarks.timing import Row, typical


def rows():
    settings, densities = (
        {"a": "(f)", "b": 1, "c": "(j)", "beta": "(c)", "K": 1000},
        np.geomspace(0.01, 1000, 1000),
    )
    matrix, unit = generator(cc.Clusters(**settings), 3.0), np.eye(1001)[0]
    matrix[0] = 1
    ours, peer = typical(
        lambda: cc.Clusters(**settings)(densities), lambda: np.linalg.solve(matrix, unit)
    )
    yield Row(
        "f(N) at 1000 densities, K = 1000", ours / 1000, "NumPy `solve`", peer, "density", 100
    )
