"""The page around the plots. Its script writes what the server tells it, always as text."""

from pathlib import Path
from typing import Any

import numpy as np
from bokeh.document import Document
from bokeh.events import ConnectionLost
from bokeh.models import ColumnDataSource, CustomJS

_PARTS = ("model", "view", "map", "point", "orbits", "message", "file")


class Page:
    def __init__(self, document: Document, title: str, roots: list[Any]) -> None:
        self._parts = {name: ColumnDataSource(name=f"told {name}") for name in _PARTS}
        self._told: dict[str, dict[str, Any]] = {name: {} for name in _PARTS}
        self._files = 0
        for name, part in self._parts.items():
            script = f"explorer.tell('{name}', cb_obj.tags[0], cb_obj.data)"
            part.js_on_change("tags", CustomJS(code=script))
        roots[0].tags = list(self._parts.values())  # so that they belong to the document
        template, script = (
            Path(__file__).with_suffix(suffix).read_text(encoding="utf-8")
            for suffix in (".html", ".js")
        )
        document.title, document.template = title, template
        document.template_variables["script"] = script
        document.js_on_event(ConnectionLost, CustomJS(code="explorer.lost()"))
        for root in roots:
            document.add_root(root)

    def tell(self, part: str, **facts: Any) -> None:
        self._told[part] = self._told[part] | facts
        self._parts[part].tags = [self._told[part]]

    def save(self, name: str, content: bytes) -> None:
        self._files += 1
        self._parts["file"].data = {"bytes": np.frombuffer(content, np.uint8)}
        self.tell("file", name=name, number=self._files)
