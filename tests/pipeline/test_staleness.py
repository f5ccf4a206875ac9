"""Reruns follow content: never a date, and never less than all that a result was made from."""

import json
import os
import shutil
import subprocess
import sys
import time

import pytest
import xarray as xr

from tests.workspace import ROOT

DATA = ROOT / "tests/releases/v1/project/config/data"
MODEL = """
equations: {u1: u1 * (1 - u1 - a * u2), u2: u2 * (1 - u2 - b * u1)}
parameters: {a: 0.5, b: 0.5}
"""
TRIALS = "offered,eaten\n4,2\n4,3\n10,5\n10,6\n30,9\n30,11\n80,13\n80,12\n"  # synthetic
LINE = "results/cubes/line.nc"


def backdated(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))
    os.utime(path, (1e9, 1e9))


def test_a_changed_model_or_data_file_with_an_old_date_is_noticed(workspace):
    workspace.write("config/models/mine.yaml", MODEL)
    workspace.write("trials.csv", TRIALS)
    workspace.write(
        "config/config.yaml",
        "sweeps: {line: {model: mine, parameters: {a: [0.7]}}}\n"
        "feeding: {mine: {file: trials.csv, responses: [holling2]}}",
    )
    targets = LINE, "results/feeding/mine"
    workspace.run(*targets)
    backdated(workspace.path / "trials.csv", "80,12", "80,30")
    assert all("feeding" in path for path in workspace.pending(*targets))
    backdated(workspace.path / "config/models/mine.yaml", "a * u2", "2 * a * u2")
    workspace.run(*targets)
    assert xr.load_dataset(workspace.path / LINE).outcome.item() == 2
    analysis = json.loads((workspace.path / "results/feeding/mine/analysis.json").read_text())
    assert 30 in analysis["groups"]["all"]["eaten"]


@pytest.fixture
def installed(workspace):
    """A copy of the package, which the workspace runs."""
    site = workspace.path / "site"
    for folder in "compcore", "workflow", "envs":
        shutil.copytree(ROOT / folder, site / folder, ignore=shutil.ignore_patterns("__pycache__"))
    workspace.write("Snakefile", 'include: "site/workflow/Snakefile"')
    workspace.variables["PYTHONPATH"] = str(site)
    return site


@pytest.mark.slow
def test_a_new_kind_of_panel_is_one_file(workspace, installed):
    (installed / "compcore/reports/panels/level.py").write_text(
        """if True:
        from compcore.reports.figures.panel import Panel

        class Level(Panel):
            height: float = 2

            def compute(self, inputs, stem):
                stem.write_text(str(2 * self.height))

            def draw(self, ax, stem):
                ax.axhline(float(stem.read_text()))
        """
    )
    workspace.write("config/figures/paper.yaml", "figures: {f: {panels: [{kind: level}]}}")
    workspace.run("all")
    assert (workspace.path / "results/data/paper/f/general/a").read_text() == "4"
    backdated(installed / "compcore/plots/style.py", "#1a1a1a", "#000000")
    assert "results/figures/paper/f.pdf" in workspace.pending("all")
    assert not any("/data/" in path for path in workspace.pending("all"))


def test_the_package_counts_by_its_content(workspace, installed):
    workspace.write(
        "config/config.yaml", "sweeps: {line: {model: classical, parameters: {c12: [2]}}}"
    )
    workspace.run("all")
    for path in installed.rglob("*"):
        os.utime(path, (time.time() + 5, time.time() + 5))  # as reinstalling does
    assert workspace.pending("all") == set()

    backdated(next(installed.rglob("base.html")), "Built by", "Made by")
    backdated(installed / "compcore/models/builtin/ivlev.yaml", "c21: 0.5", "c21: 0.6")
    assert workspace.pending("all") == {"results/index.html"}
    backdated(next(installed.rglob("errors.py")), "Did you mean", "Perhaps")
    assert LINE in workspace.pending("all")
    backdated(next(installed.rglob("errors.py")), "Perhaps", "Did you mean")
    assert LINE not in workspace.pending("all")
    shutil.rmtree(workspace.path / ".snakemake")  # the record of what made the results
    assert LINE in workspace.pending("all")


