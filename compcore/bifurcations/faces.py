"""Threshold curves beyond two single states: by bisection, and named after the eigenvalues."""

from collections import Counter

import numpy as np
import xarray as xr
from scipy.ndimage import distance_transform_edt

from compcore.bifurcations.borders import arcs_between
from compcore.bifurcations.contours import in_pieces
from compcore.bifurcations.plane import Arc, Plane
from compcore.dynamics.choice import dynamics_of
from compcore.models.grid import make_grid
from compcore.outcomes.codes import CERTIFIED, DEGENERATE, METHODS
from compcore.outcomes.communities import signatures
from compcore.outcomes.equilibria import Equilibria, FixedPoint, spectrum
from compcore.support.arrays import Array, Integers

_EVERY = 3  # points of an arc share one look at the eigenvalues
_HALVINGS = 7  # nearer to a pitchfork, each doubles the cost of a proof
_UNPROVEN = 3, 6  # the same two, where each point takes a search from many starts


def face_arcs(plane: Plane, cube: xr.Dataset) -> list[Arc]:
    """A region that no cell of `cube` falls in is missed."""

    def states(found: xr.Dataset) -> Integers:
        layers = signatures(found.data_vars, ["stable_equilibria"]), found["n_interior"].values
        return np.stack([*layers, found["known_by"].values], axis=-1)

    def label(before: Integers, after: Integers) -> tuple[str, str] | None:
        if DEGENERATE in (before[0], after[0]):
            return None
        # A numerical search can lose an unstable equilibrium, which is no threshold.
        counted = before[1] != after[1] and before[2] == after[2] == METHODS.index(CERTIFIED)
        return ("", "outcome") if before[0] != after[0] else ("", "count") if counted else None

    def probe(x: Array, y: Array) -> Integers:
        return states(plane.at(x, y))[..., :2]

    proven = (cube["known_by"] == METHODS.index(CERTIFIED)).mean() > 0.5
    layers = states(cube)
    if 0 < (on_threshold := layers[..., 0] == DEGENERATE).mean() < 0.1:
        nearest = distance_transform_edt(on_threshold, return_distances=False, return_indices=True)
        layers = layers[tuple(nearest)]
    halvings, every = (_HALVINGS, _EVERY) if proven else _UNPROVEN
    arcs = arcs_between((plane.x, plane.y), layers, probe, label, halvings, 3)
    pieces: list[Arc] = []
    for arc in arcs:
        shares = plane.shares(arc.points)
        along = np.gradient(shares, axis=0)[::every]
        across = along[:, ::-1] * (1, -1) / (np.hypot(*along.T)[:, None] + 1e-300)
        sides = []
        for way in (-1, 1):
            x, y = (shares[::every] + way * across * (0.01 if proven else 0.06) / len(layers)).T
            values = make_grid(
                plane.model.definition, plane.scattered(plane.x.at(x), plane.y.at(y))
            ).values
            points = np.column_stack(np.broadcast_arrays(*values.values()))
            sides.append(dynamics_of(plane.model).equilibria(points))
        kinds = [_kind(one, other) for one, other in zip(*sides, strict=True)]
        pieces += in_pieces(arc, np.repeat(_smoothed(kinds), every))
    return pieces


def _smoothed(kinds: list[str]) -> list[str]:
    """Where two curves cross, one point takes the other's kind."""
    padded = kinds[1:2] + kinds + kinds[-2:-1] if len(kinds) > 2 else []
    return [
        a if a == c else b for a, b, c in zip(padded, padded[1:], padded[2:], strict=False)
    ] or kinds


def _kind(equilibria: Equilibria, other: Equilibria) -> str:
    """By the equilibria that come or go between two sides, or else by the nearest eigenvalue."""
    counts = Counter(point.support for point in equilibria.points)
    counts.subtract(point.support for point in other.points)
    if any(counts.values()):
        odd = any(count % 2 for count in counts.values())
        # A numerical search can lose the saddle of a fold. An invasion shows on the boundary too.
        sure = equilibria.method == other.method == CERTIFIED or _edge(equilibria) != _edge(other)
        return "invasion" if odd and sure else "fold"
    discrete = any(isinstance(point, FixedPoint) for point in equilibria.points)
    along, across = [1e300 + 0j], [1e300 + 0j]
    for point in equilibria.points:
        for found, states in (along, np.array(point.support)), (across, ~np.array(point.support)):
            found += spectrum(point.matrix[np.ix_(states, states)]).tolist() if states.any() else []

    def gap(value: complex) -> float:
        return abs(abs(value) - 1) if discrete else abs(value.real)

    own, invader = min(along, key=gap), min(across, key=gap)
    nearest = invader if gap(invader) < 5 * gap(own) else own
    if nearest.imag:
        return "neimark_sacker" if discrete else "hopf"
    if discrete and nearest.real < 0:
        return "flip"
    return "invasion" if nearest is invader else "fold"


def _edge(equilibria: Equilibria) -> list[tuple[tuple[bool, ...], str]]:
    return sorted((p.support, p.kind) for p in equilibria.points if not all(p.support))
