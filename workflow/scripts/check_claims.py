from typing import Any

from job import by_name, running

from compcore.claims.table import check_claims
from compcore.files import write_json

snakemake: Any

with running(snakemake):
    rows = check_claims(
        snakemake.wildcards.source, snakemake.params.document, by_name(snakemake.input.models)
    )
    write_json(snakemake.output.rows, rows)
