TARGETS += [*PAGES, "results/index.html"]
EXTENSIONS += [*FURTHER_FIGURES, *FURTHER_PAGES, "results/extensions.html"]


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


rule present_extensions:
    """The gallery of all that goes beyond the publications."""
    input:
        sources_of("present_extensions"),
        figures=FURTHER_FIGURES,
        pages=FURTHER_PAGES,
    output:
        page="results/extensions.html",
    log:
        "results/logs/present_extensions.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(500),
        runtime=growing(2),
    params:
        fingerprint=fingerprint_of("present_extensions"),
        command=command_for("present_extensions"),
    shell:
        "{params.command} threads={threads} log={log:q}"
