from pathlib import Path
from typing import Any

from job import running

from compcore.files import atomic
from compcore.pages.studies import write_study_page

snakemake: Any

with running(snakemake), atomic(snakemake.output.folder) as folder:
    write_study_page(snakemake.params.entry, Path(snakemake.input.study), folder)
