"""Orbits of maps: their periods, Lyapunov exponents, attractors and basins."""
