"""Rates as functions of the cluster size k."""

import math
from collections.abc import Mapping
from numbers import Real

import numpy as np

from compcore.models.expressions import FUNCTIONS, evaluate
from compcore.models.parser import parse
from compcore.support.arrays import Array
from compcore.support.errors import InputError, located

CLOSURES = ("system", "formula")
# With the constants of the thesis's figures 3.4 and 3.8.
PRESETS = {
    "(a)": "1",
    "(b)": "(0.3*k + 1) / (0.7*k^2 + k) + 0.5",
    "(c)": "(0.3*k + 1) / (0.7*k^2 + k)",
    "(d)": "3",
    "(e)": "if(k > 0, (0.1*k^2 + 3*k) / (0.3*k + 1), 3)",
    "(f)": "if(k > 0, 3*k / (0.3*k + 1), 3)",
    "(g)": "if(k > 0, if(k <= 10*pi, 4*sin(k/10), 0), 3)",
    "(h)": "2",
    "(i)": "(0.3*k^2 + 2*k) / (0.6*k + 1)",
    "(j)": "2*k / (0.6*k + 1)",
}
_FUNCTIONS = (*FUNCTIONS, "sin", "cos", "abs", "min", "max", "if")


class Rate:
    """A number, a preset such as "(e)", or an expression in k and `constants`."""

    def __init__(self, name: str, given: str | float, constants: Mapping[str, float]) -> None:
        self.name, self.text = name, str(given).strip()
        self.constants = {"pi": math.pi, **constants}
        if isinstance(given, Real) and not 0 <= float(given) < math.inf:
            raise self._invalid(float(given), int(name != "a"))
        bare = self.text.strip("()")
        formula = self.text if bare in constants else PRESETS.get(f"({bare})", self.text)
        with located(f"the rate {name}"):
            self._tree = parse(
                formula, ["k", *self.constants], functions=_FUNCTIONS, conditions=True
            )

    def __call__(self, k: Array) -> Array:
        values = self.unchecked(k)
        if values.size and not 0 <= values.min() <= values.max() < math.inf:
            first = np.argmin((values >= 0) & (values < math.inf))
            raise self._invalid(values[first], k[first])
        return values

    def unchecked(self, k: Array) -> Array:
        return np.full(np.shape(k), evaluate(self._tree, {**self.constants, "k": k}), float)

    @property
    def limit(self) -> float:
        """As k grows, read off at two huge sizes; NaN if they show none."""
        near, far = self.unchecked(np.array([1e15, 1e30]))
        if math.isclose(near, far, rel_tol=1e-9):
            return float(far)
        return 0.0 if far < 1e-3 * near else math.inf if far > 1.5 * near else math.nan

    def _invalid(self, value: float, k: float) -> InputError:
        return InputError(
            f"the rate {self.name} = {self.text} is {value:g} at k = {k:.0f}. "
            "Rates must be finite and 0 or more."
        )
