"""The one integrator of flows."""
