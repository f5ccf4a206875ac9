"""One block of a large sweep."""

from compcore.cubes.entry import SweepEntry
from compcore.cubes.merging import Shards
from compcore.cubes.sweep import sweep_block
from compcore.models.model import load_model
from compcore.pipeline.job import Files


def run(entry: SweepEntry, files: Files) -> None:
    model, index = load_model(files.model), int(files.key["shard"])
    shards = Shards(entry, model.definition)
    cube = sweep_block(model, entry.arguments(), shards.partition.block(index), **entry.options)
    shards.write(cube, index, files.output)
