"""Profile intervals against refits that know nothing of the profile."""

import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import compcore as cc
from compcore.fitting.counts.problem import FINE
from compcore.fitting.counts.starts import first_guess
from tests.fitting.calibration import DESIGNS, ONE_MIXTURE, coverage
from tests.fitting.test_synthetic import synthetic

TABLES = Path(__file__).parents[1] / "tables" / "synthetic"
pytestmark = pytest.mark.filterwarnings("ignore")


def assert_ends_lie_on_the_limit(model, data, noise):
    fit = cc.fit(model, data, noise=noise)
    ends, spare = fit.intervals(), fit.degrees_of_freedom
    limit = fit.rss * (1 + stats.f.ppf(0.95, 1, spare) / spare)

    def held(name, value):
        return cc.fit(model, data, noise=noise, fixed={name: value}, starts=20).rss

    for name, pair in ends.items():
        for side, end in zip((-1, 1), pair, strict=True):
            assert not math.isnan(end)
            if 0 < end < math.inf:
                step = side * 0.03 * min(end, pair[1] - pair[0])
                assert held(name, end - step) < limit < held(name, end + step), (name, end)
            else:
                assert held(name, max(1e-4, min(end, 300))) < limit or name[0] in "rK", name
    return ends


@settings(max_examples=8)
@given(
    st.integers(0, 10_000), st.sampled_from(["classical", "holling2", "holling4"]), st.floats(0, 5)
)
def test_just_inside_is_within_the_limit_and_just_outside_is_beyond(seed, model, c1):
    data = synthetic("lognormal", seed, range(0, 17, 2), ONE_MIXTURE, c1=c1)
    assert_ends_lie_on_the_limit(model, data, "lognormal")


def test_a_ridge_is_followed_back_from_infinity():
    ends = assert_ends_lie_on_the_limit("holling2", cc.read_series(TABLES / "ridge.csv"), "normal")
    assert ends["c12"][0] < 50 < ends["c12"][1] == math.inf


def test_gauses_figure_24(third_party):
    data = cc.read_series(third_party / "gauseR/gause_1934_book_f24.csv")
    assert assert_ends_lie_on_the_limit("holling2", data, "normal")["c12"][0] < 5


def test_a_profile_that_finds_a_better_optimum_restarts_the_fit():
    fit = cc.fit("classical", synthetic("lognormal", c1=0), noise="lognormal")
    expected, problem = fit.intervals(), fit.problem
    early = type(fit)(
        problem, problem.solve(first_guess(problem), precision=FINE._replace(iterations=1))
    )
    with pytest.warns(RuntimeWarning, match="the estimates changed"):
        found = early.intervals()
    assert early.rss == pytest.approx(fit.rss)
    np.testing.assert_allclose(list(found.values()), list(expected.values()), rtol=1e-3)


def test_ends_for_which_the_work_ran_out_are_unknown():
    with pytest.warns(RuntimeWarning, match="Raise time_limit"):
        ends = cc.fit("holling2", TABLES / "ridge.csv").intervals(time_limit=1e-3)
    assert np.isnan(ends["K2"]).all()


@pytest.mark.slow
@pytest.mark.parametrize("design", DESIGNS)
def test_coverage(design):
    assert min(coverage(design, 40).values()) >= 0.85
