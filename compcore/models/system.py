"""An algebraic model as polynomials.

With u_i = z_i^root_i, each rate is z_i^order_i × numerator_i / denominator_i, and the
denominator is positive wherever both states and all walls are. The variables of the ring are z1,
z2 and then the parameters.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import lcm

import sympy as sp

from compcore.models import polynomials as poly
from compcore.models.domains import NON_NEGATIVE, POSITIVE, Domain
from compcore.models.polynomials import Polynomial
from compcore.models.signs import never_zero, proven_sign
from compcore.models.symbolic import NotRationalError, Ratio, to_ratio
from compcore.support.budget import unlimited
from compcore.support.errors import InputError

LARGEST_ROOT = 6
HIGHEST_DEGREE = 16


@dataclass(frozen=True, eq=False)
class PolynomialSystem:
    roots: tuple[int, ...]
    orders: tuple[int, ...]
    numerators: tuple[Polynomial, ...]
    denominators: tuple[Polynomial, ...]
    domains: tuple[Domain, ...]
    walls: tuple[Polynomial, ...] = ()
    # For each species alone, the power of z with which its numerator starts for most parameters.
    onsets: tuple[int, ...] = (0, 0)
    # Empty for a flow. For a map, whether each rate is x g for the next value x exp(g).
    exponential: tuple[bool, ...] = ()

    @property
    def box(self) -> tuple[Domain, ...]:
        """The open quadrant times the parameters' domains."""
        return (POSITIVE, POSITIVE, *self.domains)

    def fixed(self, values: Mapping[int, float]) -> "PolynomialSystem":
        """The system with some parameters, by index, set to exact values."""
        point = {index + 2: poly.rational(value) for index, value in values.items()}
        return self.with_polynomials(
            [numerator.subs(point) for numerator in self.numerators],
            [denominator.subs(point) for denominator in self.denominators],
            [wall.subs(point) for wall in self.walls],
        )

    def with_polynomials(
        self,
        numerators: Sequence[Polynomial],
        denominators: Sequence[Polynomial],
        walls: Sequence[Polynomial],
    ) -> "PolynomialSystem":
        """A special case of this system. A rate that becomes smooth has its order raised."""
        tops, bottoms, orders, onsets = [], [], list(self.orders), list(self.onsets)
        for i, (top, bottom) in enumerate(zip(numerators, denominators, strict=True)):
            if bottom.is_zero():
                raise InputError("at these parameters, a denominator is 0.")
            shared = top.term_content().gcd(bottom.term_content())
            top, bottom = top / shared, bottom / shared
            orders[i] -= poly.lowest_power(bottom, i)
            gain = min(poly.lowest_power(top, i), max(0, self.roots[i] - orders[i]))
            orders[i], onsets[i] = (
                orders[i] + gain,
                max(0, onsets[i] - gain - poly.degree(shared, i)),
            )
            tops.append(top / top.context().gen(i) ** gain)
            bottoms.append(poly.without_power(bottom, i))
        rates = tuple(orders), tuple(tops), tuple(bottoms)
        parts = *rates, self.domains, tuple(walls), tuple(onsets)
        return PolynomialSystem(self.roots, *parts, self.exponential)

    def defined_on_axis(self, axis: int) -> bool:
        """False where the resident's rate has a pole, as that of y does under y / x."""
        return not poly.coefficients(self.denominators[axis], 1 - axis)[0].is_zero()

    @property
    def singular_origin(self) -> bool:
        return any(at_origin(denominator).is_zero() for denominator in self.denominators)

    @property
    def flat_origin(self) -> bool:
        """Whether a lone species starts more slowly than linearly, as with a weak Allee effect."""
        excess = zip(self.onsets, self.orders, self.roots, strict=True)
        return not self.singular_origin and any(
            0 < onset > root - order for onset, order, root in excess
        )

    @property
    def coupled_origin(self) -> bool:
        """Whether the origin is an equilibrium near which each state feeds the other."""
        still = all(at_origin(numerator).is_zero() for numerator in self.numerators)
        return still and self.orders == (0, 0) and self.roots == (1, 1) and not self.singular_origin

    def on_axis(self, species: int, axis: int) -> Polynomial:
        """The numerator of `species` where only the species `axis` is present."""
        return poly.coefficients(self.numerators[species], 1 - axis)[0]

    def origin_growth(self, species: int) -> Polynomial:
        """Has the sign of the growth rate of `species` when it is alone and rare."""
        parts = poly.coefficients(self.on_axis(species, species), species)
        smooth_order = max(self.onsets[species], self.roots[species] - self.orders[species])
        leading = parts[: smooth_order + 1]
        return next((part for part in leading if not part.is_zero()), parts[0])

    def jacobian_entry(self, i: int, j: int) -> Ratio:
        """∂f_i/∂u_j at an interior equilibrium."""
        z = self.numerators[0].context().gens()
        top = z[i] ** max(0, self.orders[i]) * self.numerators[i].derivative(j)
        pole = z[i] ** max(0, -self.orders[i])
        return top, pole * self.denominators[i] * self.roots[j] * z[j] ** (self.roots[j] - 1)

    @cached_property
    def determinant(self) -> Polynomial:
        """Has the sign of the Jacobian's determinant at an interior equilibrium."""
        f, g = self.numerators
        return f.derivative(0) * g.derivative(1) - f.derivative(1) * g.derivative(0)

    @cached_property
    def trace(self) -> Polynomial:
        """Has the sign of the Jacobian's trace at an interior equilibrium."""
        (a, b), (c, d) = self.jacobian_entry(0, 0), self.jacobian_entry(1, 1)
        return poly.without_power(poly.without_power(a * d + c * b, 0), 1)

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

    @cached_property
    def like_a_flow(self) -> bool:
        """Whether its equilibria are stable just where they are in the flow with these rates.

        So it is with a competitive map whose next values rise with their own states: by Perron's
        theorem its largest multiplier is positive, and can leave the unit circle only at 1.
        """
        if any(self.exponential) or not self.exponential:
            return not self.exponential
        for i, (top, bottom) in enumerate(zip(self.numerators, self.denominators, strict=True)):
            if self.orders[i] < self.roots[i]:
                return False
            z = top.context().gen(i)
            update = z ** self.orders[i] * top + z ** self.roots[i] * bottom
            slope = update.derivative(i) * bottom - update * bottom.derivative(i)
            with unlimited():
                sign = proven_sign(slope, self.box)
            if sign is None or sign.value < 0:
                return False
        return self.competitive

    @cached_property
    def jury(self) -> tuple[Polynomial, Polynomial]:
        """A map's fixed point with `determinant` > 0 is a sink if both of these are below 0.

        The first is 0 where the multipliers' product is 1, the second where one of them is -1.
        """
        (a, p), (b, _), (c, _), (d, q) = (self.jacobian_entry(i, j) for i in (0, 1) for j in (0, 1))
        trace, determinant = a * q + d * p, a * d - b * c
        turn, flip = trace + determinant, -(4 * p * q + 2 * trace + determinant)
        return poly.without_power(poly.without_power(turn, 0), 1), poly.without_power(
            poly.without_power(flip, 0), 1
        )

    def flips_on_axis(self, axis: int) -> tuple[Polynomial, Polynomial]:
        """Above 0 where a map's multiplier along the axis, or across it, is below -1."""
        other, one = 1 - axis, self.numerators[0] ** 0
        top, bottom = self.jacobian_entry(axis, axis)
        excess = self.orders[other] - self.roots[other]
        if self.exponential[other] or excess > 0:
            across = -one
        elif excess < 0:  # a rare species that falls at all falls below 0
            across = -self.numerators[other]
        else:
            across = -(self.numerators[other] + 2 * self.denominators[other])
        return poly.coefficients(-(top + 2 * bottom), other)[0], poly.coefficients(across, other)[0]


