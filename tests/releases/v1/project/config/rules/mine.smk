TARGETS += ["results/mine.txt"]


rule my_table:
    input:
        "results/summaries/grid.csv",
    output:
        "results/mine.txt",
    params:
        loud=config["custom"]["loud"],
    shell:
        "echo {params.loud} $(wc -l < {input}) > {output}"
