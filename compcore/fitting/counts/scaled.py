"""A model in the units of the data: x_i = K_i u_i."""

import math
from functools import cache, cached_property, lru_cache
from typing import Any

import numpy as np
import sympy as sp

from compcore.fitting.counts.entry import SCALES
from compcore.jit.cache import load_kernel, template_text
from compcore.jit.formula_code import SCALAR_HEADER, assignments, branches
from compcore.jit.lanes import WIDTH
from compcore.models.cancellation import accurate, substituted
from compcore.models.definition import Parameter
from compcore.models.domains import POSITIVE
from compcore.models.forms import growth_rate
from compcore.models.model import Model
from compcore.models.seasons import TIME, Season
from compcore.models.steps import log_growth
from compcore.support.arrays import Integers

# The two likelihoods: without process noise, and with it.
MEANS, FILTER = "compcore.fitting.counts.kernels.means", "compcore.fitting.counts.kernels.filter"
_USUAL_BLOCKS = {MEANS: 2, FILTER: 3}  # one kernel then serves all the usual models
Scales = tuple[bool, bool]  # whether K1 and K2 are fitted, or the model is in the data's units
BOTH_SCALES = True, True


class ScaledModel:
    """The model's parameters and the scales. Those that must be positive are fitted as logs.

    A parameter of the model that is named K1 or K2 is that scale, as in Beddington–DeAngelis.
    If it already sets the size of a monoculture, the equations are in the data's units.
    """

    def __init__(self, model: Model, scales: Scales) -> None:
        self.model = model
        self.parameters = dict(model.parameters)
        self.symbols = {symbol.name: symbol for symbol in model.parameter_symbols}
        self.scales: list[str | None] = []
        self.scales += [None] * len(model.states) * (not model.pool.plain)
        for i, name in enumerate(SCALES * model.pool.plain):
            alone = model.averaged.alone(i)
            used = scales[i] and self.symbols.get(name) not in alone.free_symbols
            self.scales.append(name if used else None)
            if used:
                self.symbols.setdefault(name, sp.Dummy(name, positive=True))
                self.parameters.setdefault(name, Parameter(1.0, POSITIVE))
        self.names = list(self.parameters)
        self.named_in = [
            {symbol.name for symbol in rate.free_symbols} for rate in model.averaged.rates
        ]
        domains = [parameter.domain for parameter in self.parameters.values()]
        self.logged = np.array([domain == POSITIVE for domain in domains])

    def solver(self, likelihood: str, parameters: int) -> Any:
        """A row holds a value, and its derivatives in the starts and in so many parameters."""
        states = len(self.model.states)
        blocks = max(_USUAL_BLOCKS[likelihood], math.ceil((1 + states + parameters) / WIDTH))
        return _solver(likelihood, states, blocks, bool(self.model.calendar))

    @cached_property
    def growth(self) -> list[sp.Expr]:
        """Each state's rate per capita, or the logarithm of its factor in one step."""
        model, states = self.model, self.model.state_symbols
        growth = list(map(log_growth, model.updates, states))
        return growth or list(map(growth_rate, map(accurate, model.rates), states))

    def switches(self, season: Season) -> dict[sp.Symbol, sp.Expr]:
        return {self.model.named[n]: self.model.symbolic(v) for n, v in season.values.items()}

    def growth_in(self, season: Season) -> tuple[list[sp.Expr], list[sp.Expr]]:
        """During it, and in the pulse at its end."""
        states, values = self.model.state_symbols, self.switches(season)
        pulses = (self.model.symbolic(season.pulse.get(s.name, s.name)) for s in states)
        during = [rate.xreplace(values) for rate in self.growth]
        return during, list(map(log_growth, pulses, states))

    def inputs(self, clock: str) -> dict[sp.Symbol, str]:
        """The code for each symbol, from the log abundances y and the parameters p."""
        inputs = {self.symbols[name]: f"p[{k}]" for k, name in enumerate(self.names)}
        for i, (state, scale) in enumerate(zip(self.model.state_symbols, self.scales, strict=True)):
            inputs[state] = f"exp(y[{i}])" + (f" / p[{self.names.index(scale)}]" if scale else "")
        return inputs | ({time: clock} if (time := self.model.named.get(TIME)) else {})

    @cached_property
    def regimes(self) -> dict[int, list[sp.Expr]]:
        """The growth in each season, and under -1 less its number that in its pulse."""
        found = {}
        for k, season in enumerate(self.model.calendar.seasons):
            found[k], found[-1 - k] = self.growth_in(season)
        return found or {0: self.growth}

    @cached_property
    def compiled(self) -> Integers:
        """The address of the compiled growth rates, and the number of their parameters."""
        bodies = {k: self._body(rates) for k, rates in self.regimes.items()}
        body = branches(f"p[{len(self.names) + 1}]", bodies) if len(bodies) > 1 else bodies[0]
        header = f"{SCALAR_HEADER}\n@helper\ndef body(y, p, out):\n{body}"
        kernel = load_kernel("compcore.fitting.counts.kernels.growth", header)
        return np.array([kernel.growth.address, len(self.names)], np.int64)

    def _body(self, rates: list[sp.Expr]) -> str:
        states, symbols = self.model.state_symbols, [self.symbols[name] for name in self.names]
        outputs = []
        for growth in rates:
            by_state = [distributed(u, growth.diff(u)) for u in states]
            outputs += [growth, *by_state]
            for name, symbol, logged in zip(self.names, symbols, self.logged, strict=True):
                slope = growth.diff(symbol) * (symbol if logged else 1)
                if name in self.scales:
                    slope -= by_state[self.scales.index(name)] / (1 if logged else symbol)
                outputs.append(slope)
        inputs = self.inputs(f"p[{len(self.names)}]")
        return assignments({f"out[{k}]": value for k, value in enumerate(outputs)}, inputs)

    @cached_property
    def paces(self) -> list[tuple[float, list[str]]]:
        """For each species, its growth when rare and alone, and the parameters that scale that."""
        model, found = self.model.averaged, []
        point = {symbol: model.defaults[symbol.name] for symbol in model.parameter_symbols}
        for i, state in enumerate(model.state_symbols * model.pool.plain):
            rare = (model.alone(i) / state).xreplace({state: sp.Float(1e-12)})
            speed, names = _value(rare, point), []
            if speed.imag == 0 and 0 < abs(speed.real) < math.inf:
                doubled = {s: _value(rare, point | {s: 2 * point[s]}) for s in rare.free_symbols}
                names = [s.name for s, value in doubled.items() if abs(value / speed - 2) < 1e-3]
            found.append((abs(speed.real), names))
        return found


def scaled_model(model: Model, scales: Scales = BOTH_SCALES) -> ScaledModel:
    return _scaled_model(model, scales)


_scaled_model = lru_cache(maxsize=64)(ScaledModel)


@cache
def _solver(likelihood: str, states: int, blocks: int, seasonal: bool) -> Any:
    sizes = f"STATES, BLOCKS, SEASONAL = {states}, {blocks}, {int(seasonal)}"
    header = f"{sizes}\n{template_text(likelihood)}"
    return load_kernel("compcore.fitting.counts.kernels.solver", header)


def shared_kernel() -> Any:
    return _solver(MEANS, 2, _USUAL_BLOCKS[MEANS], False)


def distributed(factor: sp.Expr, total: sp.Expr) -> sp.Expr:
    """The product term by term, so that u × 1/sqrt(u) cancels before u = 0 is put in."""
    return sp.Add(*(factor * term for term in sp.Add.make_args(total)))


def _value(expression: sp.Expr, point: dict[sp.Symbol, float]) -> complex:
    return complex(substituted(expression, {s: sp.Float(value) for s, value in point.items()}))
