"""A program written against release 1 (f5f4a80), with documented names only. It never changes."""

import json
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import sympy as sp
import xarray as xr
from matplotlib.figure import Figure

import compcore as cc
from compcore.defence import responses
from compcore.models.scaling import convert

CONFIG = Path(__file__).with_name("v1") / "project" / "config"
TRISTABLE = {"c12": 1.1, "c21": 1.1, "c1": 3, "c2": 3}
COUNTS = {
    "columns": {"time": "When", "series": ["Jar"], "species": "Who", "abundance": "Seen"},
    "where": {"Room": [1, 2]},
    "species": ["Aaa", "Bbb"],
    "sheet": "counts",
    "decimal": ",",
    "date_format": "%d/%m/%Y",
}


def axes():
    return Figure().subplots()


def command(*arguments, cwd=None):
    program = [Path(sys.executable).with_name("compcore"), *map(str, arguments)]
    return subprocess.check_output(program, cwd=cwd, text=True)


def test_models():
    model = cc.load_model(CONFIG / "models" / "shelter.yaml")
    assert (model.name, model.title, model.states) == (
        "shelter",
        "Shelter in species 1",
        ("u1", "u2"),
    )
    assert model.equations["u2"] == "r2 * u2 * (1 - u2**1 - c21 * u1)"
    assert model.defaults == {"r1": 1, "r2": 1, "c12": 0.5, "c21": 0.5, "s": 10}
    assert model.jacobian.shape == (2, 2) and str(sp.expand(model.jacobian[1, 0])) == "-c21*r2*u2"
    assert pickle.loads(pickle.dumps(model)).rates == model.rates
    assert cc.load_model(model) is model and issubclass(cc.InputError, ValueError)
    for name in (
        *("classical", "holling2", "holling3", "holling4", "beddington_deangelis"),
        *("crowley_martin", "ivlev", "gilpin_ayala", "sessile_mobile", "sessile"),
    ):
        assert {"r1", "r2", "c12", "c21"} <= cc.load_model(name).defaults.keys()
    explicit = {"r1": 1, "r2": 2, "K1": 10, "K2": 20, "b12": 0.5, "b21": 1}
    assert convert(explicit, to="rescaled")["c12"] == 1
    assert Path(cc.snakefile()).is_file() and cc.__version__


def test_sweeps():
    parameters = {"c12": [0.5, 2], "c21": np.array([0.5, 2]), "r1": 2, "r2": "1 / r1"}
    cube = cc.sweep(model="classical", parameters=parameters, equilibria=True, threads=1)
    assert cube.outcome.values.tolist() == [[4, 1], [2, 3]] and cube.outcome.dtype == np.int8
    assert cube.n_interior.values.tolist() == [[1, 0], [0, 1]]
    assert cube.stable.values[..., 0].tolist() == [[1, -1], [-1, 0]]
    assert [cube.u1[0, 0, 0], cube.u2[1, 1, 0]] == pytest.approx([2 / 3, 1 / 3])
    assert cube.eigenvalue_real.dims == cube.eigenvalue_imag.dims
    assert cube.eigenvalue_real.dims[2:] == ("equilibrium", "eigenvalue")
    meanings = dict(zip(cube.outcome.flag_values, cube.outcome.flag_meanings.split(), strict=True))
    assert (meanings[-2], meanings[7]) == ("undecided", "coexistence_or_either_wins")
    assert (cube.model, cube.method) == ("classical", "exact") and cube.format_version >= 1
    assert cube.title and cube.compcore_version and "u1" in json.loads(cube.equations)
    assert json.loads(cube.fixed_parameters) == {"r1": 2}
    assert json.loads(cube.tied_parameters) == {"r2": "1 / r1"}
    table = cc.summarise(cube=cube)
    assert table.share.tolist() == [0.25] * 4 and table.c12_example.tolist() == [0.5, 2, 2, 0.5]
    assert {"outcome", "code", "cells", "c21_min", "c21_max"} <= set(table)

    points = {name: xr.DataArray([0.5, 2], dims="site") for name in ("c12", "c21")}
    searched = cc.sweep("ivlev", points)
    assert searched.outcome.values.tolist() == [4, 3] and searched.method == "interval subdivision"


