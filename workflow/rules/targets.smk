for source in PROJECT.sources:

    rule:
        name:
            target_name(source, "figures")
        input:
            figure_files(source),


for name, entry in CONFIG.sweeps.items():
    if not entry.in_all:

        rule:
            name:
                target_name(name, "sweep")
            input:
                sweep_files(name),


# A file within a rule's folder can be no output of its own, so each page is the name of a rule.
for folder in dict.fromkeys(
    [*PAGES, *FURTHER_PAGES, *map("results/models/{}".format, MODEL_FILES)]
):

    rule:
        name:
            f"{folder}/index.html"
        input:
            folder,


rule:
    name:
        target_name("extensions", "all")
    input:
        EXTENSIONS,
