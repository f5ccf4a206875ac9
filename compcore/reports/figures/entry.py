"""A file in config/figures."""

import inspect
import pkgutil
from functools import cache
from importlib import import_module
from string import ascii_lowercase
from typing import Annotated, Any

from pydantic import PlainValidator

from compcore.models.axes import Parameters
from compcore.models.grid import parameter_point
from compcore.reports import panels
from compcore.reports.figures.panel import Definitions, Panel
from compcore.support.entries import Count, Entry, FileName, Pair, Whole, between, one_of, sized
from compcore.support.errors import InputError, located, unknown

_Format = Annotated[str, one_of(("page", "slide"))]


@cache
def panel_class(kind: str) -> type[Panel]:
    kinds = [module.name for module in pkgutil.iter_modules(panels.__path__)]
    if kind not in kinds:
        raise unknown("kind of panel", kind, kinds)
    module = import_module(f"{panels.__name__}.{kind}")
    classes = (found for _, found in inspect.getmembers(module, inspect.isclass))
    return next(c for c in classes if c.__module__ == module.__name__ and issubclass(c, Panel))


def _panel(given: Any) -> Panel:
    if not isinstance(given, dict) or "kind" not in given:
        raise InputError("a panel is a mapping with the key 'kind'.")
    return panel_class(str(given["kind"])).model_validate(given)


class FigureEntry(Entry):
    title: str = ""  # in the gallery; by default made from its name
    caption: str = ""
    ours: bool = False  # the source has no such figure
    format: _Format | None = None  # by default the file's
    columns: Count | None = None
    layout: list[str] | None = None  # a string of panel letters for each row; . is a gap
    size: Pair | None = None  # width and height in inches, without the legend
    panels: Annotated[
        list[Annotated[Panel, PlainValidator(_panel)]],
        sized(1, len(ascii_lowercase), "a figure has 1 to 26 panels."),
    ]

    @property
    def lettered(self) -> dict[str, Panel]:
        return dict(zip(ascii_lowercase, self.panels, strict=False))

    def data_groups(self) -> dict[str, dict[str, Panel]]:
        """The panels with data, by model and letter, so that one model's change spares the rest."""
        groups: dict[str, dict[str, Panel]] = {}
        for letter, panel in self.lettered.items():
            if panel.has_data:
                groups.setdefault(panel.group, {})[letter] = panel.essential()
        return groups

    def check(self, definition: Definitions) -> None:
        letters, rows = self.lettered.keys(), self.layout
        if rows and (set("".join(rows)) - {"."} != letters or len({*map(len, rows)}) > 1):
            raise InputError(f"layout: its rows must be equally long and use {', '.join(letters)}.")
        for letter, panel in self.lettered.items():
            with located(f"panel ({letter})"):
                panel.check(definition)


class RegimesEntry(Entry):
    title: str = ""
    caption: str = ""
    model: str
    parameters: Parameters = {}
    axes: Annotated[dict[str, str], sized(2, 2, "give two parameters, each with its LaTeX.")]


class FigureFile(Entry):
    title: str | None = None  # by default the file's stem
    description: str = ""
    in_all: bool = True  # if not, it is built by the target `extensions`
    ours: bool = False  # it redraws no publication, and follows those that do in the gallery
    format: _Format = "page"
    templates: dict[str, Any] = {}  # free space for YAML anchors
    figures: dict[FileName, FigureEntry]
    tables: dict[FileName, RegimesEntry] = {}

    def check(self, definition: Definitions) -> None:
        for name, figure in self.figures.items():
            with located(f"figures.{name}"):
                figure.check(definition)
        for name, table in self.tables.items():
            with located(f"tables.{name}"):
                axes = dict.fromkeys(table.axes, 1.0)
                definition(table.model).require_planar(
                    "only two single states have formulas. Draw a map instead."
                )
                parameter_point(definition(table.model), {**axes, **table.parameters})


class DraftEntry(Entry):
    """The most that a panel may have of each, for a quick first look."""

    cells: Annotated[Whole, between(2, 8000)] = 8000
    points: Annotated[Whole, between(2, 8000)] = 8000

    def applied_to(self, file: FigureFile) -> FigureFile:
        def coarser(panel: Panel) -> Panel:
            limits = self.given(vars(self).keys() & vars(panel).keys())
            return panel.model_copy(
                update={key: min(most, getattr(panel, key) or most) for key, most in limits.items()}
            )

        figures = {
            name: figure.model_copy(update={"panels": list(map(coarser, figure.panels))})
            for name, figure in file.figures.items()
        }
        return file.model_copy(update={"figures": figures})
