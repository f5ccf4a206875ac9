"""Fits to feeding trials."""
