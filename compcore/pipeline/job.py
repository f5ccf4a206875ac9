"""One job: all that its result depends on, and the files that it is given."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from compcore.support.fingerprints import source_files


@dataclass(frozen=True)
class Job:
    rule: str  # also the module under `tasks` that does the work
    entry: Any = None  # only what shapes the result
    models: Sequence[str] = ()
    data: Sequence[str] = ()  # files, as the entry names them
    references: Sequence[Path] = ()  # built-in models that are used without being named
    modules: Sequence[str] = ()  # code that the task reaches through its entry
    kernels: Sequence[str] = ()  # those that all models share, which are compiled first
    without: str | None = None  # a subpackage that those modules name but the task does not use

    @property
    def task(self) -> str:
        return f"{__package__}.tasks.{self.rule}"

    def code(self) -> list[Path]:
        return source_files([self.task, *self.modules], self.without)


@dataclass(frozen=True)
class Files:
    """The paths that the workflow declared, which a host workflow may have changed."""

    key: Mapping[str, str]  # the values that tell this job from the rule's others
    models: Mapping[str, Path]
    data: Mapping[str, Path]
    inputs: Mapping[str, Sequence[Path]]  # all of them, by name
    outputs: Sequence[Path]

    @property
    def model(self) -> Path:
        return next(iter(self.models.values()))

    @property
    def output(self) -> Path:
        return self.outputs[0]