def at_origin(polynomial: Polynomial) -> Polynomial:
    return polynomial.subs({0: 0, 1: 0})


def state_roots(rates: Sequence[sp.Expr], states: Sequence[sp.Symbol]) -> tuple[int, ...]:
    """For each state, the least q such that u = z^q removes its fractional powers."""
    powers = [p for rate in rates for p in rate.atoms(sp.Pow) if p.exp.is_Rational]
    roots = (lcm(*(int(p.exp.q) for p in powers if p.base == state)) for state in states)
    return tuple(root if root <= LARGEST_ROOT else 1 for root in roots)


def polynomial_system(
    rates: Sequence[sp.Expr],
    symbols: Sequence[sp.Symbol],
    domains: Sequence[Domain],
    walls: Sequence[sp.Expr],
    exponential: tuple[bool, ...] = (),
    zeros: Sequence[int] = (),
) -> PolynomialSystem | None:
    """The polynomial form of the rates, or None if they have none of a modest degree.

    Nor do they have one if a denominator needs the parameters with the indices `zeros` above 0.
    """
    states = symbols[: len(rates)]
    roots = state_roots(rates, states)
    substitution = {state: state**root for state, root in zip(states, roots, strict=True)}
    try:
        ratios = [to_ratio(part.xreplace(substitution), symbols) for part in (*rates, *walls)]
    except NotRationalError:
        return None
    if (
        max(poly.degree(part, j) for ratio in ratios for part in ratio for j in (0, 1))
        > HIGHEST_DEGREE
    ):
        return None
    for _, bottom in ratios:
        domains = _domains_without_poles(bottom, domains, zeros)
    if any(0 not in domains[index] for index in zeros):
        return None
    box = (POSITIVE, POSITIVE, *domains)
    limits = tuple(_with_positive_bottom(*ratio, box, ())[0] for ratio in ratios[len(rates) :])
    orders, numerators, denominators = [], [], []
    for i, ratio in enumerate(ratios[: len(rates)]):
        top, bottom = _with_positive_bottom(*ratio, box, limits)
        orders.append(poly.lowest_power(top, i) - poly.lowest_power(bottom, i))
        numerators.append(poly.without_power(top, i))
        denominators.append(poly.without_power(bottom, i))
    alone = (poly.coefficients(top, 1 - i)[0] for i, top in enumerate(numerators))
    onsets = tuple(poly.lowest_power(part, i) for i, part in enumerate(alone))
    parts = tuple(orders), tuple(numerators), tuple(denominators), tuple(domains)
    return PolynomialSystem(roots, *parts, limits, onsets, exponential)


