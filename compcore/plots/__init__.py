"""Panels drawn on a given Axes, in one style. Nothing here computes a result."""

from compcore.plots.branches import bifurcation_diagram
from compcore.plots.fits import residuals, trajectories
from compcore.plots.losses import extinction_map
from compcore.plots.maps import outcome_map
from compcore.plots.portraits import phase_portrait

__all__ = [
    "bifurcation_diagram",
    "extinction_map",
    "outcome_map",
    "phase_portrait",
    "residuals",
    "trajectories",
]
