"""Maps beside their flows and beside pynamicalsys, and a large one-generation experiment."""

import os
import warnings
from importlib.util import find_spec
from pathlib import Path

import numba
import numpy as np

import compcore as cc
from compcore.dynamics.iteration import Measures, iteration_of
from tests.benchmarks.timing import Missing, Row, typical

SIDE, TRANSIENT, STEPS, LONGEST, SAMPLE = 400, 1000, 1000, 64, 1000
START = np.array([0.61, 0.53])


@numba.njit
def ricker(u, parameters):
    x, y = u
    r1, r2 = parameters
    return np.array([x * np.exp(r1 * (1 - x - 0.5 * y)), y * np.exp(r2 * (1 - y - 0.5 * x))])


@numba.njit
def jacobian(u, parameters, *_):
    x, y = u
    r1, r2 = parameters
    f, g = np.exp(r1 * (1 - x - 0.5 * y)), np.exp(r2 * (1 - y - 0.5 * x))
    return np.array([[f * (1 - r1 * x), -0.5 * r1 * x * f], [-0.5 * r2 * y * g, g * (1 - r2 * y)]])


def beside_flows():
    axis = np.linspace(0.002, 4, 2000)
    for name, response in ("holling2", {"c1": 3, "c2": 2}), ("holling4", {"g1": 5.8, "g2": 6.4}):
        grid = {"c12": axis, "c21": axis, **response}
        ours, flow = typical(
            *(lambda m=m, p=grid: cc.sweep(m, p, threads=1) for m in (f"discrete_{name}", name))
        )
        yield Row(f"discrete_{name}, 2000 × 2000", ours / 4e6, "its flow", flow / 4e6, "cell")


def beside_pynamicalsys():
    from pynamicalsys import DiscreteDynamicalSystem

    axis, iteration = np.linspace(1, 3.5, SIDE), iteration_of(cc.load_model("ricker"))
    rates = np.stack(np.meshgrid(axis, axis, indexing="ij"), axis=-1).reshape(-1, 2)
    cells = np.column_stack([rates, np.full((SIDE**2, 2), 0.5)])
    chosen = np.random.default_rng(0).choice(len(cells), SAMPLE)
    system = DiscreteDynamicalSystem(
        mapping=ricker, jacobian=jacobian, system_dimension=2, number_of_parameters=2
    )

    def ours():
        starts = iteration.to_kernel(np.tile(START, (len(cells), 1)))
        return iteration.measure(cells, starts, np.ones((1, 2)), (TRANSIENT, STEPS, LONGEST))

    def peer():
        found = []
        for pair in rates[chosen]:
            exponent, last = system.lyapunov(
                START,
                TRANSIENT + STEPS,
                pair,
                "ER",
                transient_time=TRANSIENT,
                return_last_state=True,
            )
            period = system.period(last, LONGEST, pair, tolerance=1e-6, stability_checks=1)
            found.append((np.max(exponent), max(period, 0)))
        return np.transpose(found)

    (exponents, periods), measures = peer(), Measures(ours().rows[chosen])
    assert np.median(abs(exponents - measures.exponent)) < 2e-3
    assert (periods == measures.period).mean() > 0.9
    same, public, theirs = typical(
        ours,
        lambda: cc.sweep("ricker", {"r1": axis, "r2": axis}, cycles=True, threads=1),
        peer,
        rounds=3,
    )
    case = f"Ricker periods and exponents, {SIDE} × {SIDE}"
    yield Row(case, same / SIDE**2, "pynamicalsys", theirs / SAMPLE, "cell")
    yield Row(
        "the same by `sweep`, from five starts",
        public / SIDE**2,
        "pynamicalsys",
        theirs / SAMPLE,
        "cell",
    )


def many_species(folder):
    def fit(draws):
        with warnings.catch_warnings(action="ignore"):
            table, rates = folder / "neigh_list.csv", folder / "species_rates.csv"
            cc.fit_generations(table, rates=rates, draws=draws, threads=1)

    whole, bare = typical(lambda: fit(1000), lambda: fit(1), rounds=1)
    yield Row("cxr's 17 species, six forms, 1000 draws", whole, "with one draw", bare, "call")


def rows():
    yield from beside_flows()
    if find_spec("pynamicalsys"):
        yield from beside_pynamicalsys()
    else:
        yield Missing(f"Ricker periods and exponents, {SIDE} × {SIDE}", "pynamicalsys")
    if folder := os.environ.get("COMPCORE_TEST_DATA"):
        yield from many_species(Path(folder, "generations"))
    else:
        yield Missing("cxr's 17 species, six forms, 1000 draws", "COMPCORE_TEST_DATA")
