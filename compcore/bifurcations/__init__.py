"""Where in parameter space the equilibria change: formulas, curves and branches."""
