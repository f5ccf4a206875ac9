from typing import Any

from job import running

from compcore.cubes.axes import sweep_parameters
from compcore.cubes.storage import write_dataset
from compcore.cubes.sweep import sweep

snakemake: Any

with running(snakemake):
    entry = snakemake.params.sweep
    cube = sweep(
        snakemake.input.models[0],
        sweep_parameters(entry),
        equilibria=entry.get("equilibria", False),
    )
    write_dataset(cube, snakemake.output.cube)
