"""Cycles with very deep troughs are no heteroclinic cycles, as SciPy shows in logarithms."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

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


WEAK_ALLEE = """
equations:
  N: N^2 (1 - N) - P N / (0.1 + N)
  P: P (N / (0.1 + N) - m)
"""


def boom_and_bust(m):
    """The logarithms after a trace of predators has met the prey at its capacity."""

    def rates(_, z):
        n, p = np.exp(z)
        return n * (1 - n) - p / (0.1 + n), n / (0.1 + n) - m

    return solve_ivp(rates, [0, 1e3], [0, -30], "DOP853", rtol=1e-11, atol=1e-11, max_step=0.3).y


def period_of_boom_and_bust(m):
    """The prey's return from its trough takes 1 / N, and the predator then makes up its fall."""
    return np.exp(-boom_and_bust(m)[0].min()) * (1 + m / (1 / 1.1 - m))


@pytest.mark.parametrize("m", [0.5, 0.2])
@pytest.mark.parametrize("third", ["", "  Q: Q (0.01 P / (1 + P) - 0.1)\n"])
def test_prey_that_creeps_back_from_a_collapse_is_on_a_cycle(m, third, model_from):
    model = model_from(f"{WEAK_ALLEE}{third}parameters: {{m: {m}}}")
    found = cc.attractors(model)
    assert found.kind.tolist() == ["cycle"] and found.attrs["unsettled"] == 0
    assert found.period.item() == pytest.approx(period_of_boom_and_bust(m), rel=1e-3)
    cell = cc.sweep(model, {"m": [m]}, cycles=True)
    assert cell.stable_cycles.sum() == 1 and not cell.unbounded_growth.any()


def test_a_state_that_dies_as_its_square_arrives_with_seasons(model_from):
    """x falls like 1 / t once y is at 1."""
    model = model_from(
        "equations:\n  x: (1 + 0.5 sin(2 pi t)) x^2 (1 - x - 1.1 y)\n  y: y (1 - y - 0.5 x)\n"
        "period: 1"
    )
    found = cc.attractors(model)
    assert found.species.tolist() == [("y",)] and found.attrs["unsettled"] == 0


def test_a_short_outbreak_in_a_long_cycle_is_seen(model_from):
    """It lasts a thousandth of the period, so even samples of the cycle would miss it."""
    model = model_from(f"{WEAK_ALLEE}  Q: Q (0.01 P / (1 + P) - 0.1)\nparameters: {{m: 0.7}}")
    found = cc.attractors(model)
    assert len(found) == 1 and found.attrs["unsettled"] == 0 and found.multiplier.item() < 1e-3
    course = boom_and_bust(0.7)
    assert found.P.item() == pytest.approx(np.exp(course[1].max()), rel=0.01)


SEMELPAROUS = """
title: Three stages of a semelparous insect (Cushing 2009)
time: discrete
equations:
  x: 4 z / (0.5 * 0.75 (1 + z + a x + b y))
  y: 0.5 x / (1 + x + a y + b z)
  z: 0.75 y / (1 + y + a z + b x)
species: {insect: [x, y, z]}
parameters: {a: 0.3, b: 3}
"""


def test_a_single_cohort_is_no_stable_cycle_if_another_invades(model_from):
    """With a < 1, the cohort a year younger grows when rare, and takes over in its turn."""
    cube = cc.sweep(model_from(SEMELPAROUS), {"a": [0.3, 0.6, 1.2], "b": [3, 5]}, cycles=True)
    assert cube.stable_cycles.sum("community").values.tolist() == [[0, 0], [0, 0], [1, 1]]
    assert not cube.irregular_attractors.any()
