"""The blocks of a large sweep, as one cube."""

from compcore.cubes.entry import SweepEntry
from compcore.cubes.merging import Shards
from compcore.models.reading import read_definition
from compcore.pipeline.job import Files


def run(entry: SweepEntry, files: Files) -> None:
    shards, first = Shards(entry, read_definition(files.model)), files.inputs["shards"][0]
    shards.merge([first.with_stem(str(k)) for k in range(shards.partition.count)], files.output)
