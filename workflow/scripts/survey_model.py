from typing import Any

from job import running

from compcore.files import atomic
from compcore.models.model import load_model
from compcore.survey import survey_model

snakemake: Any

with running(snakemake), atomic(snakemake.output.folder) as folder:
    survey_model(load_model(snakemake.input.models[0]), snakemake.params.entry, folder)
