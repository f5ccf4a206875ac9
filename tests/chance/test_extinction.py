import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

import compcore as cc
from compcore.analysis import extinction as module

LOGISTIC = "equations: {N: N (1 - N)}"
RESPONSE = {"c12": 1.5, "c21": 0.8, "c2": 0}


def exact_time(size):
    """The classical sum for births at n and deaths at n² / size, in fractions."""
    total, onward = Fraction(0), Fraction(0)
    for n in range(5 * size + 60, 0, -1):
        onward = (1 + n * onward) / Fraction(n * n, size)
        total += onward * (n <= size)
    return float(total)


@pytest.mark.bounds
@pytest.mark.parametrize(
    ("size", "published"),
    [(10, 2811.89003), (20, 2.70489902e7), (50, 1.08063715e20), (100, 2.74326836e41)],
)
def test_the_logistic_keeps_six_digits(size, published, typed):
    (row,) = cc.extinction(typed(LOGISTIC), {}, [1], size=size).itertuples()
    assert (row.species, row.method) == ("N", "master equation")
    assert row.lost_first == pytest.approx(1, rel=1e-12)
    assert row.mean_time == pytest.approx(published, rel=1e-7)
    assert row.mean_time == pytest.approx(exact_time(size), rel=1e-7)


@pytest.mark.parametrize(
    ("model", "parameters", "size", "counts", "chance", "time"),
    [
        ("classical", {}, 30, (20, 20), 0.5, 529.030655),
        ("holling2", RESPONSE | {"c1": 3}, 50, (40, 18), 0.0541349, 50.979387),
        ("holling2", RESPONSE | {"c1": 3}, 100, (80, 36), 0.00492854, 191.40441),
        ("holling2", RESPONSE | {"c1": 0}, 50, (40, 18), 0.985050, 11.282994),
        ("holling2", RESPONSE | {"c1": 0}, 100, (80, 36), 0.999742, 12.365249),
    ],
)
def test_two_competitors(model, parameters, size, counts, chance, time):
    found = cc.extinction(model, parameters, np.array(counts) / size, size=size)
    assert found.lost_first.tolist() == pytest.approx([chance, 1 - chance], abs=6e-7)
    assert found.mean_time.tolist() == pytest.approx([time] * 2, rel=1e-6)


def test_a_conserved_total_shrinks_the_box(typed):
    """An epidemic among 1000. From one case, it is a sum like that of the logistic."""
    found = cc.extinction(
        typed("equations: {S: I - 1.2 S I, I: 1.2 S I - I}"), {}, [0.999, 0.001], size=1000
    )
    weights = np.cumprod([1, *(1.2 * (1 - n / 1000) for n in range(1, 1000))])
    assert found.lost_first.tolist() == pytest.approx([0, 1])
    assert found.mean_time[0] == pytest.approx((weights / np.arange(1, 1001)).sum(), rel=1e-7)


def test_a_far_state_behind_a_rare_passage_is_not_cut_off(typed):
    model = typed("equations: {N: 9 N^2 - 6 N - N^3}")
    onward = 0.0
    for n in range(1200, 0, -1):
        onward = (1 + 9 * n * n / 60 * onward) / (6 * n + n**3 / 3600)
    assert onward > 1e30
    assert cc.extinction(model, {}, [1 / 60], size=60).mean_time[0] == pytest.approx(
        onward, rel=1e-6
    )


def test_a_map_agrees_with_a_plain_solve(typed):
    counts = np.arange(1, 150)
    moves = stats.poisson.pmf(counts, (counts * np.exp(1 - counts / 6))[:, None])
    expected = np.linalg.solve(np.eye(len(counts)) - moves, np.ones(len(counts)))[5]
    found = cc.extinction(typed("time: discrete\nequations: {N: N exp(1 - N)}"), {}, [1], size=6)
    assert (found.method[0], found.mean_time[0]) == ("master equation", pytest.approx(expected))


