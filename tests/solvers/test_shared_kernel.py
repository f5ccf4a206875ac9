"""The kernel for all models beside a model's own, and beside exact arithmetic."""

import numpy as np
import pytest

import compcore as cc
from compcore.solvers.exact import compiled
from compcore.solvers.exact.arithmetic import exact_equilibria
from tests.frozen.answers import MODELS, fixed_of
from tests.sampling import sampled

NAMES = ["holling4", "discrete_holling2", "sessile", "literature.coral", "literature.immigration"]


@pytest.mark.bounds
@pytest.mark.parametrize("name", sampled(NAMES, NAMES[:1] + NAMES[3:4]))
def test_both_kernels_give_the_exact_cube(name, monkeypatch):
    model, cubes = cc.load_model(MODELS[name]), []
    axes = {n: np.linspace(*ends, 82)[1:-1] for n, ends in model.definition.axes.items()}
    monkeypatch.setattr(compiled, "is_compiled", lambda *_: False)
    for own in False, True:
        compiled.compile_system.cache_clear()
        monkeypatch.setattr(compiled, "worth_a_kernel", lambda *_, own=own: own)
        cubes.append(cc.sweep(model, fixed_of(model) | axes, equilibria=True))
        kernel = compiled.compile_system(model.system, ()).classifier(1, ()).func
        assert (kernel is compiled.shared_kernel().classify) != own
    compiled.compile_system.cache_clear()
    assert cubes[0].identical(cubes[1])
    for cell in np.random.default_rng(0).integers(80, size=(40, 2)):
        point = {n: axis[k] for (n, axis), k in zip(axes.items(), cell, strict=True)}
        values = (model.defaults | fixed_of(model) | point).values()
        assert cubes[0].outcome[*cell] == exact_equilibria(model.system, list(values)).outcome


def test_a_small_map_of_a_new_equation_compiles_nothing(model_file, monkeypatch):
    compiled.shared_kernel()
    monkeypatch.setattr(compiled, "load_kernel", None)
    monkeypatch.setattr(compiled, "is_compiled", lambda *_: False)
    path = model_file("u1 (1 - u1 - a u2 / (1 + 7 u1 u2))", "u2 (1 - u2 - b u1)", a=1, b=1)
    axis = np.linspace(0.013, 3, 300)
    outcome = cc.sweep(path, {"a": axis, "b": axis}).outcome.values
    assert np.array_equal(outcome & 3, (axis > 1) + 2 * (axis > 1)[:, None])
