TARGETS += [path for source in PROJECT.sources for path in figure_files(source)]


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
    params:
        panels=panels_of,
    script:
        "../scripts/compute_panels.py"


rule draw_figure:
    input:
        data=figure_data,
        code=source_files("plots", "figures/drawing.py", "figures/render.py"),
    output:
        pdf="results/figures/{source}/{figure}.pdf",
        png="results/figures/{source}/{figure}.png",
    log:
        "results/logs/draw_figure/{source}/{figure}.log",
    conda:
        CONDA
    params:
        figure=drawn_part,
    script:
        "../scripts/draw_figure.py"
