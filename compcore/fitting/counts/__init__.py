"""Fits to counts over time."""
