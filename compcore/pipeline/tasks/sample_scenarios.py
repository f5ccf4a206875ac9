"""One model's rows of a catalogue."""

from typing import Any

from compcore.models.model import load_model
from compcore.pipeline.job import Files
from compcore.reports.catalogue import sample_scenarios
from compcore.support.files import write_text


def run(entry: dict[str, Any], files: Files) -> None:
    model, classical = load_model(files.model), load_model(files.inputs["references"][0])
    write_text(files.output, sample_scenarios(model, classical, **entry).to_csv(index=False))
