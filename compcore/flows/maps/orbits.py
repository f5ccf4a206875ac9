"""Points on the orbits of a map, for portraits and orbit diagrams."""

from collections.abc import Iterator

import numpy as np

from compcore.flows.flow import Flow, Window
from compcore.flows.maps.iteration import Iteration
from compcore.flows.maps.search import starts_in
from compcore.flows.maps.settling import CYCLES, FOR_MAPS, WANDERS, settle
from compcore.support.arrays import Array, Integers

_ON_IRREGULAR = 150  # points from each orbit


def sample_steps(flow: Flow, window: Window, cells: int = 9) -> list[Array]:
    """One step from each point of a grid, shortened so that no two cross."""
    assert flow.iteration
    centres = (np.arange(cells) + 0.5) / cells
    shares = np.stack(np.meshgrid(centres, centres), axis=-1).reshape(-1, 2)
    z = flow.iteration.record(flow.values, flow.iteration.to_kernel(shares * window), [1])[0]
    steps = flow.iteration.from_kernel(z[:, 0]) / window - shares
    lengths = np.hypot(*steps.T)
    along = np.linspace(-0.3, 0.3, 6)[:, None] / cells
    return [
        (share + along * step / length) * window
        for share, step, length in zip(shares, steps, lengths, strict=True)
        if 0 < length < np.inf
    ]


def attractor_points(
    iteration: Iteration, parameters: Array, owners: Integers, unstable: Array
) -> Iterator[tuple[int, int, int, float, Array]]:
    """For each orbit that does not rest: its row, its kind, period and exponent, and points."""
    rows, starts, scales = starts_in(iteration, parameters, owners, unstable)
    reached, found = settle(iteration, parameters[rows], starts, scales, FOR_MAPS, None)
    chosen = np.flatnonzero(np.isin(reached, (CYCLES, WANDERS)))
    z = iteration.record(parameters[rows[chosen]], found.last[chosen], range(_ON_IRREGULAR))[0]
    seen = set()
    for k, points in zip(chosen, iteration.from_kernel(z), strict=True):
        period = int(found.period[k])
        points = points[: period or None] * found.present[k]
        key = rows[k], *np.sort(np.round(points / scales[k], 2), axis=0).ravel()
        if key not in seen:
            seen.add(key)
            yield int(rows[k]), int(reached[k]), period, float(found.exponent[k]), points
