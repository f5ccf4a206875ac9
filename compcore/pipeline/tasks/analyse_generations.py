"""Fits and verdicts for one file of a one-generation experiment."""

from compcore.fitting.generations.analysis import analyse_generations
from compcore.fitting.generations.entry import GenerationsEntry
from compcore.pipeline.job import Files
from compcore.support.files import write_json


def run(entry: GenerationsEntry, files: Files) -> None:
    write_json(files.output, analyse_generations(entry, files.data))
