"""Equilibria, their stability and the outcomes that they make."""
