"""Whether a rare species has a growth rate at all, where its equations read 0 / 0."""

import numpy as np

from compcore.models.averages import snapshots
from compcore.models.definition import Definition
from compcore.models.expressions import evaluate
from compcore.support.arrays import Array, Flags

_TRACE, _APART = (
    1e-100,
    1e-30,
)  # of the invader; and how far other traces are from that and each other


def has_growth_rate(
    model: Definition, parameters: Array, residents: Array, invader: list[int]
) -> Flags:
    """By row. Its change must vanish with it, and not hang on the ratio of absent states."""
    states, found = list(model.equations), np.ones(len(residents), bool)
    named = dict(zip(model.parameters, parameters.T, strict=True))
    others = np.flatnonzero(~np.isin(np.arange(len(states)), invader))
    for moment in list(snapshots(model)) or [model]:
        changes = []
        for order in others, others[::-1]:
            traces = np.full(len(states), _TRACE)
            traces[order] = _TRACE * _APART ** (1 + np.arange(len(others)))
            values = named | dict(
                zip(states, np.where(residents > 0, residents, traces).T, strict=True)
            )
            changes.append(sum(evaluate(moment.changes[i], values) for i in invader))
        with np.errstate(invalid="ignore"):
            one, other = changes
            found &= ~(abs(one) > _TRACE**0.05) & ~(abs(one - other) > 1e-6 * (abs(one) + _TRACE))
    return found
