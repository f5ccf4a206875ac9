"""A file in config/findings: open questions, with answers whose numbers come from the results."""

import re
from typing import Annotated, Self

from pydantic import model_validator

from compcore.support.entries import Entry, Label, Number, must
from compcore.support.errors import InputError, unknown

BLANK = re.compile(r"\{(\w+)\}")
_Result = Annotated[
    str, must(re.compile(r"[\w-]+(/[\w-][\w.-]*)+").fullmatch, "give a path within results.")
]


class Quantity(Entry):
    """Of a curve in a panel, of a JSON file, or of a CSV file."""

    file: _Result
    curve: str | None = None
    at: Number | None = None  # the curve's height there
    reaches: Number | None = None  # or where it first gets so high
    path: list[Label] = []  # keys, and places in lists
    distinct: str | None = None  # the column whose values are counted
    where: dict[str, Label] = {}
    percent: bool = False

    @model_validator(mode="after")
    def _check_form(self) -> Self:
        forms = ("curve", "at"), ("curve", "reaches"), ("path",), ("distinct",)
        if sum(self.model_fields_set.issuperset(form) for form in forms) != 1:
            raise InputError("a number has a curve with at or reaches, a path, or distinct.")
        return self


class Finding(Entry):
    question: str
    source: str = ""
    answer: str = ""  # without one, the question is still open
    numbers: dict[str, Quantity] = {}
    figure: _Result | None = None  # a PNG file
    page: _Result | None = None  # a folder with an index.html
    known: str = ""  # how
    claims: dict[str, list[str]] = {}  # by file, the places of the rows that check it

    @model_validator(mode="after")
    def _check_blanks(self) -> Self:
        for name in set(BLANK.findall(self.answer)) - self.numbers.keys():
            raise unknown("number", name, self.numbers)
        return self

    def results(self) -> list[str]:
        """All that it needs."""
        verdicts = [f"verdicts/{source}.json" for source in self.claims]
        files = [number.file for number in self.numbers.values()]
        return [*filter(None, [self.figure, self.page]), *verdicts, *files]


class FindingFile(Entry):
    findings: list[Finding]

    def check(self, definition: object) -> None:
        """It names no model."""
