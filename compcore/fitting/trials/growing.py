"""A feeding trial in which the prey also grow or die by themselves, as the controls show."""

import numpy as np

from compcore.dynamics.integrator.field import Coordinate, Field, orders_for
from compcore.fitting.trials.responses import INTERFERING, RESPONSES
from compcore.support.arrays import Array

# Each response is a case of this one. The time runs from 0 to 1, and the states are the logarithms
# of the prey and of those offered plus those eaten.
_RATES = """\
    a, rising, h = load_lanes(p, 0), load_lanes(p, WIDTH), load_lanes(p, 2 * WIDTH)
    g, s, exposure = load_lanes(p, 3 * WIDTH), load_lanes(p, 4 * WIDTH), load_lanes(p, 5 * WIDTH)
    growth, crowding = load_lanes(p, 6 * WIDTH), load_lanes(p, 7 * WIDTH)
    prey = exp(larger(-600.0, z[0]))
    cluster = s * prey + 1e-100
    meetings = a * where(rising > 0.0, prey, 1.0) * log1p(cluster) / (cluster * (1.0 + cluster))
    attack = exposure * meetings / (1.0 + (h * meetings + g * prey) * prey)
    out[0] = growth - crowding * prey - attack
    out[1] = attack * prey * exp(-z[1])
"""
_FIELD = Field(_RATES, [Coordinate(True)] * 2)
_TOLERANCE = 1e-9  # the search takes differences of these results


def lost_and_eaten(response: str, values: Array, designs: Array) -> tuple[Array, Array]:
    """As shares of the prey offered. `designs` has rows of those, the predators, the duration, and
    the prey's own `growth` and `crowding` over that time."""
    offered, predators, duration, growth, crowding = designs
    own = {"g": 0.0, "s": 0.0} | dict(zip(RESPONSES[response][0], values, strict=True))
    hindrance = 1 + own["w"] * np.maximum(predators - 1, 0) if response == INTERFERING else 1
    shape = own["a"] / hindrance, response == "holling3", own["h"], own["g"], own["s"]
    parameters = np.broadcast_arrays(*shape, predators * duration, growth, crowding)
    starts = np.log(offered)[:, None].repeat(2, axis=1)
    orbits = _FIELD.follow(np.column_stack(parameters), starts, orders_for(_TOLERANCE), times=[1.0])
    left, eaten = np.expm1(orbits.finals - starts).T
    return -left, eaten
