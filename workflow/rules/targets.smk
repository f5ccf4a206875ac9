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


rule:
    name:
        target_name("extensions", "all")
    input:
        EXTENSIONS,
