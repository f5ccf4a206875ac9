import subprocess
import sys
from typing import Any

from job import running

from compcore.bundle import ROOT
from compcore.errors import InputError
from compcore.files import write_text

snakemake: Any

with running(snakemake):
    if not (ROOT / "tests" / "benchmarks").is_dir():
        raise InputError("the benchmarks are part of a checkout, not of the installed package.")
    command = [sys.executable, "-m", "tests.benchmarks"]
    table = subprocess.check_output(command, cwd=ROOT, encoding="utf-8")
    write_text(snakemake.output.table, table)
    print(table)
