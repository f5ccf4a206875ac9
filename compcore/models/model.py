"""A model: its equations as SymPy expressions and, if it is algebraic, as polynomials."""

from dataclasses import replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import sympy as sp

from compcore.models.definition import Definition, read_definition
from compcore.models.lookup import find_model
from compcore.models.polynomials import degree, factors
from compcore.models.screening import dies_in_finite_time, screen
from compcore.models.signs import never_zero
from compcore.models.symbolic import NotRationalError, from_polynomial, to_sympy
from compcore.models.system import PolynomialSystem, polynomial_system, state_roots
from compcore.support.errors import InputError, located
from compcore.support.files import PathLike, read_bytes


class Model:
    """Two populations and their rates of change. Make one with `load_model`.

    Public attributes: `name`, `title`, `states`, `equations` (text), `defaults`, and the SymPy
    objects `rates` and `jacobian`.
    """

    def __init__(self, definition: Definition) -> None:
        self.name, self.title = definition.name, definition.title
        self.states = tuple(definition.equations)
        self.equations = dict(definition.equations)
        self.state_symbols = tuple(sp.Symbol(state, positive=True) for state in self.states)
        self.parameter_symbols = tuple(sp.Symbol(name, real=True) for name in definition.parameters)
        self.symbols = (*self.state_symbols, *self.parameter_symbols)
        rates = []
        for state, tree in zip(self.states, definition.trees, strict=True):
            with located(f"equations.{state}"):
                rates.append(to_sympy(tree, {symbol.name: symbol for symbol in self.symbols}))
        self.rates = tuple(rates)
        domains = [parameter.domain for parameter in definition.parameters.values()]
        self.system = polynomial_system(self.rates, self.symbols, domains)
        if self.system is not None:
            self._check_structure(self.system)
            domains = list(self.system.domains)
        else:
            screen(definition, self.rates)
        parameters = {}
        for (name, parameter), domain in zip(definition.parameters.items(), domains, strict=True):
            if parameter.default not in domain:
                raise InputError(f"parameters.{name}: the default 0 makes a denominator vanish.")
            parameters[name] = replace(parameter, domain=domain)
        self.definition = replace(definition, parameters=parameters)
        self.parameters = parameters

    def __repr__(self) -> str:
        equations = "; ".join(f"{state}' = {text}" for state, text in self.equations.items())
        return f"<Model {self.name}: {equations}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (self.definition,)

    @property
    def defaults(self) -> dict[str, float]:
        return self.definition.defaults

    @cached_property
    def jacobian(self) -> sp.ImmutableMatrix:
        return sp.ImmutableMatrix(self.rates).jacobian(self.state_symbols)

    def alone(self, species: int) -> sp.Expr:
        """The rate of one species without the others."""
        others = [state for i, state in enumerate(self.state_symbols) if i != species]
        return self.rates[species].subs(dict.fromkeys(others, 0))

    @property
    def polynomials(self) -> PolynomialSystem:
        """Raises NotRationalError unless the rates are rational in the states or their roots."""
        if self.system is None:
            raise NotRationalError
        return self.system

    @property
    def competitive(self) -> bool:
        """Whether each species is proven never to help the other."""
        return self.system is not None and self.system.competitive

    @cached_property
    def roots(self) -> tuple[int, ...]:
        """For each state, the q for which the rates are smooth in u^(1/q)."""
        return state_roots(self.rates, self.state_symbols)

    @cached_property
    def finite_extinction(self) -> tuple[bool, ...]:
        """For each species, whether its per capita rate is unbounded as it becomes rare."""
        system = self.system
        if system is None:
            return tuple(dies_in_finite_time(self.definition, i) for i in range(len(self.states)))
        return tuple(order < root for order, root in zip(system.orders, system.roots, strict=True))

    def _check_structure(self, system: PolynomialSystem) -> None:
        for i, state in enumerate(self.states):
            if system.on_axis(i, i).is_zero():
                raise InputError(
                    f"equations.{state}: the rate is 0 whenever {self.states[1 - i]} = 0, so that "
                    f"axis is a continuum of equilibria. Give {state} dynamics of its own."
                )
            if system.orders[i] == 0:
                raise InputError(
                    f"equations.{state}: the rate must be 0 where {state} = 0, so that an absent "
                    f"population stays absent. Is a factor {state} missing?"
                )
        for shared in factors(system.numerators[0].gcd(system.numerators[1])):
            if degree(shared, 0) + degree(shared, 1) and not never_zero(shared, system.box):
                raise InputError(
                    f"equations: both rates vanish on {from_polynomial(shared, self.symbols)} = 0, "
                    "a continuum of equilibria for all parameters. Make the nullclines differ."
                )


ModelLike = Model | PathLike


def load_model(model: ModelLike) -> Model:
    """The model in a YAML file, or with a name: in config/models here, or else built in."""
    if isinstance(model, Model):
        return model
    path = find_model(model)
    with located(path):
        content = read_bytes(path, limit=100_000)
    return _load(path, content)


@lru_cache(maxsize=64)
def _load(path: Path, _content: bytes) -> Model:
    definition = read_definition(path)
    with located(path):
        return Model(definition)
