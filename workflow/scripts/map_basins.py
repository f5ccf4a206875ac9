from typing import Any

from job import running

from compcore.cubes.axes import axis_values
from compcore.cubes.storage import write_dataset
from compcore.flows.basins import basins

snakemake: Any

with running(snakemake):
    entry = snakemake.params.entry
    axes = {state: axis_values(axis) for state, axis in entry["starts"].items()}
    write_dataset(
        basins(snakemake.input.models[0], entry.get("parameters"), **axes), snakemake.output.basins
    )
