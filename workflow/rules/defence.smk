PAGES += [f"results/defence/{name}" for name in PROJECT.defence]


rule tabulate_responses:
    input:
        code=source_files("jit", "defence", "pages"),
    output:
        folder=directory("results/defence/{name}"),
    log:
        "results/logs/tabulate_responses/{name}.log",
    conda:
        CONDA
    params:
        entry=lambda wildcards: PROJECT.defence[wildcards.name],
    script:
        "../scripts/tabulate_responses.py"
