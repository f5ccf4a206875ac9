"""Every attractor of a flow with any number of states, at one parameter point."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from compcore.flows.flow import Flow
from compcore.flows.many.settling import (
    FOR_BASINS,
    FOR_ONE_POINT,
    PATIENT,
    SPIRALS,
    TAKES_TURNS,
    Effort,
    Fates,
    Setting,
    settle_flow,
)
from compcore.flows.many.tangents import Tangents
from compcore.flows.maps.settling import CYCLES, GROWS, LEAVES, RESTS, UNSETTLED, WANDERS
from compcore.flows.portrayal import Portrayal
from compcore.flows.products import long_product, mean_and_error
from compcore.flows.starts import spread_starts
from compcore.models.roster import as_set
from compcore.outcomes.codes import FINISHED, NUMERICAL, OUTSIDE
from compcore.outcomes.scenarios import CYCLE, EQUILIBRIUM, IRREGULAR, UNBOUNDED, Attractor
from compcore.support.arrays import Array, Flags, Integers

_STRETCHES, _POINTS = 16, 600  # on an irregular attractor, half a return apart


class Moving(NamedTuple):
    attractor: Attractor
    logs: Array  # points on it, in rows of stretches if it is irregular
    span: float  # the time between them
    least: Array  # each population's
    most: Array


def follow_starts(flow: Flow, z: Array, effort: Effort, threads: int | None = None) -> Fates:
    sinks = np.full((1, 1 << len(flow.states), len(flow.states)), np.nan)
    for point in (point for point in flow.census.equilibria if point.stable):
        sinks[0, as_set(point.support)] = point.position
    setting = Setting(flow.values, flow.scales[None], np.array([1 / flow.slowest_time]), sinks)
    return settle_flow(flow.deep, setting, z, effort, threads)


def moving_attractors(flow: Flow, fates: Fates) -> list[Moving]:
    """Those that the orbits have reached, each once. Orbits that only lingered are followed on."""
    found: list[Moving] = []
    left = np.isin(fates.reached, (CYCLES, WANDERS, TAKES_TURNS))
    lingered = np.zeros(len(left), bool)
    while left.any():
        k = int(np.lexsort((-fates.present.sum(axis=1), fates.reached, ~left))[0])
        left[k], alike = False, _alike(flow, fates, k)
        if any(_belonging(flow, fates, known)[k] for known in found):
            continue
        if new := _described(flow, fates, k):
            found += [new] * (not any(_same(new, known) for known in found))
            left &= ~_belonging(flow, fates, new)
        elif not lingered[k]:
            rows = np.flatnonzero(alike & ~lingered)[:32]
            fates.reached[alike], lingered[rows], left[alike] = UNSETTLED, True, False
            for whole, part in zip(
                fates, follow_starts(flow, fates.last[rows], PATIENT), strict=True
            ):
                whole[rows] = part
            left[rows] = np.isin(fates.reached[rows], (CYCLES, WANDERS, TAKES_TURNS))
        else:
            left &= ~alike
    return found


def _same(one: Moving, other: Moving) -> bool:
    if one.attractor[:2] != other.attractor[:2] or one.attractor.heteroclinic:
        return False
    if one.attractor.kind == IRREGULAR:
        shared = np.minimum(one.most, other.most) - np.maximum(one.least, other.least)
        return bool((shared >= 0.5 * (one.most - one.least)).all())
    first, second = (np.r_[m.attractor.period, m.most, m.most - m.least] for m in (one, other))
    return bool(np.allclose(first, second, rtol=0.01, atol=0))


def _alike(flow: Flow, fates: Fates, k: int) -> Flags:
    support = tuple(fates.present[k].tolist())
    shape = Attractor(IRREGULAR, support, (), "")
    near = _belonging(
        flow, fates, Moving(shape, np.empty(0), 0, *np.exp([fates.least[k], fates.most[k]]))
    )
    near[k] = True
    return near & (fates.reached == fates.reached[k])


def _belonging(flow: Flow, fates: Fates, to: Moving) -> Flags:
    """By the states that are present, and by how far each of them swings."""
    same, own = (fates.present == to.attractor.support).all(axis=1), list(to.attractor.support)
    if to.attractor.heteroclinic:
        return np.asarray(
            (fates.present <= to.attractor.support).all(axis=1) & (fates.reached == TAKES_TURNS)
        )
    with np.errstate(over="ignore", invalid="ignore"):
        low, high = (np.exp(ends[:, own]) / flow.scales[own] for ends in (fates.least, fates.most))
        least, most = (ends[own] / flow.scales[own] for ends in (to.least, to.most))
        if to.attractor.kind == CYCLE:
            apart = np.maximum(abs(low - least), abs(high - most)).max(axis=1)
            near = apart < 0.08 * (most - least).max()
        else:
            shared = np.minimum(high, most) - np.maximum(low, least)
            near = shared.sum(axis=1) > 0.4 * np.maximum(high - low, most - least).sum(axis=1)
    return np.asarray(same & near & np.isin(fates.reached, (CYCLES, WANDERS, UNSETTLED)))


def _described(flow: Flow, fates: Fates, k: int) -> Moving | None:
    """None if the orbit is on its way elsewhere."""
    present, tangents = fates.present[k], Tangents(flow.deep, flow.values)
    logs = np.where(present, flow.deep.to_logs(fates.last[k]), -np.inf)
    support = tuple(present.tolist())
    if fates.reached[k] == TAKES_TURNS:
        point = tuple(np.exp(logs).tolist())
        attractor = Attractor(IRREGULAR, support, point, NUMERICAL, heteroclinic=True)
        return Moving(attractor, logs[None], np.nan, 0 * flow.scales, flow.scales)
    closed = tangents.close(logs, fates.period[k]) if fates.reached[k] == CYCLES else None
    if closed and abs(closed[2]).max() < 1 - 1e-6:
        (logs, period, multipliers), exponent = closed, 0.0
        points, span = tangents.around(logs, period)
        dense = np.exp(tangents.later(logs, np.linspace(0, period, 3000)))
    elif closed and abs(abs(closed[2]).max() - 1) < 1e-4:
        return None  # one of a family of closed orbits
    else:
        span, period, multipliers = fates.period[k] / 2, np.nan, np.empty(0)
        tangents = Tangents(flow.deep, flow.values, 1e-9)
        if not 0 < span < np.inf:
            return None
        starts = tangents.later(logs, 7.3 * span * np.arange(_STRETCHES))
        starts += 1e-7 * np.arange(_STRETCHES)[:, None]
        points = tangents.later(starts, span * np.arange(200, 200 + _POINTS))
        ends = follow_starts(flow, flow.deep.from_logs(points[:, -1]), FOR_BASINS)
        if np.mean((ends.reached == WANDERS) & (ends.present == present).all(axis=1)) < 0.5:
            return None
        growth = long_product(tangents.along(points, present, span))[1]
        exponent, dense = (
            mean_and_error(growth / (span * _POINTS))[0],
            np.exp(np.vstack(list(points))),
        )
    top = dense[np.nanargmax(dense @ (1 / flow.scales))]
    if period > 0:
        for own in (m & ~as_set(present) for m in (*flow.roster.members, flow.roster.resources)):
            if own:
                gains = tangents.invasion(points, flow.roster.indices(own), span, True)
                multipliers = np.r_[
                    multipliers, np.exp(np.minimum(gains.real, 700) + 1j * gains.imag)
                ]
        multipliers = multipliers[np.argsort(-abs(multipliers))]
        with np.errstate(divide="ignore"):
            exponent = np.log(abs(multipliers[0])) / period
    attractor = Attractor(
        CYCLE if period > 0 else IRREGULAR,
        support,
        tuple(top.tolist()),
        NUMERICAL,
        float(period),
        float(exponent),
        tuple(multipliers.tolist()),
    )
    return Moving(attractor, points, span, np.nanmin(dense, axis=0), np.nanmax(dense, axis=0))


class SpacePortrayal(Portrayal):
    """The sinks come from the solver, and all else from orbits."""

    def __init__(self, flow: Flow) -> None:
        self.flow = flow

    @cached_property
    def starts(self) -> Array:
        return spread_starts(self.flow)

    @cached_property
    def fates(self) -> Fates:
        return follow_starts(self.flow, self.flow.deep.to_kernel(self.starts), FOR_ONE_POINT)

    @cached_property
    def moving(self) -> list[Moving]:
        found = moving_attractors(self.flow, self.fates)
        return [f for f in found if not (f.attractor.kind == CYCLE and f.attractor.exponent > 0)]

    @cached_property
    def resting(self) -> dict[int, Attractor]:
        flow, found = self.flow, {}
        ends = self._nearest_equilibria(self.fates)
        for k, point in sorted(enumerate(flow.census.equilibria), key=lambda p: not p[1].stable):
            # An orbit that starts beside it can seem to rest there, though it is creeping away.
            far = (abs(self.starts - point.position) / flow.scales).max(axis=1) > 0.1
            creeps = (
                point.kind == "degenerate" and not self.degeneracy and (ends[far] == k).sum() > 1
            )
            if point.stable or creeps:
                rate = point.eigenvalues[-1].real if point.stable else np.nan
                method = flow.census.method if point.stable else NUMERICAL
                found[k] = Attractor(
                    EQUILIBRIUM, point.support, point.position, method, exponent=rate
                )
        return found

    @cached_property
    def attractors(self) -> list[Attractor]:
        moving = [found.attractor for found in self.moving]
        ends = self.flow.deep.from_kernel(self.fates.last[self.fates.reached == GROWS])
        late = np.where(ends > 1e30, np.inf, np.where(ends < 1e-30, 0.0, ends))
        by_states = {tuple((end > 0).tolist()): tuple(end.tolist()) for end in late}
        runaways = [Attractor(UNBOUNDED, *item, NUMERICAL) for item in sorted(by_states.items())]
        return [*self.resting.values(), *moving, *runaways[::-1]]

    @property
    def method(self) -> str:
        return NUMERICAL

    @property
    def degeneracy(self) -> str:
        points = (p for p in self.flow.census.equilibria if p.kind == "degenerate")
        turning = any(
            abs(p.eigenvalues[-1].imag) > 1e6 * abs(p.eigenvalues[-1].real) for p in points
        )
        neutral = turning and not self.moving and (self.fates.reached != RESTS).all()
        return super().degeneracy or "neutral cycles around a centre" * bool(neutral)

    def destinations(self, starts: Array, threads: int | None = None) -> Integers:
        flow = self.flow
        fates = follow_starts(flow, flow.deep.to_kernel(starts), FOR_BASINS, threads)
        labels = self._nearest_equilibria(fates)
        for label, found in reversed(list(enumerate(self.moving, len(flow.positions)))):
            labels[_belonging(flow, fates, found)] = label
        stray = (
            ~np.isin(labels, list(self.numbered)) & (fates.reached != GROWS) & (not self.degeneracy)
        )
        for label, attractor in self.numbered.items():
            # One that has not arrived is on its way to the only attractor with its states.
            rivals = sum(a.support == attractor.support for a in self.attractors)
            same = (fates.present == attractor.support).all(axis=1) & (rivals == 1)
            labels[same & stray & (attractor.kind != UNBOUNDED) & (fates.reached != RESTS)] = label
        for label, attractor in self.numbered.items():
            if attractor.kind == UNBOUNDED:
                same = ((flow.deep.from_kernel(fates.last) > 1e-30) == attractor.support).all(
                    axis=1
                )
                labels[(fates.reached == GROWS) & (same | (labels == FINISHED))] = label
        return np.where(fates.reached == LEAVES, OUTSIDE, labels).astype(np.int16)

    def _nearest_equilibria(self, fates: Fates) -> Integers:
        flow = self.flow
        if not len(flow.positions):
            return np.full(len(fates.last), FINISHED)
        ends = flow.deep.from_kernel(fates.last) * fates.present
        with np.errstate(invalid="ignore"):
            gaps = (abs(ends[:, None] - flow.positions) / flow.scales).sum(axis=2)
        fitting = (fates.present[:, None] == (flow.positions > 0)).all(axis=2)
        fitting &= [point.stable for point in flow.census.equilibria]
        spirals = (fates.reached == SPIRALS) & fitting.any(axis=1)
        gaps = np.where(spirals[:, None] & ~fitting, np.inf, gaps)
        there = spirals | ((fates.reached == RESTS) & (gaps.min(axis=1) < 0.03))
        return np.where(there, gaps.argmin(axis=1), FINISHED)
