"""Two-species competition: exact outcome maps, thresholds, basins and fits.

The names in `__all__` are the public interface. They are imported on first use, because a
workflow job that needs one of them should not pay for all the others.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

from compcore.errors import InputError
from compcore.version import __version__

_HOMES = {
    "load_model": "compcore.models.model",
    "sweep": "compcore.cubes.sweep",
    "summarise": "compcore.cubes.summary",
    "equilibria": "compcore.equilibria.table",
    "thresholds": "compcore.thresholds.formulas",
    "threshold_curves": "compcore.thresholds.curves",
    "branches": "compcore.equilibria.branches",
    "snakefile": "compcore.bundle",
    "trajectories": "compcore.flows.trajectories",
    "basins": "compcore.flows.basins",
    "portrait": "compcore.flows.portrait",
    "Clusters": "compcore.defence.clusters",
    "PredatorPrey": "compcore.defence.predation",
    "read_series": "compcore.fitting.series",
    "fit": "compcore.fitting.fit",
    "read_trials": "compcore.fitting.feeding",
    "fit_feeding": "compcore.fitting.feeding",
}

__all__ = ["InputError", "__version__", "plots", *_HOMES]


class _Package(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name == "plots":
            return import_module("compcore.plots")
        if name not in _HOMES:
            raise AttributeError(f"module 'compcore' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __setattr__(self, name: str, value: Any) -> None:
        # Importing the subpackage `equilibria` must not hide the function `equilibria`.
        if not (name in _HOMES and isinstance(value, ModuleType)):
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return sorted(__all__)


sys.modules[__name__].__class__ = _Package
