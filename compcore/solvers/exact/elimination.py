"""Two polynomial equations reduced to one, in one unknown."""

from collections.abc import Iterator
from dataclasses import dataclass

from flint import fmpq

from compcore.models import polynomials as poly
from compcore.models.polynomials import Polynomial
from compcore.models.system import PolynomialSystem


@dataclass(frozen=True)
class Elimination:
    """Wherever `bottom` is not 0, the equilibria are polynomial(x) = 0 and y = top / bottom.

    There the Jacobian's determinant has the sign of polynomial'(x) × bottom^bottom_power.
    """

    x: int  # the variable that is kept: 0 or 1
    polynomial: Polynomial
    top: Polynomial
    bottom: Polynomial
    bottom_power: int
    explicit: bool  # whether y = top / bottom is itself a nullcline

    @property
    def y(self) -> int:
        return 1 - self.x

    def restrict(self, polynomial: Polynomial) -> Polynomial:
        """A polynomial in x alone with the sign of `polynomial` at the equilibria."""
        order = poly.degree(polynomial, self.y)
        return poly.substitute_ratio(polynomial, self.y, self.top, self.bottom, order + order % 2)


def explicit_eliminations(system: PolynomialSystem) -> Iterator[Elimination]:
    """One for each nullcline that is the graph of a rational function."""
    for species in (0, 1):
        for x in (0, 1):
            solved, other = system.numerators[species], system.numerators[1 - species]
            if poly.degree(solved, 1 - x) == 1:
                constant, slope = poly.coefficients(solved, 1 - x)
                polynomial = poly.substitute_ratio(other, 1 - x, -constant, slope)
                # The chain rule gives P' = ∓slope^(degree - 1) × determinant.
                orientation = -1 if species == x else 1
                power = (poly.degree(other, 1 - x) - 1) % 2
                yield Elimination(x, orientation * polynomial, -constant, slope, power, True)


def subresultant_elimination(system: PolynomialSystem, x: int) -> Elimination | None:
    """From the resultant and the first subresultant; None if those do not tell y."""
    y = 1 - x
    f, g = (poly.coefficients(numerator, y)[::-1] for numerator in system.numerators)
    m, n = len(f) - 1, len(g) - 1
    if min(m, n) < 2:
        return None
    zero = 0 * f[0]
    rows = [[zero] * k + f + [zero] * (n - 2 - k) for k in range(n - 1)]
    rows += [[zero] * k + g + [zero] * (m - 2 - k) for k in range(m - 1)]
    bottom = poly.determinant([row[:-1] for row in rows])
    top = -poly.determinant([row[:-2] + row[-1:] for row in rows])
    common = poly.resultant(system.numerators[0], system.numerators[1], y)
    orientation = _orientation(system, x, common, top, bottom)
    return Elimination(x, orientation * common, top, bottom, 1, False) if orientation else None


def _orientation(
    system: PolynomialSystem, x: int, common: Polynomial, top: Polynomial, bottom: Polynomial
) -> int:
    """The sign s in P' = s × bottom × determinant, which holds at all roots of the resultant P.

    It depends only on the degrees, so one arbitrary choice of parameters reveals it.
    """
    point = {2 + k: fmpq(101 + 37 * k * k, 97 + 5 * k) for k in range(len(system.domains))}
    common, top, bottom, jacobian = (
        p.subs(point) for p in (common, top, bottom, system.determinant)
    )
    order = poly.degree(jacobian, 1 - x)
    left = poly.univariate(common.derivative(x) * bottom**order, x)
    right = poly.univariate(bottom * poly.substitute_ratio(jacobian, 1 - x, top, bottom), x)
    modulus = poly.univariate(common, x)
    if modulus.is_zero():
        return 0
    holds = [sign for sign in (1, -1) if ((left - sign * right) % modulus).is_zero()]
    return holds[0] if len(holds) == 1 else 0
