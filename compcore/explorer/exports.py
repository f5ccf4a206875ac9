"""From a view to files: the entry that rebuilds it, and what that entry builds."""

import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import yaml

from compcore.explorer.maps import Picture, plane_of
from compcore.explorer.points import Portrait
from compcore.explorer.view import View
from compcore.plots.style import plain
from compcore.reports.figures.drawing import draw_figure
from compcore.reports.figures.entry import FigureEntry
from compcore.reports.figures.panel import Inputs
from compcore.support.entries import validated
from compcore.support.fingerprints import fingerprint
from compcore.support.netcdf import write_dataset

_MOST_SHOWN = 12


class Download(NamedTuple):
    name: str
    content: bytes


class Export(NamedTuple):
    model: str  # its name in the project
    source: str
    figure: dict[str, Any]

    @property
    def name(self) -> str:
        return f"{self.model}_view_{fingerprint(repr(self.figure))[:4]}"

    @property
    def target(self) -> str:
        return f"results/figures/{self.name}/view.pdf"


def export_of(
    view: View, picture: Picture | None, portrait: Portrait | None, edited: bool
) -> Export:
    """Edited equations get a name of their own, so that they replace no model of a project."""
    model, panels = view.model, list[dict[str, Any]]()
    name = re.sub(r"[^A-Za-z0-9_-]+", "_", model.name).strip("_-")[:60] or "model"
    name += f"_{fingerprint(model.source)[:4]}" * (edited or name != model.name)
    if picture:
        shows = (name for region in picture.regions[:_MOST_SHOWN] for name in region.shows)
        options = {"log": [span.name for span in view.axes if span.log], "cycles": view.cycles}
        axes = {span.name: [float(span.low), float(span.high)] for span in view.axes}
        panel: dict[str, Any] = {"kind": "map", "model": name, "title": plain(model.title[:45])}
        panel |= {"axes": axes, "parameters": view.fixed}
        panel |= {key: value for key, value in options.items() if value}
        panels.append(panel | {"cells": len(picture.ranks), "shows": list(dict.fromkeys(shows))})
    if portrait:
        place = ", ".join(f"{axis} = {view.value(axis):.6g}" for axis in view.names)
        panel = {"kind": "portrait", "model": name, "title": place, "parameters": dict(view.values)}
        panel |= {"view": 0} if len(model.equations) == 1 else {}
        panels.append(panel | {"shows": [portrait.shows]})
    return Export(name, model.source, {"panels": panels})


def as_archive(export: Export) -> Download:
    document = {"ours": True, "figures": {"view": export.figure}}
    entry = yaml.safe_dump(document, sort_keys=False, allow_unicode=True, default_flow_style=None)
    files = {
        f"config/models/{export.model}.yaml": export.source,
        f"config/figures/{export.name}.yaml": f"# snakemake --cores 2 {export.target}\n{entry}",
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, text in files.items():
            archive.writestr(path, text)
    return Download(f"{export.name}.zip", content.getvalue())


def as_pdf(export: Export) -> Iterator[Download]:
    figure = validated(FigureEntry, export.figure)
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (path := folder / f"{export.model}.yaml").write_text(export.source, encoding="utf-8")
        for letter, panel in figure.lettered.items():
            panel.compute(Inputs({export.model: path}, {}), folder / letter)
        draw_figure(figure, {export.model: folder}, [folder / "view.pdf"])
        content = (folder / "view.pdf").read_bytes()
    yield Download(f"{export.name}.pdf", content)


def as_cube(name: str, view: View, cells: int) -> Iterator[Download]:
    cube = plane_of(view).cube(cells)
    with TemporaryDirectory() as scratch:
        write_dataset(cube, path := Path(scratch, "cube.nc"))
        content = path.read_bytes()
    yield Download(f"{name}.nc", content)
