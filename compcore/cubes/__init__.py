"""Sweeps over grids of parameters, whole or in shards."""
