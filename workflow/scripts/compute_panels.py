from typing import Any

from job import by_name, running

from compcore.figures.compute import compute_panels

snakemake: Any

with running(snakemake):
    compute_panels(
        snakemake.params.panels, by_name(snakemake.input.models), snakemake.output.folder
    )
