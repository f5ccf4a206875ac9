from typing import Any

from job import running

from compcore.cubes.merging import write_shard
from compcore.cubes.sharding import SweepPlan, block_parameters
from compcore.cubes.sweep import sweep
from compcore.models.model import load_model

snakemake: Any

with running(snakemake):
    entry, model = snakemake.params.sweep, load_model(snakemake.input.models[0])
    block = SweepPlan.of(entry, model.definition).partition.block(int(snakemake.wildcards.shard))
    cube = sweep(model, block_parameters(entry, block), equilibria=entry.get("equilibria", False))
    write_shard(cube, block, snakemake.output.shard)
