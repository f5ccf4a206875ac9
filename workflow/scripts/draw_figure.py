from typing import Any

from job import by_name, running

from compcore.figures.render import render_figure

snakemake: Any

with running(snakemake):
    render_figure(snakemake.params.figure, by_name(snakemake.input.data), snakemake.output)
