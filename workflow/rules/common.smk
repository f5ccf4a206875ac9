import re
from contextlib import contextmanager
from pathlib import Path

from snakemake.exceptions import WorkflowError

from compcore.documents import read_yaml
from compcore.errors import InputError
from compcore.figures.kinds import ENGINE, KINDS, data_groups
from compcore.fitting.settings import models_of
from compcore.project import NAME, Project, source_files

CONFIG_FILE = Path("config", "config.yaml")
CONDA = "../../envs/environment.yaml"
FITTING = (*ENGINE, "tables", "fitting")
DRAWING = ("plots", "figures/drawing.py", "figures/render.py")
TARGETS = []
PAGES = []  # folders with an index.html and a summary.json, which the gallery links to


def schema_path(name):
    return workflow.source_path(f"../schemas/{name}.schema.yaml")


@contextmanager
def as_workflow_error():
    try:
        yield
    except InputError as error:
        raise WorkflowError(str(error)) from None


if CONFIG_FILE.exists():
    with as_workflow_error():
        # Snakemake's own reader would let a duplicate key pass.
        read_yaml(CONFIG_FILE)

    configfile: CONFIG_FILE


with as_workflow_error():
    PROJECT = Project(config, schema_path)


wildcard_constraints:
    model=NAME,
    source=NAME,
    figure=NAME,
    sweep=NAME,
    name=NAME,


def compiled(model):
    return f"results/compiled/{model}.json"


def figure_files(source):
    return [
        f"results/figures/{source}/{name}.{suffix}"
        for key, suffixes in (("figures", ("pdf", "png")), ("tables", ("csv", "tex")))
        for name in PROJECT.sources[source].get(key, {})
        for suffix in suffixes
    ]


def figure_of(wildcards):
    return PROJECT.figures[wildcards.source, wildcards.figure]


def panels_of(wildcards):
    return data_groups(figure_of(wildcards))[wildcards.model]


def models_in(panels):
    entries = [entry for panel in panels.values() for entry in (panel, *panel.get("curves", ()))]
    return sorted({entry["model"] for entry in entries if "model" in entry})


def panel_inputs(wildcards):
    panels = panels_of(wildcards)
    kinds = [KINDS[panel["kind"]] for panel in panels.values()]
    modules = [f"figures/panels/{kind.module}.py" for kind in kinds] + ["figures/curves.py"]
    return {
        **model_inputs(*models_in(panels)),
        "data": [panel["file"] for panel in panels.values() if "file" in panel],
        "code": source_files(*modules, *(stage for kind in kinds for stage in kind.stages)),
    }


def figure_data(wildcards):
    folder = f"results/data/{wildcards.source}/{wildcards.figure}"
    return [f"{folder}/{model}" for model in data_groups(figure_of(wildcards))]


def drawn_part(wildcards):
    return {key: value for key, value in figure_of(wildcards).items() if key != "caption"}


def report_caption(wildcards):
    """The caption with its punctuation escaped, since the report reads reStructuredText."""
    return re.sub(r"([^\w\s])", r"\\\1", " ".join(figure_of(wildcards).get("caption", "").split()))


def table_of(wildcards):
    return PROJECT.sources[wildcards.source]["tables"][wildcards.name]


def model_inputs(*names):
    return {
        "models": [PROJECT.models[name] for name in names],
        "compiled": [compiled(name) for name in names],
    }


def claim_inputs(wildcards):
    claims = PROJECT.claims[wildcards.source]["claims"]
    return model_inputs(*sorted({claim["model"] for claim in claims if "model" in claim}))


def study_inputs(wildcards):
    entry = PROJECT.studies[wildcards.name]
    return model_inputs(entry["model"], entry["rival"])
