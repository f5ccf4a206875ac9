"""What release 2 added: its documented names, and files of format version 2. It never changes.

v2/project uses the new kinds of model and entry, and its data are synthetic. v2/stored holds small
results that the release built from it, and v2/targets.txt the paths of its chief ones.
"""

import shutil
from pathlib import Path

import pandas as pd
import pytest
import xarray as xr
import yaml
from matplotlib.figure import Figure

import compcore as cc

RELEASE = Path(__file__).with_name("v2")
CONFIG, STORED = RELEASE / "project" / "config", RELEASE / "stored"


def model(name):
    return cc.load_model(CONFIG / "models" / f"{name}.yaml")


@pytest.mark.parametrize("name", ["plants", "host", "harvest"])
def test_stored_cubes_open_and_their_models_give_them_again(name):
    before = xr.load_dataset(STORED / f"{name}.nc")
    stored = pd.read_csv(STORED / f"{name}.csv")
    table = cc.summarise(STORED / f"{name}.nc")
    pd.testing.assert_frame_equal(table[list(stored)], stored, check_dtype=False)
    assert cc.plots.outcome_map(before, ax=Figure().subplots()).get_legend().get_texts()

    entry = yaml.safe_load((CONFIG / "config.yaml").read_text())["sweeps"][name]
    after = cc.sweep(**entry | {"model": model(name)})
    xr.testing.assert_allclose(after[list(before)], before, rtol=1e-3, atol=1e-3)
    assert before.format_version == 2 and before.attrs.keys() <= after.attrs.keys()


def test_a_stored_fit_opens():
    fit = xr.load_dataset(STORED / "classical.nc")
    assert cc.plots.trajectories(fit, ax=Figure().subplots()).collections
    assert cc.plots.residuals(fit, ax=Figure().subplots()).lines


def test_the_stored_project_has_its_targets(workspace):
    shutil.copytree(RELEASE / "project", workspace.path, dirs_exist_ok=True)
    wanted = {f"results/{path}" for path in (RELEASE / "targets.txt").read_text().split()}
    assert wanted <= workspace.pending("all", "extensions")


def test_maps_and_species():
    plants = model("plants")
    assert (
        plants.discrete
        and len(plants.updates) == 2
        and list(model("host").species) == ["host", "rival"]
    )
    found = cc.attractors(model=plants, parameters={})
    assert {"kind", "species", "period", "method", "lyapunov_exponent", "multiplier"} <= set(found)
    assert found.x.tolist() == pytest.approx([4 / 3]) and "coexistence" in found.attrs["scenario"]
    rates = cc.invasion_rates(model=plants, parameters={}, threads=1)
    assert len(rates) == 4 and "residents" in rates


def test_fits_of_one_generation():
    table, rates = (CONFIG / "data" / f"synthetic_annuals{end}.csv" for end in ("", "_rates"))
    fit = cc.fit_generations(
        cc.read_generations(table, where={"water": "wet"}),
        rates=rates,
        forms=["beverton_holt"],
        noise="negative_binomial",
        draws=10,
        seed=0,
    )
    stored = pd.read_csv(STORED / "pairs.csv")
    assert fit.form == "beverton_holt" and len(fit.comparison) == 1 and len(fit.parameters)
    assert set(stored) <= set(fit.pairs)
    assert fit.pairs.niche_difference.tolist() == pytest.approx(stored.niche_difference, rel=1e-3)
