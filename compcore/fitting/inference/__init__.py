"""Statistics that every kind of data shares."""
