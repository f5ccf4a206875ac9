import math
import tracemalloc

import numpy as np
import pytest
from scipy import stats

import compcore as cc
from tests.chance.reference import gillespie

RUNS = 40_000
PAIRS = """
equations: {N: 2 N - N (N - 1)}
events: [{rate: 2 N, change: {N: 1}}, {rate: N (N - 1), change: {N: -1}}]
"""
HARVESTED = """
equations: {N: s (3 + 3 sin(2 pi t / 2)) - 0.5 N}
seasons: [{duration: 1.5, set: {s: 1}}, {duration: 0.5, set: {s: 0}, pulse: {N: 0.4 N + 1}}]
"""


def follows(counts, law):
    """By χ², with the rare counts at each end taken together."""
    low, high = law.ppf([1e-3, 1 - 1e-3])
    levels = np.arange(low, high + 1)
    seen = np.bincount(
        (np.ravel(counts).round().clip(low, high) - low).astype(int), None, len(levels)
    )
    expected = np.diff(np.r_[0, law.cdf(levels[:-1]), 1]) * seen.sum()
    return stats.chisquare(seen, expected).pvalue > 1e-4


@pytest.mark.bounds
def test_immigration_and_death_give_poisson_counts(typed):
    found = cc.simulate(typed("equations: {N: 2 - N}"), {}, [0], [0, 0.5, 9], size=10, runs=RUNS)
    assert found.N.dims == ("run", "time")
    assert not found.N[:, 0].any()
    for time in 0.5, 9:
        assert follows(10 * found.N.sel(time=time), stats.poisson(-20 * math.expm1(-time)))
        assert not follows(10 * found.N.sel(time=time), stats.poisson(-20.5 * math.expm1(-time)))


def test_pure_births_give_a_negative_binomial(typed):
    found = cc.simulate(typed("equations: {N: N}"), {}, [3], [1], runs=RUNS)
    assert follows(found.N - 3, stats.nbinom(3, math.exp(-1)))


def test_a_removal_does_not_fire_at_zero(typed):
    found = cc.simulate(typed("equations: {N: -1}"), {}, [3], [3], runs=RUNS).N
    assert found.min() == 0
    assert (found == 0).mean() == pytest.approx(0.5768, abs=0.008)


def test_a_square_is_n_squared_unless_the_events_say_otherwise(typed):
    assert not cc.simulate(typed("equations: {N: 2 N - N^2}"), {}, [2], [200], runs=500).N.any()
    found = cc.simulate(typed(PAIRS), {}, [2], [15], runs=RUNS).N
    assert found.mean() == pytest.approx(2 / (1 - math.exp(-2)), abs=0.02)


@pytest.mark.bounds
def test_a_rate_is_not_frozen_between_events(typed):
    model, times = typed("equations: {N: 1 + cos(t)}\nperiod: 2 pi"), [math.pi / 2, 4, 15]
    found = cc.simulate(model, {}, [0], times, runs=RUNS)
    for time in times:
        assert follows(found.N.sel(time=time), stats.poisson(time + math.sin(time)))


def test_a_narrow_peak_is_not_missed(typed):
    model = typed("equations: {N: 1000 exp(-40000 sin(pi (t - 0.3137))^2) + 0.1}\nperiod: 1")
    found = cc.simulate(model, {}, [0], [1], runs=4000).N
    assert follows(found, stats.poisson(0.1 + 1000 / math.sqrt(40000 * math.pi)))


def test_seasons_and_pulses_follow_the_equations_on_average(typed):
    """Thinned and fed by Poisson numbers, a Poisson count stays one."""
    model, times = typed(HARVESTED), [0.7, 1.5, 1.9, 2, 3, 6]
    found = cc.simulate(model, {}, [0], times, size=3, runs=RUNS).N
    means = cc.trajectories(model, {}, [[0]], times).N[0]
    for time in times:
        assert follows(3 * found.sel(time=time), stats.poisson(3 * means.sel(time=time).item()))


def test_a_map_has_binomial_survivors_and_poisson_newborn(typed):
    model = typed("time: discrete\nequations: {J: 1.5 A, A: 0.5 J + 0.8 A}")
    found = cc.simulate(model, {}, [0, 20], [1], runs=RUNS)
    assert follows(found.J, stats.poisson(30))
    assert follows(found.A, stats.binom(20, 0.8))


def test_one_individual_cannot_both_stay_and_mature(typed):
    model = typed("time: discrete\nequations: {J: 0.3 J + 2 A, A: 0.6 J}")
    found = cc.simulate(model, {}, [10, 0], [1], runs=RUNS)
    assert follows(found.J + found.A, stats.binom(10, 0.9))


