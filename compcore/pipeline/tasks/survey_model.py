"""A model's map, a portrait for each outcome, and its formulas."""

from compcore.models.model import load_model
from compcore.pipeline.job import Files
from compcore.reports.survey import survey_model
from compcore.reports.survey_entry import SurveyEntry
from compcore.support.files import atomic


def run(entry: SurveyEntry, files: Files) -> None:
    with atomic(files.output) as folder:
        survey_model(
            load_model(files.model), entry, load_model(files.inputs["references"][0]), folder
        )
