"""A project's configuration, models, figures and claims, checked before any job starts."""

import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar

from compcore.cubes.entry import SweepPlan
from compcore.defence.entry import check_rates
from compcore.models.definition import Definition
from compcore.models.lookup import OWN_FOLDER, known_models
from compcore.models.reading import read_definition
from compcore.pipeline.config import Config
from compcore.reports.claims.entry import ClaimFile
from compcore.reports.figures.entry import FigureEntry, FigureFile
from compcore.reports.figures.panel import NO_MODEL
from compcore.reports.finding_entry import FindingFile
from compcore.reports.survey_entry import SurveyEntry
from compcore.support.documents import read_yaml
from compcore.support.entries import NAME, validated
from compcore.support.errors import InputError, located, unknown
from compcore.support.files import yaml_files

CONFIG_FILE = Path("config", "config.yaml")

File = TypeVar("File", FigureFile, ClaimFile, FindingFile)


class Project:
    """The one in the current folder, with `config` as the content of config.yaml.

    The models in `more_models` go before all others.
    """

    def __init__(self, config: Mapping[str, Any], more_models: Path = OWN_FOLDER) -> None:
        own_models = _files(OWN_FOLDER) | _files(more_models)
        self.models = known_models() | own_models
        self._definitions = {name: _checked_definition(path) for name, path in own_models.items()}
        with located(CONFIG_FILE):
            self.config = validated(Config, {k: {} if v is None else v for k, v in config.items()})
            self.surveys = dict.fromkeys(own_models, SurveyEntry()) | self.config.models
            self._check_entries()
        self.plans = {
            name: SweepPlan.of(entry, self.definition(entry.model))
            for name, entry in self.config.sweeps.items()
        }
        self.sources = self._read(FigureFile, CONFIG_FILE.with_name("figures"))
        for name, draft in self.config.draft.items():
            with located(f"{CONFIG_FILE}: draft"):
                if name not in self.sources:
                    raise unknown("figure file", name, self.sources)
            self.sources[name] = draft.applied_to(self.sources[name])
        self.claims = self._read(ClaimFile, CONFIG_FILE.with_name("claims"))
        answers = self._read(FindingFile, CONFIG_FILE.with_name("findings")).values()
        self.findings = [finding for file in answers for finding in file.findings]

    def definition(self, name: str) -> Definition:
        if name not in self.models:
            raise unknown("model", name, self.models)
        if name not in self._definitions:
            self._definitions[name] = read_definition(self.models[name])
        return self._definitions[name]

    def shown(self, in_all: bool) -> dict[str, FigureFile]:
        """The figure files of the gallery, or those of the extensions."""
        return {name: file for name, file in self.sources.items() if file.in_all == in_all}

    def figure(self, source: str, name: str) -> FigureEntry:
        file = self.sources[source]
        if name not in file.figures:
            raise unknown(f"figure of {source}", name, file.figures)
        return file.figures[name].model_copy(
            update={"format": file.figures[name].format or file.format}
        )

    def data_files(self) -> Iterator[tuple[str, str]]:
        """Each entry's place, and the file that it names."""
        for section in "fits", "feeding", "generations":
            for name, entry in getattr(self.config, section).items():
                yield from ((f"{CONFIG_FILE}: {section}.{name}", path) for path in entry.files)
        for source, file in self.sources.items():
            for name, figure in file.figures.items():
                for path in (path for panel in figure.panels for path in panel.files()):
                    yield f"the figure {source}/{name}", path

    def _check_entries(self) -> None:
        checks: dict[str, Callable[[Any], None]] = {
            "sweeps": lambda entry: entry.check(self.definition(entry.model)),
            "basins": lambda entry: entry.check(self.definition(entry.model)),
            "defence": lambda entry: check_rates(entry.clusters),
            "fits": lambda entry: entry.check(self.definition),
            "studies": lambda entry: entry.check(self.definition),
            "catalogues": lambda entry: entry.check(self.definition),
        }
        for section, check in checks.items():
            for name, entry in getattr(self.config, section).items():
                with located(f"{section}.{name}"):
                    check(entry)
        for name, survey in self.surveys.items():
            with located(f"models.{name}"):
                survey.check(self.definition(name))

    def _read(self, kind: type[File], folder: Path) -> dict[str, File]:
        files = {}
        for name, path in _files(folder).items():
            document = read_yaml(path)
            with located(path):
                files[name] = validated(kind, document)
                files[name].check(self.definition)
        return files


def _files(folder: Path) -> dict[str, Path]:
    files = yaml_files(folder)
    for name, path in files.items():
        if not re.fullmatch(NAME, name) or name == NO_MODEL:
            raise InputError(
                f"{path}: the name becomes a folder, so it must be made of letters, digits, _ and "
                f"-, and not be {NO_MODEL!r}. Rename the file."
            )
    return files


def _checked_definition(path: Path) -> Definition:
    # The symbolic checks cost an import of SymPy, which a project without models is spared.
    from compcore.models.model import load_model

    return load_model(path).definition
