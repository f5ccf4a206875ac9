"""Templates of the kernels that move orbits, and the tables through which they answer."""
