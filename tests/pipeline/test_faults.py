import os
import re
import resource
import signal
import subprocess
import time

import numpy as np
import psutil
import pytest
import xarray as xr

import compcore as cc

CUBE = "results/cubes/big.nc"
SHARDS = [f"results/shards/big/{index}.nc" for index in range(3)]
CONFIG = """
sweeps:
  big:
    model: holling2
    equilibria: true
    shard_cells: 120000
    parameters: {c12: &axis {start: 0.013, stop: 2, num: 600}, c21: *axis, c1: 3, c2: 2}
"""


@pytest.fixture
def project(workspace):
    workspace.write("config/config.yaml", CONFIG)
    return workspace


def assert_rerun_redoes_only(project, lost):
    assert not (project.path / CUBE).exists()
    assert project.pending("--rerun-incomplete", CUBE) == {*lost, CUBE}
    project.run("--rerun-incomplete", CUBE)
    axis = np.linspace(0.013, 2, 600)
    whole = cc.sweep("holling2", {"c12": axis, "c21": axis, "c1": 3, "c2": 2}, equilibria=True)
    xr.testing.assert_identical(xr.load_dataset(project.path / CUBE), whole)


@pytest.mark.slow
def test_a_job_killed_while_writing(project):
    run = subprocess.Popen(
        project.command(CUBE), cwd=project.path, start_new_session=True, stderr=subprocess.DEVNULL
    )
    try:
        while not any(p.stat().st_size > 1e6 for p in project.path.glob("results/cubes/.*/big.nc")):
            assert run.poll() is None
            time.sleep(0.01)
    finally:
        os.killpg(run.pid, signal.SIGKILL)
        run.wait()
    project.run("--unlock")
    assert_rerun_redoes_only(project, [])


def test_a_full_disk(project):
    project.run(*SHARDS)
    room = 1.2 * max((project.path / shard).stat().st_size for shard in SHARDS)

    def limit():
        # To a writer, a limit on the file size looks like a disk that is full.
        resource.setrlimit(resource.RLIMIT_FSIZE, (int(room), int(room)))

    done = subprocess.run(
        project.command(CUBE), cwd=project.path, preexec_fn=limit, capture_output=True, text=True
    )
    assert done.returncode != 0 and "Is the disk or the quota full?" in done.stderr
    assert not list((project.path / "results/cubes").glob("*"))
    assert_rerun_redoes_only(project, [])


def test_a_truncated_shard(project):
    project.run(*SHARDS)
    os.truncate(project.path / SHARDS[1], 500_000)
    assert f"deleted: {SHARDS[1]}." in project.run(CUBE, succeeds=False)
    assert_rerun_redoes_only(project, [SHARDS[1]])


@pytest.mark.slow
def test_many_jobs_compile_one_model_at_once_and_survive_a_corrupt_cache(project, tmp_path):
    cache, without_equilibria = tmp_path / "cache", CONFIG.replace("true", "false")
    project.write("config/config.yaml", without_equilibria)
    project.run("results/compiled/holling2.json", COMPCORE_CACHE=str(cache))
    for path in cache.rglob("*.nbc"):
        path.write_bytes(b"\0" * path.stat().st_size)
    project.run("--cores", "3", CUBE, COMPCORE_CACHE=str(cache))
    assert (xr.load_dataset(project.path / CUBE).outcome == 7).any()
    assert len(list(cache.iterdir())) == 1


def test_a_grid_too_large_for_the_disk_is_refused_before_any_job(workspace):
    axes = "{c12: &a {start: 1, stop: 2, num: 1e5}, c21: *a, c1: *a, c2: *a}"
    workspace.write(
        "config/config.yaml", "sweeps: {huge: {model: holling2, parameters: " + axes + "}}"
    )
    output = workspace.run(succeeds=False)
    assert (
        "sweeps.huge: a cube of 1e+20 cells needs about" in output and "Use fewer values" in output
    )
    assert not (workspace.path / "results").exists()


def test_a_retry_doubles_a_jobs_resources(workspace):
    workspace.write(
        "config/config.yaml", "sweeps: {line: {model: classical, parameters: {c12: [2]}}}"
    )
    workspace.write(
        "Snakefile",
        (workspace.path / "Snakefile").read_text()
        + """
for working in (rule for rule in workflow.rules if rule.shellcmd):
    assert {"mem_mb", "runtime"} <= working.resources.keys(), working.name
shell.prefix("test -e tried || ! touch tried && ")
""",
    )
    output = workspace.run("--retries", "1", "results/cubes/line.nc")
    attempts = re.findall(r"resources: .*runtime=(\d+), mem_mb=(\d+)", output)
    assert attempts == [("5", "1000"), ("10", "2000"), ("10", "1000"), ("6", "601")]
    assert xr.load_dataset(workspace.path / "results/cubes/line.nc").outcome.item() == 2


@pytest.mark.parametrize("side", ["1e5", "1e9"])
def test_an_oversized_sweep_outside_all_blocks_only_itself(workspace, side):
    axes = f"{{c12: &a {{start: 1, stop: 2, num: {side}}}, c21: *a, c1: *a, c2: *a}}"
    workspace.write(
        "config/config.yaml",
        f"sweeps: {{huge: {{model: holling2, in_all: false, parameters: {axes}}}}}",
    )
    workspace.run("--unlock")
    assert workspace.pending() == {"results/index.html"}
    output = workspace.run("huge", succeeds=False)
    assert "sweeps.huge: a cube of" in output and "Traceback" not in output


def jobs_of(run):
    """The workers, which outlive the clients that started them."""
    found = (p for p in psutil.process_iter(["cmdline"]) if "serve" in (p.info["cmdline"] or ()))
    return [process for process in found if str(run.pid) in process.info["cmdline"]]


@pytest.mark.slow
def test_a_crashed_job_is_reported_as_such_and_no_worker_outlives_the_run(project):
    run = subprocess.Popen(
        project.command(CUBE), cwd=project.path, stderr=subprocess.PIPE, text=True
    )
    while not list(project.path.glob("results/cubes/.*/big.nc")):
        assert run.poll() is None
        time.sleep(0.01)
    workers = jobs_of(run)
    for worker in workers:
        if any("big.nc" in file.path for file in worker.open_files()):
            worker.kill()
    assert "crashed or was killed" in run.communicate()[1] and run.returncode != 0
    alive = psutil.wait_procs(workers, timeout=10)[1]
    assert all(worker.status() == psutil.STATUS_ZOMBIE for worker in alive)
    assert_rerun_redoes_only(project, [])
