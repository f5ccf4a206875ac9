"""Competition from its equations: outcome maps, thresholds, basins and fits.

The names in `__all__` are the public interface. They are imported on first use, because a
workflow job that needs one of them should not pay for all the others.
"""

from importlib import import_module
from typing import Any

from compcore.support.errors import InputError
from compcore.version import __version__

_HOMES = {
    "load_model": "compcore.models.model",
    "sweep": "compcore.cubes.sweep",
    "summarise": "compcore.cubes.summary",
    "equilibria": "compcore.analysis.equilibria",
    "thresholds": "compcore.bifurcations.formulas",
    "threshold_curves": "compcore.bifurcations.curves",
    "branches": "compcore.bifurcations.branches",
    "snakefile": "compcore.support.bundle",
    "trajectories": "compcore.analysis.trajectories",
    "simulate": "compcore.analysis.simulation",
    "extinction": "compcore.analysis.extinction",
    "basins": "compcore.analysis.basins",
    "attractors": "compcore.analysis.attractors",
    "invasion_rates": "compcore.analysis.invasion",
    "portrait": "compcore.analysis.portraits.portrait",
    "explore": "compcore.explorer.entry",
    "Clusters": "compcore.defence.clusters",
    "PredatorPrey": "compcore.defence.predation",
    "read_series": "compcore.tables.series",
    "fit": "compcore.fitting.counts.fit",
    "read_trials": "compcore.tables.trials",
    "fit_feeding": "compcore.fitting.trials.fit",
    "read_generations": "compcore.tables.generations",
    "fit_generations": "compcore.fitting.generations.fit",
}

__all__ = ["InputError", "__version__", "plots", *_HOMES]


def __getattr__(name: str) -> Any:
    if name == "plots":
        return import_module("compcore.plots")
    if name not in _HOMES:
        raise AttributeError(f"module 'compcore' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted(__all__)