def _with_positive_bottom(
    top: Polynomial, bottom: Polynomial, box: Sequence[Domain], walls: Sequence[Polynomial]
) -> Ratio:
    """A factor of unknown sign, such as K - A, is squared."""
    constant, parts = bottom.factor()
    multiplier = top**0 * (1 if constant > 0 else -1)
    for factor in (factor for factor, power in parts if power % 2):
        signs = [proven_sign(factor, box)]
        signs += [proven_sign(wall / factor, box) for wall in walls if (wall % factor).is_zero()]
        multiplier *= next((sign.value for sign in signs if sign), factor)
    return top * multiplier, bottom * multiplier


def _domains_without_poles(
    denominator: Polynomial, domains: Sequence[Domain], zeros: Sequence[int]
) -> list[Domain]:
    """The domains, less 0 where that value alone would divide by zero, as K does in u / K.

    Where one of several parameters must be above 0, it is not among the `zeros` if it can be.
    """
    narrowed = list(domains)
    for factor in poly.factors(denominator):
        trial = [replace(d, includes_low=d.includes_low and d.low != 0) for d in narrowed]
        # A factor such as x + a y is 0 at the origin whatever the parameters are.
        sides = (
            side for side in (NON_NEGATIVE, POSITIVE) if never_zero(factor, (side, side, *trial))
        )
        if (side := next(sides, None)) is None:
            continue
        for index, domain in sorted(enumerate(narrowed), key=lambda own: own[0] not in zeros):
            restored = [*trial[:index], domain, *trial[index + 1 :]]
            if trial[index] != domain and never_zero(factor, (side, side, *restored)):
                trial = restored
        narrowed = trial
    return narrowed
