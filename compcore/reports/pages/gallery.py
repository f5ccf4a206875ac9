"""The gallery: every figure with its caption, parameters and files."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from compcore.models.axes import spans_of
from compcore.reports.exploring import explore_command
from compcore.reports.figures.entry import FigureEntry, FigureFile
from compcore.reports.figures.panel import Panel
from compcore.reports.pages.html import number, write_page
from compcore.support.files import PathLike


def write_gallery(
    path: PathLike,
    sources: Mapping[str, FigureFile],
    pages: Sequence[PathLike],
    title: str = "Gallery",
    *,
    findings: bool = False,
    further: bool = False,
) -> None:
    """`sources` holds the figure files. `pages` are folders with a page and its summary.json.

    It points to the `findings`, and to the `further` figures of the extensions.
    """
    root = Path(path).parent
    sections = [
        {
            "id": source,
            "title": source if document.title is None else document.title,
            "description": document.description,
            "figures": [_figure(root, source, *item) for item in document.figures.items()],
            "tables": document.tables,
        }
        for source, document in sorted(sources.items(), key=lambda item: item[1].ours)
    ]
    groups: dict[str, list[dict[str, Any]]] = {}
    for page in map(Path, pages):
        summary = json.loads((page / "summary.json").read_text(encoding="utf-8"))
        folder = page.relative_to(root).as_posix()
        groups.setdefault(summary["section"], []).append(summary | {"folder": folder})
    pointers = {"findings": findings, "further": further}
    write_page(path, "gallery.html", title=title, sections=sections, groups=groups, **pointers)


def _figure(root: Path, source: str, name: str, figure: FigureEntry) -> dict[str, Any]:
    panels = []
    for letter, panel in figure.lettered.items():
        folder = root / "data" / source / name / panel.group
        files = {f.name: f.relative_to(root).as_posix() for f in sorted(folder.glob(f"{letter}.*"))}
        subject = " ".join(
            filter(None, [getattr(panel, "model", ""), panel.kind.replace("_", " ")])
        )
        facts = {"letter": letter, "subject": subject, "files": files}
        panels.append(facts | {"commands": panel_commands(panel), **_values(panel)})
    title = figure.title or name.replace("_", " ").capitalize()
    return {
        "name": name,
        "title": title,
        "caption": figure.caption,
        "ours": figure.ours,
        "panels": panels,
    }


def panel_commands(panel: Panel) -> list[str]:
    """Those that open it in the explorer, or each of its curves."""
    axes = spans_of(getattr(panel, "axes", {}), getattr(panel, "log", ()))
    cycles = getattr(panel, "cycles", None) is not False
    return [
        explore_command(part.model, axes, getattr(part, "parameters", {}), cycles)
        for part in panel.parts()
        if hasattr(part, "model") and not panel.files()
    ]


def _values(panel: Panel) -> dict[str, list[tuple[str, str]]]:
    """The panel's settings as names and words, under `published` and `chosen`."""
    axes = getattr(panel, "axes", {})
    settings = [(name, f"from {a:g} to {b:g}") for name, (a, b) in axes.items()]
    for part in panel.parts():
        settings += [(name, f"= {number(value, 8)}") for name, value in part.settings()]
    values: dict[str, list[tuple[str, str]]] = {"published": [], "chosen": []}
    for name, words in dict.fromkeys(settings):
        given = not {name, f"{name} {words}"}.isdisjoint(panel.published)
        values["published" if given else "chosen"].append((name, words))
    values["published"] += [("counts", f"in {file}") for file in panel.files()]
    return values
