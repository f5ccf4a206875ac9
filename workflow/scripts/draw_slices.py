from typing import Any

from job import running

from compcore.figures.slices import draw_slices

snakemake: Any

with running(snakemake):
    draw_slices(snakemake.input.cube, snakemake.params.slices, snakemake.output)
