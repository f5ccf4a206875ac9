"""Each outcome's share, its extent and an example point."""

from compcore.cubes.summary import summarise
from compcore.pipeline.job import Files
from compcore.support.files import write_csv


def run(entry: None, files: Files) -> None:
    write_csv(files.output, summarise(files.inputs["cube"][0]).to_dict("records"))
