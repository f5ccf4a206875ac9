"""Every attractor at one parameter point."""

import warnings
from collections.abc import Mapping

import numpy as np
import pandas as pd

from compcore.analysis.phase_space import PhaseSpace
from compcore.analysis.planar.phase_space import PlanarPhaseSpace
from compcore.dynamics.choice import dynamics_of
from compcore.dynamics.flow import PlanarFlow
from compcore.models.grid import parameter_point
from compcore.models.model import ModelLike, load_model
from compcore.models.proofs import proofs
from compcore.models.provenance import provenance
from compcore.outcomes.codes import NUMERICAL
from compcore.solvers.faces import FaceSolver


def attractors(
    model: ModelLike, parameters: Mapping[str, float | str] | None = None
) -> pd.DataFrame:
    """One row for each attractor: whatever some open set of populations tends to.

    Columns: `kind` (equilibrium, cycle, irregular or unbounded); `species`, a tuple of those
    present; `period`, in steps for a map; a point on it, under the states' names; `method` (exact,
    certified or numerical); the largest `lyapunov_exponent`; and for a cycle the `multiplier` by
    which one turn shrinks a displacement. `attrs` holds the `scenario` in words, the `method`
    by which the list is known to be complete, and `unsettled`, the share of 256 seeded starts that
    reached nothing listed.

    Beyond two single states there are also all the `multipliers`, whether an irregular attractor is
    a `heteroclinic` cycle, and the `share` of the starts that reaches each.
    """
    space = phase_space(model, parameters)
    if space.leaves:
        warnings.warn(
            "some orbits leave the positive quadrant or the model's region. "
            "If a population below 0 is extinct, write its next value as max(0, ...).",
            stacklevel=2,
        )
    return space.table()


def phase_space(model: ModelLike, parameters: Mapping[str, float | str] | None) -> PhaseSpace:
    model = load_model(model)
    point, dynamics = parameter_point(model.definition, parameters or {}), dynamics_of(model)
    values = np.array([[*point.values()]], float)
    attributes = provenance(model.definition, "compcore.analysis.portraits.portrait", point)
    kind, proven = (
        PlanarPhaseSpace if isinstance(dynamics, PlanarFlow) else PhaseSpace,
        proofs(model, point),
    )
    space = kind(dynamics, values, dynamics.equilibria_closely(values), proven, attributes)
    # Where orbits rest at no known equilibrium, the solver goes on from there.
    unproven = isinstance(dynamics.solver, FaceSolver) and space.equilibria.method == NUMERICAL
    if unproven and not space.equilibria.continuum and (strays := space.search.strays).cells.size:
        return kind(
            dynamics, values, dynamics.equilibria_closely(values, strays), proven, attributes
        )
    return space
