"""netCDF files, written whole or not at all."""

import errno
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import xarray as xr

from compcore.support.files import PathLike, atomic

COMPRESSION: dict[str, Any] = {"zlib": True, "complevel": 1, "fletcher32": True}

_ONE_WRITER = threading.Lock()  # the netCDF library is not safe for threads


def netcdf() -> Any:
    import netCDF4

    return netCDF4


@contextmanager
def writing(path: PathLike) -> Iterator[Path]:
    """`atomic`, for netCDF, whose word for a full disk is "HDF error"."""
    try:
        with atomic(path) as scratch:
            yield scratch
    except RuntimeError as error:
        if not str(error).startswith("NetCDF"):
            raise
        raise OSError(
            errno.EIO, f"cannot write ({error}). Is the disk or the quota full?"
        ) from None


def write_dataset(dataset: xr.Dataset, path: PathLike) -> None:
    numeric = (
        n for n, v in dataset.variables.items() if v.dtype.kind in "biuf" and v.ndim and v.size
    )
    encoding = dict.fromkeys(numeric, COMPRESSION)
    for name in encoding.keys() & dataset.dims:
        encoding[name] = COMPRESSION | {"_FillValue": None}  # CF allows an axis no missing value
    with _ONE_WRITER, writing(path) as scratch:
        dataset.to_netcdf(scratch, engine="netcdf4", encoding=encoding)


def open_dataset(path: PathLike) -> xr.Dataset:
    """Lazily: only what is indexed is read."""
    return xr.open_dataset(
        path, engine="netcdf4", decode_times=False, decode_timedelta=False, cache=False
    )


def read_dataset(path: PathLike) -> xr.Dataset:
    with open_dataset(path) as dataset:
        return dataset.load()
