"""Threshold curves in a plane, by cylindrical decomposition.

The plane is cut into vertical strips at every x where curves meet, turn or leave the window.
Within a strip each curve is a stack of graphs, and the equilibria are alike between two graphs.
One exact test on each side therefore tells whether a whole arc is a real threshold.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, pairwise

import numpy as np

from compcore.bifurcations.conditions import Condition
from compcore.bifurcations.plane import Arc, Plane, change
from compcore.models import polynomials as poly
from compcore.models.axes import Span
from compcore.models.polynomials import Polynomial
from compcore.solvers.exact.algebraic import precision, real_roots
from compcore.support.arrays import Array
from compcore.support.budget import spend

ACCURACY = 5e-5  # of a drawn curve, as a share of the window
_OFF_CENTRE = 0.4871  # a round share might land on a special value


def trace(plane: Plane, conditions: list[Condition]) -> list[Arc]:
    tracer = Decomposition(plane, conditions)
    cuts = tracer.cuts()
    arcs = [arc for left, right in pairwise(cuts) for arc in tracer.strip(left, right)]
    return _joined(plane, arcs + list(tracer.verticals()))


class Decomposition:
    def __init__(self, plane: Plane, conditions: list[Condition]) -> None:
        self.plane = plane
        self.x, self.y = (
            2 + list(plane.model.parameters).index(s.name) for s in (plane.x, plane.y)
        )
        self.graphs = [(kind, curve) for kind, curve in conditions if poly.degree(curve, self.y)]
        self.lines = [(kind, curve) for kind, curve in conditions if not poly.degree(curve, self.y)]
        self.edges = [poly.rational(Fraction(repr(float(y)))) for y in (plane.y.low, plane.y.high)]

    def cuts(self) -> list[float]:
        curves = [curve for _, curve in self.graphs]
        critical = [line for _, line in self.lines]
        critical += [
            poly.discriminant(curve, self.y) for curve in curves if poly.degree(curve, self.y) > 1
        ]
        critical += [curve.subs({self.y: edge}) for curve in curves for edge in self.edges]
        critical += [poly.resultant(a, b, self.y) for a, b in combinations(curves, 2)]
        span = self.plane.x
        inside = {
            x for p in critical for f in poly.factors(p) for x in roots_within(f, self.x, span)
        }
        return [span.low, *sorted(inside), span.high]

    def heights(self, curve: Polynomial, x: float) -> list[float]:
        return roots_within(curve.subs({self.x: poly.rational(float(x))}), self.y, self.plane.y)

    def strip(self, left: float, right: float) -> Iterator[Arc]:
        span = self.plane.x
        if span.share(right) - span.share(left) < 1e-9:
            return
        x = left + _OFF_CENTRE * (right - left)
        stacks = [self.heights(curve, x) for _, curve in self.graphs]
        levels = sorted(
            (y, i, rank) for i, stack in enumerate(stacks) for rank, y in enumerate(stack)
        )
        cells = self.plane.classify(x, self.between([y for y, _, _ in levels]))
        real = {(i, rank): change(*cells[k : k + 2]) for k, (_, i, rank) in enumerate(levels)}
        for i, (kind, curve) in enumerate(self.graphs):
            ranks = [rank for rank in range(len(stacks[i])) if real[i, rank]]
            if ranks:
                samples = self.sample(curve, Span("", left, right, span.log), len(stacks[i]), ranks)
                for column, rank in enumerate(ranks, 1):
                    yield Arc(kind, real[i, rank], samples[:, [0, column]])

    def between(self, levels: list[float]) -> Array:
        edges = np.array([self.plane.y.low, *levels, self.plane.y.high])
        return edges[:-1] + _OFF_CENTRE * np.diff(edges)

    def sample(self, curve: Polynomial, strip: Span, count: int, ranks: list[int]) -> Array:
        """Rows of x and the chosen heights, refined until the chords follow the curves."""
        width = self.plane.x.share(strip.high) - self.plane.x.share(strip.low)

        def row(share: float) -> list[Array]:
            heights = self.heights(curve, strip.at(share))
            # Rounding can put a point just beyond the end of the strip.
            return [np.array([share, *np.take(heights, ranks)])] if len(heights) == count else []

        def refined(a: Array, b: Array) -> list[Array]:
            middle = row((a[0] + b[0]) / 2)
            if not middle or b[0] - a[0] < 1e-9:
                return [b]
            low, mid, high = (self.plane.y.share(r[1:]) for r in (a, middle[0], b))
            run = (b[0] - a[0]) * width
            distance = abs(mid - (low + high) / 2) * run / np.hypot(run, high - low)
            if distance.max() < ACCURACY:
                return [middle[0], b]
            return refined(a, middle[0]) + refined(middle[0], b)

        margin = min(1e-3, 1e-13 / width)
        nodes = np.clip(
            (1 - np.cos(np.linspace(0, np.pi, 5 + int(12 * width)))) / 2, margin, 1 - margin
        )
        rows = [r for node in nodes for r in row(node)]
        table = np.array(rows[:1] + [r for pair in pairwise(rows) for r in refined(*pair)])
        table[:, 0] = strip.at(table[:, 0])
        return table

    def verticals(self) -> Iterator[Arc]:
        span = self.plane.x
        for kind, line in self.lines:
            for x in roots_within(line, self.x, span):
                levels = sorted({y for _, curve in self.graphs for y in self.heights(curve, x)})
                beside = span.at(np.clip(span.share(x) + np.array([-1e-9, 1e-9]), 1e-15, 1 - 1e-15))
                cells = self.plane.classify(beside, self.between(levels)[:, None])
                ends = pairwise([self.plane.y.low, *levels, self.plane.y.high])
                for (low, high), sides in zip(ends, cells, strict=True):
                    if changes := change(*sides):
                        yield Arc(kind, changes, np.array([[x, low], [x, high]]))


def roots_within(polynomial: Polynomial, variable: int, span: Span) -> list[float]:
    if polynomial.is_constant():
        return []
    dense = poly.univariate(polynomial, variable)
    spend(5e-5 + 5e-6 * dense.degree() ** 2 * (1 + dense.numer().height_bits() / 2000))
    with precision(64):
        exact = [-dense[0] / dense[1]] if dense.degree() == 1 else real_roots(dense)
        roots = list(map(float, exact))
    return [root for root in roots if span.low < root < span.high]


def _joined(plane: Plane, arcs: list[Arc]) -> list[Arc]:
    """Like arcs that continue each other as one, so that a dash pattern runs on."""
    joined: list[Arc] = []
    for arc in arcs:
        for index, earlier in enumerate(joined):
            gap = plane.shares(earlier.points[-1]) - plane.shares(arc.points[0])
            if earlier[:2] == arc[:2] and np.hypot(*gap) < 1e-6:
                joined[index] = arc._replace(points=np.vstack([earlier.points, arc.points]))
                break
        else:
            joined.append(arc)
    return joined
