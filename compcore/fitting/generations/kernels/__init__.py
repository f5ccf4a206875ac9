"""Templates for `jit.cache`."""
