import numpy as np

from compcore.bifurcations.faces import face_arcs
from compcore.bifurcations.plane import Plane
from compcore.models.axes import spans_of


def test_a_region_thinner_than_a_cell_keeps_both_its_borders(model_from):
    model = model_from(
        "equations: {x: x (1 - x), y: y (a - 0.41 - 0.2 b - y), z: z (a - 0.43 - 0.2 b - z)}\n"
        "parameters: {a: 1, b: 1}"
    )
    plane = Plane(model, *spans_of({"a": (0, 1), "b": (0, 1)}), {})
    arcs = face_arcs(plane, plane.cube(8))
    assert [arc.kind for arc in arcs] == ["invasion"] * 2
    for arc, start in zip(
        sorted(arcs, key=lambda arc: arc.points[:, 0].min()), (0.41, 0.43), strict=True
    ):
        a, b = arc.points.T
        assert abs(a - 0.2 * b - start).max() < 1 / 8 / 250 and np.ptp(b) > 0.8
