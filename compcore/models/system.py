"""An algebraic model as polynomials.

With u_i = z_i^root_i, each rate is z_i^order_i × numerator_i / denominator_i, and the
denominator is positive on the closed quadrant. The variables of the ring are z1, z2 and then
the parameters.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import lcm

import sympy as sp

from compcore.models.domains import NON_NEGATIVE, POSITIVE, Domain
from compcore.models.polynomials import (
    Polynomial,
    coefficients,
    degree,
    factors,
    lowest_power,
    rational,
    without_power,
)
from compcore.models.signs import never_zero, proven_sign
from compcore.models.symbolic import NotRationalError, Ratio, from_polynomial, to_ratio
from compcore.support.budget import unlimited
from compcore.support.errors import InputError, located

LARGEST_ROOT = 6
HIGHEST_DEGREE = 16


@dataclass(frozen=True, eq=False)
class PolynomialSystem:
    roots: tuple[int, ...]
    orders: tuple[int, ...]
    numerators: tuple[Polynomial, ...]
    denominators: tuple[Polynomial, ...]
    domains: tuple[Domain, ...]

    @property
    def box(self) -> tuple[Domain, ...]:
        """The open quadrant times the parameters' domains."""
        return (POSITIVE, POSITIVE, *self.domains)

    def fixed(self, values: Mapping[int, float]) -> "PolynomialSystem":
        """The system with some parameters, by index, set to exact values."""
        point = {index + 2: rational(value) for index, value in values.items()}
        return self.with_polynomials(
            [numerator.subs(point) for numerator in self.numerators],
            [denominator.subs(point) for denominator in self.denominators],
        )

    def with_polynomials(
        self, numerators: Sequence[Polynomial], denominators: Sequence[Polynomial]
    ) -> "PolynomialSystem":
        """A special case of this system. A rate that becomes smooth has its order raised."""
        tops, orders = list(numerators), list(self.orders)
        for i in (0, 1):
            gain = min(lowest_power(tops[i], i), max(0, self.roots[i] - orders[i]))
            tops[i], orders[i] = tops[i] / tops[i].context().gen(i) ** gain, orders[i] + gain
        return replace(
            self, numerators=tuple(tops), denominators=tuple(denominators), orders=tuple(orders)
        )

    def on_axis(self, species: int, axis: int) -> Polynomial:
        """The numerator of `species` where only the species `axis` is present."""
        return coefficients(self.numerators[species], 1 - axis)[0]

    def origin_growth(self, species: int) -> Polynomial:
        """Has the sign of the growth rate of `species` when it is alone and rare."""
        parts = coefficients(self.on_axis(species, species), species)
        smooth_order = max(0, self.roots[species] - self.orders[species])
        leading = parts[: smooth_order + 1]
        return next((part for part in leading if not part.is_zero()), parts[0])

    def jacobian_entry(self, i: int, j: int) -> Ratio:
        """∂f_i/∂u_j at an interior equilibrium."""
        z = self.numerators[0].context().gens()
        top = z[i] ** self.orders[i] * self.numerators[i].derivative(j)
        return top, self.denominators[i] * self.roots[j] * z[j] ** (self.roots[j] - 1)

    @cached_property
    def determinant(self) -> Polynomial:
        """Has the sign of the Jacobian's determinant at an interior equilibrium."""
        f, g = self.numerators
        return f.derivative(0) * g.derivative(1) - f.derivative(1) * g.derivative(0)

    @cached_property
    def trace(self) -> Polynomial:
        """Has the sign of the Jacobian's trace at an interior equilibrium."""
        (a, b), (c, d) = self.jacobian_entry(0, 0), self.jacobian_entry(1, 1)
        return without_power(without_power(a * d + c * b, 0), 1)

    @cached_property
    def competitive(self) -> bool:
        """Whether ∂f1/∂u2 ≤ 0 and ∂f2/∂u1 ≤ 0 are proven on the quadrant and the domains."""
        for i, (top, bottom) in enumerate(zip(self.numerators, self.denominators, strict=True)):
            slope = top.derivative(1 - i) * bottom - top * bottom.derivative(1 - i)
            with unlimited():
                sign = proven_sign(slope, self.box)
            if sign is None or sign.value > 0:
                return False
        return True


def state_roots(rates: Sequence[sp.Expr], states: Sequence[sp.Symbol]) -> tuple[int, ...]:
    """For each state, the least q such that u = z^q removes its fractional powers."""
    powers = [p for rate in rates for p in rate.atoms(sp.Pow) if p.exp.is_Rational]
    roots = (lcm(*(int(p.exp.q) for p in powers if p.base == state)) for state in states)
    return tuple(root if root <= LARGEST_ROOT else 1 for root in roots)


def polynomial_system(
    rates: Sequence[sp.Expr], symbols: Sequence[sp.Symbol], domains: Sequence[Domain]
) -> PolynomialSystem | None:
    """The polynomial form of the rates, or None if they have none."""
    states = symbols[:2]
    roots = state_roots(rates, states)
    substitution = {state: state**root for state, root in zip(states, roots, strict=True)}
    orders, numerators, denominators = [], [], []
    for i, rate in enumerate(rates):
        with located(f"equations.{states[i]}"):
            try:
                top, bottom = to_ratio(rate.xreplace(substitution), symbols)
            except NotRationalError:
                return None
            highest = max(degree(part, j) for part in (top, bottom) for j in (0, 1))
            if highest > HIGHEST_DEGREE:
                raise InputError(f"its degree is {highest}; the limit is {HIGHEST_DEGREE}.")
            names = [s ** sp.Rational(1, q) for s, q in zip(states, roots, strict=True)]
            domains = _domains_without_poles(bottom, [*names, *symbols[2:]], domains)
            sign = proven_sign(bottom, (NON_NEGATIVE, NON_NEGATIVE, *domains))
            assert sign is not None
            orders.append(lowest_power(top, i))
            numerators.append(without_power(top, i) * sign.value)
            denominators.append(bottom * sign.value)
    return PolynomialSystem(
        roots, tuple(orders), tuple(numerators), tuple(denominators), tuple(domains)
    )


def _domains_without_poles(
    denominator: Polynomial, symbols: Sequence[sp.Expr], domains: Sequence[Domain]
) -> list[Domain]:
    """The domains, less 0 where that value alone would divide by zero, as K does in u / K."""
    narrowed = list(domains)
    for factor in factors(denominator):
        trial = [replace(d, includes_low=d.includes_low and d.low != 0) for d in narrowed]
        if not never_zero(factor, (NON_NEGATIVE, NON_NEGATIVE, *trial)):
            raise InputError(
                f"the denominator {from_polynomial(factor, symbols)} may vanish where both "
                "populations are 0 or more. Narrow the parameters' domains or change the term."
            )
        for index, domain in enumerate(narrowed):
            restored = [*trial[:index], domain, *trial[index + 1 :]]
            if trial[index] != domain and never_zero(factor, (NON_NEGATIVE,) * 2 + tuple(restored)):
                trial = restored
        narrowed = trial
    return narrowed
