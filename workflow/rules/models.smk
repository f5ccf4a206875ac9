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
    script:
        "../scripts/compile_model.py"
