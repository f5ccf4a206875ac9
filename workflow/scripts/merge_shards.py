from pathlib import Path
from typing import Any

from job import running

from compcore.cubes.merging import merge_shards
from compcore.cubes.sharding import SweepPlan
from compcore.models.definition import read_definition

snakemake: Any

with running(snakemake):
    plan = SweepPlan.of(snakemake.params.sweep, read_definition(Path(snakemake.input.models[0])))
    merge_shards(snakemake.input.shards, plan.partition, snakemake.output.cube)
