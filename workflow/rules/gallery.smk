TARGETS += [*PAGES, "results/index.html"]


rule gallery:
    input:
        figures=FIGURES,
        pages=PAGES,
        code=source_files("pages"),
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
        sources=PROJECT.sources,
    script:
        "../scripts/gallery.py"
