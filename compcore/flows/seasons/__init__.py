"""A periodic environment, as the map of one period."""
