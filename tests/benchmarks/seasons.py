"""Both invasion rates of the seasonal chemostat, beside heyoka's batch mode and SciPy."""

from importlib.util import find_spec

import numpy as np

import compcore as cc
from tests import seasons_by_scipy as reference
from tests.benchmarks.timing import Missing, Row, typical

SIDE, ACCURACY = 200, 1e-6
AXES = {"phi": np.linspace(0.35, 0.9, SIDE), "tau": np.linspace(20, 200, SIDE)}


def heyoka_rates(cells, tolerance):
    """With the same rule: whole periods, until no rate in the batch changes."""
    import heyoka

    (y, r, gain), size = heyoka.make_vars("y", "r", "gain"), 4 * heyoka.recommended_simd_size()
    s, mu, half, other_mu, other_half = (heyoka.par[k] for k in range(5))
    own = s * mu * r / (r + half)
    rates = own - 0.2, 20 - r - own * heyoka.exp(y), s * other_mu * r / (r + other_half) - 0.2
    system = list(zip((y, r, gain), rates, strict=True))
    integrator = heyoka.taylor_adaptive_batch(system, np.ones((3, size)), tol=tolerance)

    def batch(phi, tau, k):
        constants = reference.MU[k], reference.HALF[k], reference.MU[1 - k], reference.HALF[1 - k]
        integrator.pars[1:], rate = np.array(constants)[:, None], np.inf
        integrator.state[:] = [[0.0], [1.0], [0.0]]
        for _ in range(200):
            integrator.state[2] = 0
            for season, durations in (1, phi * tau), (0, (1 - phi) * tau):
                integrator.pars[0] = season
                integrator.propagate_for(durations)
            earlier, rate = rate, integrator.state[2] / tau
            if abs(rate - earlier).max() < ACCURACY:
                break
        return rate

    return lambda: (
        np.hstack([[batch(*part.T, k) for k in (0, 1)] for part in cells.reshape(-1, size, 2)]).T
    )


def rows():
    def ours():
        return cc.invasion_rates("seasonal_chemostat", AXES, threads=1)

    table, cells = ours(), np.stack(np.meshgrid(*AXES.values(), indexing="ij"), -1).reshape(-1, 2)
    found = table[table.residents.map(len) == 1].rate.to_numpy().reshape(-1, 2)
    # Runs of neighbours, so that a batch of the peer's is as alike as one of ours.
    chosen = (np.random.default_rng(0).choice(SIDE**2 // 40, (25, 1)) * 40 + np.arange(32)).ravel()
    few = chosen[::40]

    def scipy(tolerance, accuracy=ACCURACY):
        return np.array(
            [
                [reference.invasion_rate(k, *cell, tolerance, accuracy) for k in (0, 1)]
                for cell in cells[few]
            ]
        )

    exact = scipy(1e-11, 1e-10)
    assert abs(found[few] - exact).max() < ACCURACY

    def loosest(rates):
        return next(t for t in 10.0 ** -np.arange(3, 12) if abs(rates(t) - exact).max() < ACCURACY)

    tolerance = loosest(scipy)
    peers = {"SciPy `solve_ivp`, LSODA": (lambda: scipy(tolerance), len(few))}
    if find_spec("heyoka"):
        limit = loosest(lambda t: heyoka_rates(cells[chosen], t)()[::40])
        peers["heyoka, batch mode"] = heyoka_rates(cells[chosen], limit), len(chosen)
    else:
        yield Missing("seasonal invasion rates beside a compiled integrator", "heyoka")
    own, *times = typical(ours, *(run for run, _ in peers.values()), rounds=3)
    for (name, (_, count)), time in zip(peers.items(), times, strict=True):
        yield Row(
            f"seasonal invasion rates, {SIDE} × {SIDE}", own / SIDE**2, name, time / count, "cell"
        )
