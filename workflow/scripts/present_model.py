from pathlib import Path
from typing import Any

from job import running

from compcore.files import atomic
from compcore.pages.models import write_model_page

snakemake: Any

with running(snakemake), atomic(snakemake.output.folder) as folder:
    write_model_page(Path(snakemake.input.data), folder)
