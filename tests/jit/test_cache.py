import os
import subprocess
import sys

import pytest

TEMPLATE = """
from compcore.jit.lanes import entry_point

@entry_point("f8(f8)", CACHED)
def scale(x):
    return FACTOR * x
"""
PROGRAM = """
import sys
from pathlib import Path
from compcore.jit.cache import load_source

scale = load_source("test", f"FACTOR = {sys.argv[2]}" + Path(sys.argv[1]).read_text()).scale
print(scale(2.0), sum(scale.stats.cache_hits.values()))
"""


@pytest.fixture
def start(tmp_path):
    (tmp_path / "template.py").write_text(TEMPLATE)
    (tmp_path / "tmp").mkdir()

    def begin(factor=3, prefix="", **variables):
        defaults = {"COMPCORE_CACHE": str(tmp_path / "cache"), "TMPDIR": str(tmp_path / "tmp")}
        command = [sys.executable, "-c", prefix + PROGRAM, tmp_path / "template.py", str(factor)]
        return subprocess.Popen(
            command, env=os.environ | defaults | variables, stdout=subprocess.PIPE, text=True
        )

    return begin


def result(process):
    """The kernel's value, and whether it came from the cache."""
    return process.communicate()[0].split()


def test_a_kernel_is_reused_until_either_source_changes(start, tmp_path):
    assert result(start()) == ["6.0", "0"]
    assert result(start(NUMBA_CACHE_DIR=str(tmp_path / "elsewhere"))) == ["6.0", "1"]
    assert result(start(4)) == ["8.0", "0"]
    (tmp_path / "template.py").write_text(TEMPLATE.replace("* x", "+ x"))
    assert result(start()) == ["5.0", "0"]


@pytest.mark.parametrize("pattern", ["*.nbc", "*.nbi", "kernel.py"])
def test_a_corrupt_cache_is_rebuilt(start, tmp_path, pattern):
    result(start())
    (victim,) = (tmp_path / "cache").rglob(pattern)
    victim.write_bytes(victim.read_bytes().replace(b"FACTOR = 3", b"FACTOR = 7")[:-9])
    assert [result(start()), result(start())] == [["6.0", "0"], ["6.0", "1"]]


def test_many_processes_compile_one_kernel_at_once(start, tmp_path):
    assert [result(process)[0] for process in [start() for _ in range(6)]] == ["6.0"] * 6
    assert len(list((tmp_path / "cache").iterdir())) == 1
    assert result(start()) == ["6.0", "1"]


def test_a_home_that_cannot_be_written_moves_the_cache(start, tmp_path):
    # Permissions do not stop root, but nobody can make a folder under a file.
    home = {"COMPCORE_CACHE": "", "XDG_CACHE_HOME": "", "HOME": str(tmp_path / "template.py")}
    assert [result(start(**home)), result(start(**home))] == [["6.0", "0"], ["6.0", "1"]]


def test_a_full_cache_disk_costs_only_time(start, tmp_path):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (600, 600))\n"
    assert result(start(prefix=limit)) == ["6.0", "0"]
    assert not list((tmp_path / "cache").iterdir())
