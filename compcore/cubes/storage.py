"""netCDF files, written whole or not at all."""

import os

import xarray as xr

from compcore.files import PathLike, atomic

# HDF5 reads this once, on loading. Its locks fail on many cluster file systems, and files
# that appear by renaming do not need them.
os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")

COMPRESSION = {"zlib": True, "complevel": 1}


def write_dataset(dataset: xr.Dataset, path: PathLike) -> None:
    encoding = {
        name: COMPRESSION
        for name, variable in dataset.variables.items()
        if variable.dtype.kind in "biuf" and variable.size > 100
    }
    with atomic(path) as scratch:
        dataset.to_netcdf(scratch, engine="netcdf4", encoding=encoding)


def read_dataset(path: PathLike) -> xr.Dataset:
    return xr.load_dataset(path, engine="netcdf4", decode_times=False, decode_timedelta=False)
