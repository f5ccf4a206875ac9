PAGES += [f"results/models/{name}" for name in PROJECT.surveys]


rule compile_kernel:
    """Put a kernel that all models share into the cache."""
    output:
        record="results/compiled/shared/{kernel,classifier|search|faces|integrator|iterator|optimiser}.json",
    log:
        "results/logs/compile_kernel/{kernel}.log",
    priority: 1
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        fingerprint=fingerprint_of("compile_kernel"),
        command=command_for("compile_kernel"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule compile_model:
    """Derive a model's polynomials, once the kernels that it shares are in the cache."""
    input:
        sources_of("compile_model"),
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
    params:
        fingerprint=fingerprint_of("compile_model"),
        command=command_for("compile_model"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule survey_model:
    """A model's map, a portrait for each outcome, and its formulas."""
    input:
        sources_of("survey_model"),
    output:
        folder=directory("results/analyses/models/{model}"),
    log:
        "results/logs/survey_model/{model}.log",
    conda:
        CONDA
    threads: survey_threads
    resources:
        mem_mb=growing(1500),
        runtime=growing(15),
    params:
        fingerprint=fingerprint_of("survey_model"),
        command=command_for("survey_model"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule present_model:
    input:
        analysis="results/analyses/models/{model}",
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
    params:
        fingerprint=fingerprint_of("present_model"),
        command=command_for("present_model"),
    shell:
        "{params.command} threads={threads} log={log:q}"
