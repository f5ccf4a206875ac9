"""A map of cycles beside heyoka's batch mode, run for as long as it needs to agree with ours.

In each cell the peer follows one orbit from far out, in logarithms, and reports a cycle if it has
not come to rest at the equilibrium. It is not charged for finding that equilibrium.
"""

from importlib.util import find_spec
from pathlib import Path

import numpy as np

import compcore as cc
from tests.benchmarks.timing import Missing, Row, typical

MODEL = Path(__file__).parents[1] / "literature" / "models" / "fear_in_predation.yaml"
SIDE, AGREEMENT, PREY = 200, 0.995, 0.05 / (0.2 - 0.03)


def heyoka_map(cells, predators):
    import heyoka

    x, y = heyoka.make_vars("x", "y")
    u, v, size = heyoka.exp(x), heyoka.exp(y), 4 * heyoka.recommended_simd_size()
    k, r0, eaten = heyoka.par[0], heyoka.par[1], 0.5 / (1 + 0.6 * u)
    system = [(x, r0 / (1 + k * v) - 0.01 - 0.01 * u - eaten * v), (y, 0.4 * eaten * u - 0.05)]
    integrator = heyoka.taylor_adaptive_batch(
        system, np.ones((2, size)), pars=np.ones((2, size)), tol=1e-6
    )

    def run(end):
        cycling, centres = [], np.log([np.full(len(cells), PREY), predators])
        for first in range(0, len(cells), size):
            centre = centres[:, first : first + size]
            integrator.set_time(0.0)
            integrator.pars[:] = cells[first : first + size].T
            integrator.state[:] = centre - np.array([[0], [6]])
            integrator.propagate_until(end)
            cycling += list(abs(integrator.state - centre).sum(axis=0) > 0.1)
        return np.array(cycling)

    return run


def rows():
    if not find_spec("heyoka"):
        yield Missing(f"a map of cycles, {SIDE} × {SIDE}", "heyoka")
        return
    model, centres = cc.load_model(MODEL), (np.arange(SIDE) + 0.5) / SIDE
    axes = {"k": 100 * centres, "r0": 0.2 * centres}
    cube = cc.sweep(model, axes, cycles=True, equilibria=True).stack(cell=["k", "r0"])
    occupied = np.flatnonzero(cube.n_interior == 1)
    sample = cube.isel(cell=np.random.default_rng(0).choice(occupied, 2048))
    peer, end = heyoka_map(np.column_stack([sample.k, sample.r0]), sample.v.values[0]), 1000.0
    while (peer(end) == sample.stable_cycles.values).mean() < AGREEMENT:
        end *= 1.25
        assert end < 1e7, "the peer never agrees"
    ours, theirs = typical(
        lambda: cc.sweep(model, axes, cycles=True, threads=1), lambda: peer(end), rounds=3
    )
    case, name = f"a map of cycles, {SIDE} × {SIDE}", f"heyoka, batch mode, to t = {end:.0f}"
    yield Row(case, ours / SIDE**2, name, theirs / 2048 * len(occupied) / SIDE**2, "cell")
