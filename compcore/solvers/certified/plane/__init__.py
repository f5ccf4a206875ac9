"""The solver for any model: a search by interval subdivision."""
