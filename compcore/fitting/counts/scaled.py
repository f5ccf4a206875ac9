"""A model in the units of the data: x_i = K_i u_i."""

import math
from functools import cache, cached_property, lru_cache
from typing import Any

import numpy as np
import sympy as sp

from compcore.fitting.counts.entry import SCALES
from compcore.jit.cache import load_kernel
from compcore.jit.formula_code import SCALAR_HEADER, assignments
from compcore.jit.lanes import WIDTH
from compcore.models.definition import Parameter
from compcore.models.domains import POSITIVE
from compcore.models.forms import growth_rate, with_expm1
from compcore.models.model import Model

_USUAL_BLOCKS = 2  # one kernel then serves all the usual models


class ScaledModel:
    """The model's parameters and the scales. Those that must be positive are fitted as logs.

    A parameter of the model that is named K1 or K2 is that scale, as in Beddington–DeAngelis.
    If it already sets the size of a monoculture, the equations are in the data's units.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        self.parameters = dict(model.parameters)
        self._symbols = {symbol.name: symbol for symbol in model.parameter_symbols}
        self.scales: list[str | None] = []
        for i, name in enumerate(SCALES):
            alone = model.alone(i)
            self.scales.append(None if self._symbols.get(name) in alone.free_symbols else name)
            self._symbols.setdefault(name, sp.Dummy(name, positive=True))
            self.parameters.setdefault(name, Parameter(1.0, POSITIVE))
        self.names = list(self.parameters)
        domains = [parameter.domain for parameter in self.parameters.values()]
        self.logged = np.array([domain == POSITIVE for domain in domains])

    @property
    def width(self) -> int:
        """A log abundance and its derivatives in the starts and the parameters."""
        return 1 + len(self.model.states) + len(self.names)

    @cached_property
    def solver(self) -> Any:
        return _solver(len(self.model.states), max(_USUAL_BLOCKS, math.ceil(self.width / WIDTH)))

    @cached_property
    def address(self) -> int:
        """Of the compiled growth rates."""
        states, symbols = self.model.state_symbols, [self._symbols[name] for name in self.names]
        outputs = []
        for state, rate in zip(states, self.model.rates, strict=True):
            growth = growth_rate(with_expm1(rate), state)
            by_state = [_distributed(u, growth.diff(u)) for u in states]
            outputs += [growth, *by_state]
            for name, symbol, logged in zip(self.names, symbols, self.logged, strict=True):
                slope = growth.diff(symbol) * (symbol if logged else 1)
                if name in self.scales:
                    slope -= by_state[self.scales.index(name)] / (1 if logged else symbol)
                outputs.append(slope)
        inputs = {symbol: f"p[{k}]" for k, symbol in enumerate(symbols)}
        for i, scale in enumerate(self.scales):
            inputs[states[i]] = f"exp(y[{i}])" + (
                f" / p[{self.names.index(scale)}]" if scale else ""
            )
        header = f"{SCALAR_HEADER}\n@helper\ndef body(y, p, out):\n" + assignments(
            {f"out[{k}]": value for k, value in enumerate(outputs)}, inputs
        )
        return int(load_kernel("compcore.fitting.counts.kernels.growth", header).growth.address)


@lru_cache(maxsize=64)
def scaled_model(model: Model) -> ScaledModel:
    return ScaledModel(model)


@cache
def _solver(states: int, blocks: int) -> Any:
    return load_kernel(
        "compcore.fitting.counts.kernels.solver", f"STATES, BLOCKS = {states}, {blocks}"
    )


def shared_kernel() -> Any:
    return _solver(2, _USUAL_BLOCKS)


def _distributed(factor: sp.Expr, total: sp.Expr) -> sp.Expr:
    """The product term by term, so that u × 1/sqrt(u) cancels before u = 0 is put in."""
    return sp.Add(*(factor * term for term in sp.Add.make_args(total)))
