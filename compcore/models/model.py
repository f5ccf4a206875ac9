"""A model: its equations as SymPy expressions and, if it is algebraic, as polynomials."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import sympy as sp

from compcore.models.averages import averaged, snapshots
from compcore.models.cancellation import accurate, substituted
from compcore.models.definition import Definition
from compcore.models.domains import Domain
from compcore.models.edges import Edge, sampled_edge
from compcore.models.expressions import Tree, names_in
from compcore.models.forms import growth_rate, on_edge
from compcore.models.fractions import Fractions, fractions_of
from compcore.models.lookup import find_model
from compcore.models.polynomials import degree, factors
from compcore.models.reading import LARGEST_FILE, read_definition
from compcore.models.region import MARGIN, Wall, singular_walls
from compcore.models.screening import screen
from compcore.models.seasons import MARK
from compcore.models.signs import never_zero, proven_sign
from compcore.models.species import as_set
from compcore.models.steps import rate_of
from compcore.models.symbolic import LARGEST_EXPONENT, NotRationalError, from_polynomial, to_sympy
from compcore.models.system import PolynomialSystem, polynomial_system, state_roots
from compcore.models.totals import held
from compcore.support.errors import InputError, located
from compcore.support.files import PathLike, read_bytes


class Model:
    """One to six states and their rates of change. Make one with `load_model`.

    Public attributes: `name`, `title`, `states`, `species` (each one's states), `equations` (text),
    `defaults`, and the SymPy objects `rates` and `jacobian`. A map is `discrete` and has its next
    values in `updates`; its `rates` are 0 at its fixed points, and its `jacobian` is that of the
    updates.
    """

    def __init__(self, definition: Definition, screened: bool = True) -> None:
        self.name, self.title = definition.name, definition.title
        self.states = tuple(definition.equations)
        self.equations = dict(definition.equations)
        self.pool, self.kind = definition.pool, definition.kind
        self.planar, self.discrete = planar, discrete = definition.planar, definition.discrete
        self.calendar = calendar = definition.calendar
        self.species = self.pool.groups
        self.state_symbols = tuple(sp.Symbol(state, positive=True) for state in self.states)
        self.parameter_symbols = tuple(sp.Symbol(name, real=True) for name in definition.parameters)
        self.symbols = (*self.state_symbols, *self.parameter_symbols)
        rates, named = [], {symbol.name: symbol for symbol in self.symbols}
        named |= {name: sp.Dummy(name.removesuffix(MARK), real=True) for name in calendar.marked}
        self.named = named  # with a calendar's marked names
        for state, tree in zip(self.states, definition.trees, strict=True):
            with located(f"equations.{state}"):
                rates.append(to_sympy(tree, named))
        self.updates = tuple(rates) * discrete
        steps = list(map(rate_of, self.updates, self.state_symbols))
        self.rates = tuple([rate for rate, _ in steps] or rates)
        self.exponential = tuple(form for _, form in steps)
        domains = [parameter.domain for parameter in definition.parameters.values()]
        with located("region"):
            declared = [to_sympy(tree, named) for tree in definition.walls]
        with located("equations"):
            defaults = list(definition.defaults.values())
            steady = [sp.S.Zero] * len(rates) if calendar else self.rates
            self.walls = singular_walls(steady, self.symbols, domains, defaults, declared)
        self.walls += [Wall(wall + MARGIN, True) for wall in declared]
        analysed = definition.held or not definition.totals
        limits = [wall.expression for wall in self.walls]
        self.system: PolynomialSystem | None = None
        self._flat: dict[int, list[int]] = {}
        self._fractions: dict[tuple[float, ...], Fractions | None] = {}
        with located("equations"):
            if planar:
                parts = self.rates, self.symbols, domains, limits, self.exponential
                zeros = [k for k, default in enumerate(defaults) if default == 0]
                self.system = polynomial_system(*parts, zeros)
            elif not calendar and analysed:
                self.fractions([definition.defaults[symbol.name] for symbol in self.exponents])
        if self.system is not None:
            self._check_structure(self.system)
            domains = list(self.system.domains)
        else:
            if screened and analysed:
                screen(averaged(definition), self.rates if planar else None)
            domains = self._without_zero_divisors(domains)
        parameters = {}
        for (name, parameter), domain in zip(definition.parameters.items(), domains, strict=True):
            if parameter.default not in domain:
                raise InputError(
                    f"parameters.{name}: the equations divide by it, so its default cannot be 0."
                )
            parameters[name] = replace(parameter, domain=domain)
        self.definition = replace(definition, parameters=parameters)
        self.parameters = parameters
        # What the analyses work with. It differs only where the model has constant totals.
        self.held: Model = self
        if not analysed:
            self.held = Model(held(self.definition))
            self.parameters = self.held.parameters
            self.definition = replace(definition, parameters=self.parameters)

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
        return sp.ImmutableMatrix(self.updates or self.rates).jacobian(self.state_symbols)

    @property
    def across_totals(self) -> tuple[float, ...]:
        """The growth rate of a displacement off each total that is held."""
        totals = self.definition.totals * self.definition.held
        return tuple(-math.inf if self.updates else -float(own.pace) for own in totals)

    @cached_property
    def holding_invariants(self) -> "Model":
        """It only moves orbits, each of which keeps the conserved totals of its start."""
        totals = self.definition.totals
        if not any(own.conserved for own in totals):
            return self
        some = replace(self.definition, totals=tuple(own for own in totals if not own.conserved))
        return Model(replace(held(some), totals=totals), screened=False)

    def alone(self, species: int) -> sp.Expr:
        """The rate of one species without the others; NaN if that is not defined."""
        others = [state for i, state in enumerate(self.state_symbols) if i != species]
        return substituted(self.rates[species], dict.fromkeys(others, sp.S.Zero))

    @property
    def polynomials(self) -> PolynomialSystem:
        """Raises NotRationalError unless the rates are rational in the states or their roots."""
        if self.system is None:
            raise NotRationalError
        return self.system

    @cached_property
    def averaged(self) -> "Model":
        """In a constant world, with each equation's mean over the period."""
        mean = averaged(self.definition)
        return self if mean is self.definition else Model(mean)

    def symbolic(self, tree: Tree) -> sp.Expr:
        return to_sympy(tree, self.named)

    @cached_property
    def exponents(self) -> list[sp.Symbol]:
        """The parameters that are powers of states."""
        powers = (p for rate in self.rates for p in rate.atoms(sp.Pow))
        used = sp.Tuple(*(p.exp for p in powers if p.base.has(*self.state_symbols)))
        return [symbol for symbol in self.parameter_symbols if used.has(symbol)]

    def fractions(self, exponents: Sequence[float]) -> Fractions | None:
        """For these values of the `exponents`; None if the rates are then not rational."""
        if any(value % 1 or abs(value) > LARGEST_EXPONENT for value in exponents):
            return None
        if (key := tuple(exponents)) not in self._fractions:
            whole = {s: sp.Integer(int(v)) for s, v in zip(self.exponents, key, strict=True)}
            rates, walls = (
                [part.xreplace(whole) for part in parts]
                for parts in (self.rates, [wall.expression for wall in self.walls])
            )
            self._fractions[key] = fractions_of(rates, walls, self.state_symbols)
        return self._fractions[key]

    @property
    def competitive(self) -> bool:
        """Whether each species is proven never to help the other."""
        return self.system is not None and self.system.competitive

    @cached_property
    def roots(self) -> tuple[int, ...]:
        """For each state, the q for which the rates are smooth in u^(1/q)."""
        return state_roots(self.rates, self.state_symbols)

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        system = self.system
        if moments := list(snapshots(self.definition)):
            found = [
                [sampled_edge(moment, i) for moment in moments] for i in range(len(self.states))
            ]
            return tuple(
                Edge(any(e.open for e in own), any(e.reached for e in own)) for own in found
            )
        if system is None:
            return tuple(sampled_edge(self.definition, i) for i in range(len(self.states)))
        edges = []
        for i, (order, root) in enumerate(zip(system.orders, system.roots, strict=True)):
            sign = proven_sign(system.on_axis(i, 1 - i), system.box)
            edges.append(
                Edge(order <= 0, order < root and not (order <= 0 and sign and sign.value > 0))
            )
        return tuple(edges)

    def flat_states(self, present: int) -> list[int]:
        """The absent ones whose growth there is always 0, as that of x is in x² - x y."""
        if present not in self._flat:
            absent = self.pool.indices(self.pool.everything - present)
            pulsed = {state for season in self.calendar.seasons for state in season.pulse}

            def is_flat(i: int) -> bool:
                own = self.state_symbols[i]
                others = {self.state_symbols[j]: sp.S.Zero for j in absent if j != i}
                growth = growth_rate(substituted(accurate(self.rates[i]), others), own)
                return substituted(growth, {own: sp.S.Zero}) == 0 and own.name not in pulsed

            self._flat[present] = list(filter(is_flat, absent))
        return self._flat[present]

    @cached_property
    def singular_origin(self) -> bool:
        """Whether a rate near the origin hangs on the ratio of two states."""
        zeros = dict.fromkeys(self.state_symbols, sp.S.Zero)
        powers = (power for rate in self.rates for power in accurate(rate).atoms(sp.Pow))
        sums = (p.base for p in powers if p.exp.is_negative and p.base.is_Add)
        return any(own.has(*zeros) and substituted(own, zeros) == 0 for own in sums)

    def invading(self, species: int, absent: int) -> list[int]:
        """Its own states, and the absent ones that feed them and are fed by them."""
        circles = self.feeding_circles(absent)
        return self.pool.indices(species | sum(circle for circle in circles if circle & species))

    def feeding_circles(self, among: int) -> list[int]:
        """Sets of two or more of these states, each of which can arise from the others."""
        size = len(self.states)
        inside = np.array([among >> i & 1 for i in range(len(self.states))], bool)
        reach = (self._feeders & inside & inside[:, None]) | np.eye(size, dtype=bool)
        reach = np.linalg.matrix_power(reach, size)
        return sorted({as_set(row) for row in reach & reach.T if row.sum() > 1})

    @cached_property
    def _feeders(self) -> np.ndarray:
        """By state, those without which a term of its rate vanishes where it is 0 itself."""
        rows = []
        for rate, state, edge in zip(self.rates, self.state_symbols, self.edges, strict=True):
            inflow = on_edge(rate, state) if edge.open else sp.S.Zero
            terms = sp.Add.make_args(
                sp.expand_mul(inflow) if sp.count_ops(inflow) < 200 else inflow
            )
            rows.append(
                [
                    any(t.has(x) and substituted(t, {x: sp.S.Zero}) in (0, sp.nan) for t in terms)
                    for x in self.state_symbols
                ]
            )
        return np.array(rows)

    @property
    def finite_extinction(self) -> tuple[bool, ...]:
        return tuple(edge.reached for edge in self.edges)

    @property
    def notes(self) -> list[str]:
        """What the equations imply that their author may not have had in mind."""
        walls = (str(w.expression).replace("**", "^") for w in self.walls if not w.declared)
        notes = [f"The equations have a meaning only where {wall} > 0." for wall in walls]
        for state, edge in zip(self.states, self.edges, strict=True):
            if edge.open and (self.planar or edge.reached) and not self.discrete:
                fate = ", and it is extinct once it is driven to 0" * edge.reached
                notes.append(f"The rate of {state} need not be 0 where {state} = 0{fate}.")
        for circle in self.feeding_circles(self.pool.everything - self.pool.resources):
            if len(self.pool.species_in(circle)) > 1 and not self.definition.groups:
                together = ", ".join(self.pool.states_in(circle))
                notes.append(
                    f"{together} feed each other. If they are one species, say so under `species`."
                )
        notes += [own.note for own in self.definition.totals if own.assumed] + self.doubts
        trees = (*self.definition.trees, *self.definition.walls, *self.calendar.trees)
        trees += tuple(own.value for own in self.definition.totals)
        used = set().union(*map(names_in, trees))
        if unused := [name for name in self.parameters if name not in used]:
            notes.append(f"No equation uses {', '.join(unused)}.")
        return notes

    @property
    def doubts(self) -> list[str]:
        """Readings that follow the rules, and are probably not what was meant."""
        powers = (power for rate in self.rates for power in rate.atoms(sp.Pow))
        if any(str(p.base) == "e" and p.exp.has(*self.state_symbols) for p in powers):
            return ["e^ is a power of your own e. For the exponential function, write exp(...)."]
        return []

    def _without_zero_divisors(self, domains: list[Domain]) -> list[Domain]:
        """0 leaves the domain of a parameter that divides, as K does in u / K."""
        powers = (power for rate in self.rates for power in accurate(rate).atoms(sp.Pow))
        divisors = {power.base for power in powers if power.exp.is_negative}
        pairs = zip(self.parameter_symbols, domains, strict=True)
        return [
            replace(d, includes_low=False) if d.low == 0 and s in divisors else d for s, d in pairs
        ]

    def _check_structure(self, system: PolynomialSystem) -> None:
        for i, state in enumerate(self.states):
            if system.on_axis(i, i).is_zero():
                raise InputError(
                    f"equations.{state}: the rate is 0 whenever {self.states[1 - i]} = 0, so that "
                    f"axis is a continuum of equilibria. Give {state} dynamics of its own."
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
        content = read_bytes(path, limit=LARGEST_FILE)
    return _load(path, content)


@lru_cache(maxsize=64)
def _load(path: Path, _content: bytes) -> Model:
    definition = read_definition(path)
    with located(path):
        model = Model(definition)
    for doubt in model.doubts:
        warnings.warn(f"{path}: {doubt}", stacklevel=3)
    return model
