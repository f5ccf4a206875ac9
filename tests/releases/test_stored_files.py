"""What users stored with release 1 (f5f4a80). Nothing under v1 ever changes.

v1/project uses every configuration key, and its data are synthetic. v1/stored holds the small
results that the release built from it, and v1/targets.txt the paths of all of them.
"""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
import xarray as xr
from matplotlib.figure import Figure

import compcore as cc

RELEASE = Path(__file__).with_name("v1")
STORED = RELEASE / "stored"


def test_stored_cubes_open():
    table = cc.summarise(STORED / "cubes/grid.nc")
    stored = pd.read_csv(STORED / "summaries/grid.csv")
    pd.testing.assert_frame_equal(table[list(stored)], stored, check_dtype=False)
    cube = xr.load_dataset(STORED / "data/paper/engine/holling2/a.nc")
    curves = pd.read_csv(STORED / "data/paper/engine/holling2/a.thresholds.csv")
    legend = cc.plots.outcome_map(cube, curves, ax=Figure().subplots()).get_legend()
    assert len(legend.get_texts()) == 7


def test_stored_fits_portraits_and_branches_open():
    fit = xr.load_dataset(STORED / "fits/counts/lognormal/classical.nc")
    assert len(cc.plots.trajectories(fit, ax=Figure().subplots()).collections) == 4
    assert len(cc.plots.residuals(fit, ax=Figure().subplots()).lines) == 3
    portrait = xr.load_dataset(STORED / "data/paper/engine/classical/b.nc")
    assert cc.plots.phase_portrait(portrait, ax=Figure().subplots()).get_xlim() == (0, 2)
    branches = pd.read_csv(STORED / "data/paper/engine/holling2/c.csv")
    drawn = cc.plots.bifurcation_diagram(branches, ax=Figure().subplots())
    assert len(drawn.lines) == branches.branch.nunique()


def assert_holds_all_of(new, old, place):
    if isinstance(old, dict):
        for key in old.keys() - {"format_version"}:
            assert_holds_all_of(new[key], old[key], (*place, key))
    elif isinstance(old, list):
        assert len(new) == len(old), place
        for index, pair in enumerate(zip(new, old, strict=True)):
            assert_holds_all_of(*pair, (*place, index))
    else:
        assert new == (pytest.approx(old, rel=1e-3) if isinstance(old, float) else old), place


@pytest.mark.slow
def test_the_stored_project_builds_the_same_results(workspace):
    shutil.copytree(RELEASE / "project", workspace.path, dirs_exist_ok=True)
    results = workspace.path / "results"
    workspace.run()
    assert not (results / "cubes/apart.nc").exists()
    workspace.run("apart", "paper")
    assert [
        p for p in (RELEASE / "targets.txt").read_text().split() if not (results / p).exists()
    ] == []
    assert (results / "mine.txt").read_text() == (STORED / "mine.txt").read_text()

    for old in STORED.rglob("*.*"):
        new = results / old.relative_to(STORED)
        if old.suffix == ".json":
            assert_holds_all_of(*(json.loads(p.read_text()) for p in (new, old)), (old,))
        elif old.suffix == ".csv":
            table = pd.read_csv(old)
            pd.testing.assert_frame_equal(pd.read_csv(new)[list(table)], table, rtol=1e-3, obj=old)
        elif old.suffix == ".nc":
            before, after = xr.load_dataset(old), xr.load_dataset(new)
            # Which orbits illustrate a portrait is no result.
            names = [n for n in before.data_vars if "_point" not in before[n].dims[0]]
            xr.testing.assert_allclose(after[names], before[names], rtol=1e-3, atol=1e-4)
            assert before.attrs.keys() - {"Conventions"} <= after.attrs.keys()
