"""The command `compcore`."""
