"""A project's configuration, models and figures, checked before any job starts."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from compcore.cubes.axes import spans_of, sweep_parameters
from compcore.cubes.grid import make_grid, parameter_point
from compcore.documents import read_yaml, validate, with_numbers
from compcore.equilibria.outcomes import named_outcome
from compcore.errors import InputError, located, unknown
from compcore.figures.kinds import NO_MODEL, Panel, lettered
from compcore.files import PathLike
from compcore.models.definition import Definition, builtin_models, read_definition

NAME = r"[A-Za-z0-9][A-Za-z0-9_\-]*"
PACKAGE = Path(__file__).parent


class Project:
    def __init__(
        self, config: Mapping[str, Any], config_schema: PathLike, figures_schema: PathLike
    ) -> None:
        folder = Path("config")
        self.own_models = _files(folder / "models")
        self.models = {name: str(p) for name, p in (builtin_models() | self.own_models).items()}
        self._definitions = {name: _own_definition(p) for name, p in self.own_models.items()}
        self.config = with_numbers(config)
        with located(folder / "config.yaml"):
            validate(self.config, read_yaml(config_schema))
            self.sweeps = self.config.get("sweeps", {})
            for name, sweep in self.sweeps.items():
                with located(f"sweeps.{name}"):
                    make_grid(self.definition(sweep["model"]), sweep_parameters(sweep))
        self.sources: dict[str, Any] = {}
        self.figures: dict[tuple[str, str], Any] = {}
        schema = read_yaml(figures_schema)
        for source, path in _files(folder / "figures").items():
            self.sources[source] = document = read_yaml(path)
            with located(path):
                validate(document, schema)
                for name, figure in document["figures"].items():
                    with located(f"figures.{name}"):
                        self._check_figure(figure)
                    self.figures[source, name] = {"format": document.get("format", "page")} | figure

    def definition(self, name: str) -> Definition:
        if name not in self.models:
            raise unknown("model", name, self.models)
        if name not in self._definitions:
            self._definitions[name] = read_definition(Path(self.models[name]))
        return self._definitions[name]

    def _check_figure(self, figure: Mapping[str, Any]) -> None:
        panels = lettered(figure)
        layout = figure.get("layout")
        if layout and (set("".join(layout)) - {"."} != set(panels) or len({*map(len, layout)}) > 1):
            raise InputError(f"layout: its rows must be equally long and use {', '.join(panels)}.")
        for letter, panel in panels.items():
            with located(f"panel ({letter})"):
                self._check_panel(panel)

    def _check_panel(self, panel: Panel) -> None:
        if "file" in panel and not Path(panel["file"]).is_file():
            raise InputError(f"there is no file {panel['file']}.")
        if "model" not in panel:
            return
        model, parameters = self.definition(panel["model"]), panel.get("parameters", {})
        if panel["kind"] in ("map", "portrait", "fit"):
            for name in panel["shows"]:
                named_outcome(name)
        if "axes" not in panel:
            parameter_point(model, parameters)
            return
        for name in panel["axes"].keys() & parameters.keys():
            raise InputError(f"{name} is both an axis and one of the parameters. Keep one.")
        spans = spans_of(panel["axes"], panel.get("log", ()))
        make_grid(model, {span.name: span.centres(1000)[[0, -1]] for span in spans} | parameters)


def source_files(*stages: str) -> list[str]:
    """The library's files for some subpackages or modules, so that rules can depend on them."""
    paths = [PACKAGE / name for name in ("documents.py", "files.py", "threads.py", "version.py")]
    for stage in stages:
        paths += [PACKAGE / stage] if "." in stage else (PACKAGE / stage).rglob("*.py")
    return sorted(set(map(str, paths)))


def _files(folder: Path) -> dict[str, Path]:
    files: dict[str, Path] = {}
    for path in sorted([*folder.glob("[!.]*.yaml"), *folder.glob("[!.]*.yml")]):
        if not re.fullmatch(NAME, path.stem) or path.stem == NO_MODEL or path.stem in files:
            raise InputError(
                f"{path}: the name becomes a folder, so it must be unique, not {NO_MODEL!r}, and "
                "made of letters, digits, _ and -. Rename the file."
            )
        files[path.stem] = path
    return files


def _own_definition(path: Path) -> Definition:
    # The symbolic checks cost an import of SymPy, which a project without models is spared.
    from compcore.models.model import load_model

    return load_model(path).definition
