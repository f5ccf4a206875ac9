"""The gallery: every figure with its caption, parameters and files."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from compcore.figures.kinds import NO_MODEL, Panel, lettered
from compcore.files import PathLike
from compcore.pages.html import number, write_page

_NOT_PARAMETERS = ("label", "model", "shows", "parameters", "strength", "clusters", "quantity")
_SETTINGS = ("r", "conversion", "capacity", "death", "response", "start", "epsilon")


def write_gallery(path: PathLike, sources: Mapping[str, Any], pages: Sequence[PathLike]) -> None:
    """`sources` holds the figure files. `pages` are folders with a page and its summary.json."""
    root = Path(path).parent
    sections = [
        {
            "id": source,
            "title": document.get("title", source),
            "description": document.get("description", ""),
            "figures": [_figure(root, source, *item) for item in document["figures"].items()],
            "tables": document.get("tables", {}),
        }
        for source, document in sources.items()
    ]
    groups: dict[str, list[dict[str, Any]]] = {}
    for page in map(Path, pages):
        summary = json.loads((page / "summary.json").read_text(encoding="utf-8"))
        folder = page.relative_to(root).as_posix()
        groups.setdefault(summary["section"], []).append(summary | {"folder": folder})
    write_page(path, "gallery.html", sections=sections, groups=groups)


def _figure(root: Path, source: str, name: str, figure: Mapping[str, Any]) -> dict[str, Any]:
    panels = []
    for letter, panel in lettered(figure).items():
        folder = root / "data" / source / name / panel.get("model", NO_MODEL)
        files = {f.name: f.relative_to(root).as_posix() for f in sorted(folder.glob(f"{letter}.*"))}
        subject = " ".join(filter(None, [panel.get("model"), panel["kind"].replace("_", " ")]))
        panels.append({"letter": letter, "subject": subject, "files": files, **_values(panel)})
    return {"name": name, "caption": figure.get("caption", ""), "panels": panels}


def _values(panel: Panel) -> dict[str, list[str]]:
    """The panel's settings in words, under `published` and `chosen`."""
    settings = [
        (name, f"{name} from {a:g} to {b:g}") for name, (a, b) in panel.get("axes", {}).items()
    ]
    for entry in (panel, *panel.get("curves", ())):
        own = {
            k: v
            for k, v in entry.items()
            if (k in _SETTINGS if entry is panel else k not in _NOT_PARAMETERS)
        }
        given = {**entry.get("parameters", {}), **own, **entry.get("clusters", {})}
        settings += [(name, f"{name} = {number(value, 8)}") for name, value in given.items()]
    values: dict[str, list[str]] = {"published": [], "chosen": []}
    for name, words in dict.fromkeys(settings):
        values["published" if name in panel.get("published", ()) else "chosen"].append(words)
    if "file" in panel:
        values["published"].append(f"counts in {panel['file']}")
    return values
