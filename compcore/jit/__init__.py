"""What the numba kernels share: vector lanes, memory, code generation and the disk cache."""
