"""Equilibria and their stability, behind one protocol."""
