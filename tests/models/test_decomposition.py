from fractions import Fraction

import numpy as np
import pytest

from compcore.models.decomposition import open_cells
from compcore.models.polynomials import rational, ring


@pytest.mark.parametrize("seed", range(12))
def test_every_pattern_of_signs_has_a_point(seed):
    rng, (x, y, z) = np.random.default_rng(seed), ring(3).gens()
    terms = [x**0, x, y, z, x * y, y * y, x * z]
    polynomials = [
        sum(int(rng.integers(1, 6)) * (-1) ** k * terms[t] for k, t in enumerate(chosen))
        for chosen in (rng.choice(len(terms), 3, replace=False) for _ in range(3))
    ]

    def signs(point):
        return tuple(p(*(rational(Fraction(v)) for v in point)) > 0 for p in polynomials)

    found = {signs([cell.get(k, 1) for k in range(3)]) for cell in open_cells(polynomials)}
    assert {signs(point) for point in np.exp(rng.uniform(-5, 5, (400, 3)))} <= found
