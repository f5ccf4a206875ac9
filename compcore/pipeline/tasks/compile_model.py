"""Describe what is derived from a model's equations."""

from contextlib import suppress

from compcore.dynamics.choice import dynamics_of
from compcore.models.model import load_model
from compcore.models.symbolic import NotRationalError
from compcore.pipeline.job import Files
from compcore.solvers.exact.polynomial import equilibrium_polynomial
from compcore.support.budget import OverBudgetError, budget
from compcore.support.files import write_json
from compcore.version import __version__


def run(entry: None, files: Files) -> None:
    model, polynomial = load_model(files.model), None
    with suppress(NotRationalError, OverBudgetError), budget(2):
        polynomial = str(equilibrium_polynomial(model)[1])
    record = {
        "compcore_version": __version__,
        "model": model.name,
        "equations": model.equations,
        "parameters": {n: [p.default, str(p.domain)] for n, p in model.parameters.items()},
        "competitive": model.competitive,
        "jacobian": [[str(slope) for slope in row] for row in model.jacobian.tolist()],
        "equilibrium_polynomial": polynomial,
        "kernel": dynamics_of(model).solver.method,
    }
    write_json(files.output, record)