def test_equilibria_and_thresholds():
    table = cc.equilibria(model="holling2", parameters=TRISTABLE)
    assert table.kind.tolist() == ["source", "sink", "sink", "saddle", "sink", "saddle"]
    assert {"u1", "u2", "stable", "eigenvalue_1", "eigenvalue_2"} <= set(table)
    assert (table.attrs["outcome"], table.attrs["outcome_name"]) == (
        7,
        "coexistence_or_either_wins",
    )
    assert table.attrs["parameters"]["r1"] == 1 and not table.attrs["continuum"]

    diagram = cc.branches(model="classical", parameters={"c12": [0.4, 1.5]})
    assert list(diagram)[:7] == ["c12", "branch", "u1", "u2", "stable", "kind", "outcome"]
    assert set(diagram.outcome) == {2, 4}
    assert cc.plots.bifurcation_diagram(diagram, "u2", ax=axes(), legend=False).lines

    fold = cc.thresholds(model="holling2", parameters={"c2": 0}, time_limit=30)[-1]
    assert fold.kind == "fold" and len(fold.solve("c21")) == 2 and fold.expression.free_symbols
    window = {"c12": (0, 2), "c21": (0, 2)}
    curves = cc.threshold_curves(model="holling2", axes=window, parameters={"c1": 3}, time_limit=30)
    assert list(curves) == ["curve", "kind", "changes", "c12", "c21"]
    assert set(curves.kind) == {"fold", "invasion"}
    assert curves.attrs["method"] == "derived from the equations"
    cube = cc.sweep("holling2", {"c12": [0.5, 1.5], "c21": [0.5, 1.5], "c1": 3})
    assert cc.plots.outcome_map(cube, curves, ax=axes(), legend=True).get_legend()


def test_flows():
    run = cc.trajectories(
        model="classical",
        parameters={},
        starts=[[0.5, 0]],
        times=[0, 1],
        tolerance=1e-10,
        threads=1,
    )
    assert run.u1.values[0] == pytest.approx([0.5, 1 / (1 + np.exp(-1))]) and not run.u2.any()
    assert run.converged.all() and run.extinction_time.isnull().all()

    basins = cc.basins(
        model="holling2", parameters=TRISTABLE, u1=[0.01, 1], u2=[0.01, 1], threads=1
    )
    assert basins.attractor.values.tolist() == [[2, 1], [0, 2]]
    assert basins.attractor_u1[0] == basins.attractor_u2[1] == 1
    assert basins.share.values.tolist() == [0.25, 0.25, 0.5]
    assert basins.return_time[0] == pytest.approx(10) and (basins.smallest_shock > 0).all()

    picture = cc.portrait(model="holling2", parameters=TRISTABLE, window=(2, 3))
    drawn = cc.plots.phase_portrait(picture, ax=axes(), legend=False, trapping=True, names="xy")
    assert picture.outcome == 7 and drawn.get_ylim() == (0, 3)


def test_fits():
    counts = cc.read_series(path=CONFIG / "data" / "synthetic_counts.xlsx", **COUNTS)
    assert list(counts) == ["series", "time", "species", "abundance"] and len(counts) == 36
    fit = cc.fit(
        model="classical",
        data=counts,
        noise="lognormal",
        fixed={"r2": 0.7},
        bounds={"c12": [0, None]},
        initial="free",
        offset=0,
        starts=3,
        seed=1,
        threads=1,
    )
    truth = {"r1": 0.9, "r2": 0.7, "c12": 0.6, "c21": 0.5, "K1": 400, "K2": 250}
    assert fit.parameters == pytest.approx(truth, rel=0.1)
    assert fit.initial["both"]["Aaa"] == pytest.approx(10, rel=0.1)
    assert fit.converged and not fit.redundant and not fit.notes
    assert fit.rss < 0.06 and fit.aicc > -2 * fit.log_likelihood
    low, high = fit.intervals(level=0.99)["r1"]
    assert low < 0.9 < high and {"fitted", "residual"} <= set(fit.residuals())
    draws = fit.bootstrap(draws=5, seed=1, threads=1)
    assert (draws.draw_outcome == 4).all() and draws.draw_converged.all()
    assert draws.draw_value.shape == (5, 6)
    assert cc.plots.trajectories(draws, ["both"], ax=axes(), italic=True).lines
    assert cc.plots.residuals(fit.to_dataset(), ax=axes()).lines

    trials = cc.read_trials(
        path=CONFIG / "data" / "synthetic_trials.xlsx",
        columns={"offered": "Given", "eaten": "Gone", "group": "Hunter"},
        where={"Hunter": "large"},
        sheet="trials",
        decimal=".",
    )
    feeding = cc.fit_feeding(response="holling2", trials=trials, duration=2, depletion=False)
    low, high = feeding.intervals()["a"]
    assert feeding.converged and low < 0.3 < high and feeding.eaten(10) < 10
    assert feeding.aicc > -2 * feeding.log_likelihood and list(feeding.parameters) == ["a", "h"]


