FINDINGS = ["results/findings.html"] if PROJECT.findings else []
TARGETS += [*PAGES, *FINDINGS, "results/index.html"]
EXTENSIONS += [*FURTHER_FIGURES, *FURTHER_PAGES, "results/extensions.html"]


rule present_findings:
    """The questions that the sources leave open, with their answers."""
    input:
        sources_of("present_findings"),
        figures=quick_answers,
    output:
        page="results/findings.html",
    log:
        "results/logs/present_findings.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(500),
        runtime=growing(2),
    params:
        fingerprint=fingerprint_of("present_findings"),
        command=command_for("present_findings"),
    shell:
        "{params.command} threads={threads} log={log:q}"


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
        figures=[*FURTHER_FIGURES, *map(ancient, FINDINGS)],  # it writes the findings again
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