@pytest.mark.slow
def test_a_kernel_is_rebuilt_when_code_that_it_uses_changes(workspace, installed):
    program = "import compcore; print(compcore.sweep('classical', {'c12': 1}).outcome.item())"

    def outcome():
        variables = os.environ | workspace.variables
        return subprocess.check_output([sys.executable, "-P", "-c", program], env=variables).strip()

    assert outcome() == b"-1"
    (codes,) = (p for p in installed.rglob("*.py") if "\nDEGENERATE = -1" in p.read_text())
    backdated(codes, "DEGENERATE = -1", "DEGENERATE = -3")
    assert outcome() == b"-3"


def run_with_edit(workspace, edit, **options):
    """Each job starts Snakemake anew, as on a cluster. `edit` runs after the first shard."""
    workspace.write("config/models/mine.yaml", MODEL)
    workspace.write(
        "config/config.yaml",
        "sweeps: {line: {model: mine, shard_cells: 1, parameters: {a: [0.4, 0.6], b: 0.5}}}",
    )
    workspace.write(
        "submit", f'#!/bin/sh\nsh "$1"; status=$?\nls results/shards/*/*.nc && {edit}\nexit $status'
    )
    (workspace.path / "submit").chmod(0o755)
    cluster = "--executor", "cluster-sync", "--cluster-sync-submit-cmd", "./submit", "--jobs", "1"
    return workspace.run(LINE, *cluster, "--seconds-between-status-checks", "1", **options)


@pytest.mark.slow
def test_an_entry_edited_while_shards_are_queued_does_not_reach_them(workspace):
    run_with_edit(workspace, "sed -i 's/b: 0.5/b: 2/' config/config.yaml")
    cube = xr.load_dataset(workspace.path / LINE)
    assert cube.outcome.values.tolist() == [4, 4] and json.loads(cube.fixed_parameters) == {
        "b": 0.5
    }
    assert LINE in workspace.pending(LINE)
    backdated(workspace.path / "config/config.yaml", "b: 2", "b: 0.5")
    assert workspace.pending(LINE) == set()


@pytest.mark.slow
def test_a_model_edited_while_shards_are_queued_stops_them(workspace):
    output = run_with_edit(
        workspace, "sed -i 's/- b/- 9 * b/' config/models/mine.yaml", succeeds=False
    )
    assert "mine.yaml has changed since this run began" in output
    assert not (workspace.path / LINE).exists()


def test_a_new_title_refits_nothing(workspace):
    shutil.copy(DATA / "synthetic_counts.csv", workspace.path / "counts.csv")
    workspace.write("trials.csv", TRIALS)
    config = """
        fits: {mine: {file: counts.csv, models: [classical], noise: [normal], draws: 5, title: Old}}
        feeding: {mine: {file: trials.csv, responses: [holling2], title: Old}}
    """
    workspace.write("config/config.yaml", config)
    workspace.run()
    workspace.write("config/config.yaml", config.replace("Old", "Renamed"))
    assert workspace.pending() == {
        "results/fits/mine",
        "results/feeding/mine",
        "results/index.html",
    }
    assert "analyse_" not in workspace.run()
    for folder in "fits", "feeding":
        assert "Renamed" in (workspace.path / "results" / folder / "mine/index.html").read_text()


@pytest.mark.slow
def test_data_that_a_users_rule_makes_are_fitted(workspace):
    workspace.write("raw.csv", TRIALS)
    workspace.write(
        "config/config.yaml", "feeding: {mine: {file: tidy.csv, responses: [holling2]}}"
    )
    workspace.write(
        "config/rules/tidy.smk",
        'rule tidy:\n    input: "raw.csv"\n    output: "tidy.csv"\n'
        '    shell: "cp {input} {output}"',
    )
    workspace.run()
    assert workspace.pending() == set()
    workspace.write("raw.csv", TRIALS + "80,30\n")
    workspace.run()
    assert "30.0\n" in (workspace.path / "results/feeding/mine/analysis.json").read_text()
