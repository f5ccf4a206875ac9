"""Panels drawn on a given Axes, in one style. Nothing here computes a result."""
