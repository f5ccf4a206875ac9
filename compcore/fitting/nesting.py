"""Which models are special cases of another."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from compcore.models.definition import Definition, builtin_models, read_definition
from compcore.models.expressions import evaluate
from compcore.models.model import Model, load_model


def is_nested(simple: Model, rich: Model) -> bool:
    """Whether `rich`, with its extra parameters at their defaults, is `simple`."""
    return _reduces_to(rich, simple.definition)


def nested_builtins(rich: Model) -> Iterator[Model]:
    for name, definition in _builtin_definitions().items():
        if _reduces_to(rich, definition):
            yield load_model(name)


@cache
def _builtin_definitions() -> dict[str, Definition]:
    return {name: read_definition(path) for name, path in builtin_models().items()}


def _reduces_to(rich: Model, simple: Definition) -> bool:
    if not simple.parameters.keys() < rich.parameters.keys():
        return False
    # Two analytic functions that agree at arbitrary points are the same function.
    rng = np.random.default_rng(0)
    states = rng.uniform(0.1, 0.9, (2, 16))
    shared = {name: rng.uniform(0.1, 0.9, 16) for name in simple.parameters}
    ours, theirs = [
        [
            evaluate(tree, rich.defaults | shared | dict(zip(model.equations, states, strict=True)))
            for tree in model.trees
        ]
        for model in (rich.definition, simple)
    ]
    return bool(np.allclose(ours, theirs, rtol=1e-11, atol=1e-13))
