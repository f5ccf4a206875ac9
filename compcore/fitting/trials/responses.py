"""The functional responses that can be fitted, with their parameters."""

from collections.abc import Callable

import numpy as np

from compcore.support.arrays import Array


def _defended(n: Array, a: float, h: float, s: float) -> Array:
    # Clusters with b = 0, K = inf, joining / break-up = s and beta_k = (a / s) / k.
    attack = a * np.log1p(s * n) / (s * n * (1 + s * n))
    return attack / (1 + h * attack * n)


# Each gives f(N) / N. Among P predators, interference is a factor 1 / (1 + w (P − 1)) on `a`.
RESPONSES: dict[str, tuple[tuple[str, ...], Callable[..., Array]]] = {
    "holling2": (("a", "h"), lambda n, a, h: a / (1 + a * h * n)),
    "rogers": (("a", "h"), lambda n, a, h: a / (1 + a * h * n)),
    "holling3": (("a", "h"), lambda n, a, h: a * n / (1 + a * h * n * n)),
    "monod_haldane": (("a", "h", "g"), lambda n, a, h, g: a / (1 + a * h * n + g * n * n)),
    "beddington_deangelis": (("a", "h", "w"), lambda n, a, h: a / (1 + a * h * n)),
    "group_defence": (("a", "h", "s"), _defended),
}


INTERFERING = "beddington_deangelis"
DOMES = ("monod_haldane", "group_defence")  # Holling II where their last parameter is 0
NOISES = ("binomial", "beta_binomial", "poisson", "negative_binomial", "normal", "lognormal")
