"""Templates of kernels."""
