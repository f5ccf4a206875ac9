from typing import Any

from job import by_name, running

from compcore.files import atomic
from compcore.fitting.analysis import analyse_counts

snakemake: Any

with running(snakemake), atomic(snakemake.output.folder) as folder:
    analyse_counts(snakemake.params.entry, by_name(snakemake.input.models), folder)
