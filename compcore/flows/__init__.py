"""Trajectories, nullclines, separatrices and basins of attraction."""
