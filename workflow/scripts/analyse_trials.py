from typing import Any

from job import running

from compcore.files import atomic
from compcore.fitting.feeding_analysis import analyse_trials
from compcore.pages.feeding import write_feeding_page

snakemake: Any

with running(snakemake), atomic(snakemake.output.folder) as folder:
    write_feeding_page(analyse_trials(snakemake.params.entry), folder)
