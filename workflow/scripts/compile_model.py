from typing import Any

from job import running

from compcore.equilibria.record import compile_model
from compcore.files import write_json
from compcore.models.model import load_model

snakemake: Any

with running(snakemake):
    write_json(snakemake.output.record, compile_model(load_model(snakemake.input.model)))
