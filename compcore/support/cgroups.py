"""The limits that Slurm or a container sets on this process, through Linux's control groups."""

import math
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

_PROCESS = Path("/proc/self")
# For versions 2 and 1: the limit, the use, and the entries of memory.stat that can be reclaimed.
_MEMORY = (
    ("memory.max", "memory.current", ("active_file", "inactive_file")),
    (
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        ("total_active_file", "total_inactive_file"),
    ),
)


def memory_left(process: Path = _PROCESS) -> float:
    """Bytes below the tightest limit; infinite if there is none."""
    left = math.inf
    for group in _groups("memory", process):
        for limit, use, cached in _MEMORY:
            if (size := _words(group / limit, "max")[0]).isdigit():
                words = _words(group / "memory.stat", "")
                spare = sum(int(words[words.index(key) + 1]) for key in cached if key in words)
                left = min(left, int(size) - max(0, int(_words(group / use, "0")[0]) - spare))
    return max(0, left)


def core_quota(process: Path = _PROCESS) -> float:
    """Cores' worth of processor time; infinite if there is no quota."""
    cores = math.inf
    for group in _groups("cpu", process):
        first = [_words(group / f"cpu.cfs_{name}_us", "-1")[0] for name in ("quota", "period")]
        for quota, period in (_words(group / "cpu.max", "max 1"), first):
            if quota.isdigit() and period.isdigit():
                cores = min(cores, int(quota) / int(period))
    return cores


def _groups(controller: str, process: Path) -> Iterator[Path]:
    """This process's group and those around it: Slurm limits the job, three levels up."""
    own = {}
    for line in _text(process / "cgroup").splitlines():
        _, controllers, place = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            own["cgroup" if controllers else "cgroup2"] = PurePosixPath(place)
    for line in _text(process / "mountinfo").splitlines():
        fields = line.split()
        kind, options = fields[fields.index("-") + 1], fields[-1].split(",")
        if kind in own and (kind == "cgroup2" or controller in options):
            root, mount = fields[3], Path(fields[4])
            inner = own[kind].relative_to(root).parts if own[kind].is_relative_to(root) else ()
            yield from (mount.joinpath(*inner[:depth]) for depth in range(len(inner) + 1))


def _text(path: Path) -> str:
    with suppress(OSError):
        return path.read_text(errors="replace")
    return ""


def _words(path: Path, default: str) -> list[str]:
    return _text(path).split() or default.split()
