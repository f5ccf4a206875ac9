"""Limits are read from a made-up /proc/self and cgroup tree, laid out as Slurm makes them."""

import math

import pytest

from compcore.support.cgroups import core_quota, memory_left

STEP = "slurmstepd.scope/job_7/step_0/user/task_0"
VERSIONS = {
    "2": {
        "self/cgroup": f"0::/{STEP}",
        "self/mountinfo": "30 24 0:26 / ROOT/unified rw shared:4 - cgroup2 cgroup2 rw",
        "unified/slurmstepd.scope/memory.max": "9000",
        "unified/slurmstepd.scope/job_7/memory.max": "4000",
        "unified/slurmstepd.scope/job_7/memory.current": "1500",
        "unified/slurmstepd.scope/job_7/memory.stat": "inactive_file 300\nactive_file 200",
        "unified/slurmstepd.scope/job_7/step_0/cpu.max": "250000 100000",
        f"unified/{STEP}/memory.max": "max",
        f"unified/{STEP}/cpu.max": "max 100000",
    },
    "1, in a container": {
        "self/cgroup": "5:memory:/pod/job_7/step_0\n3:cpu,cpuacct:/pod/job_7\n1:name=systemd:/x",
        "self/mountinfo": "31 24 0:27 /pod ROOT/memory rw - cgroup cgroup rw,memory\n"
        "32 24 0:28 /pod ROOT/cpu rw - cgroup cgroup rw,cpu,cpuacct",
        "memory/job_7/memory.limit_in_bytes": "4000",
        "memory/job_7/memory.usage_in_bytes": "1200",
        "memory/job_7/memory.stat": "total_inactive_file 200",
        "memory/job_7/step_0/memory.limit_in_bytes": "9223372036854771712",
        "cpu/cpu.cfs_quota_us": "-1",
        "cpu/job_7/cpu.cfs_quota_us": "250000",
        "cpu/job_7/cpu.cfs_period_us": "100000",
    },
}


@pytest.mark.parametrize("version", VERSIONS)
def test_the_tightest_of_the_nested_limits_holds(tmp_path, version):
    for name, text in VERSIONS[version].items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text.replace("ROOT", str(tmp_path)) + "\n")
    assert (memory_left(tmp_path / "self"), core_quota(tmp_path / "self")) == (3000, 2.5)


def test_without_control_groups_there_is_no_limit(tmp_path):
    assert memory_left(tmp_path) == core_quota(tmp_path) == math.inf
