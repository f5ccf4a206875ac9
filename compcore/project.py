"""A project's configuration, models and figures, checked before any job starts."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from compcore.capacity import require_disk
from compcore.cubes.axes import axis_values, spans_of, sweep_parameters
from compcore.cubes.grid import make_grid, parameter_point
from compcore.cubes.sharding import SweepPlan, block_parameters
from compcore.defence.rates import Rate
from compcore.documents import read_yaml, validate, with_numbers
from compcore.equilibria.outcomes import named_outcome
from compcore.errors import InputError, located, unknown
from compcore.figures.kinds import NO_MODEL, Panel, lettered
from compcore.files import PathLike
from compcore.fitting.settings import models_of
from compcore.models.definition import Definition, builtin_models, read_definition

NAME = r"[A-Za-z0-9][A-Za-z0-9_\-]*"
PACKAGE = Path(__file__).parent


class Project:
    def __init__(self, config: Mapping[str, Any], schema: Callable[[str], PathLike]) -> None:
        """`schema` gives the path of the schema named config, figures or claims."""
        folder = Path("config")
        self.own_models = _files(folder / "models")
        self.models = {name: str(p) for name, p in (builtin_models() | self.own_models).items()}
        self._definitions = {name: _own_definition(p) for name, p in self.own_models.items()}
        self.config = with_numbers(config)
        with located(folder / "config.yaml"):
            validate(self.config, read_yaml(schema("config")))
            self.sweeps = self._section("sweeps", self._check_sweep)
            self.plans = {name: self._plan_sweep(name) for name in self.sweeps}
            self.basins = self._section("basins", self._check_basins)
            self.defence = self._section("defence", lambda entry: _check_rates(entry["clusters"]))
            self.fits = self._section("fits", self._check_fit)
            self.feeding = self._section("feeding", _check_file)
            self.studies = self._section("studies", self._check_study)
            self.surveys = {name: {} for name in self.own_models} | self.config.get("models", {})
            for name, entry in self.surveys.items():
                with located(f"models.{name}"):
                    axes = entry.get("axes", self.definition(name).axes)
                    _check_plane(
                        self.definition(name), {"axes": axes if len(axes) == 2 else {}} | entry
                    )
        self.sources = _documents(folder / "figures", schema("figures"), self._check_source)
        self.claims = _documents(folder / "claims", schema("claims"), self._check_claims)
        self.figures = {
            (source, name): {"format": document.get("format", "page")} | figure
            for source, document in self.sources.items()
            for name, figure in document["figures"].items()
        }

    def definition(self, name: str) -> Definition:
        if name not in self.models:
            raise unknown("model", name, self.models)
        if name not in self._definitions:
            self._definitions[name] = read_definition(Path(self.models[name]))
        return self._definitions[name]

    def _section(self, key: str, check: Callable[[Any], None]) -> dict[str, Any]:
        for name, entry in self.config.get(key, {}).items():
            with located(f"{key}.{name}"):
                check(entry)
        return dict(self.config.get(key, {}))

    def _check_sweep(self, entry: Mapping[str, Any]) -> None:
        model = self.definition(entry["model"])
        sizes = SweepPlan.of(entry, model).partition.sizes
        # The axes are checked whole. Ties are checked on a sample, and in full by the shards.
        given = sweep_parameters(entry)
        make_grid(model, {name: v for name, v in given.items() if not isinstance(v, str)})
        side = max(2, int(1e6 ** (1 / max(1, len(sizes)))))
        sample = {
            name: np.linspace(0, n - 1, min(n, side)).astype(int) for name, n in sizes.items()
        }
        make_grid(model, block_parameters(entry, sample))
        for place in entry.get("slices", ()):
            if not place.keys() <= sizes.keys() or len(sizes) - len(place) != 2 or "point" in sizes:
                raise InputError(
                    f"slices: each gives values for all but two of {', '.join(sizes)}."
                )

    def _plan_sweep(self, name: str) -> SweepPlan:
        entry, cube = self.sweeps[name], Path("results", "cubes", f"{name}.nc")
        plan = SweepPlan.of(entry, self.definition(entry["model"]))
        with located(f"sweeps.{name}"):
            if not cube.exists():
                cells = plan.partition.cells
                # The shards and the merged cube exist side by side.
                require_disk(2 * plan.disk * cells, Path("results"), f"a cube of {cells:.3g} cells")
            plan.check_count()
        return plan

    def _check_basins(self, entry: Mapping[str, Any]) -> None:
        model = self.definition(entry["model"])
        parameter_point(model, entry.get("parameters", {}))
        for state, axis in entry["starts"].items():
            if state not in model.equations:
                raise unknown("state", state, model.equations)
            if min(axis_values(axis)) < 0:
                raise InputError(f"starts.{state}: a population cannot be negative.")

    def _check_fit(self, entry: Mapping[str, Any]) -> None:
        _check_file(entry)
        known = [name for model in models_of(entry) for name in self.definition(model).parameters]
        _check_names([*entry.get("fixed", ()), *entry.get("bounds", ())], known)

    def _check_study(self, entry: Mapping[str, Any]) -> None:
        model = self.definition(entry["model"])
        self.definition(entry["rival"])
        _check_names([*entry["parameters"], *entry["report"]], model.parameters)
        parameter_point(
            model, {n: v for n, v in entry["parameters"].items() if n in model.parameters}
        )

    def _check_claims(self, document: Mapping[str, Any]) -> None:
        for claim in document["claims"]:
            if "model" in claim:
                with located(claim["place"]):
                    self.definition(claim["model"])

    def _check_source(self, document: Mapping[str, Any]) -> None:
        for name, figure in document["figures"].items():
            with located(f"figures.{name}"):
                self._check_figure(figure)
        for name, table in document.get("tables", {}).items():
            with located(f"tables.{name}"):
                axes = dict.fromkeys(table["axes"], 1.0)
                parameter_point(self.definition(table["model"]), axes | table.get("parameters", {}))

    def _check_figure(self, figure: Mapping[str, Any]) -> None:
        panels = lettered(figure)
        layout = figure.get("layout")
        if layout and (set("".join(layout)) - {"."} != set(panels) or len({*map(len, layout)}) > 1):
            raise InputError(f"layout: its rows must be equally long and use {', '.join(panels)}.")
        for letter, panel in panels.items():
            with located(f"panel ({letter})"):
                self._check_panel(panel)

    def _check_panel(self, panel: Panel) -> None:
        _check_file(panel)
        for curve in (panel, *panel.get("curves", ())):
            if "clusters" in curve:
                _check_rates(curve["clusters"])
        for curve in panel.get("curves", ()):
            if "model" in curve:
                strength = {curve["strength"]: panel["range"]} if "strength" in curve else {}
                make_grid(self.definition(curve["model"]), strength | curve.get("parameters", {}))
        if "model" not in panel:
            return
        if panel["kind"] in ("map", "portrait", "fit", "bifurcation"):
            for name in panel["shows"]:
                named_outcome(name)
        _check_plane(self.definition(panel["model"]), panel)


def _check_plane(model: Definition, entry: Mapping[str, Any]) -> None:
    axes, parameters = entry.get("axes", {}), entry.get("parameters", {})
    for name in axes.keys() & parameters.keys():
        raise InputError(f"{name} is both an axis and one of the parameters. Keep one.")
    spans = spans_of(axes, entry.get("log", ()))
    make_grid(model, {span.name: span.centres(1000)[[0, -1]] for span in spans} | parameters)


@cache
def source_files(*stages: str) -> list[str]:
    """The library's files for some subpackages or modules, so that rules can depend on them."""
    paths = [PACKAGE / name for name in ("documents.py", "files.py", "threads.py", "version.py")]
    for stage in stages:
        paths += (
            [PACKAGE / stage]
            if "." in stage
            else [*(PACKAGE / stage).rglob("*.py"), *(PACKAGE / stage).rglob("*.html")]
        )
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


