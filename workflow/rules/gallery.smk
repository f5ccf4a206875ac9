TARGETS += [*PAGES, "results/index.html"]


rule gallery:
    input:
        sources_of("gallery"),
        figures=FIGURES,
        pages=PAGES,
    output:
        page="results/index.html",
    log:
        "results/logs/gallery.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(500),
        runtime=growing(2),
    params:
        fingerprint=fingerprint_of("gallery"),
        command=command_for("gallery"),
    shell:
        "{params.command} threads={threads} log={log:q}"
