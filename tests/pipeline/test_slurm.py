import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
TOOLS = ("slurmctld", "slurmd", "sbatch", "munged", "unshare", "ip")
NAMESPACES = [
    "unshare",
    "--net",
    "--mount",
    "--uts",
    "--pid",
    "--fork",
    "--mount-proc",
    "--kill-child",
]
TARGETS = [
    "results/cubes/grid.nc",
    "results/figures/paper/one.pdf",
    "results/figures/paper/two.png",
]


@pytest.mark.slow
@pytest.mark.skipif(
    not os.environ.get("COMPCORE_REQUIRE_SLURM")
    and not (all(map(shutil.which, TOOLS)) and os.geteuid() == 0),
    reason="needs Slurm, munge and iproute2, and root to make namespaces",
)
def test_slurm_gives_the_local_result(workspace):
    workspace.write(
        "config/config.yaml",
        """
        sweeps:
          grid:
            model: holling2
            shard_cells: 30000
            parameters: {c12: &axis {start: 0.013, stop: 2, num: 300}, c21: *axis, c1: 3}
        """,
    )
    panel = "{kind: map, model: holling2, axes: {c12: [0, 2], c21: [0, 2]}, shows: [coexistence]}"
    workspace.write(
        "config/figures/paper.yaml",
        f"figures: {{one: {{panels: [{panel}]}}, two: {{panels: [{panel}]}}}}",
    )
    workspace.run(*TARGETS)
    local = [(workspace.path / target).read_bytes() for target in TARGETS]
    shutil.rmtree(workspace.path / "results")

    profile = [
        "--workflow-profile",
        ROOT / "workflow/profiles/slurm",
        "--slurm-status-command",
        "squeue",
    ]
    hurry = [
        "--slurm-init-seconds-before-status-checks",
        "1",
        "--seconds-between-status-checks",
        "1",
        "--retries",
        "0",
    ]
    snakemake = [sys.executable, "-m", "snakemake", *TARGETS, *profile, *hurry]
    # A socket's path must be short, which pytest's folders are not.
    with tempfile.TemporaryDirectory() as folder:
        command = [
            *NAMESPACES,
            sys.executable,
            Path(__file__).with_name("slurm_cluster.py"),
            folder,
            *snakemake,
        ]
        done = subprocess.run(
            command, cwd=workspace.path, capture_output=True, text=True, timeout=500
        )
        assert done.returncode == 0, done.stdout + done.stderr
        jobs = Path(folder, "jobs.txt").read_text().splitlines()
    # The kernel, the model, three shards, the merge, and a bundle each of panels and of figures.
    assert len(jobs) == 8 and all("JobState=COMPLETED" in job for job in jobs)
    assert [(workspace.path / target).read_bytes() for target in TARGETS] == local
