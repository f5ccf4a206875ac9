"""Every comparison with a peer, as one table."""

import subprocess
import sys

from compcore.pipeline.job import Files
from compcore.support.bundle import ROOT
from compcore.support.errors import InputError
from compcore.support.files import write_text


def run(entry: None, files: Files) -> None:
    if not (ROOT / "tests" / "benchmarks").is_dir():
        raise InputError("the benchmarks are part of a checkout, not of the installed package.")
    command = [sys.executable, "-m", "tests.benchmarks"]
    table = subprocess.check_output(command, cwd=ROOT, encoding="utf-8")
    write_text(files.output, table)
    print(table)
