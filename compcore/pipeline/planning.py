"""The job that each rule has for given values of its wildcards."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from compcore import _HOMES as HOMES
from compcore.fitting.counts.nesting import nested_builtins
from compcore.fitting.generations.forms import VERDICT_MODELS
from compcore.models.expressions import is_algebraic
from compcore.models.lookup import builtin_models
from compcore.pipeline.job import Job
from compcore.pipeline.project import Project
from compcore.reports.figures.panel import Panel
from compcore.reports.survey_entry import SurveyEntry
from compcore.support.entries import Kind

_KERNELS = {
    "classifier": "compcore.solvers.exact.compiled",
    "search": "compcore.solvers.certified.plane.solver",
    "faces": "compcore.solvers.certified.faces.prover",
    "integrator": "compcore.dynamics.integrator.field",
    "iterator": "compcore.dynamics.iteration",
    "optimiser": "compcore.fitting.counts.scaled",
}

Plan = dict[str, Any]  # the fields of a Job


def plan_job(project: Project, rule: str, key: Mapping[str, str]) -> Job:
    return Job(rule, **_PLANS[rule](project, **key))


def _compile(project: Project, model: str) -> Plan:
    definition = project.definition(model)
    kernels = [*definition.kind.kernels]
    if "faces" not in kernels:
        kernels.insert(0, "classifier" if all(map(is_algebraic, definition.trees)) else "search")
    return {"models": [model], "kernels": kernels}


def _kernel(project: Project, kernel: str) -> Plan:
    return {"entry": _KERNELS[kernel], "modules": [_KERNELS[kernel]]}


def _sweep(project: Project, sweep: str, shard: str = "") -> Plan:
    entry = _without(project.config.sweeps[sweep], "in_all", "slices")
    return {"entry": entry, "models": [entry.model]}


def _basins(project: Project, name: str) -> Plan:
    entry = project.config.basins[name]
    return {"entry": entry, "models": [entry.model], "kernels": ["integrator"]}


def _survey(project: Project, model: str) -> Plan:
    entry = project.surveys.get(model, SurveyEntry())
    references = [builtin_models()["classical"]]
    return {"entry": entry, "models": [model], "references": references, "kernels": ["integrator"]}


def _sample(project: Project, name: str, model: str) -> Plan:
    catalogue = project.config.catalogues[name]
    entry = {"ranges": catalogue.ranges_of(project.definition(model)), "points": catalogue.points}
    return {"entry": entry, "models": [model], "references": [builtin_models()["classical"]]}


def _panels(project: Project, source: str, figure: str, model: str) -> Plan:
    panels = project.figure(source, figure).data_groups()[model]
    fitted = [name for panel in panels.values() if panel.files() for name in panel.models()]
    return {
        "entry": panels,
        "models": sorted({name for panel in panels.values() for name in panel.models()}),
        "data": sorted({path for panel in panels.values() for path in panel.files()}),
        "references": _nested(project, fitted),
        "modules": _modules(panels.values()),
        "kernels": sorted({kernel for panel in panels.values() for kernel in panel.kernels}),
        "without": "compcore.plots",
    }


def _figure(project: Project, source: str, figure: str) -> Plan:
    entry = _without(project.figure(source, figure), "title", "caption")
    return {"entry": entry, "modules": _modules(entry.panels)}


def _table(project: Project, source: str, name: str) -> Plan:
    entry = _without(project.sources[source].tables[name], "title", "caption")
    return {"entry": entry, "models": [entry.model]}


def _counts(project: Project, name: str) -> Plan:
    entry = _without(project.config.fits[name], "title", "in_all")
    models = list(dict.fromkeys(entry.models))
    references = _nested(project, models)
    inputs = {"models": models, "data": [entry.file], "references": references}
    return {"entry": entry, **inputs, "kernels": ["integrator", "optimiser"]}


def _trials(project: Project, name: str) -> Plan:
    entry = _without(project.config.feeding[name], "title")
    return {"entry": entry, "data": [entry.file]}


def _generations(project: Project, name: str) -> Plan:
    entry, models = _without(project.config.generations[name], "title"), builtin_models()
    references = [models[model] for model in VERDICT_MODELS.values()]
    return {"entry": entry, "data": entry.files, "references": references}


def _study(project: Project, name: str) -> Plan:
    entry = project.config.studies[name]
    models = list(dict.fromkeys([entry.model, entry.rival]))
    return {"entry": entry, "models": models, "kernels": ["optimiser"]}


def _claims(project: Project, source: str) -> Plan:
    claims = project.claims[source].claims
    statements = [part for claim in claims for part in (claim, claim.corrected) if part]
    orbits = any(re.search(r"\b[xy]_end\b", part.then or "") for part in statements)
    models = sorted({claim.model for claim in claims if claim.model})
    return {"entry": claims, "models": models, "kernels": ["integrator"] if orbits else []}


def _gallery(project: Project, in_all: bool = True) -> Plan:
    sources = project.shown(in_all)
    figures = [figure for file in sources.values() for figure in file.figures.values()]
    further = bool(project.shown(False) or project.config.catalogues)
    findings = _findings(project)["entry"] if project.findings else None
    entry = {"sources": sources, "further": further, "findings": findings}
    return {"entry": entry, "modules": _modules(p for f in figures for p in f.panels)}


def _findings(project: Project) -> Plan:
    return {"entry": {"findings": project.findings, "sources": list(project.claims)}}


def _without(entry: Kind, *keys: str) -> Kind:
    return entry.model_construct(**entry.given(name for name in vars(entry) if name not in keys))


def _modules(panels: Iterable[Panel]) -> list[str]:
    return sorted({type(panel).__module__ for panel in panels})


def _nested(project: Project, models: Iterable[str]) -> list[Path]:
    """A fit sets out from those of the built-in models that are nested in its own."""
    return sorted({path for name in models for path in nested_builtins(project.definition(name))})


_PLANS: dict[str, Callable[..., Plan]] = {
    "compile_model": _compile,
    "compile_kernel": _kernel,
    "survey_model": _survey,
    "present_model": lambda project, model: {},
    "sample_scenarios": _sample,
    "present_catalogue": lambda project, name: {"entry": project.config.catalogues[name]},
    "sweep_cube": _sweep,
    "sweep_shard": _sweep,
    "merge_shards": _sweep,
    "summarise_cube": lambda project, sweep: {},
    "draw_slices": lambda project, sweep: {"entry": project.config.sweeps[sweep].slices},
    "map_basins": _basins,
    "compute_panels": _panels,
    "draw_figure": _figure,
    "derive_table": _table,
    "tabulate_responses": lambda project, name: {"entry": project.config.defence[name]},
    "analyse_counts": _counts,
    "present_fit": lambda project, name: {"entry": project.config.fits[name].title},
    "analyse_trials": _trials,
    "present_trials": lambda project, name: {"entry": project.config.feeding[name].title},
    "analyse_generations": _generations,
    "present_generations": lambda project, name: {"entry": project.config.generations[name].title},
    "run_study": _study,
    "present_study": lambda project, name: {"entry": project.config.studies[name]},
    "check_claims": _claims,
    "claims": lambda project: {},
    "present_findings": _findings,
    "gallery": _gallery,
    "present_extensions": partial(_gallery, in_all=False),
    "benchmark": lambda project: {"modules": sorted(set(HOMES.values()))},
}
