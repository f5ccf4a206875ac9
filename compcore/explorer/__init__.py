"""A live map of outcomes in the browser, on the one engine."""
