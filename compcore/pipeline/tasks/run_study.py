"""Experiments on synthetic data."""

from compcore.fitting.counts.entry import StudyEntry
from compcore.fitting.counts.study import run_study
from compcore.models.model import load_model
from compcore.pipeline.job import Files
from compcore.support.netcdf import write_dataset


def run(entry: StudyEntry, files: Files) -> None:
    true, rival = (load_model(files.models[name]) for name in (entry.model, entry.rival))
    write_dataset(run_study(true, rival, entry), files.output)
