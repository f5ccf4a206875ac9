from typing import Any

from job import running

from compcore.files import atomic
from compcore.pages.claims import write_claims

snakemake: Any

with running(snakemake), atomic(snakemake.output.folder) as folder:
    write_claims(snakemake.input.parts, folder)
