import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

import compcore as cc
from compcore.defence.closed_forms import cluster_ratios
from compcore.defence.responses import (
    GeritzGyllenberg,
    HollingI,
    HollingII,
    HollingIII,
    MonodHaldane,
)
from compcore.defence.spectrum import gap_bound, generator, spectrum

CONSTANT = {"a": 2, "b": 1, "c": 1.5}
POSITIVE = st.floats(0.1, 5)


def loyal_distribution(a, c, density):
    """The product of eq. 3.18 of Suomenrinne-Nordvik (2017), for b = 0."""
    with np.errstate(divide="ignore"):
        logs = np.r_[0, np.cumsum(np.log(a[:-1] * density / (a[1:] * density + c[1:])))]
    weights = np.exp(logs - logs.max())
    return weights / weights.sum()


def test_the_ratio_has_its_reference_value():
    assert cluster_ratios(20.0, 0.5)[0] == pytest.approx(0.9743926020, abs=1e-10)


@pytest.mark.parametrize(
    ("beta", "values", "peak", "shape", "limit"),
    [
        ("(a)", [0.333333333, 0.499812477], (np.nan, np.nan), "saturating", 1 / 2),
        ("(b)", [0.334704192, 0.334428218], (3.4345, 0.382960), "dome_to_positive", 1 / 3),
        ("(c)", [0.201973225, 0.002834393], (1.4649, 0.208633), "dome_to_zero", 0),
    ],
)
def test_reference_responses(beta, values, peak, shape, limit):
    response = cc.Clusters(**CONSTANT, beta=beta)
    np.testing.assert_allclose(response([1, 1000]), values, atol=6e-10)
    np.testing.assert_allclose(response.peak, peak, rtol=4e-5)
    assert (response.shape, response.limit) == (shape, pytest.approx(limit))


@pytest.mark.parametrize(("closure", "value"), [("system", 0.089640189), ("formula", 0.152767149)])
def test_the_two_closures(closure, value):
    response = cc.Clusters(a="(e)", a0=3, c=2, beta="(c)", K=32, closure=closure)
    assert response(10) == pytest.approx(value, abs=6e-10)
    assert response(1e12) == pytest.approx(response.limit, rel=1e-8)
    a, _, c, _ = response.rates(0, 32)
    a[-1] *= closure == "formula"
    np.testing.assert_allclose(response.distribution(10), loyal_distribution(a, c, 10), rtol=1e-12)


@pytest.mark.bounds
@given(x=POSITIVE, y=st.floats(0, 5), z=POSITIVE, density=POSITIVE, size=st.integers(1, 30))
def test_any_rates_match_a_dense_solve(x, y, z, density, size):
    clusters = cc.Clusters(
        a="x*(1 + sin(k)^2)",
        b="y*k",
        c="z/k",
        beta="1/k",
        K=size,
        h=0.7,
        parameters={"x": x, "y": y, "z": z},
    )
    k = np.arange(size + 1)
    matrix = np.diag(density * x * (1 + np.sin(k[:-1]) ** 2), -1) + np.diag(y * k[1:], 1)
    matrix -= np.diag(matrix.sum(axis=0) + np.r_[0, z / k[1:]])
    matrix[0] = 1
    expected = np.linalg.solve(matrix, k == 0)
    np.testing.assert_allclose(clusters.distribution(density), expected, atol=1e-12)
    assert clusters(density) == pytest.approx(1 / (0.7 + 1 / np.sum(expected[1:] / k[1:])))
    step = np.diff(clusters([density - 1e-5, density + 1e-5]))[0] / 2e-5
    assert clusters.derivative(density) == pytest.approx(step, rel=1e-5, abs=1e-9)


