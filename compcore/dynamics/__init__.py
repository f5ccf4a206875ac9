"""Moving orbits: those of flows, of discrete models and of models with seasons."""
