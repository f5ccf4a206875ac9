"""Fitting models to data, with one package for each kind of data."""
