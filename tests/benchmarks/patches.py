"""A map of the two-patch model beside msolve."""

from fractions import Fraction

import numpy as np

import compcore as cc
from tests import msolve
from tests.benchmarks.timing import Missing, Row, typical

SIDE, SAMPLE = 200, 20


def rows():
    if not msolve.binary():
        yield Missing(f"patches_holling2, {SIDE} × {SIDE}", "msolve")
        return
    model, axis = cc.load_model("patches_holling2"), 3 * (np.arange(SIDE) + 0.5) / SIDE
    cells = np.random.default_rng(0).choice(SIDE, (SAMPLE, 2))
    # The peer gets short fractions, which are quicker for it than a float's 53 bits.
    short = [Fraction(3 * (2 * k + 1), 2 * SIDE) for k in range(SIDE)]
    points = [{"c12": short[i], "c21": short[j], "D": Fraction(1, 20)} for i, j in cells.tolist()]
    texts = [msolve.system_text(model, point) for point in points]

    def ours():
        return cc.sweep(model, {"c12": axis, "c21": axis}, threads=1)

    cube = ours()
    for cell, text in zip(cells, texts, strict=True):
        assert cube.n_interior.values[*cell] == sum(min(p) > 1e-28 for p in msolve.solve(text))
    own, peer = typical(ours, lambda: [msolve.solve(text) for text in texts], rounds=3)
    case = f"patches_holling2, {SIDE} × {SIDE}, {float((cube.known_by == 1).mean()):.2%} certified"
    yield Row(case, own / SIDE**2, "msolve, without stability", peer / SAMPLE, "cell")
