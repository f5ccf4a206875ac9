"""The verdicts on one source's statements."""

from compcore.pipeline.job import Files
from compcore.reports.claims.entry import Claim
from compcore.reports.claims.table import check_claims
from compcore.support.files import write_json


def run(entry: list[Claim], files: Files) -> None:
    write_json(files.output, check_claims(files.key["source"], entry, files.models))
