"""Newton's method in logarithms, for many starts at once."""

from abc import ABC, abstractmethod

import numpy as np

from compcore.support.arrays import Array, Flags, Integers


class Roots(ABC):
    """Each argument has a row for each point. In the logarithms `z`, an absent state is -inf."""

    iterations, patience = 45, 8  # in all, and in a row that change nothing
    # In the logarithms: the step at which to stop, the longest last one, and that of a difference.
    precision, accepted, nudge = 1e-9, 1e-4, 1e-6

    @abstractmethod
    def residuals(self, values: Array, z: Array) -> Array:
        """Those of the present states are 0 at a root."""

    def linearised(self, values: Array, z: Array) -> tuple[Array, Array]:
        """The residuals and their slopes. An absent state has 0, and a row of the unit matrix."""
        present, unit = z > -np.inf, np.eye(z.shape[1])
        # In one call, with each row beside its nudged copies, whose orbits are then in step.
        rows, nudged = np.nonzero(np.column_stack([np.ones(len(z), bool), present]))
        nudges = np.vstack([0 * unit[0], self.nudge * unit])
        found = self.residuals(values.take(rows, axis=0), z.take(rows, axis=0) + nudges[nudged])
        found = np.where(present.take(rows, axis=0), found, 0)
        residual, slopes, moved = found[nudged == 0], np.tile(unit, (len(z), 1, 1)), nudged > 0
        slopes[rows[moved], :, nudged[moved] - 1] = (
            found[moved] - residual[rows[moved]]
        ) / self.nudge
        return residual, slopes

    def heights(self, slopes: Array, residuals: Array) -> Array:
        """The size of each row of Newton's system."""
        return np.asarray(abs(slopes).max(axis=2) + 1e-9 * abs(residuals) + 1e-300)

    def longest_step(self, z: Array) -> Array | float:
        return 2.5


def newton(equations: Roots, values: Array, starts: Array) -> tuple[Array, Flags]:
    """Where each start ends, and whether that is a root."""
    z, last = starts.copy(), np.full(len(starts), np.inf)
    waiting, unit = np.arange(len(z)), np.eye(z.shape[1])
    earlier, idle = np.full(z.shape, np.nan), np.zeros(len(z), int)
    with np.errstate(all="ignore"):
        for _ in range(equations.iterations):
            residual, slopes = equations.linearised(values[waiting], z[waiting])
            # So slight a shift moves no root, and keeps a singular matrix from stopping the rest.
            heights = equations.heights(slopes, residual)
            # Where the residuals no longer change, a state is on its way to 0 or to infinity.
            flat = abs(residual - earlier[waiting]).max(axis=1) < 1e-5 * abs(residual).max(axis=1)
            earlier[waiting], idle[waiting] = residual, np.where(flat, idle[waiting] + 1, 0)
            tiny = abs(residual).max(axis=1) < 1e-13
            slopes, residual = slopes / heights[:, :, None] - 1.37e-11 * unit, residual / heights
            fine = np.isfinite(slopes).all(axis=(1, 2)) & np.isfinite(residual).all(axis=1)
            last[waiting[~fine]], waiting = np.inf, waiting[fine]
            step = _solved(slopes[fine], -residual[fine])
            # At a nearly multiple root, rounding alone would keep the steps long.
            step[tiny[fine] & (abs(step).max(axis=1) < 1e-2)] = 0
            last[waiting] = length = abs(step).max(axis=1)
            z[waiting] += step * np.minimum(1, equations.longest_step(z[waiting]) / length)[:, None]
            waiting = waiting[(length > equations.precision) & (idle[waiting] < equations.patience)]
            if not waiting.size:
                break
    return z, last < equations.accepted


def _solved(matrices: Array, sides: Array) -> Array:
    try:
        return np.asarray(np.linalg.solve(matrices, sides[..., None])[..., 0], float)
    except np.linalg.LinAlgError:  # one singular matrix stops them all
        singular = np.linalg.slogdet(matrices)[0] == 0
        matrices = np.where(singular[:, None, None], np.eye(sides.shape[1]), matrices)
        return np.where(
            singular[:, None], np.nan, np.linalg.solve(matrices, sides[..., None])[..., 0]
        )


def distinct(faces: Integers, z: Array, apart: float) -> Integers:
    """Of the rows on one face that are nearer than `apart`, the first."""
    return clusters(faces, z, apart)[0]


def clusters(faces: Integers, z: Array, apart: float) -> tuple[Integers, Integers]:
    """The `distinct` rows, and for every row the one that stands for it."""
    finite, kept, leaders = np.maximum(z, -1e300), [], np.arange(len(z))
    left = np.argsort(faces, kind="stable")
    while left.size:
        new = np.diff(faces[left], prepend=-1) > 0
        kept.append(left[new])
        leaders[left] = left[new][new.cumsum() - 1]
        left = left[abs(finite[left] - finite[leaders[left]]).max(axis=1) > apart]
    return np.concatenate([left, *kept]), leaders
