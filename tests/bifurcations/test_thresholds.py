from pathlib import Path

import numpy as np
import pytest
import sympy as sp
from scipy.spatial import KDTree

import compcore as cc
from compcore.bifurcations.curves import curves_in
from compcore.bifurcations.plane import Plane
from compcore.models.axes import Span
from compcore.models.lookup import find_model
from compcore.models.reading import read_definition
from compcore.reports.figures.panel import Inputs
from compcore.reports.panels.map import Map
from compcore.support.documents import read_yaml
from compcore.support.entries import validated

FIGURES = Path(__file__).parents[2] / "config" / "figures"
MAPS = {
    f"{path.stem}-{name}-{k}": panel
    for path in sorted(FIGURES.glob("*.yaml"))
    for name, figure in read_yaml(path)["figures"].items()
    for k, panel in enumerate(figure["panels"])
    if panel["kind"] == "map" and read_definition(find_model(panel["model"])).planar
}


def assert_curves_match_cells(plane, cells=300, offsets=(2e-3, 2e-4, 2e-5, 2e-6)):
    cube, table = plane.cube(cells), curves_in(plane)
    arcs = [
        plane.shares(rows[[plane.x.name, plane.y.name]].values)
        for _, rows in table.groupby("curve")
    ]
    dense = []
    for arc in arcs:
        length = np.r_[0, np.cumsum(np.hypot(*np.diff(arc, axis=0).T))]
        steps = np.linspace(0, length[-1], 20_000)
        dense.append(
            np.c_[np.interp(steps, length, arc[:, 0]), np.interp(steps, length, arc[:, 1])]
        )
    # Each change between two neighbouring cells has a curve between them.
    state, tree = (
        100 * cube.outcome.values.astype(int) + cube.n_interior.values,
        KDTree(np.vstack(dense)),
    )
    assert (cube.outcome < 0).sum() < 5  # a stray cell may lie on a curve, but no stripe
    for axis in (0, 1):
        between = np.argwhere(np.diff(state, axis=axis)) + 0.5 + 0.5 * np.eye(2)[axis]
        assert tree.query(between / cells)[0].max(initial=0) <= 0.5 / cells + 2e-4
    # Each curve has different equilibria on its two sides, all along it.
    for arc in arcs:
        if len(arc) == 2:
            arc = np.linspace(*arc, 9) + 0.0123 * (arc[1] - arc[0])
        points, tangents = arc[1:-1], arc[2:] - arc[:-2]
        normals = tangents[:, ::-1] * [1, -1] / np.hypot(*tangents.T)[:, None]
        # Slanted, so as not to run along another curve that crosses here.
        normals += 0.1 * normals[:, ::-1] * [1, -1]
        clear = np.minimum(*(np.hypot(*(points - end).T) for end in arc[[0, -1]])) > 0.01
        # Pieces join where curves cross, and there both sides may be alike.
        steps = np.hypot(*np.diff(arc, axis=0).T)
        clear &= np.minimum(steps[1:], steps[:-1]) > 1e-7
        separates = np.zeros(len(points), bool)
        for offset in offsets:
            sides = [np.clip(points + sign * offset * normals, 1e-12, 1) for sign in (1, -1)]
            a, b = (plane.classify(plane.x.at(s[:, 0]), plane.y.at(s[:, 1])) for s in sides)
            separates |= (a != b).any(axis=1)
        assert separates[clear].all()


@pytest.mark.parametrize("name", MAPS)
def test_every_published_map(name):
    panel = validated(Map, MAPS[name])
    assert_curves_match_cells(panel.plane(Inputs({panel.model: panel.model}, {})))


@pytest.mark.parametrize(
    ("name", "x", "y", "parameters"),
    [
        (
            "holling4",
            Span("c12", 0.5, 30, True),
            Span("g1", 0.1, 300, True),
            {"c21": "c12", "g2": "g1"},
        ),
        ("holling2", Span("c12", 0.1, 3), Span("c1", 0.05, 8), {"c21": "1 / c12", "c2": "1 / c1"}),
        ("holling4", Span("g2", 0, 8), Span("g1", 0, 8), {"c12": 0.96, "c21": 0.97}),
    ],
)
def test_logarithmic_axes_and_ties(name, x, y, parameters):
    assert_curves_match_cells(Plane(cc.load_model(name), x, y, parameters))


def closed_forms(name, parameters, unknown, **values):
    forms = [
        f for t in cc.thresholds(name, parameters) if t.kind == "fold" for f in t.solve(unknown)
    ]
    return [
        complex(form.subs({sp.Symbol(k, real=True): v for k, v in values.items()}))
        for form in forms
    ]


R, S, C = 1 - 1.5, 1 - 0.75, 0.95


@pytest.mark.parametrize(
    ("name", "parameters", "unknown", "values", "published"),
    [
        ("holling2", {"c2": 0}, "c21", {"c12": 1.5, "c1": 3}, (1 - 3 + 2 * 1.5**0.5) / 1.5),
        ("holling2", {"c2": "c1", "c21": "c12"}, "c1", {"c12": 2}, 1 + 2 * 2**0.5),
        (
            "holling4",
            {"g2": 0},
            "g1",
            {"c12": 1.5, "c21": 0.5},
            (S**2 + 18 * R * S - 27 * R**2 - ((R - S) * (9 * R - S) ** 3) ** 0.5) / (8 * R),
        ),
        (
            "holling4",
            {"g2": "g1", "c21": "c12"},
            "g1",
            {"c12": C},
            (-3 * C**2 + 20 * C - 8 + (C * (9 * C - 8)) ** 0.5 * (C + 8)) / 8,
        ),
        ("sessile_mobile", {}, "c21", {"c12": 2, "b2": 0.75}, (1 + (1 - 0.75**2 / 2) ** 0.5) / 2),
        (
            "sessile",
            {"r1": 8, "r2": 8, "c11": 1, "c22": 1},
            "c21",
            {"c12": 1},
            (8 * (72 - 128) + 2 * 40**1.5) / 27,
        ),
    ],
)
def test_closed_forms_are_the_published_ones(name, parameters, unknown, values, published):
    assert (
        min(abs(form - published) for form in closed_forms(name, parameters, unknown, **values))
        < 1e-12
    )


def test_interference_moves_the_invasion_threshold():
    found = cc.thresholds("beddington_deangelis", {"c2": 0, "a1": 0, "a2": 0.5, "K2": 4})
    assert found[1].kind == "invasion" and found[1].solve("c12") == [sp.Rational(5, 2)]
