"""Models with a period, through the map from one start of the period to the next."""
