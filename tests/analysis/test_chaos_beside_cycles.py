import numpy as np

import compcore as cc

PARASITOID = """
time: discrete
equations:
  H: 6.16 H / (1 + (H / 26)^2.09) * exp(-40.5 P)
  P: 0.0054 H (1 - exp(-40.5 P))
"""


def test_chaos_that_winds_around_a_long_cycle_is_listed_too(model_from):
    hosts, parasitoids = np.random.default_rng(0).uniform([1, 0.001], [60, 0.1], (40, 2)).T
    course = []
    for _ in range(30_000):
        escaping = np.exp(-40.5 * parasitoids)
        parasitoids = 0.0054 * hosts * (1 - escaping)
        course.append(hosts := 6.16 * hosts / (1 + (hosts / 26) ** 2.09) * escaping)
    assert 0.1 < np.mean(abs(course[-1] - course[-106]) < 1e-6) < 0.9
    found = cc.attractors(model_from(PARASITOID))
    assert (found.kind.tolist(), found.period[0]) == (["cycle", "irregular"], 105)
    assert found.attrs["unsettled"] == 0
