"""The page and the CSV file of the claims."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from compcore.reports.claims import statuses
from compcore.reports.claims.verdict import PARTLY, PROVED
from compcore.reports.pages.html import write_page
from compcore.reports.pages.mathml import without_dollars
from compcore.support.files import PathLike, write_csv, write_json

_PROSE = ("statement", "corrected", "reason", "verdict", "corrected_verdict")


def write_claims(parts: Sequence[PathLike], folder: Path) -> None:
    rows = [row for part in parts for row in json.loads(Path(part).read_text(encoding="utf-8"))]
    published = [row for row in rows if not row["ours"]]
    summary = _summary(published) if published else "Every row is a remark of our own."
    write_csv(
        folder / "claims.csv",
        [row | {key: without_dollars(row[key]) for key in _PROSE} for row in rows],
    )
    values = {"rows": published, "remarks": [row for row in rows if row["ours"]]}
    write_page(folder / "index.html", "claims.html", **values, summary=summary, statuses=statuses)
    card = {"section": "Claims", "title": "The published statements, checked", "text": summary}
    write_json(folder / "summary.json", card)


def _summary(rows: Sequence[Mapping[str, Any]]) -> str:
    counts = Counter(row["status"] for row in rows)
    proved, partly = (sum(row["method"] == way for row in rows) for way in (PROVED, PARTLY))
    sentences = {
        statuses.IMPLICIT: (
            "more holds",
            "more hold",
            "under a condition that the text leaves implicit",
        ),
        statuses.SLIP: ("is a slip", "are slips", "with the right form elsewhere in the text"),
        statuses.DIFFERS: ("differs", "differ", "from what we derive"),
        statuses.FOLLOWS: ("only repeats", "only repeat", "the cause of another row"),
        statuses.REFUSED: ("test is", "tests are", "refused"),
    }
    lead = f"{counts[statuses.HOLDS]} of {len(rows)} statements hold as transcribed"
    lead += f", {proved} of them proved" * bool(proved)
    parts = [lead + f", and {partly} proved in part" * bool(partly)]
    for status, (one, many, rest) in sentences.items():
        if count := counts[status]:
            parts.append(f"{count} {one if count == 1 else many} {rest}")
    return ". ".join(parts) + "."
