"""`sweep` beside the eigenvalues of companion matrices, which is how `roots` works."""

import hashlib
import time

import numpy as np
import sympy as sp
import xarray as xr

import compcore as cc
from compcore.solvers.exact.polynomial import equilibrium_polynomial
from compcore.support.threads import run_tasks
from tests.benchmarks.timing import Row, typical

SAMPLE = 10_000


def companion_matrices(model, cube, fixed):
    """For a random sample of the cube's cells. Building them is not charged to the peer."""
    unknown, polynomial = equilibrium_polynomial(model)
    cells = np.random.default_rng(0).integers(cube.outcome.size, size=SAMPLE)
    swept = {
        name: cube[name].broadcast_like(cube.outcome).values.ravel()[cells] for name in cube.coords
    }
    terms = sp.lambdify(model.parameter_symbols, sp.Poly(polynomial, unknown).all_coeffs())
    lead, *rest = np.broadcast_arrays(*terms(*(model.defaults | fixed | swept).values()))
    matrices = np.tile(np.eye(len(rest), k=-1), (SAMPLE, 1, 1))
    matrices[:, 0] = -np.transpose(rest) / lead[:, None]
    return matrices


def rows():
    rng, axis, thesis = (
        np.random.default_rng(0),
        np.linspace(0.002, 4, 2000),
        np.linspace(1e-4, 8, 640),
    )
    ends = {"c12": 4, "c21": 4, "g1": 15, "g2": 15}
    points = {
        name: xr.DataArray(rng.uniform(0, end, 10**6), dims="point") for name, end in ends.items()
    }
    grid, fixed = {"c12": axis, "c21": axis}, {"g1": 5.8, "g2": 6.4}
    yield from compare("holling4, 2000 × 2000", "holling4", grid, fixed)
    yield from compare("holling4, 10⁶ scattered points", "holling4", points, {})
    yield from compare(
        "holling2, 640 × 640, with equilibria",
        "holling2",
        {"c12": thesis, "c21": thesis},
        {"c1": 1.9, "c2": 1e5},
        equilibria=True,
    )
    centres = (np.arange(1000) + 0.5) * 3 / 1000
    responses = {"c1": 3, "c2": 3, "d1": 0.5, "d2": 0.5}
    square = {"c12": centres, "c21": centres}
    yield next(compare("crowley_martin, 1000 × 1000", "crowley_martin", square, responses))
    yield ceiling()


def ceiling():
    """What a second core gives this machine on a call as short, with nothing shared or serial."""
    block = bytes(200_000)

    def run(threads):
        run_tasks(lambda _: hashlib.sha512(block).digest(), range(100), threads)

    # The pause stands for the peer's turn, in which the second core goes idle.
    one, two, _ = typical(lambda: run(1), lambda: run(2), lambda: time.sleep(0.1), rounds=25)
    return Row("control: hashing on two cores", two, "one core", one, "call")


def compare(case, name, swept, fixed, *, equilibria=False):
    model = cc.load_model(name)

    def run(threads):
        return cc.sweep(model, swept | fixed, equilibria=equilibria, threads=threads)

    cube = run(1)
    matrices, cells = companion_matrices(model, cube, fixed), cube.outcome.size
    one, two, peer = typical(
        lambda: run(1), lambda: run(2), lambda: np.linalg.eigvals(matrices), rounds=25
    )
    yield Row(case, one / cells, "NumPy `eigvals`", peer / SAMPLE, "cell")
    yield Row("the same on two cores", two / cells, "one core", one / cells, "cell")
