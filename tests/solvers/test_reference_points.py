import numpy as np
import pytest

import compcore as cc


def symmetric(strength, **response):
    ((letter, value),) = response.items()
    return {"c12": strength, "c21": strength, f"{letter}1": value, f"{letter}2": value}


# (stable_1, stable_2, stable interior, interior), and the stable interior point where known.
POINTS = [
    ("holling2", {"c12": 1.5, "c21": 0.8, "c1": 3}, (0, 1, 1, 2), (0.876521, 0.298783)),
    ("holling2", symmetric(1.1, c=3), (1, 1, 1, 3), (0.746518, 0.746518)),
    ("holling2", {"c12": 1e-4, "c21": 1.5, "c1": 1.9, "c2": 1e5}, (1, 0, 1, 2), None),
    ("holling4", {"c12": 0.95, "c21": 0.15, "g1": 3.7}, (0, 0, 2, 3), None),
    ("holling4", {"c12": 1.5, "c21": 0.5, "g1": 4.4}, (0, 1, 0, 0), None),
    ("holling4", {"c12": 1.5, "c21": 0.5, "g1": 4.5}, (0, 1, 1, 2), None),
    ("holling4", symmetric(0.95, g=1), (0, 0, 2, 3), None),
    ("holling4", symmetric(0.95, g=2.5), (0, 0, 3, 5), None),
    ("holling4", symmetric(0.95, g=4), (0, 0, 1, 1), None),
    ("holling4", symmetric(1.1, g=2), (1, 1, 0, 1), None),
    ("holling4", symmetric(1.1, g=5), (1, 1, 1, 3), None),
    ("holling4", {"c12": 1.143, "c21": 0.933, "g1": 5.724, "g2": 2.936}, (0, 1, 2, 4), None),
    ("holling4", symmetric(9, g=31.6), (1, 1, 0, 3), None),
    ("holling4", symmetric(20, g=122), (1, 1, 1, 5), None),
    (
        "beddington_deangelis",
        {"c12": 3.344, "c21": 1.35, "c1": 1.525, "a2": 0.341, "K2": 8.176},
        (1, 0, 1, 2),
        (0.111849, 0.849004),
    ),
    ("sessile_mobile", {"c12": 2, "c21": 0.99, "b2": 0.75}, (0, 1, 1, 2), (0.999617, 0.000192)),
    (
        "sessile",
        {"c12": 0.28, "c21": 0.13, "c11": 0.47, "c22": 0.74},
        (1, 1, 1, 3),
        (3.141806, 1.116533),
    ),
]


@pytest.mark.parametrize(("name", "parameters", "expected", "sink"), POINTS)
def test_reference_point(name, parameters, expected, sink):
    table, cube = cc.equilibria(name, parameters), cc.sweep(name, parameters, equilibria=True)
    inside = table[(table.u1 > 0) & (table.u2 > 0)]
    alone = [
        table[(table[a] > 0) & (table[b] == 0)].stable.sum()
        for a, b in (["u1", "u2"], ["u2", "u1"])
    ]
    assert (*alone, inside.stable.sum(), len(inside)) == expected
    assert cube.outcome == table.attrs["outcome"] == np.dot([1, 2, 4], expected[:3])
    assert cube.n_interior == expected[3]
    np.testing.assert_allclose(cube.u2[: len(inside)], inside.u2, rtol=1e-9)
    if sink:
        np.testing.assert_allclose(inside[inside.stable][["u1", "u2"]], [sink], atol=6e-7)


def test_an_unstable_interior_point_may_be_a_source():
    assert list(cc.equilibria("holling4", symmetric(9, g=31.6)).kind[3:]) == [
        "saddle",
        "source",
        "saddle",
    ]


def test_classical_eigenvalues_follow_the_closed_form():
    table = cc.equilibria("classical", {"c12": 0.5, "c21": 0.5, "r1": 2, "r2": 2})
    expected = [[2, 2], [-2, 1], [-2, 1], [-2, -2 / 3]]
    np.testing.assert_allclose(table[["eigenvalue_1", "eigenvalue_2"]], expected)


def test_a_sessile_monoculture_is_stable_unless_it_does_no_harm():
    table = cc.equilibria("sessile", {"c12": 1e-9, "c21": 0})
    assert list(table.kind[:3]) == ["singular", "saddle", "sink"]
    assert table.eigenvalue_2[1] == 2 and table.eigenvalue_1[2].real == -np.inf
    assert cc.sweep("sessile", {"c12": 1e-9, "c21": 0}).outcome == table.attrs["outcome"]


@pytest.mark.parametrize(
    ("name", "parameters", "count"),
    [
        ("classical", {"c12": 1, "c21": 0.5}, 0),
        ("classical", {"c12": 1, "c21": 1}, -1),
        ("holling2", {"c12": 1, "c21": 0.5, "c1": 3}, 1),
        ("holling2", {"c12": 2, "c21": 0.5, "c1": 4}, 1),  # exactly on the fold
        ("holling2", symmetric(1.125, c=0.875), 1),  # exactly on the pitchfork
        ("beddington_deangelis", {"c12": 2, "a2": 0.5, "K2": 3}, 0),
    ],
)
def test_a_point_on_a_threshold_is_degenerate(name, parameters, count):
    cube = cc.sweep(name, parameters)
    assert (cube.outcome, cube.n_interior) == (-1, count)
