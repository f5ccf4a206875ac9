"""Both invasion rates of the seasonal chemostat, beside heyoka's batch mode and SciPy."""

from importlib.util import find_spec
from time import perf_counter

import numpy as np

import compcore as cc
from tests import seasons_by_scipy as reference
from tests.benchmarks.timing import Missing, Row, typical

SIDE, ACCURACY = 200, 1e-6
PHI = np.linspace(0.35, 0.9, SIDE)
# The longer a season, the more an implicit method gains.
MAPS = {
    "periods of 20 to 200 days": {"phi": PHI, "tau": np.linspace(20, 200, SIDE), "Rin": 20.0},
    "a year": {"phi": PHI, "tau": 365.0, "Rin": np.linspace(5, 35, SIDE)},
}


def heyoka_rates(cells, tolerance):
    """With the same rule: whole periods, until no rate in the batch changes."""
    import heyoka

    (y, r, gain), size = heyoka.make_vars("y", "r", "gain"), 4 * heyoka.recommended_simd_size()
    s, mu, half, other_mu, other_half, inflow = (heyoka.par[k] for k in range(6))
    own = s * mu * r / (r + half)
    rates = own - 0.2, inflow - r - own * heyoka.exp(y), s * other_mu * r / (r + other_half) - 0.2
    system = list(zip((y, r, gain), rates, strict=True))
    integrator = heyoka.taylor_adaptive_batch(system, np.ones((3, size)), tol=tolerance)

    def batch(phi, tau, supply, k):
        constants = reference.MU[k], reference.HALF[k], reference.MU[1 - k], reference.HALF[1 - k]
        integrator.pars[1:5], rate = np.array(constants)[:, None], np.inf
        integrator.pars[5] = supply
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
        np.hstack([[batch(*part.T, k) for k in (0, 1)] for part in cells.reshape(-1, size, 3)]).T
    )


def rows():
    for title, axes in MAPS.items():
        yield from beside_peers(f"seasonal invasion rates, {SIDE} × {SIDE}, {title}", axes)


def beside_peers(case, axes):
    def ours():
        return cc.invasion_rates("seasonal_chemostat", axes, threads=1)

    table, cells = ours(), np.stack(np.meshgrid(*axes.values(), indexing="ij"), -1).reshape(-1, 3)
    found = table[table.residents.map(len) == 1].rate.to_numpy().reshape(-1, 2)
    # Runs of neighbours, so that a batch of the peer's is as alike as one of ours.
    chosen = (np.random.default_rng(0).choice(SIDE**2 // 40, (25, 1)) * 40 + np.arange(32)).ravel()
    few = chosen[::40]

    def scipy(tolerance, accuracy=ACCURACY):
        return np.array(
            [
                [reference.invasion_rate(k, phi, tau, tolerance, accuracy, supply) for k in (0, 1)]
                for phi, tau, supply in cells[few]
            ]
        )

    exact = scipy(1e-11, 1e-10)
    assert abs(found[few] - exact).max() < ACCURACY

    def quickest(rates):
        """A loose tolerance can be slow, as its noise keeps the rates changing."""
        seconds = {}
        for tolerance in 10.0 ** -np.arange(4, 11):
            run, start = rates(tolerance), perf_counter()
            if abs(run() - exact).max() < ACCURACY:
                seconds[tolerance] = perf_counter() - start
        return min(seconds, key=seconds.get)

    def sampled(run):
        return lambda: run()[::40]

    tolerance = quickest(lambda t: lambda: scipy(t))
    peers = {"SciPy `solve_ivp`, LSODA": (lambda: scipy(tolerance), len(few))}
    if find_spec("heyoka"):
        limit = quickest(lambda t: sampled(heyoka_rates(cells[chosen], t)))
        peers["heyoka, batch mode"] = heyoka_rates(cells[chosen], limit), len(chosen)
    else:
        yield Missing("seasonal invasion rates beside a compiled integrator", "heyoka")
    own, *times = typical(ours, *(run for run, _ in peers.values()), rounds=3)
    for (name, (_, count)), time in zip(peers.items(), times, strict=True):
        yield Row(case, own / SIDE**2, name, time / count, "cell")
