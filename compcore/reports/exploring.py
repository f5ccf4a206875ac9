"""The command that opens a map or a point in the explorer."""

import shlex
from collections.abc import Iterable, Mapping

import numpy as np

from compcore.models.axes import Span


def number_text(value: float | str) -> str:
    """The shortest that reads back as the same value."""
    if isinstance(value, str):
        return value
    plain = repr(float(value)).removesuffix(".0")
    short = np.format_float_scientific(value, trim="-", exp_digits=1).replace("+", "")
    return short if len(short) + 1 < len(plain) or "e" in plain else plain


def settings_of(axes: Iterable[Span], values: Mapping[str, float | str]) -> list[str]:
    """Such as c12=0:2 for an axis, g1=0.1:10:log for a logarithmic one, and c1=3 for a value."""
    ranges = (
        f"{span.name}={number_text(span.low)}:{number_text(span.high)}" + ":log" * span.log
        for span in axes
    )
    return [*ranges, *(f"{name}={number_text(value)}" for name, value in values.items())]


def explore_command(
    model: str, axes: Iterable[Span], values: Mapping[str, float | str], cycles: bool = True
) -> str:
    options = ["--no-cycles"] * (not cycles) + ["--"] * model.startswith("-")
    return shlex.join(["compcore", "explore", *options, model, *settings_of(axes, values)])
