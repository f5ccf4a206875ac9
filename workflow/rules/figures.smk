FIGURES = [path for source in PROJECT.shown(True) for path in figure_files(source)]
FURTHER_FIGURES = [path for source in PROJECT.shown(False) for path in figure_files(source)]
TARGETS += FIGURES


rule compute_panels:
    """The cubes, thresholds, portraits or fits that one figure needs of one model."""
    input:
        sources_of("compute_panels"),
    output:
        folder=directory("results/data/{source}/{figure}/{model}"),
    log:
        "results/logs/compute_panels/{source}/{figure}/{model}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(panel_minutes),
    params:
        fingerprint=fingerprint_of("compute_panels"),
        command=command_for("compute_panels"),
    shell:
        "{params.command} threads={threads} log={log:q}"


rule draw_figure:
    input:
        sources_of("draw_figure"),
        panels=figure_data,
    output:
        pdf="results/figures/{source}/{figure}.pdf",
        png=report(
            "results/figures/{source}/{figure}.png",
            caption="../report/figure.rst",
            category="{source}",
            labels={"figure": "{figure}"},
        ),
    log:
        "results/logs/draw_figure/{source}/{figure}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(2),
    params:
        fingerprint=fingerprint_of("draw_figure"),
        command=command_for("draw_figure"),
        caption=report_caption,
    shell:
        "{params.command} threads={threads} log={log:q}"


rule derive_table:
    input:
        sources_of("derive_table"),
    output:
        csv="results/figures/{source}/{name}.csv",
        tex="results/figures/{source}/{name}.tex",
    log:
        "results/logs/derive_table/{source}/{name}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        fingerprint=fingerprint_of("derive_table"),
        command=command_for("derive_table"),
    shell:
        "{params.command} threads={threads} log={log:q}"
