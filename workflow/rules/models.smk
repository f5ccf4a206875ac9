PAGES += [f"results/models/{name}" for name in PROJECT.surveys]


rule compile_model:
    """Derive a model's polynomials and put its kernel into the cache."""
    input:
        model=lambda wildcards: PROJECT.models[wildcards.model],
        code=source_files("models", "jit", "equilibria"),
    output:
        record="results/compiled/{model}.json",
    log:
        "results/logs/compile_model/{model}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    script:
        "../scripts/compile_model.py"


rule survey_model:
    """A model's map, a portrait for each outcome, and its formulas."""
    input:
        unpack(lambda wildcards: model_inputs(wildcards.model)),
        code=source_files(*ENGINE, "thresholds", "flows", "survey.py"),
    output:
        folder=directory("results/analyses/models/{model}"),
    log:
        "results/logs/survey_model/{model}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1500),
        runtime=growing(15),
    params:
        entry=lambda wildcards: PROJECT.surveys.get(wildcards.model, {}),
    script:
        "../scripts/survey_model.py"


rule present_model:
    input:
        data="results/analyses/models/{model}",
        code=source_files(*DRAWING, "pages"),
    output:
        folder=directory("results/models/{model}"),
    log:
        "results/logs/present_model/{model}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    script:
        "../scripts/present_model.py"
