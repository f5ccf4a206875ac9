"""The gallery of what is built under `extensions`. It also fills in those answers."""

from typing import Any

from compcore.pipeline.job import Files
from compcore.reports.pages.answers import write_findings
from compcore.reports.pages.gallery import write_gallery


def run(entry: dict[str, Any], files: Files) -> None:
    pages, answered = files.inputs.get("pages", ()), bool(entry["findings"])
    if answered:
        write_findings(files.output.parent, **entry["findings"])
    write_gallery(files.output, entry["sources"], pages, "Extensions", findings=answered)
