"""A rational model's faces, as tables of polynomials.

A face is a set of states that can be present while the others stay 0. It depends on which
coefficients vanish: without dispersal, each patch has faces of its own.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
import scipy

from compcore.models.fractions import Fractions, Terms
from compcore.models.species import MOST_STATES, as_set
from compcore.solvers.certified.faces import tables
from compcore.support.arrays import Array, Flags, Integers

Powers = tuple[int, ...]
Sum = list[tuple[Powers, int, int]]  # each term's powers, coefficient's index and whole factor


class Plan(NamedTuple):
    sets: Integers  # of the states in each face
    faces: Integers
    monomials: Integers
    starts: Integers  # of each polynomial's terms
    terms: Integers  # the coefficient, the monomial and the factor
    lists: Integers  # siphons as sets of variables; and each block's size and whether it is a map's


def plan_of(fractions: Fractions, vanishing: Flags, exponential: Sequence[bool]) -> Plan | None:
    """None if a rate is singular at the origin. Only a map has entries in `exponential`."""

    def kept(terms: Terms) -> Sum:
        return [(powers, index, 1) for powers, index in terms.items() if not vanishing[index]]

    tops, bottoms, walls = (list(map(kept, part)) for part in fractions[1:])
    size, builder = len(tops), _Builder()
    if not all(_restricted(bottom, []) for bottom in bottoms):
        return None
    for present in range(1 << size):
        inside, outside = ([i for i in range(size) if present >> i & 1 == k] for k in (1, 0))
        if any(_restricted(tops[i], inside) for i in outside):
            continue
        own = [_restricted(tops[i], inside) for i in inside]
        shared = [tuple(map(min, zip(*(t[0] for t in row), strict=True))) for row in own]
        rows = [_shifted(row, powers, -1) for row, powers in zip(own, shared, strict=True)]
        slopes = [[_slope(row, j) for j in range(len(inside))] for row in rows]
        along = [[_shifted(s, m, 1) for s in row] for row, m in zip(slopes, shared, strict=True)]
        across = [[_restricted(_slope(tops[i], j), inside) for j in outside] for i in outside]
        blocks = []
        for states, matrix in (inside, along), (outside, across):
            for part in _components(matrix):
                stepped = bool(exponential) and not (
                    states is outside and exponential[states[part[0]]]
                )
                below = [_restricted(bottoms[states[i]], inside) for i in part]
                blocks.append(
                    (len(part), stepped, below + [matrix[i][j] for i in part for j in part])
                )
        builder.add(inside, rows, slopes, [_restricted(wall, inside) for wall in walls], blocks)
    return builder.plan()


def balanced_scales(fractions: Fractions, sizes: Array) -> Array:
    """The units of the states in which the terms of each rate are most alike in size."""
    count = len(fractions.tops)
    found = [
        ([*powers, *np.eye(count)[i]], -np.log(sizes[index]))
        for i, top in enumerate(fractions.tops)
        for powers, index in top.items()
        if 0 < sizes[index] < np.inf
    ]
    design = np.reshape([row for row, _ in found], (-1, 2 * count))
    logarithms = np.linalg.lstsq(design, np.array([value for _, value in found]))[0]
    # Not round, so that no side of a box is cut at a root such as 1.
    return np.asarray(1.0837 * np.exp(logarithms[:count].clip(-40, 40) + 0.01 * np.arange(count)))


class _Builder:
    def __init__(self) -> None:
        self.sets: list[int] = []
        self.faces: list[list[int]] = []
        self.monomials: list[list[int]] = []
        self.starts, self.lists = [0], list[int]()
        self.terms: list[tuple[int, int, int]] = []

    def add(
        self,
        states: list[int],
        rows: list[Sum],
        slopes: list[list[Sum]],
        walls: list[Sum],
        blocks: list[tuple[int, bool, list[Sum]]],
    ) -> None:
        face, known = [0] * tables.FACE_COLUMNS, dict[Powers, int]()
        face[tables.SIZE], face[tables.WALLS] = len(states), len(walls)
        face[tables.STATES : tables.STATES + len(states)] = states
        face[tables.FIRST_MONOMIAL], face[tables.ROWS] = len(self.monomials), len(self.starts) - 1
        self._monomial((0,) * len(states), known)
        self._polynomials([*rows, *(slope for row in slopes for slope in row), *walls], known)
        face[tables.SEARCHED], siphons = len(known), _siphons(rows)
        face[tables.FIRST_SIPHON], face[tables.SIPHONS] = len(self.lists), len(siphons)
        self.lists += siphons
        face[tables.FIRST_BLOCK], face[tables.BLOCKS] = len(self.lists), len(blocks)
        for size, stepped, polynomials in sorted(blocks, key=lambda block: block[0]):
            self.lists += [size, stepped]
            self._polynomials(polynomials, known)
        face[tables.MONOMIALS], face[tables.DEGREE] = len(known), max(map(sum, known))
        face[tables.SQUARE] = not rows or scipy.sparse.csgraph.structural_rank(
            _pattern(slopes)
        ) == len(rows)
        self.sets.append(sum(1 << state for state in states))
        self.faces.append(face)

    def plan(self) -> Plan:
        tables = self.sets, self.faces, self.monomials, self.starts, self.terms, self.lists
        return Plan(*(np.array(table, np.int64).ravel() for table in tables))

    def _polynomials(self, polynomials: list[Sum], known: dict[Powers, int]) -> None:
        for terms in polynomials:
            self.terms += [(index, self._monomial(p, known), factor) for p, index, factor in terms]
            self.starts.append(len(self.terms))

    def _monomial(self, powers: Powers, known: dict[Powers, int]) -> int:
        if powers not in known:
            j = next((j for j, power in enumerate(powers) if power), -1)
            parent = self._monomial(_lowered(powers, j), known) if j >= 0 else 0
            known[powers] = len(known)
            self.monomials.append([parent, j, *powers, *[0] * (MOST_STATES - len(powers))])
        return known[powers]


def _restricted(terms: Sum, states: list[int]) -> Sum:
    """With all other states 0."""
    narrowed = ((tuple(old[i] for i in states), old, k, factor) for old, k, factor in terms)
    return [(new, k, factor) for new, old, k, factor in narrowed if sum(new) == sum(old)]


def _lowered(powers: Powers, j: int) -> Powers:
    return tuple(power - (k == j) for k, power in enumerate(powers))


def _slope(terms: Sum, j: int) -> Sum:
    return [(_lowered(p, j), index, factor * p[j]) for p, index, factor in terms if p[j]]


def _shifted(terms: Sum, by: Powers, sign: int) -> Sum:
    return [
        (tuple(a + sign * b for a, b in zip(powers, by, strict=True)), index, factor)
        for powers, index, factor in terms
    ]


def _pattern(matrix: list[list[Sum]]) -> "scipy.sparse.csr_array":
    return scipy.sparse.csr_array(np.array([[bool(entry) for entry in row] for row in matrix]))


def _components(matrix: list[list[Sum]]) -> Iterator[list[int]]:
    """The diagonal blocks of its triangular form, which have all its eigenvalues."""
    if matrix:
        count, labels = scipy.sparse.csgraph.connected_components(
            _pattern(matrix), connection="strong"
        )
        yield from (np.flatnonzero(labels == k).tolist() for k in range(count))


def _siphons(rows: list[Sum]) -> list[int]:
    """The least sets of variables whose rows vanish with them, as a species' patches do."""
    found: list[int] = []
    for size in range(2, len(rows) + 1):
        for chosen in combinations(range(len(rows)), size):
            together = sum(1 << i for i in chosen)
            closed = all(as_set(term[0]) & together for i in chosen for term in rows[i])
            if closed and not any(small & together == small for small in found):
                found.append(together)
    return found
