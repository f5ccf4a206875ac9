from pathlib import Path
from typing import Any

from job import running

from compcore.files import atomic
from compcore.pages.fits import write_fit_page

snakemake: Any

with running(snakemake), atomic(snakemake.output.folder) as folder:
    write_fit_page(Path(snakemake.input.data), folder)
