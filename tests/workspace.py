import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
# As `-m snakemake`, less the quarter of each start that goes to collecting garbage.
SNAKEMAKE = (
    "import atexit, gc; gc.set_threshold(1_000_000); atexit.register(gc.freeze);"
    "from snakemake.cli import main; main()"
)


class Workspace:
    """A project folder that runs this checkout's workflow."""

    def __init__(self, path):
        self.path, self.variables = path, {}
        self.write(
            "Snakefile", f'include: "{ROOT}/workflow/Snakefile"\nworkflow.default_target = "all"\n'
        )

    def write(self, name, text):
        (self.path / name).parent.mkdir(parents=True, exist_ok=True)
        (self.path / name).write_text(text, encoding="utf-8")

    def command(self, *arguments):
        return [sys.executable, "-c", SNAKEMAKE, "--cores", "2", *map(str, arguments)]

    def run(self, *arguments, succeeds=True, **variables):
        done = subprocess.run(
            self.command(*arguments),
            cwd=self.path,
            text=True,
            env=os.environ | self.variables | variables,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=600,
        )
        assert (done.returncode == 0) == succeeds, done.stdout
        return done.stdout

    def pending(self, *arguments):
        """The outputs that a run would make."""
        lines = re.findall(r"^    output: (.*)$", self.run("--dry-run", *arguments), re.MULTILINE)
        return {path for line in lines for path in line.split(", ")}
