"""What the numba kernels share: vector lanes, code generation and the disk cache."""
