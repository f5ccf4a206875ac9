"""`compcore init`."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from compcore.support.bundle import ROOT
from compcore.support.errors import InputError
from compcore.support.files import atomic, write_text

STARTER = Path(__file__).with_name("starter")


def add_commands(commands: Any) -> None:
    init = commands.add_parser(
        "init", help="make a project in which `snakemake --cores N all` runs"
    )
    init.add_argument("folder", type=Path, metavar="DIR")
    init.add_argument(
        "--publications",
        action="store_true",
        help="configure all the published figures, not the small example",
    )
    init.set_defaults(run=_init)


def _init(options: Namespace) -> None:
    folders = {
        "config": ROOT / "config" if options.publications else STARTER / "config",
        "workflow/profiles": ROOT / "workflow" / "profiles",
    }
    copies = {
        options.folder / name / path.relative_to(source): path
        for name, source in folders.items()
        for path in sorted(source.rglob("*"))
        if path.is_file()
    }
    copies[options.folder / "config" / "README.md"] = ROOT / "config" / "README.md"
    copies[options.folder / "Snakefile"] = STARTER / "Snakefile"
    for target in copies:
        if target.exists():
            raise InputError(f"{target} exists already. Nothing was written; choose a new folder.")
    for target, source in copies.items():
        with atomic(target) as scratch:
            scratch.write_bytes(source.read_bytes())
    if not (options.folder / ".gitignore").exists():
        write_text(options.folder / ".gitignore", "/results/\n/.snakemake/\n")
    print(
        f"Made {options.folder}. In it, run `snakemake --cores 2 all` and open results/index.html."
    )
