FIGURES = [path for source in PROJECT.sources for path in figure_files(source)]
TARGETS += FIGURES


rule compute_panels:
    """The cubes, thresholds, portraits or fits that one figure needs of one model."""
    input:
        unpack(panel_inputs),
    output:
        folder=directory("results/data/{source}/{figure}/{model}"),
    log:
        "results/logs/compute_panels/{source}/{figure}/{model}.log",
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(lambda wildcards: 2 + len(panels_of(wildcards))),
    params:
        panels=panels_of,
    script:
        "../scripts/compute_panels.py"


rule draw_figure:
    input:
        data=figure_data,
        code=source_files(*DRAWING),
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
        figure=drawn_part,
        caption=report_caption,
    script:
        "../scripts/draw_figure.py"


rule derive_table:
    input:
        unpack(lambda wildcards: model_inputs(table_of(wildcards)["model"])),
        code=source_files(*ENGINE, "thresholds"),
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
        table=table_of,
    script:
        "../scripts/derive_table.py"


for source in PROJECT.sources:

    rule:
        name:
            source
        input:
            figure_files(source),
