"""Where in parameter space the equilibria change: as formulas, and as curves on a map."""
