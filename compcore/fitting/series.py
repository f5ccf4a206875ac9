"""Reading counts."""

import pandas as pd

from compcore.files import PathLike


def read_series(path: PathLike) -> pd.DataFrame:
    """The columns series, time, species and abundance of a CSV file."""
    return pd.read_csv(path, comment="#")
