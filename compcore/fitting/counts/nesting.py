"""Which models are special cases of another."""

from functools import cache
from pathlib import Path

import numpy as np

from compcore.models.definition import Definition
from compcore.models.expressions import evaluate
from compcore.models.lookup import builtin_models
from compcore.models.reading import read_definition

_nested: dict[str, list[Path]] = {}


def nested_builtins(rich: Definition) -> list[Path]:
    if rich.fingerprint not in _nested:
        builtins = _builtin_definitions().items()
        _nested[rich.fingerprint] = [path for path, simple in builtins if is_nested(simple, rich)]
    return _nested[rich.fingerprint]


@cache
def _builtin_definitions() -> dict[Path, Definition]:
    return {path: read_definition(path) for path in builtin_models().values()}


def is_nested(simple: Definition, rich: Definition) -> bool:
    """Whether `rich`, with its extra parameters at their defaults, is `simple`."""
    unlike = simple.discrete != rich.discrete or any((simple.calendar, rich.calendar))
    unlike = unlike or len(simple.equations) != len(rich.equations)
    if unlike or not simple.parameters.keys() < rich.parameters.keys():
        return False
    # Two analytic functions that agree at arbitrary points are the same function.
    rng = np.random.default_rng(0)
    states = rng.uniform(0.1, 0.9, (len(rich.equations), 16))
    shared = {name: rng.uniform(0.1, 0.9, 16) for name in simple.parameters}
    ours, theirs = [
        [
            evaluate(tree, rich.defaults | shared | dict(zip(model.equations, states, strict=True)))
            for tree in model.trees
        ]
        for model in (rich, simple)
    ]
    return bool(np.allclose(ours, theirs, rtol=1e-11, atol=1e-13))
