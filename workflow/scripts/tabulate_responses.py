from typing import Any

from job import running

from compcore.defence.catalogue import response_cube
from compcore.files import atomic
from compcore.pages.defence import write_defence

snakemake: Any

with running(snakemake), atomic(snakemake.output.folder) as folder:
    write_defence(snakemake.wildcards.name, response_cube(snakemake.params.entry), folder)
