"""A model's rates as the numerical search sees them."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache

import numpy as np
import sympy as sp

from compcore.models.cancellation import accurate
from compcore.models.model import Model
from compcore.models.quotients import implemented
from compcore.models.ranges import range_of
from compcore.outcomes.equilibria import spectrum
from compcore.solvers.unproven import Equations
from compcore.support.arrays import Array, Flags

_TRACE, _STILL = 1e-150, 1e-60  # stands for an absent state; and a rate that is then 0
_UNBALANCED = 0.01  # of the terms of a rate: far more than a root of Newton's method leaves
_ROUNDED = 1e-9  # a rate per capita that is 0 in any sensible unit of time
_QUOTIENTS = implemented(lambda f: f, np.exp, np.expm1, np.log1p, lambda z: 1.0 * (z > 0))


class Rates(Equations):
    """A residual is log(gains / losses), which is nearly linear in the logarithms far and wide."""

    def __init__(self, model: Model) -> None:
        self.model, self.size = model, len(model.states)
        self.expressions = list(map(accurate, model.rates))

    def faces(self, values: Array) -> Flags:
        present = np.arange(1 << self.size)[:, None] >> np.arange(self.size) & 1 > 0
        possible = np.zeros((len(values), len(present)), bool)
        for level in 1e-4, 0.03, 1.1, 1e4:
            positions = np.where(present, level * (1 + 0.1 * np.arange(self.size)), 0)
            possible |= self._held(values[:, None], positions[None])
        return possible

    def residuals(self, values: Array, z: Array) -> Array:
        function, ends, signed = self._terms
        positions = np.exp(z) + _TRACE
        terms, out = function(values, positions), np.empty(z.shape)
        for i in range(self.size):
            own = terms[ends[i] : ends[i + 1]]
            gains, losses = np.maximum(own, 0).sum(axis=0), np.maximum(-own, 0).sum(axis=0)
            out[:, i] = (gains - losses) / positions[:, i]
            if signed[i]:  # but max(0, ...) can leave one side without a term
                both = ((gains > 0) & (losses > 0)) | (positions[:, i] < _STILL)
                out[:, i] = np.where(both, np.log(gains / losses), out[:, i])
        return out

    def admits(self, values: Array, positions: Array) -> Flags:
        walls = self._rates(values, positions + _TRACE)[self.size :]
        return (
            self._held(values, positions)
            & (walls > 0).all(axis=0)
            & self._balanced(values, positions)
        )

    def _balanced(self, values: Array, positions: Array) -> Flags:
        """Multiplied out, two vast terms can hide that the others do not add up to 0."""
        found, rates = (
            np.ones(len(positions), bool),
            abs(spectrum(self._matrices(values, positions))),
        )
        # Where the slowest rate is lost in the rounding of the fastest, it allows nothing.
        slowest = np.where(rates.min(axis=1) > 1e-12 * rates.max(axis=1), rates.min(axis=1), 0)
        for i, function in self._written_terms.items():
            terms, own = function(values, positions + _TRACE), positions[:, i]
            allowed = _UNBALANCED * (abs(terms).sum(axis=0) + slowest * own) + _ROUNDED * own
            found &= ~(abs(terms.sum(axis=0)) > allowed) | (own == 0)
        return found

    @cached_property
    def _written_terms(self) -> dict[int, Callable[[Array, Array], Array]]:
        sums = {i: rate.args for i, rate in enumerate(self.expressions) if rate.is_Add}
        return {i: self._function(terms) for i, terms in sums.items()}

    def jacobians(self, values: Array, positions: Array) -> Array:
        """Where a rate is singular, they are those at a trace of the mixture that takes over."""
        absent, found = positions == 0, self._matrices(values, positions)
        if (odd := ~np.isfinite(found).all(axis=(1, 2))).any():
            mixture = self._leading_mixture(values[odd], positions[odd])
            near, nearer = (
                self._matrices(values[odd], positions[odd] + e * mixture) for e in (1e-40, 1e-80)
            )
            found[odd] = np.where(
                abs(nearer) > 1.5 * abs(near) + 1e-9, np.copysign(np.inf, nearer), nearer
            )
        found[absent[:, :, None] & ~absent[:, None]] = 0
        rows, driven = np.nonzero(absent & (self._rates(values, positions)[: self.size].T < 0))
        found[rows, driven] = 0
        found[rows, driven, driven] = -np.inf
        return found

    def _matrices(self, values: Array, positions: Array) -> Array:
        return self._slopes(values, positions).T.reshape(len(positions), self.size, self.size)

    def _leading_mixture(self, values: Array, positions: Array) -> Array:
        """The shares that rare states settle at, as the prevalence of a disease does."""
        absent = positions == 0
        shares = absent / absent.sum(axis=1, keepdims=True).clip(1)
        slopes = self._matrices(values, positions + 1e-40 * shares) * (
            absent[:, :, None] & absent[:, None]
        )
        with np.errstate(all="ignore"):
            step = 1 / np.nan_to_num(abs(slopes)).sum(axis=2).max(axis=1, keepdims=True)
            for _ in range(400):
                rates = self._rates(values, positions + 1e-40 * shares)[: self.size].T * 1e40
                growth = np.nan_to_num(np.where(absent, rates / shares, 0))
                lead = growth - (growth * shares).sum(axis=1, keepdims=True)
                shares = absent * np.maximum(
                    shares * np.exp(np.nan_to_num(step * lead).clip(-1, 1)), 1e-12
                )
                shares /= shares.sum(axis=1, keepdims=True).clip(1e-300)
        return np.asarray(shares)

    def _held(self, values: Array, positions: Array) -> Flags:
        rates = np.moveaxis(self._rates(values, positions + _TRACE)[: self.size], 0, -1)
        rising = self._leaving(rates) > _STILL
        return np.asarray(~(rising & (positions == 0)).any(axis=-1))

    def _leaving(self, rates: Array) -> Array:
        """A flow stays on a face that it presses against."""
        return rates

    @cached_property
    def _rates(self) -> Callable[[Array, Array], Array]:
        return self._function([*self.expressions, *(w.expression for w in self.model.walls)])

    @cached_property
    def _slopes(self) -> Callable[[Array, Array], Array]:
        states = self.model.state_symbols
        return self._function([rate.diff(state) for rate in self.expressions for state in states])

    @cached_property
    def _terms(self) -> tuple[Callable[[Array, Array], Array], Array, list[bool]]:
        """With where each rate's terms end, and whether none of them changes its sign."""
        model = self.model
        sizes = [(1e-100, 1e100)] * self.size + [(d or 0.3,) * 2 for d in model.defaults.values()]
        ranges = dict(zip(model.symbols, sizes, strict=True))
        rows = [
            sp.Add.make_args(sp.expand_mul(rate) if sp.count_ops(rate) < 200 else rate)
            for rate in self.expressions
        ]
        bounds = [np.array([range_of(term, ranges) for term in row]) for row in rows]
        signed = [bool(((b[:, 0] >= 0) | (b[:, 1] <= 0)).all()) for b in bounds]
        ends = np.cumsum([0, *map(len, rows)])
        return self._function([term for row in rows for term in row]), ends, signed

    def _function(self, outputs: Sequence[sp.Expr]) -> Callable[[Array, Array], Array]:
        plain = [sp.Symbol(f"v{k}") for k in range(len(self.model.symbols))]
        names = dict(zip(self.model.symbols, plain, strict=True))
        renamed = [sp.S(output).xreplace(names) for output in outputs]
        function = sp.lambdify(plain, renamed, [_QUOTIENTS, "numpy"], cse=True, docstring_limit=0)

        def evaluate(values: Array, positions: Array) -> Array:
            """By output, and then as the rows broadcast."""
            shape = np.broadcast_shapes(values.shape[:-1], positions.shape[:-1])
            with np.errstate(all="ignore"):
                found = function(*np.moveaxis(positions, -1, 0), *np.moveaxis(values, -1, 0))
            return np.array([np.broadcast_to(output, shape) for output in found], float)

        return evaluate


class MapRates(Rates):
    """Those of a map are 0 at its fixed points."""

    def exponents(self, values: Array, positions: Array) -> Array:
        with np.errstate(all="ignore"):
            steps = step_jacobians(self.model, self.jacobians(values, positions), positions)
            multipliers = np.linalg.eigvals(np.nan_to_num(steps).clip(-1e100, 1e100)) + 0j
            return np.sort(np.log(multipliers + 1e-300))

    def as_eigenvalues(self, exponents: Array) -> Array:
        return np.expm1(exponents)

    def _leaving(self, rates: Array) -> Array:
        return abs(rates)


@lru_cache(maxsize=64)
def rates_of(model: Model) -> Rates:
    return (MapRates if model.discrete else Rates)(model)


def step_jacobians(model: Model, jacobians: Array, positions: Array) -> Array:
    """A map's own, from those of its rates at its fixed points."""
    steps = jacobians + np.eye(len(model.states))
    rows, logged = np.nonzero(np.array(model.exponential) & (positions == 0))
    with np.errstate(over="ignore"):
        steps[rows, logged, logged] = np.exp(jacobians[rows, logged, logged])
    return steps
