"""Every comparison with a peer, as one table: python -m tests.benchmarks [GROUP...]"""

import os
import platform
import re
import sys
from importlib import import_module
from pathlib import Path

from tests.benchmarks.timing import markdown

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
    "explorer",
    "literature",
    "scaling",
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
    print("| case | ours | peer | ratio |\n| --- | --- | --- | --- |")
    for group in sys.argv[1:] or GROUPS:
        for row in import_module(f"tests.benchmarks.{group}").rows():
            print(markdown(row), flush=True)


if __name__ == "__main__":
    main()
