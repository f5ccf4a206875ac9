import json

import numpy as np
import pytest
import xarray as xr

import compcore as cc
from compcore.support.files import atomic
from compcore.support.netcdf import write_dataset

AXIS = np.linspace(0.013, 3, 41)


def test_axes_come_in_the_order_given_and_match_the_classical_rule():
    cube = cc.sweep("classical", {"c21": AXIS[::-1], "r1": [1, 2], "c12": np.geomspace(0.1, 9, 12)})
    assert cube.outcome.dims == ("c21", "r1", "c12") and cube.outcome.dtype == np.int8
    expected = (cube.c21 > 1) + 2 * (cube.c12 > 1) + 4 * ((cube.c12 < 1) & (cube.c21 < 1))
    assert (cube.outcome == expected).all()


def test_ties_may_chain_and_are_recorded():
    tied = cc.sweep("holling2", {"c2": "1 / c1", "c12": AXIS, "c1": "2 * c21", "c21": "1 / c12"})
    c12 = xr.DataArray(AXIS, dims="k")
    plain = cc.sweep("holling2", {"c12": c12, "c21": 1 / c12, "c1": 2 / c12, "c2": c12 / 2})
    np.testing.assert_array_equal(tied.outcome, plain.outcome)
    assert json.loads(tied.attrs["tied_parameters"])["c21"] == "1 / c12"


def test_scattered_points_combine_with_an_axis():
    points = {
        name: xr.DataArray(v, dims="site", coords={"site": ["a", "b"]})
        for name, v in (("c12", [1.5, 0.5]), ("c21", [0.8, 2]))
    }
    cube = cc.sweep("holling2", points | {"c1": [0, 3]})
    assert cube.outcome.sel(site="a").values.tolist() == [2, 6]
    assert cube.c21.dims == ("site",)


def test_the_cube_is_identical_for_any_thread_count():
    axis = np.linspace(0, 2, 301)
    one, three = (
        cc.sweep(
            "holling4", {"c12": axis, "c21": axis, "g1": 5.8, "g2": 6.4}, equilibria=True, threads=n
        )
        for n in (1, 3)
    )
    xr.testing.assert_identical(one, three)
    assert (one.outcome.sel(c12=1) == -1).all()
    np.testing.assert_array_equal(one.u1.count("equilibrium"), one.n_interior)


def test_a_cube_opens_with_plain_xarray(tmp_path):
    cube = cc.sweep("holling2", {"c12": AXIS, "c21": AXIS, "c1": 2}, equilibria=True)
    write_dataset(cube, tmp_path / "cube.nc")
    stored = xr.load_dataset(tmp_path / "cube.nc")
    xr.testing.assert_identical(stored, cube)
    flags = dict(zip(stored.outcome.flag_values, stored.outcome.flag_meanings.split(), strict=True))
    assert flags[6] == "coexistence_or_2_wins" and flags[8] == "two_coexistence_states"
    assert stored.outcome.encoding["zlib"]


def test_an_interrupted_write_keeps_the_old_file_and_leaves_nothing(tmp_path):
    (tmp_path / "out").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic(tmp_path / "out") as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out", "old")]


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"C12": 1}, "Did you mean 'c12'"),
        ({"c12": [1, np.nan]}, "c12 is NaN"),
        ({"c12": np.inf}, "outside its domain"),
        ({"a2": [0.5, 1]}, r"a2 = 1 is outside its domain \[0, 1\)"),
        ({"c12": []}, "empty axis"),
        ({"c12": "c21", "c21": "2 * c12"}, "circular tie"),
        ({"c12": "__import__('os')"}, "not allowed"),
        ({"c12": [0, 1], "c21": "1 / c12"}, "the tie c21 = 1 / c12"),
        ({"c12": np.ones((2, 2))}, "DataArray"),
        ({"c12": [1, "a"]}, "must be a number"),
        ({"c12": xr.DataArray([1], dims="p"), "c21": xr.DataArray([1, 2], dims="p")}, "along 'p'"),
    ],
)
def test_bad_parameters_get_one_clear_message(parameters, message):
    with pytest.raises(ValueError, match=message):
        cc.sweep("beddington_deangelis", parameters)


def test_a_dimension_may_not_take_the_name_of_a_parameter_left_at_its_default():
    values = xr.DataArray([0.5, 1.5], coords={"c21": [1.0, 2.0]})
    with pytest.raises(cc.InputError, match="named like a parameter"):
        cc.sweep("classical", {"c12": values})
