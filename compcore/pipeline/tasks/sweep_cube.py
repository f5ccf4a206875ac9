"""A sweep that fits in one job."""

from compcore.cubes.entry import SweepEntry
from compcore.cubes.sweep import sweep
from compcore.pipeline.job import Files
from compcore.support.netcdf import write_dataset


def run(entry: SweepEntry, files: Files) -> None:
    write_dataset(sweep(files.model, entry.arguments(), **entry.options), files.output)
