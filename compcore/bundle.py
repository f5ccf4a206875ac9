"""Where the workflow is: inside an installed wheel, or beside the package in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent


def snakefile() -> str:
    """The path of the workflow, for Snakemake's `include` or `module`."""
    return str(ROOT / "workflow" / "Snakefile")