def test_an_epidemic_agrees_with_the_plain_reference(typed):
    model = typed("equations: {S: -2 S I, I: 2 S I - I, R: I}")
    times, rng = np.array([1.0, 4, 30]), np.random.default_rng(0)
    changes = np.array([[-1, 1, 0], [0, -1, 1]])
    plain = np.array(
        [
            gillespie(lambda n: [2 * n[0] * n[1] / 30, n[1]], changes, [28, 2, 0], times, rng)
            for _ in range(1500)
        ]
    )
    found = cc.simulate(model, {}, np.array([28, 2, 0]) / 30, times, size=30, runs=RUNS)
    assert abs(found.S + found.I + found.R - 1).max() < 1e-12
    for k in range(len(times)):
        assert stats.ks_2samp((30 * found.R[:, k]).round(), plain[:, k, 2]).pvalue > 1e-3


def test_states_of_different_sizes_do_not_share_their_events(typed):
    model = typed("equations: {x: -x, y: x - 0.001 y^2}")
    alike, unlike = (
        cc.simulate(model, {}, [1, 0], [0.1], size=s, runs=5000) for s in (50, [50, 60])
    )
    assert np.corrcoef(alike.x[:, 0], alike.y[:, 0])[0, 1] < -0.99
    assert abs(np.corrcoef(unlike.x[:, 0], unlike.y[:, 0])[0, 1]) < 0.1
    assert unlike.y.mean() == pytest.approx(-math.expm1(-0.1), rel=0.03)


def test_a_derived_event_runs_backwards_where_its_rate_is_negative(typed):
    found = cc.simulate(typed("equations: {N: N log(2 / N)}"), {}, [5], [30], size=10, runs=50)
    assert (found.N == 2).all()


@pytest.mark.parametrize("name", ["holling2", "seasonal_holling2", "ricker", "harvested"])
def test_a_seed_gives_the_same_runs_for_any_threads_and_times(name, typed):
    model = typed(HARVESTED) if name == "harvested" else cc.load_model(name)
    start, options = [0.5] * len(model.states), {"size": 300, "runs": 70, "seed": 5}
    few = cc.simulate(model, {}, start, [4, 17], threads=1, **options)
    many = cc.simulate(model, {}, start, np.arange(31), threads=3, **options)
    assert few.equals(many.sel(time=[4, 17]))
    assert not few.equals(cc.simulate(model, {}, start, [4, 17], **options | {"seed": 6}))


def test_memory_does_not_grow_with_the_events():
    def peak(size):
        tracemalloc.start()
        cc.simulate("classical", {}, [0.5, 0.5], [10], size=size, runs=16)
        return tracemalloc.get_traced_memory()[1], tracemalloc.stop()

    peak(10)
    assert peak(100_000)[0] < peak(10)[0] + 100_000


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        ("equations: {N: N - N^2}", {"size": 1e12}, "hours on one core"),
        ("equations: {N: N}", {"start": [50], "times": [200]}, "grows so large"),
        ("equations: {N: N - N^2}", {"start": [0.01], "size": 10}, "0.1 individuals"),
        ("equations: {N: N - N^2}", {"start": [1, 1]}, "one value for each of N"),
        ("equations: {N: N - N^2}", {"size": 0}, "above 0"),
        ("equations: {N: N - N^2}", {"runs": 0}, "runs must"),
        ("equations: {N: N - N^2}", {"times": [2, 1]}, "increasing"),
        ("time: discrete\nequations: {N: 3 N}", {"times": [0.5]}, "whole numbers"),
        ("time: discrete\nequations: {N: 3 N}", {"times": [99]}, "N grows beyond"),
        ("time: discrete\nequations: {N: 3 N exp(-N)}", {"times": [1e10]}, "steps and seasons"),
        (
            "equations: {N: 2 - N}\nevents: [{rate: 2 - N, change: {N: 1}}]",
            {"start": [3]},
            "2 - N .birth of N. is negative, -1, at N = 3",
        ),
    ],
)
def test_bad_input_names_its_cause(text, arguments, message, typed):
    with pytest.raises(cc.InputError, match=message):
        cc.simulate(typed(text), {}, **{"start": [1], "times": [100]} | arguments)


def test_a_start_is_not_rounded_in_silence():
    with pytest.warns(UserWarning, match="2.5 individuals, and is rounded to 2"):
        cc.simulate("classical", {}, [0.25, 0.5], [1], size=10)
