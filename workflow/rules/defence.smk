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
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        entry=lambda wildcards: PROJECT.defence[wildcards.name],
    script:
        "../scripts/tabulate_responses.py"
