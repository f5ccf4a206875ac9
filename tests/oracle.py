"""An independent count of equilibria: SymPy's resultants and Sturm intervals, then mpmath.

It shares no code with the product and has its own copy of the equations.
"""

from fractions import Fraction

import mpmath
import sympy as sp

x, y = sp.symbols("x y")


def mirrored(growth):
    def both(p):
        swap = str.maketrans("12", "21")
        return growth(x, y, p), growth(y, x, {k.translate(swap): v for k, v in p.items()})

    return both


# Functions with the signs of the two growth rates, in u or, for a sessile species, in sqrt(u).
GROWTH = {
    "classical": mirrored(lambda a, b, p: 1 - a - p["c12"] * b),
    "holling2": mirrored(lambda a, b, p: 1 - a - p["c12"] * b / (1 + p["c1"] * a)),
    "holling4": mirrored(lambda a, b, p: 1 - a - p["c12"] * b / (1 + p["g1"] * a**2)),
    "beddington_deangelis": mirrored(
        lambda a, b, p: 1 - a - p["c12"] * b / (1 + p["c1"] * a + p["a2"] * (p["K2"] * b - 1))
    ),
    "sessile_mobile": lambda p: (1 - x - p["c12"] * y**2, 1 - p["b2"] * y - p["c21"] * x),
    "sessile": mirrored(lambda a, b, p: p["r1"] - p["c11"] * a - p["c12"] * b / a),
}


def positive_roots(polynomial, variable):
    square_free = sp.Poly(polynomial, variable).sqf_part()
    intervals = square_free.intervals(inf=0, eps=sp.Rational(1, 10**45), fast=True)
    return [mpmath.mpf(b.p) / b.q for (_, b), _ in intervals if b > 0]


def count(f, g):
    """(outcome, interior count, interior points) of x' = x f, y' = y g, away from thresholds."""
    with mpmath.workdps(70):
        tops = [sp.numer(sp.cancel(h)) for h in (f, g)]
        rates = sp.lambdify((x, y), [f, g], "mpmath")
        jacobian = sp.lambdify((x, y), list(sp.Matrix([x * f, y * g]).jacobian([x, y])), "mpmath")
        across, up = (positive_roots(sp.resultant(*tops, b), a) for a, b in ((x, y), (y, x)))
        points = [(a, b) for a in across for b in up if max(map(abs, rates(a, b))) < 1e-28]
        outcome = 0
        for point in points:
            a, b, c, d = jacobian(*point)
            outcome += 4 * bool(a * d - b * c > 0 and a + d < 0)
        tiny = mpmath.mpf(10) ** -60
        for i, (own, other) in enumerate([(x, y), (y, x)]):
            roots = positive_roots(tops[i].subs(other, 0), own)
            near = [(root, tiny) if i == 0 else (tiny, root) for root in roots]
            stable = any(rates(*p)[1 - i] < 0 and jacobian(*p)[3 * i] < 0 for p in near)
            outcome += (i + 1) * stable
    return outcome, len(points), points


def reference(name, parameters):
    exact = {key: sp.Rational(Fraction(float(value))) for key, value in parameters.items()}
    return count(*GROWTH[name](exact))


def count_fixed_points(f, g):
    """(outcome, interior count) of the map x' = x f, y' = y g, by the multipliers' sizes."""
    with mpmath.workdps(70):
        _, number, points = count(f - 1, g - 1)
        jacobian = sp.lambdify((x, y), sp.Matrix([x * f, y * g]).jacobian([x, y]), "mpmath")

        def stable(*point):
            return max(map(abs, mpmath.eig(jacobian(*point), right=False))) < 1

        first = positive_roots(sp.numer(sp.cancel(f.subs(y, 0) - 1)), x)
        second = positive_roots(sp.numer(sp.cancel(g.subs(x, 0) - 1)), y)
        alone = any(stable(r, 0) for r in first) + 2 * any(stable(0, r) for r in second)
        return alone + 4 * sum(stable(*point) for point in points), number
