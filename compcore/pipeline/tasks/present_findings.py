"""The page of answers."""

from typing import Any

from compcore.pipeline.job import Files
from compcore.reports.pages.answers import write_findings


def run(entry: dict[str, Any], files: Files) -> None:
    write_findings(files.output.parent, **entry)