def test_group_defence():
    f = cc.Clusters(a=2, b=1, c="q", beta="(c)", h=1, parameters={"q": 1.5})
    assert f([1, 1000])[1] < f.peak[1] and f.derivative(1) > 0 and f.error_bound(1000) < 1e-9
    assert (f.limit, f.shape) == (0, "dome_to_zero")
    sizes = cc.Clusters(a="3*k/(1 + k)", a0=3, c="(j)", beta="1/k", K=100, closure="formula")
    assert sizes.distribution(10).sum() == pytest.approx(1)
    assert responses.HollingI(a=2, ceiling=3)(2) == 3
    assert responses.HollingIII(a=1, h=1, n=2)(2) == pytest.approx(0.8)
    assert responses.MonodHaldane(a=1, h=1, g=1).peak[0] == pytest.approx(1)
    assert responses.GeritzGyllenberg(beta=1, ratio=2, K=np.inf).limit == 0.5

    system = cc.PredatorPrey(response=responses.HollingII(a=1, h=1), r=1, conversion=1)
    cube = system.sweep(capacity=np.array([0.5, 2, 4]), death=np.array([0.5]))
    assert cube.outcome.values.ravel().tolist() == [1, 4, 0]
    assert system.portrait(capacity=4, death=0.5).sizes["cycle"] == 1


def test_commands_for_projects_and_models(tmp_path):
    assert command("--version").strip() == cc.__version__
    command("init", tmp_path / "small")
    command("init", tmp_path / "full", "--publications")
    assert (tmp_path / "full/config/figures/castillo2020.yaml").exists()
    assert (tmp_path / "small/workflow/profiles/slurm/config.yaml").exists()
    shutil.copy(CONFIG / "models" / "shelter.yaml", tmp_path / "small/config/models")
    printed = command(
        "inspect",
        "shelter",
        "c12=1.5",
        "c21=c12-0.7",
        "--portrait",
        "p.png",
        cwd=tmp_path / "small",
    )
    assert "outcome: coexistence_or_2_wins (6)" in printed and (tmp_path / "small/p.png").exists()


def test_commands_for_fits(tmp_path):
    printed = command(
        *("fit", CONFIG / "data" / "synthetic_counts.xlsx", "--output", tmp_path / "counts"),
        *("--column", "time=When", "--column", "series=Jar", "--column", "species=Who"),
        *("--column", "abundance=Seen", "--where", "Room=1", "--where", "Room=2"),
        *("--sheet", "counts", "--decimal", ",", "--date-format", "%d/%m/%Y"),
        *("--species", "Aaa", "Bbb", "--model", "classical", "--noise", "lognormal"),
        *("--fix", "r2=0.7", "--bound", "c12=0:", "--initial", "observed", "--offset", "0.5"),
        *("--starts", "2", "--draws", "10", "--seed", "3"),
    )
    assert "r2=0.7 " in printed and "coexistence" in (tmp_path / "counts/index.html").read_text()
    printed = command(
        *("feeding", CONFIG / "data" / "synthetic_trials.xlsx", "-o", tmp_path / "trials"),
        *("--column", "offered=Given", "--column", "eaten=Gone", "--column", "group=Hunter"),
        *("--where", "Hunter=small", "--sheet", "trials", "--decimal", "."),
        *("--response", "rogers", "--duration", "2", "--depletion"),
    )
    assert "small rogers: AICc" in printed and (tmp_path / "trials/index.html").exists()
