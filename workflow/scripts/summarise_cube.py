from typing import Any

from job import running

from compcore.cubes.summary import summarise
from compcore.files import write_csv

snakemake: Any

with running(snakemake):
    write_csv(snakemake.output.table, summarise(snakemake.input.cube).to_dict("records"))
