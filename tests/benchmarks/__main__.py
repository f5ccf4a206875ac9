"""Every comparison with a peer, as one table: python -m tests.benchmarks [--released] [GROUP...]

With --released, the last release runs each group too. A last column gives its time over ours.
"""

import os
import platform
import re
import sys
from importlib import import_module
from pathlib import Path

from tests.benchmarks.release import RELEASE, checkout, released_times
from tests.benchmarks.timing import Row, markdown

GROUPS = (
    "sweeps",
    "flows",
    "defence",
    "fits",
    "models",
    "cycles",
    "generations",
    "patches",
    "seasons",
    "searches",
    "survivors",
    "chance",
    "tables",
    "explorer",
    "literature",
    "scaling",
    "release",
)


def main():
    # Peers get one core too, and whichever BLAS kernel suits the processor.
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
    for variable in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
        os.environ.pop(variable, None)

    info = Path("/proc/cpuinfo")
    names = re.findall(r"model name\s*: (.*)", info.read_text()) if info.exists() else []
    processor = names[0] if names else platform.machine()
    print(f"{processor}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    groups = [word for word in sys.argv[1:] if word != "--released"] or GROUPS
    both = "--released" in sys.argv
    print(
        "| case | ours | peer | ratio |" + f" {RELEASE} |" * both,
        "| --- " * (4 + both) + "|",
        sep="\n",
    )
    with checkout(RELEASE) as released:
        for group in groups:
            compared = both and released and (released / f"tests/benchmarks/{group}.py").exists()
            before = iter(released_times(released, group) if compared else ())
            for row in import_module(f"tests.benchmarks.{group}").rows():
                seconds = next(before, None) if isinstance(row, Row) else None
                last = f" {seconds / row.ours:.2f}× |" if seconds else " |"
                print(markdown(row) + last * both, flush=True)


if __name__ == "__main__":
    main()
