"""Fits, intervals, bootstraps and outcomes for one file of counts."""

from compcore.fitting.counts.analysis import analyse_counts
from compcore.fitting.counts.entry import FitEntry
from compcore.pipeline.job import Files
from compcore.support.files import atomic


def run(entry: FitEntry, files: Files) -> None:
    with atomic(files.output) as folder:
        analyse_counts(entry, files.data[entry.file], files.models, folder)
