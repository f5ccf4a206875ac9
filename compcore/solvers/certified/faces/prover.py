"""The certified search of a rational model, for any rows of parameters."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from compcore.jit.cache import load_kernel
from compcore.jit.tape import Tape
from compcore.models.fractions import Fractions
from compcore.models.model import Model
from compcore.solvers.certified.faces import tables
from compcore.solvers.certified.faces.plan import Plan, balanced_scales, plan_of
from compcore.solvers.rows import EquilibriumRows
from compcore.support.arrays import Array, Flags, Integers

_ARENA, _PROBES = 120_000, 6


class Tally(NamedTuple):
    proven: Flags
    sinks: Integers  # by cell and set of states
    interior: Integers
    located: list[EquilibriumRows]
    errors: Array  # of a numerical integration, if there is one

    @classmethod
    def blank(cls, count: int, size: int) -> "Tally":
        sinks, interior = np.zeros((count, 1 << size), np.int8), np.zeros(count, np.int8)
        return cls(np.zeros(count, bool), sinks, interior, [], np.full(count, np.nan))


def shared_kernel() -> Any:
    return load_kernel("compcore.solvers.kernels.isolate")


def certify(model: Model, points: Array, locate: bool) -> Tally:
    """All is 0 for a cell that is not proven. `points` are quickest in the order of `nearness`."""
    tally = Tally.blank(len(points), len(model.states))
    for cells, plan, scales, coefficients in _alike(model, points):
        if len(cells) > 4 * _PROBES:
            probes = np.random.default_rng(0).choice(len(cells), _PROBES, replace=False)
            tried = (_run(plan, scales, coefficients[[k]], np.zeros(1, int), 0) for k in probes)
            if not any(result[2][0] for result in tried):
                continue  # every cell would take the whole effort
        keys = nearness(points[cells])
        order = np.argsort(keys)
        cells, arguments = cells[order], (plan, scales, coefficients[order], keys[order])
        stable, counts, proven, found = _run(*arguments, locate * 16 * (len(cells) + 8))
        tally.proven[cells], tally.sinks[cells[:, None], plan.sets] = proven, stable
        tally.interior[cells] = counts[:, -1]
        numbers, faces, verdicts = found[:, :3].astype(np.int64).T
        isolated = np.ones(len(found), bool)
        tally.located.append(
            EquilibriumRows(cells[numbers], plan.sets[faces], verdicts, found[:, 3:], isolated)
        )
    return tally


def nearness(points: Array) -> Integers:
    """Distinct keys along a Z-order curve through the ranks of the parameters that vary."""
    varied = [np.unique(column, return_inverse=True)[1] for column in points.T if np.ptp(column)]
    keys, bits = np.zeros(len(points), np.int64), min(12, 40 // max(1, len(varied)))
    shares = [(ranks << bits) // (ranks.max() + 1) for ranks in varied]
    for bit in reversed(range(bits)):
        for share in shares:
            keys = 2 * keys + (share >> bit & 1)
    return keys << 22 | np.arange(len(points))


def _alike(model: Model, points: Array) -> Iterator[tuple[Integers, Plan, Array, Array]]:
    """Sets of cells with the same faces: their plan, scales and coefficients' bounds."""
    columns = [model.parameter_symbols.index(symbol) for symbol in model.exponents]
    for exponents, cells in _grouped(points[:, columns]):
        if (fractions := model.fractions(exponents)) is None:
            continue
        chosen = points[cells]
        bounds = _tape(model, exponents).enclose(1, np.empty((0, 2)), chosen, chosen)
        usable = np.isfinite(bounds).all(axis=(1, 2)) & ~_leaks(fractions, bounds)
        cells, bounds = cells[usable], bounds[usable]
        for vanishing, part in _grouped((bounds == 0).all(axis=2)):
            if plan := _plan(model, exponents, vanishing):
                scales = balanced_scales(fractions, np.median(abs(bounds[part, :, 0]), axis=0))
                yield cells[part], plan, scales, bounds[part].reshape(len(part), -1)


def _leaks(fractions: Fractions, bounds: Array) -> Flags:
    """Whether a rate may fall below 0 where its state is 0, as under a constant harvest."""
    leaks = np.zeros(len(bounds), bool)
    for i, (top, bottom) in enumerate(zip(fractions.tops, fractions.bottoms, strict=True)):
        sign = np.sign(bounds[:, bottom[min(bottom)], :1])
        free = [powers for powers in top if not powers[i]]
        for powers in (powers for powers in free if sum(powers) == min(map(sum, free))):
            leaks |= (sign * bounds[:, top[powers]] < 0).any(axis=1)
    return leaks


def _grouped(rows: np.ndarray) -> Iterator[tuple[tuple[Any, ...], Integers]]:
    varied = rows[:, (rows != rows[:1]).any(axis=0)]
    labels = (
        np.unique(varied, axis=0, return_inverse=True)[1] if varied.size else np.zeros(len(rows))
    )
    order = np.argsort(labels, kind="stable")
    for cells in np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(rows) else ():
        yield tuple(rows[cells[0]].tolist()), cells


@lru_cache(maxsize=64)
def _tape(model: Model, exponents: tuple[float, ...]) -> Tape:
    tape, fractions = Tape((), model.parameter_symbols, ()), model.fractions(exponents)
    assert fractions
    tape.add(fractions.coefficients)
    return tape


@lru_cache(maxsize=256)
def _plan(model: Model, exponents: tuple[float, ...], vanishing: tuple[bool, ...]) -> Plan | None:
    fractions = model.fractions(exponents)
    assert fractions
    return plan_of(fractions, np.array(vanishing), model.exponential)


def _run(
    plan: Plan, scales: Array, coefficients: Array, keys: Integers, capacity: int
) -> tuple[Integers, Integers, Flags, Array]:
    kernel, count = shared_kernel(), len(keys)
    monomials = len(plan.monomials) // tables.MONOMIAL_COLUMNS
    work = np.empty(coefficients.shape[1] + tables.ITEM * kernel.QUEUE + 2 * monomials)
    sinks, counts = np.zeros((2, count, len(plan.sets)), np.int8)
    proven, found = np.zeros(count, bool), np.zeros((capacity, kernel.FOUND_POSITION + len(scales)))
    buffers = work, np.empty((_ARENA, tables.ITEM)), sinks, counts, proven, found
    total = kernel.isolate(*plan[1:], scales, coefficients, keys, *buffers)
    if 0 < capacity < total:
        return _run(plan, scales, coefficients, keys, total)
    return sinks, counts, proven, found[:total]
