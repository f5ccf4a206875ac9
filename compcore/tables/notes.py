"""What a reader made of a file, with all that it left out or had to interpret."""

import warnings
from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from compcore.support.files import PathLike


class Reading(NamedTuple):
    frame: pd.DataFrame
    notes: list[str]
    time_unit: str = ""

    def announced(self, path: PathLike) -> pd.DataFrame:
        """The frame, after one warning with the notes. They stay in its `attrs`."""
        announce(path, self.notes, stacklevel=4)
        self.frame.attrs["notes"] = self.notes
        return self.frame


def announce(subject: object, notes: Sequence[str], stacklevel: int = 3) -> None:
    if notes:
        warnings.warn(f"{subject}: {' '.join(notes)}", stacklevel=stacklevel)
