from typing import Any

from job import running

from compcore.cubes.storage import write_dataset
from compcore.fitting.study import run_study
from compcore.models.model import load_model

snakemake: Any

with running(snakemake):
    true, rival = map(load_model, snakemake.input.models)
    write_dataset(run_study(true, rival, snakemake.params.entry), snakemake.output.study)
