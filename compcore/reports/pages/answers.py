"""findings.html: the open questions with their answers, and the statements that differ."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from compcore.reports.claims.statuses import DIFFERS, HOLDS
from compcore.reports.finding_entry import BLANK, Finding, Quantity
from compcore.reports.pages.html import number, write_page
from compcore.support.errors import InputError, located, unknown
from compcore.support.netcdf import read_dataset

PAGE = "findings.html"
Row = dict[str, Any]


def write_findings(root: Path, findings: Sequence[Finding], sources: Sequence[str]) -> None:
    """From whichever results are in `root`. `sources` are the files of claims."""
    verdicts = {
        source: json.loads(path.read_text(encoding="utf-8"))
        for source in sources
        if (path := root / "verdicts" / f"{source}.json").exists()
    }
    answers = []
    for finding in (finding for finding in findings if finding.answer):
        with located(finding.question):
            answers.append(_answer(root, finding, verdicts))
    rows = [row for own in verdicts.values() for row in own if not row["ours"]]
    write_page(
        root / PAGE,
        "findings.html",
        answers=answers,
        unanswered=[finding for finding in findings if not finding.answer],
        differing=[row for row in rows if row["status"] == DIFFERS],
        checked=len(rows) * (root / "claims").exists(),
    )


def _answer(root: Path, finding: Finding, verdicts: dict[str, list[Row]]) -> Row:
    if not all((root / path).exists() for path in finding.results()):
        return vars(finding) | {"built": False}
    checks = []
    for source, places in finding.claims.items():
        rows = {row["place"]: row for row in verdicts.get(source, ())}
        for place in places:
            if place not in rows:
                raise unknown(f"row of {source}", place, rows)
            if rows[place]["status"] != HOLDS:
                raise InputError(f"the answer rests on {place!r}, which does not hold.")
            checks.append(rows[place])
    values = {name: _in_words(root, own) for name, own in finding.numbers.items()}
    text = BLANK.sub(lambda blank: values[blank[1]], finding.answer)
    return vars(finding) | {"built": True, "answer": text, "checks": checks}


def _in_words(root: Path, quantity: Quantity) -> str:
    try:
        value = _value(root / quantity.file, quantity)
    except (LookupError, TypeError, ValueError) as error:
        raise InputError(f"{quantity.file} has no such number: {error}") from None
    return f"{100 * value:.0f} %" if quantity.percent else number(value, 3)


def _value(path: Path, quantity: Quantity) -> Any:
    if quantity.distinct:
        table = pd.read_csv(path, dtype=str)
        for column, wanted in quantity.where.items():
            table = table[table[column] == str(wanted)]
        return table[quantity.distinct].nunique()
    if quantity.path:
        found = json.loads(path.read_text(encoding="utf-8"))
        for step in quantity.path:
            found = found[step]
        return found
    curve = read_dataset(path).sel(curve=quantity.curve).dropna("point").sortby("x")
    x, y = curve["x"].values, curve["y"].values
    if quantity.at is not None and x[0] <= quantity.at <= x[-1]:
        return float(np.interp(quantity.at, x, y))
    if quantity.reaches is None or not 0 < y[0] < quantity.reaches <= y.max():
        raise ValueError("the curve does not get there.")
    # Waiting times grow exponentially, so the logarithm is the straighter between two points.
    return round(np.interp(np.log(quantity.reaches), np.log(np.maximum.accumulate(y)), x))
