"""The exact solver for two states with algebraic rates."""
