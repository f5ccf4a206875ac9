"""What a reader made of a file, with all that it left out or had to interpret."""

import warnings
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from compcore.support.files import PathLike

ASSUMED = "Assumed: "  # begins a note on a choice that the file does not settle


class Reading(NamedTuple):
    frame: pd.DataFrame
    notes: list[str]
    time_unit: str = ""
    roles: Sequence[Mapping[str, str]] = ()  # each column, its role, why, and its values

    def announced(self, path: PathLike) -> pd.DataFrame:
        """The frame, after one warning with the notes. They and the roles stay in its `attrs`."""
        announce(path, self.notes, stacklevel=4)
        self.frame.attrs["notes"] = self.notes
        self.frame.attrs["reading"] = list(self.roles)
        return self.frame


def announce(subject: object, notes: Sequence[str], stacklevel: int = 3) -> None:
    if notes:
        warnings.warn(f"{subject}: {' '.join(notes)}", stacklevel=stacklevel)
