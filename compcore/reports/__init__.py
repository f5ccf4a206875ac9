"""Figures, claims, model surveys and pages."""
