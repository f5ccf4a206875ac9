"""How each rate behaves as its own population goes to 0."""

from dataclasses import dataclass

import numpy as np

from compcore.models.definition import Definition
from compcore.models.expressions import evaluate


@dataclass(frozen=True)
class Edge:
    """For some values of the parameters and of the other states."""

    open: bool = False  # the rate is not 0 there, as with immigration or a constant harvest
    reached: bool = False  # the population can get there in finite time


def sampled_edge(model: Definition, species: int) -> Edge:
    """For a model with no polynomial form, at its defaults and at values around them."""
    rng, count = np.random.default_rng(0), 64
    values: dict[str, object] = {}
    for name, parameter in model.parameters.items():
        domain, default = parameter.domain, parameter.default
        trials = (default or 0.3) * np.r_[1, np.exp(rng.normal(0, 0.03, count - 1))]
        values[name] = np.where([trial in domain for trial in trials], trials, default)
    values |= {
        state: np.geomspace(1e-3, 1e3, count)[rng.permutation(count)] for state in model.equations
    }

    def rate(density: float) -> np.ndarray:
        here = values | {list(model.equations)[species]: np.full(count, density)}
        return np.broadcast_to(evaluate(model.changes[species], here), count)

    with np.errstate(all="ignore"):
        near, nearer = rate(1e-150), rate(1e-300)
        stays = (abs(nearer) > 1e-100) & (abs(nearer) > 0.999 * abs(near))
        # Per capita, a logarithm doubles between these two densities, and a power explodes.
        steep = -nearer / 1e-300 > 10 * abs(near / 1e-150) + 1e-100
    return Edge(bool(stays.any()), bool((steep & (nearer < 0)).any()))
