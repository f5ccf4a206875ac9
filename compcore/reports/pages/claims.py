"""The page and the CSV file of the claims."""

import json
from collections.abc import Sequence
from pathlib import Path

from compcore.reports.pages.html import write_page
from compcore.support.files import PathLike, write_csv, write_json


def write_claims(parts: Sequence[PathLike], folder: Path) -> None:
    rows = [row for part in parts for row in json.loads(Path(part).read_text(encoding="utf-8"))]
    held = sum(row["held"] for row in rows)
    summary = f"{held} of {len(rows)} statements held as transcribed."
    write_csv(folder / "claims.csv", rows)
    write_page(folder / "index.html", "claims.html", rows=rows, summary=summary)
    card = {"section": "Claims", "title": "The published statements, checked", "text": summary}
    write_json(folder / "summary.json", card)
