"""The keys with which an entry says how to read its file."""

from typing import Annotated, Any, ClassVar

from compcore.support.entries import Count, Entry, Label, one_of


class TableEntry(Entry):
    READING: ClassVar[tuple[str, ...]] = (
        "columns",
        "where",
        "sheet",
        "decimal",
        "ignore",
        "missing",
        "skip",
    )

    file: str
    title: str | None = None  # for the page; by default the file's stem
    where: dict[str, Label | list[Label]] = {}
    sheet: str | None = None
    decimal: Annotated[str, one_of((".", ","))] | None = None
    ignore: list[str] = []
    missing: list[Label] = []
    skip: list[Count] = []  # rows of the file

    @property
    def files(self) -> list[str]:
        return [self.file]

    @property
    def reading(self) -> dict[str, Any]:
        """The reader's options."""
        return self.given(self.READING)