def _check_file(entry: Mapping[str, Any]) -> None:
    if "file" in entry and not Path(entry["file"]).is_file():
        raise InputError(f"there is no file {entry['file']}.")


def _check_names(names: Iterable[str], parameters: Iterable[str]) -> None:
    known = dict.fromkeys([*parameters, "K1", "K2"])
    for name in names:
        if name not in known:
            raise unknown("parameter", name, known)


def _check_rates(settings: Mapping[str, Any]) -> None:
    """Each rate's expression, and its value at k = 1; the job checks the other sizes."""
    for name in settings.keys() & {"a", "b", "c", "beta"}:
        for given in settings[name] if isinstance(settings[name], list) else [settings[name]]:
            Rate(name, given, settings.get("parameters", {}))(np.ones(1))


def _documents(folder: Path, schema: PathLike, check: Callable[[Any], None]) -> dict[str, Any]:
    documents, rules = {}, read_yaml(schema)
    for name, path in _files(folder).items():
        documents[name] = read_yaml(path)
        with located(path):
            validate(documents[name], rules)
            check(documents[name])
    return documents


def _own_definition(path: Path) -> Definition:
    # The symbolic checks cost an import of SymPy, which a project without models is spared.
    from compcore.models.model import load_model

    return load_model(path).definition
