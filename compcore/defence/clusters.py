"""Fights between one predator and k prey, and the functional response that they give."""

import math
from collections.abc import Mapping
from functools import cache
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from compcore.defence.rates import CLOSURES, Rate
from compcore.defence.responses import Response, densities
from compcore.jit.cache import load_kernel
from compcore.support.arrays import Array
from compcore.support.errors import InputError, unknown

TOLERANCE = 1e-10  # on the truncation error of f, relative to f, when K is infinite
LARGEST_K = 2**27
_BLOCK = 2**16
_REMEMBERED = 4096  # the rates up to this size are kept between calls


class Means(NamedTuple):
    kills: Array  # m, the sum of beta_k p_k
    slope: Array  # dm / dN
    top: Array  # p_K


class Clusters(Response):
    """The response f = m / (1 + h m), where m is the mean kill rate of a searching predator.

    Prey join a cluster of k at the rate a N, leave at the rate b, and it breaks up at the rate c;
    the predator kills at the rate beta. Each is a number, an expression in k and `parameters`, or
    a preset "(a)" to "(j)". `a0` replaces a at k = 0, and K is the largest size.

    With `closure="system"` nobody joins a full cluster, as in the thesis's system (3.17). With
    "formula" one that would outgrow K breaks up, which is what its formula (3.18) amounts to.
    """

    def __init__(
        self,
        *,
        a: str | float,
        c: str | float,
        beta: str | float,
        b: str | float = 0,
        a0: float | None = None,
        h: float = 1.0,
        K: float | str = math.inf,
        closure: str = "system",
        parameters: Mapping[str, float] | None = None,
    ) -> None:
        given = {"a": a, "b": b, "c": c, "beta": beta}
        self.a, self.b, self.c, self.beta = (
            Rate(*item, parameters or {}) for item in given.items()
        )
        if not (K in ("inf", math.inf) or (isinstance(K, Real) and float(K) % 1 == 0)):
            raise InputError(f"K must be a whole number or inf, not {K!r}.")
        self.K: float = float(K)
        if not (1 <= self.K <= LARGEST_K or math.inf == self.K):
            raise InputError(f"K must lie between 1 and {LARGEST_K}, or be inf.")
        if not 0 <= h < math.inf:
            raise InputError(f"the handling time h must be finite and 0 or more, not {h}.")
        if closure not in CLOSURES:
            raise unknown("closure", closure, CLOSURES)
        self.h: float = float(h)
        self.closure: str = closure
        self.a0: float = float(self.a(np.zeros(1))[0] if a0 is None else a0)
        if not 0 < self.a0 < math.inf:
            raise InputError(
                f"the rate a is {self.a0:g} at k = 0, so no fight starts. Give a0 > 0."
            )
        self._known: dict[tuple[int, int], tuple[Array, Array, Array, Array]] = {}
        self.largest: float = self._largest_reached(self.K)
        if self.largest < math.inf:
            self._check_way_down(int(self.largest))

    def __repr__(self) -> str:
        rates = ", ".join(
            f"{rate.name}={rate.text!r}" for rate in (self.a, self.b, self.c, self.beta)
        )
        rest = f"a0={self.a0}, h={self.h}, K={self.K}, closure={self.closure!r}"
        return f"Clusters({rates}, {rest}, parameters={self.a.constants})"

    def rates(self, first: int, last: int) -> tuple[Array, Array, Array, Array]:
        """a, b, c and beta for the sizes first to last. At k = 0 only a has a meaning."""
        if last > _REMEMBERED:
            return self._rates(first, last)
        if (first, last) not in self._known:
            self._known[first, last] = self._rates(first, last)
        return self._known[first, last]

    def _rates(self, first: int, last: int) -> tuple[Array, Array, Array, Array]:
        k = np.arange(max(first, 1), last + 1.0)
        a, b, c, beta = (
            rate(k) if first else np.concatenate([[at_zero], rate(k)])
            for rate, at_zero in ((self.a, self.a0), (self.b, 0), (self.c, 0), (self.beta, 0))
        )
        return a, b, c, beta

    def distribution(self, density: float) -> Array:
        """The stationary p_0, p_1, ... up to K or, if K is infinite, to where it is cut."""
        (size,), (density,) = self._solve(densities(density))[2], densities(density)
        a, b, c, _ = self.rates(0, size)
        mantissas, exponents = np.empty((2, size + 1))
        spill = a[-1] * density * self._spills
        _kernel().weigh(a, b, c, density, c[-1] + spill, mantissas, exponents)
        shifts = np.maximum(exponents - exponents[mantissas > 0].max(), -2000).astype(np.int32)
        weights = np.ldexp(mantissas, shifts)
        return np.pad(weights / weights.sum(), (0, 0 if math.isinf(self.K) else int(self.K) - size))

    def error_bound(self, density: Any) -> Array:
        """A bound on the error in f from cutting an infinite K; 0 otherwise."""
        return self._solve(densities(density))[1].reshape(np.shape(density))

    @property
    def limit(self) -> float:
        kills = self.beta.limit
        if self.largest < math.inf:
            a, _, _, beta = self.rates(0, int(self.largest))
            # Clusters pile up at the top or, if they spill over it, spend the time 1 / a at each k.
            kills = float(np.average(beta, weights=1 / a) if self._spills and a[-1] else beta[-1])
        return (
            kills / (1 + self.h * kills) if kills != math.inf else 1 / self.h if self.h else kills
        )

    @property
    def scale(self) -> float:
        _, b, c, _ = self.rates(1, 1)
        return float((b[0] + c[0]) or 1) / self.a0

    @property
    def _spills(self) -> bool:
        return self.closure == "formula" and self.largest < math.inf

    def _evaluate(self, density: Array) -> tuple[Array, Array]:
        means = self._solve(density)[0]
        pause = 1 + self.h * means.kills
        return means.kills / pause, means.slope / pause**2

    def _solve(self, density: Array) -> tuple[Means, Array, list[int]]:
        """The means, the error bounds and the largest sizes used."""
        bounds, sizes = np.zeros(len(density)), np.zeros(len(density), int)
        if self.largest < math.inf:
            size = int(self.largest)
            return self._truncated(density, size, self._spills), bounds, [size] * len(density)
        found, waiting, size = np.empty((3, len(density))), np.arange(len(density)), 64
        while waiting.size:
            means = self._truncated(density[waiting], size, False)
            found[:, waiting], sizes[waiting] = means, size
            bounds[waiting] = self._bound(density[waiting], size, means)
            waiting = waiting[~(bounds[waiting] <= TOLERANCE * means.kills)]
            if waiting.size and size >= LARGEST_K:
                raise InputError(
                    f"at N = {density[waiting[0]]:g} the rate a outruns b and c at k = {size}: "
                    "there is no stationary distribution, or it reaches too far. Give a finite K."
                )
            size *= 2 if size > 4096 else 8
        return Means(*found), bounds, sizes.tolist()

    def _truncated(self, density: Array, size: int, spills: bool) -> Means:
        # The slopes are taken in log N, so N = 0 borrows that of a vanishing density.
        positive = np.maximum(density, 1e-100 * self.scale)
        a, _, c, beta = (rate[0] for rate in self.rates(size, size))
        states = np.tile([c, 1, beta, 1, 0, 0, 0, 0], (len(density), 1))
        states[:, [0, 4]] += a * spills * positive[:, None]
        for last in range(size, 0, -_BLOCK):
            _kernel().descend(*self.rates(max(0, last - _BLOCK), last), positive, states)
        _, total, kills, top, _, dtotal, dkills, _ = states.T
        slope = (dkills - kills * (dtotal / total)) / total / positive
        return Means(np.where(density > 0, kills / total, 0), slope, top / total * (density > 0))

    def _bound(self, density: Array, size: int, means: Means) -> Array:
        """See docs/methods.md. Rates beyond the cut are sampled, up to k = 1e15."""
        k = np.r_[np.arange(1.0, min(size, _BLOCK)), np.round(np.geomspace(size, 1e15, 400))]
        a, b, c, beta = (np.nan_to_num(r.unchecked(k)) for r in (self.a, self.b, self.c, self.beta))
        if c.min() > 0 and self.c.limit != 0:
            return beta.max() * a[-400] * density * means.top / c.min()
        with np.errstate(all="ignore"):
            pressure = a[-400:] / (self.b.unchecked(k[-400:] + 1) + self.c.unchecked(k[-400:] + 1))
            ratio = np.nan_to_num(density * np.nan_to_num(pressure).max())
            tail = np.where(ratio < 1, means.top * ratio / (1 - ratio), math.inf)
        if (runaway := density * pressure[-1] >= 1).any() or b[-400] + c[-400] == 0:
            raise InputError(
                f"at N = {density[runaway.argmax()]:g} there is no stationary distribution that "
                f"can be bounded: the rate c vanishes for large k, and from k = "
                f"{k[-400:][np.argmax(density.max() * pressure >= 1)]:.0f} prey join (a N) at "
                "least as fast as they leave (b). Give c > 0 or a finite K."
            )
        return abs(means.kills - self._truncated(density, size, True).kills) + beta.max() * tail

    def _largest_reached(self, most: float) -> float:
        """K, or the first size that nobody joins."""
        end = int(most if most < math.inf else _BLOCK)
        for first in range(1, end, _BLOCK):
            joining = self.a.unchecked(np.arange(first, min(first + _BLOCK, end), dtype=float))
            if not joining.all():
                return first + int(np.argmin(joining != 0))
        if most == math.inf:
            self.rates(0, end)
        return most

    def _check_way_down(self, size: int) -> None:
        resets = False
        for last in range(size, 0, -_BLOCK):
            first = max(1, last - _BLOCK + 1)
            _, b, c, _ = self.rates(first, last)
            stuck = (b == 0) & ~np.logical_or.accumulate(c[::-1] > 0)[::-1] & (not resets)
            if stuck.any():
                raise InputError(
                    f"the rate b is 0 at k = {first + stuck.argmax()}, and c is 0 from there on: "
                    "those fights never end, so no stationary distribution has a free predator."
                )
            resets |= bool(c.any())


@cache
def _kernel() -> Any:
    return load_kernel("compcore.defence.kernels.descent")