@pytest.mark.parametrize(
    ("model", "parameters", "size"),
    [
        ("holling2", RESPONSE | {"c1": 3}, 20),
        ("ricker", {"c12": 0.7}, 10),
        ("discrete_holling2", {}, 8),
    ],
)
def test_simulation_agrees_with_the_master_equation(model, parameters, size, monkeypatch):
    solved = cc.extinction(model, parameters, [0.5, 0.5], size=size)
    monkeypatch.setattr(module, "solved_loss", lambda *_: None)
    found = cc.extinction(model, parameters, [0.5, 0.5], size=size)
    assert [*solved.method, *found.method] == ["master equation"] * 2 + ["simulation"] * 2
    for name in "lost_first", "mean_time":
        assert (abs(found[name] - solved[name]) < 4 * found[f"{name}_error"]).all()
        assert (found[f"{name}_error"] < 0.03 * solved[name].max()).all()


def test_seasons_are_simulated(typed):
    """One individual that dies only in the second half of each period."""
    text = "equations: {N: -s N}\nseasons: [{duration: 1, set: {s: 0}}, {duration: 1, set: {s: 1}}]"
    (row,) = cc.extinction(typed(text), {}, [1]).itertuples()
    assert row.method == "simulation"
    assert abs(row.mean_time - (1 + 1 / (1 - math.exp(-1)))) < 4 * row.mean_time_error < 0.15


def test_axes_give_a_dataset_that_can_be_drawn():
    axes = {"c12": [0.4, 0.9, 1.6], "c21": [0.5, 1.2]}
    found = cc.extinction("classical", axes, [0.5, 0.5], size=20)
    one = cc.extinction("classical", {"c12": 1.6, "c21": 0.5}, [0.5, 0.5], size=20)
    assert found.lost_first.dims == ("c12", "c21", "species")
    assert found.lost_first.sel(c12=1.6, c21=0.5).values.tolist() == one.lost_first.tolist()
    assert found.mean_time.sel(c12=1.6, c21=0.5) == one.mean_time[0]
    mesh = cc.plots.extinction_map(found, "u1").collections[0]
    assert np.array_equal(mesh.get_array(), found.lost_first.values[..., 0].T)


def test_what_is_never_lost(typed):
    alone = cc.extinction("classical", {}, [1, 0], size=10)
    assert alone.lost_first.tolist() == pytest.approx([1, 0])
    assert alone.mean_time[0] == pytest.approx(2811.89003)
    pairs = "equations: {N: 3 N - N^2}\n"
    pairs += "events: [{rate: 2 N, change: {N: 1}}, {rate: N (N - 1), change: {N: -1}}]"
    with pytest.warns(UserWarning, match="infinite"):
        (row,) = cc.extinction(typed(pairs), {}, [2]).itertuples()
    assert (row.lost_first, row.mean_time) == (0, math.inf)
    with pytest.warns(UserWarning, match="can come back"):
        cc.extinction(typed("equations: {N: 1 - N}"), {}, [2])


def test_what_cannot_be_answered_is_refused(typed):
    with pytest.raises(cc.InputError, match="grow without bound"):
        cc.extinction(typed("equations: {N: 2 N - N}"), {}, [3])
    with pytest.raises(cc.InputError, match="have lost no species"):
        cc.extinction("classical", {}, [0.5, 0.5], size=10_000)


@pytest.mark.parametrize("default", [0.5, 1, 2])
def test_a_default_that_is_overridden_leaves_the_law_of_a_map_alone(default, model_from):
    """Poisson draws around 2 N exp(-0.05 N), by a dense solve."""
    from scipy.stats import poisson

    model = model_from(
        f"time: discrete\nequations: {{N: R N exp(-0.05 N)}}\nparameters: {{R: {default}}}"
    )
    counts = np.arange(1, 120)
    steps = poisson.pmf(counts, (2 * counts * np.exp(-0.05 * counts))[:, None])
    expected = np.linalg.solve(np.eye(len(counts)) - steps, np.ones(len(counts)))[9]
    assert cc.extinction(model, {"R": 2}, [10]).mean_time.item() == pytest.approx(
        expected, rel=1e-6
    )
