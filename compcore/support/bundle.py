"""Where the package is, and the workflow: inside an installed wheel, or beside it in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).parents[1]
ROOT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parent


def snakefile() -> str:
    """The path of the workflow, for Snakemake's `include` or `module`."""
    return str(ROOT / "workflow" / "Snakefile")


def package_path(name: str) -> Path:
    """The file or folder with a dotted name. Named this way, it counts in fingerprints of code."""
    path = PACKAGE.joinpath(*name.split(".")[1:])
    return path if path.is_dir() else path.with_suffix(".py")
