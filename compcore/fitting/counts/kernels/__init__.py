"""Templates. `jit.cache` puts a generated header, typed in a .pyi here, before most."""
