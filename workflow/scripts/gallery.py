from typing import Any

from job import running

from compcore.pages.gallery import write_gallery

snakemake: Any

with running(snakemake):
    write_gallery(snakemake.output.page, snakemake.params.sources, snakemake.input.pages)
