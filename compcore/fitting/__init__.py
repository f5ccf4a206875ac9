"""Fitting models to counts: reading the data, likelihoods and uncertainty."""
