"""Cycles with very deep troughs are no heteroclinic cycles, as SciPy shows in logarithms."""

import pytest

import compcore as cc

RABIES = """
title: Fox rabies (Anderson, Jackson, May and Smith 1981)
definitions: {crowding: 0.5 (X + I + Y) / K}
equations:
  X: 0.5 X - crowding X - 80 X Y
  I: 80 X Y - (sigma + 0.5 + crowding) I
  Y: sigma I - (73.5 + crowding) Y
parameters: {sigma: 13, K: 2}
"""
OMNIVORY = """
title: Intraguild predation (Tanabe and Namba 2005)
equations:
  x: (5 - 0.4 x - y - a13 z) x
  y: (-1 + x - z) y
  z: (-1.2 + a31 x + y) z
parameters: {a13: 20, a31: 0.1}
"""


@pytest.mark.parametrize(
    ("text", "point"),
    [
        (RABIES, {"K": 12}),
        (RABIES, {"K": 12.2, "sigma": 11.67}),
        (OMNIVORY, {"a13": 13.5, "a31": 0.4826666666666667}),
        (OMNIVORY, {"a13": 12.2, "a31": 0.418}),
    ],
)
def test_only_the_cycle_is_listed(text, point, model_from):
    model = model_from(text)
    assert cc.attractors(model, point).kind.tolist() == ["cycle"]
    cube = cc.sweep(model, {name: [value] for name, value in point.items()}, cycles=True)
    assert not cube.heteroclinic_cycles.any()
    assert cube.stable_cycles.any() or cube.unsettled.item() == 1


@pytest.mark.parametrize(("level", "invades"), [(3.0, True), (-1.0, False)])
def test_a_state_that_grows_as_its_square_is_tried_on_a_cycle(level, invades, model_from):
    """w has the multiplier 1 on the cycle of x and y, and y stays below 3."""
    model = model_from(
        "equations:\n  x: x (1 - x / 4) - x y / (1 + x)\n  y: y (x / (1 + x) - 0.5)\n"
        f"  w: w^2 ({level} - y - w)"
    )
    assert cc.attractors(model).species.tolist() == [("x", "y", "w")[: 2 + invades]]
