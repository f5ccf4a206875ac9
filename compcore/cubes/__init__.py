"""Parameter grids, sweeps over them, and the netCDF files that hold the result."""
