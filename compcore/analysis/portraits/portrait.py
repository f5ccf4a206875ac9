"""All that a phase portrait shows, as one dataset."""

from collections.abc import Mapping

import numpy as np
import xarray as xr

from compcore.analysis.attractors import phase_space
from compcore.analysis.basins import basin_dataset
from compcore.analysis.curves import nullclines, sample_orbits, sample_steps, separatrices
from compcore.analysis.labels import label_by_integration, label_grid
from compcore.analysis.phase_space import PhaseSpace
from compcore.analysis.planar.phase_space import PlanarPhaseSpace, Window
from compcore.analysis.portraits.views import views_of
from compcore.dynamics.batch import typical_sizes
from compcore.models.model import ModelLike
from compcore.outcomes.attractors import CYCLE, IRREGULAR, KIND_NAMES
from compcore.support.arrays import Array
from compcore.support.errors import InputError


def portrait(
    model: ModelLike,
    parameters: Mapping[str, float | str] | None = None,
    *,
    window: Window | None = None,
) -> xr.Dataset:
    """Basins, equilibria, nullclines, separatrices, cycles and orbits, for `plots.phase_portrait`.

    `window` gives the largest u1 and u2; by default it holds every equilibrium and cycle.
    Beyond two single states it has a time series to each attractor, its shape, and invasion rates.
    """
    return portrait_of(phase_space(model, parameters), window)


def portrait_of(
    space: PhaseSpace, window: Window | None = None, in_roots: bool = False
) -> xr.Dataset:
    """`in_roots` spaces everything evenly in z = u^(1/q), for drawing in those coordinates."""
    if not space.planar:
        if window or in_roots:
            raise InputError("only two single states have a window. Set the limits of the axes.")
        return views_of(space)
    flow = space if isinstance(space, PlanarPhaseSpace) else None
    loops = flow.loops() if flow else []
    window = window or _default_window(
        space, [*(o.points for o in space.moving), *(o[0] for o in loops)]
    )
    power = 1 / (space.dynamics.plain.roots if in_roots else np.ones(len(space.states)))
    cells = 500 if space.ordered else 240
    x, y = (((np.arange(cells) + 0.5) / cells) ** (1 / power[i]) * window[i] for i in (0, 1))
    boundaries = separatrices(space, window)
    labels = label_grid(space, x, y, boundaries)
    rates = space.plain_rates(
        space.dynamics.plain.to_kernel(np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1))
    )
    first, second = nullclines(space, window)
    curves = {
        "nullcline_1": first,
        "nullcline_2": second,
        "separatrix": boundaries,
        "orbit": sample_orbits(flow, window, power) if flow else sample_steps(space, window),
        "stable_cycle": [points for points, _, stable in loops if stable],
        "unstable_cycle": [points for points, _, stable in loops if not stable],
    }
    for kind in () if flow else (CYCLE, IRREGULAR):
        curves[f"{KIND_NAMES[kind]}_states"] = [
            o.points for o in space.moving if o.attractor.kind == kind
        ]
    reached, opposed = (
        "index of the equilibrium reached, or of a later attractor",
        rates.prod(-1) < 0,
    )
    dataset = basin_dataset(space, (x, y), labels, boundaries).assign(
        destination=(space.states, labels, {"long_name": reached}),
        opposed=(space.states, opposed, {"long_name": "one rises, one falls"}),
        position=(("equilibrium", "coordinate"), space.positions),
        kind=("equilibrium", np.array([point.kind for point in space.equilibria.points], str)),
        period=("cycle", np.array([period for _, period, _ in loops])),
    )
    for name, parts in curves.items():
        dataset[name] = (f"{name}_point", "coordinate"), joined(parts)
    dataset.attrs.update(outcome=space.equilibria.outcome, n_interior=space.equilibria.n_interior)
    return dataset.assign_attrs(window=list(map(float, window)), power=power)


def joined(parts: list[Array]) -> Array:
    """Several polylines as one, with a row of NaN after each."""
    return np.vstack(
        [piece for part in parts or [np.empty((0, 2))] for piece in (part, [np.nan] * 2)]
    )


def _default_window(space: PhaseSpace, loops: list[Array]) -> Window:
    """It holds each equilibrium and cycle, room to turn around a focus, and some of each basin."""
    turning = [p.position for p in space.equilibria.interior if p.eigenvalues[0].imag]
    points = np.vstack([space.positions, *loops, 1.7 * np.reshape(turning, (-1, 2))])
    window = 1.2 * typical_sizes(points)
    shares = (np.arange(20) + 0.5) / 20
    for stretch in [(1, 1), (1, 2), (2, 1), (1, 4), (4, 1), (4, 4), (1, 10)] * (not space.ordered):
        x, y = np.outer(window * stretch, shares)
        if space.numbered.keys() <= {*label_by_integration(space, x, y).flat}:
            window *= stretch
            break
    return float(window[0]), float(window[1])
