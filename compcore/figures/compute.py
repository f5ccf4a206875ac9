"""Computing the data behind a figure's panels."""

from collections.abc import Mapping
from importlib import import_module

from compcore.errors import located
from compcore.figures.kinds import KINDS, Panel
from compcore.files import PathLike, atomic


def compute_panels(
    panels: Mapping[str, Panel], models: Mapping[str, str], folder: PathLike
) -> None:
    """Make `folder`, with files named by each panel's letter. `models` maps names to files."""
    with atomic(folder) as scratch:
        scratch.mkdir()
        for letter, panel in panels.items():
            module = import_module(f"compcore.figures.panels.{KINDS[panel['kind']].module}")
            with located(f"panel ({letter})"):
                getattr(module, f"compute_{panel['kind']}")(panel, models, scratch / letter)
