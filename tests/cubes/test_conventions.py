"""A file that claims the CF conventions passes the IOOS checker."""

import os
import subprocess
import sys

import pytest
import xarray as xr
from compliance_checker.runner import CheckSuite, ComplianceChecker

import compcore as cc
from compcore.defence.responses import HollingII

CONFIG = """
sweeps:
  whole: {model: holling2, parameters: {c12: &axis [0.5, 1.1, 1.5], c21: [2, 0.5], c2: c1}}
  merged: {model: holling2, parameters: {c12: *axis, c1: *axis}, shard_cells: 4, equilibria: true}
  sites: {model: holling2, points: {c12: [1.5, 0.5, 2], c21: *axis}, equilibria: true}
  point: {model: holling2}
  unsorted: {model: holling2, parameters: {c12: [0.5, 1.5, 1.1, 2]}, shard_cells: 2}
basins:
  start: {model: holling2, starts: {u1: *axis, u2: *axis}}
"""


def test_stored_cubes(workspace):
    workspace.write("config/config.yaml", CONFIG)
    workspace.run()
    CheckSuite().load_all_available_checkers()
    report, paths = workspace.path / "report.txt", list(workspace.path.glob("results/*/*.nc"))
    assert len(paths) == 6
    for path in paths:
        passed, errors = ComplianceChecker.run_checker(
            str(path), ["cf:1.10"], 0, "strict", output_filename=str(report)
        )
        claimed = xr.load_dataset(path).attrs.get("Conventions") == "CF-1.10"
        assert not errors and passed == claimed == (path.stem != "unsorted"), report.read_text()


@pytest.mark.parametrize("name", ["α", "U1"])
def test_names_that_the_conventions_forbid_are_kept_without_the_claim(model_file, name):
    path = model_file(f"u1 * (1 - u1 - {name} * u2)", "u2 * (1 - u2)", **{name: 1})
    assert "Conventions" not in cc.sweep(path, {name: [0.5, 2]}, equilibria=True).attrs
    assert "Conventions" in cc.PredatorPrey(HollingII(1, 1)).sweep([1, 2], [0.5]).attrs


def test_using_the_library_leaves_hdf5s_locks_alone():
    program = "import os, compcore; compcore.summarise; print(os.getenv('HDF5_USE_FILE_LOCKING'))"
    variables = {k: v for k, v in os.environ.items() if k != "HDF5_USE_FILE_LOCKING"}
    assert (
        subprocess.check_output([sys.executable, "-c", program], env=variables).strip() == b"None"
    )
