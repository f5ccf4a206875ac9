"""Fits and intervals for one file of feeding trials."""

from compcore.fitting.trials.analysis import analyse_trials
from compcore.fitting.trials.entry import FeedingEntry
from compcore.pipeline.job import Files
from compcore.support.files import write_json


def run(entry: FeedingEntry, files: Files) -> None:
    write_json(files.output, analyse_trials(entry, files.data[entry.file]))
