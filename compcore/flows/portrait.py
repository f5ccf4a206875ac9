"""All that a phase portrait shows, as one dataset."""

from collections.abc import Mapping

import numpy as np
import xarray as xr

from compcore.flows.basins import basin_dataset
from compcore.flows.curves import nullclines, sample_orbits, separatrices
from compcore.flows.cycles import limit_cycles
from compcore.flows.flow import Flow, Window
from compcore.flows.labels import label_grid
from compcore.models.model import ModelLike
from compcore.support.arrays import Array


def portrait(
    model: ModelLike,
    parameters: Mapping[str, float | str] | None = None,
    *,
    window: Window | None = None,
) -> xr.Dataset:
    """Basins, equilibria, nullclines, separatrices, cycles and orbits, for `plots.phase_portrait`.

    `window` gives the largest u1 and u2; by default it holds every equilibrium and cycle.
    """
    return portrait_of(Flow.of(model, parameters), window)


def portrait_of(flow: Flow, window: Window | None = None, *, in_roots: bool = False) -> xr.Dataset:
    """`in_roots` spaces everything evenly in z = u^(1/q), for drawing in those coordinates."""
    cycles = limit_cycles(flow)
    window = window or _default_window([flow.positions, *(cycle.points for cycle in cycles)])
    power = 1 / np.array(flow.roots if in_roots else (1, 1), float)
    cells = 500 if flow.competitive else 140
    x, y = (((np.arange(cells) + 0.5) / cells) ** (1 / power[i]) * window[i] for i in (0, 1))
    boundaries = separatrices(flow, window)
    labels = label_grid(flow, x, y, boundaries)
    rates = flow.kernel_rates(flow.to_kernel(np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1)))
    first, second = nullclines(flow, window)
    curves = {
        "nullcline_1": first,
        "nullcline_2": second,
        "separatrix": boundaries,
        "orbit": sample_orbits(flow, window, power),
        "stable_cycle": [cycle.points for cycle in cycles if cycle.stable],
        "unstable_cycle": [cycle.points for cycle in cycles if not cycle.stable],
    }
    dataset = basin_dataset(flow, x, y, labels, boundaries).assign(
        destination=(flow.states, labels, {"long_name": "index of the equilibrium reached"}),
        opposed=(
            flow.states,
            rates[..., 0] * rates[..., 1] < 0,
            {"long_name": "one rises, one falls"},
        ),
        position=(("equilibrium", "coordinate"), flow.positions),
        kind=("equilibrium", [point.kind for point in flow.census.equilibria]),
        period=("cycle", np.array([cycle.period for cycle in cycles])),
    )
    for name, parts in curves.items():
        dataset[name] = (f"{name}_point", "coordinate"), joined(parts)
    return dataset.assign_attrs(
        outcome=flow.census.outcome,
        n_interior=flow.census.n_interior,
        window=list(map(float, window)),
        power=power,
    )


def joined(parts: list[Array]) -> Array:
    """Several polylines as one, with a row of NaN after each."""
    return np.vstack(
        [piece for part in parts or [np.empty((0, 2))] for piece in (part, [np.nan] * 2)]
    )


def _default_window(point_sets: list[Array]) -> Window:
    largest = np.vstack(point_sets).max(axis=0)
    width, height = 1.2 * np.where(largest > 0, largest, largest.max() or 1.0)
    return float(width), float(height)
