"""Who survives in each cell, beside heyoka's batch mode, run until it agrees with us.

The peer follows a few starts in logarithms, and takes a species for lost if it is rare and still
falling. It gets the fewest starts, the shortest time and the threshold of rarity that agree.
"""

from importlib.util import find_spec

import numpy as np

import compcore as cc
from compcore.outcomes.stored import scenarios_in
from tests.benchmarks.timing import Missing, Row, typical

SIDE, SAMPLE, AGREEMENT, TOLERANCE = 200, 4096, 0.995, 1e-4
STARTS = np.log([(0.5, 0.5), (1, 1e-3), (1e-3, 1), (0.3, 0.8), (0.8, 0.3)])
RARE = np.log([1e-1, 1e-2, 1e-3, 1e-4])


def chemostat(heyoka):
    log1, log2, resource = heyoka.make_vars("n1", "n2", "R")
    dilution, supply = heyoka.par[0], heyoka.par[1]
    f1, f2 = resource / (1 + resource), 2 * resource / (4 + resource)
    uptake = f1 * heyoka.exp(log1) + f2 * heyoka.exp(log2)
    rates = f1 - dilution, f2 - dilution, dilution * (supply - resource) - uptake
    return (log1, log2, resource), rates


def seasons(heyoka):
    logs = heyoka.make_vars("u1", "u2")
    (u1, u2), growth = map(heyoka.exp, logs), 1 + 0.8 * heyoka.sin(2 * np.pi / 10 * heyoka.time)
    parts = (u1, u2, heyoka.par[0]), (u2, u1, heyoka.par[1])
    return logs, [growth - x - c * y / (1 + 3 * x) for x, y, c in parts]


def follower(equations, cells):
    """It gives each species' logarithm at two times, by time, start, cell and species."""
    import heyoka

    (logs, rates), size = equations(heyoka), 4 * heyoka.recommended_simd_size()
    system = list(zip(logs, rates, strict=True))
    integrator = heyoka.taylor_adaptive_batch(
        system, np.zeros((len(logs), size)), pars=np.ones((2, size)), tol=TOLERANCE
    )

    def run(starts, end):
        found = np.empty((2, starts, len(cells), 2))
        for first in range(0, len(cells), size):
            integrator.pars[:] = cells[first : first + size].T
            for k, start in enumerate(STARTS[:starts]):
                integrator.set_time(0.0)
                integrator.state[:2], integrator.state[2:] = start[:, None], 1.0
                for half, time in enumerate((end - 10.0, end)):  # 10 is one period
                    integrator.propagate_until(time)
                    found[half, k, first : first + size] = integrator.state[:2].T
        return found

    return run


def communities(logs, rare):
    """By cell, a bit for each set of species that some start ends with."""
    lost = ~np.isfinite(logs[1]) | (logs[1] < rare) & (logs[1] < logs[0])
    return np.bitwise_or.reduce(1 << (~lost @ [1, 2]), axis=0)


def survivors(cube, model):
    scenarios, ranks = scenarios_in(cube)
    species = np.array(model.pool.members)
    sets = [{(own[0] & species > 0) @ [1, 2] for own in s.attractors} for s in scenarios]
    return np.array([sum(1 << k for k in own) for own in sets])[ranks].ravel()


def beside_heyoka(name, equations):
    model = cc.load_model(name)
    axes = {n: b * (np.arange(SIDE) + 0.5) / SIDE for n, (_, b) in model.definition.axes.items()}

    def ours(cycles=True):
        return cc.sweep(model, axes, cycles=cycles, threads=1)

    # Runs of neighbours, so that the peer's batches are alike.
    chosen = (
        np.random.default_rng(0).choice(SIDE**2 // 8, (SAMPLE // 8, 1)) * 8 + range(8)
    ).ravel()
    cells = np.stack(np.meshgrid(*axes.values(), indexing="ij"), -1).reshape(-1, 2)[np.sort(chosen)]
    expected, peer = survivors(ours(), model)[np.sort(chosen)], follower(equations, cells)

    def agrees(starts, end):
        logs = peer(starts, end)
        return max((communities(logs, rare) == expected).mean() for rare in RARE) >= AGREEMENT

    ends = (10 * np.unique(np.geomspace(2, 2000, 32).round())).tolist()
    runs = [(starts, end) for starts in (1, 2, 3, 5) for end in ends]
    starts, end = next(own for own in sorted(runs, key=np.prod) if agrees(*own))
    case, calls = f"who survives in {name}, {SIDE} × {SIDE}", {}
    if not model.calendar:  # there the proofs alone give the same answer
        assert (survivors(ours(False), model)[np.sort(chosen)] == expected).all()
        calls[case], case = lambda: ours(False), "the same"
    calls[f"{case} with `cycles=True`"] = ours
    *own, theirs = typical(*calls.values(), lambda: peer(starts, end), rounds=3)
    peer_name = f"heyoka, batch mode, {starts} start{'s' * (starts > 1)} to t = {end:.0f}"
    for case, seconds in zip(calls, own, strict=True):
        yield Row(case, seconds / SIDE**2, peer_name, theirs / SAMPLE, "cell")


def rows():
    for name, equations in ("chemostat", chemostat), ("seasonal_holling2", seasons):
        if find_spec("heyoka"):
            yield from beside_heyoka(name, equations)
        else:
            yield Missing(f"who survives in {name}", "heyoka")
