"""The keys with which an entry says how to read its file."""

from typing import Annotated, Any

from compcore.support.entries import Entry, Label, one_of


class TableEntry(Entry):
    file: str
    title: str | None = None  # for the page; by default the file's stem
    where: dict[str, Label | list[Label]] = {}
    sheet: str | None = None
    decimal: Annotated[str, one_of((".", ","))] | None = None

    @property
    def reading(self) -> dict[str, Any]:
        """The reader's options."""
        return self.given(("columns", "species", "where", "sheet", "decimal", "date_format"))