@pytest.mark.parametrize("density", [0.01, 30, 1e5])
def test_infinite_k_is_within_its_stated_bound(density):
    clusters, ratio = (
        cc.Clusters(**CONSTANT, beta="1/k", h=0),
        cluster_ratios(2.0 * density, 1.5)[0],
    )
    exact = -(1 - ratio) * np.log1p(-ratio)
    bound = clusters.error_bound(density)
    assert bound <= 1e-10 * exact and abs(clusters(density) - exact) <= bound + 1e-10 * exact


def test_without_break_up_the_sizes_are_poisson():
    clusters = cc.Clusters(a=3, b="k", c=0, beta="exp(-k)", h=0)
    assert clusters(40) == pytest.approx(np.exp(120 * (np.exp(-1) - 1)) - np.exp(-120), rel=1e-9)


def test_a_million_sizes_do_not_overflow():
    clusters = cc.Clusters(a=3, b=1, c=0, beta="k / 1e6", K=10**6, h=0)
    sizes = clusters.distribution(1)
    assert sizes[-2:] == pytest.approx([2 / 9, 2 / 3]) and clusters(1) == pytest.approx(
        1 - 0.5e-6, rel=1e-12
    )
    # Two peaks, with a valley far below the smallest float between them.
    valley = cc.Clusters(a="if(k < 500, 0.001, 1000)", b=1, c=0, beta="k > 500", K=1000, h=0)
    assert valley(1) == pytest.approx(0.5) and valley.distribution(1)[[0, -1]] == pytest.approx(
        0.4995
    )


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"c": "10 - k"}, "rate c = 10 - k is -1 at k = 11"),
        ({"beta": "1 / abs(k - 3)"}, "rate beta .* inf at k = 3"),
        ({"b": float("nan")}, "rate b .* nan at k = 1"),
        ({"a": "k"}, "rate a is 0 at k = 0"),
        ({"b": 0, "c": "k < 5", "K": 9}, "rate b is 0 at k = 5"),
        ({"c": 0}, "no stationary distribution.* rate c .* k = 64"),
        ({"a": "2 * K"}, "Did you mean 'k'"),
        ({"K": 2.5}, "whole number"),
    ],
)
def test_bad_rates_are_named_with_their_size(settings, message):
    with pytest.raises(cc.InputError, match=message):
        cc.Clusters(**CONSTANT | {"beta": 1} | settings)(1.0)


def test_the_spectrum_for_constant_rates_has_a_closed_form():
    angles = np.pi * np.arange(1, 61) / 61
    expected = np.r_[0, -(40 + 1 + 1.5) + 2 * 40**0.5 * np.cos(angles)]
    np.testing.assert_allclose(
        spectrum(cc.Clusters(**CONSTANT, beta=1, K=60), 20), expected, atol=1e-11
    )


@given(density=POSITIVE, size=st.integers(2, 14), time=POSITIVE)
def test_solutions_approach_at_least_at_the_least_break_up_rate(density, size, time):
    clusters = cc.Clusters(a="(e)", b=0.3, c="(j)", beta=1, K=size)
    assert spectrum(clusters, density)[1].real <= -gap_bound(clusters)
    later = expm(time * generator(clusters, density))
    assert abs(later[:, 0] - later[:, -1]).sum() <= 2 * np.exp(-gap_bound(clusters) * time)


@pytest.mark.parametrize(
    ("response", "at_two", "shape"),
    [
        (HollingI(0.5, 3), 1, "saturating"),
        (HollingII(0.5, 2), 1 / 3, "saturating"),
        (HollingIII(0.5, 2), 2 / 5, "sigmoid"),
        (MonodHaldane(0.5, 2, 0.25), 1 / 4, "dome_to_zero"),
        (GeritzGyllenberg(3, 1), 3 / 2, "saturating"),
        (GeritzGyllenberg(1, 0.5, 2), 1, "unbounded"),
    ],
)
def test_textbook_responses(response, at_two, shape):
    assert (response(2), response.shape) == (pytest.approx(at_two), shape)
    assert response.derivative(1.5) == pytest.approx(
        np.diff(response([1.4999, 1.5001]))[0] / 2e-4, rel=1e-6
    )
