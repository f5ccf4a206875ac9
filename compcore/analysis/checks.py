"""A verdict that one window of an orbit gave is tested before it is listed.

One orbit stands for all those of a cell that seem to have reached the same thing. Where it fails
the test, they all go on from where they are.
"""

from dataclasses import replace

import numpy as np

from compcore.analysis.following import Follower
from compcore.analysis.starts import nudged
from compcore.dynamics.batch import NOWHERE, Batch, Stretch, by_cell, communities
from compcore.dynamics.protocol import Dynamics
from compcore.outcomes.attractors import (
    CYCLE,
    EQUILIBRIUM,
    HETEROCLINIC,
    IRREGULAR,
    MOVING,
    UNSETTLED,
)
from compcore.outcomes.criteria import AT_A_POINT, CRITERIA, Criteria
from compcore.solvers.rows import OTHER, SINK, UNSURE
from compcore.support.arrays import Array, Flags, Integers

_LONGER = 2  # windows, each of which is twice as long
_STRAGGLERS, _MORE_ROUNDS = 24, 2
_OTHER_TRACE = 0.1  # of one absent state beside the next, since their ratio can matter


def outlast_chaos(orbits: Follower, ends: Stretch) -> None:
    """Chaos may be a long way to something else. Once one orbit gets out, so may the others."""
    rows, criteria = np.flatnonzero(ends.kinds == IRREGULAR), orbits.criteria
    tested, last = rows[_representatives(ends, rows)[0]], orbits.dynamics.windows(criteria) - 1
    # Where something else attracts, there is somewhere to get out to, so the test is longer.
    known = orbits.batch.equilibria
    simpler = np.r_[known.cells[known.verdicts == SINK], ends.cells[ends.kinds == CYCLE]]
    rivalled = np.isin(ends.cells[tested], simpler) | (
        np.bincount(ends.cells[tested])[ends.cells[tested]] > 1
    )
    verdicts, tested = _verdicts(ends, rows), np.searchsorted(rows, tested)
    got_out, longer = verdicts[:0], tested[rivalled]
    for window in range(criteria.second_look, last + 1):
        orbits.follow(ends, rows[tested], window)
        changed = tested[_verdicts(ends, rows[tested]) != verdicts[tested]]
        got_out = verdicts[changed[ends.kinds[rows[changed]] != UNSETTLED]]
        again = np.isin(verdicts, verdicts[changed])
        again[longer] |= window < min(last, criteria.second_look + _LONGER)
        if not (tested := np.flatnonzero(again & (ends.kinds[rows] == IRREGULAR))).size:
            return
    ends.kinds[rows[tested[np.isin(verdicts[tested], got_out)]]] = UNSETTLED


def confirm_beside_chaos(orbits: Follower, ends: Stretch) -> None:
    """Chaos can shadow a cycle for a while, and by chance sink deeper several times in a row."""
    places = _verdicts(ends) // (UNSETTLED + 1)
    beside = np.isin(places, places[ends.kinds == IRREGULAR])
    shallow = ((ends.least > 0) | ~ends.present).all(axis=1)
    ends.kinds[beside & shallow & (ends.kinds == HETEROCLINIC)] = UNSETTLED
    closely = replace(orbits.criteria, repeats=AT_A_POINT.repeats)
    rows = np.flatnonzero(beside & (ends.kinds == CYCLE))
    replace(orbits, criteria=closely).follow(ends, rows, closely.second_look + 1)


def confirm_cohorts(orbits: Follower, ends: Stretch) -> None:
    """A cycle in which a stage is empty in some steps must also keep the missing cohorts out.

    An orbit that has only just got there shows nothing of their growth, so it gets more time.
    """
    dynamics, criteria = orbits.dynamics, orbits.criteria
    fed = dynamics.in_iterations & np.array([edge.open for edge in dynamics.model.edges])
    empty = fed & ends.present & (ends.least < np.exp(-criteria.comeback) * ends.most)
    rows = np.flatnonzero(np.isin(ends.kinds, (CYCLE, IRREGULAR)) & empty.any(axis=1))
    if rows.size and criteria.rough and not dynamics.costly:
        firsts, groups = _representatives(ends, rows)
        own, kinds = ends[rows[firsts]], ends.kinds[rows]
        for _ in range(_LONGER):
            orbits.follow(own, np.flatnonzero(own.kinds != UNSETTLED), criteria.second_look)
        changed = own.kinds[groups] != kinds
        ends[rows[changed]] = own[groups[changed]]


def finish_slow_orbits(orbits: Follower, ends: Stretch) -> None:
    """Slow invasions are cut short. At a single point, a few stragglers also get more time."""
    for round_ in range(1 if orbits.criteria.rough else 1 + _MORE_ROUNDS):
        if round_ and not _wait_for_stragglers(orbits, ends, astray_too=round_ == 1):
            return
        _hasten_invaders(orbits, ends)
        _arrive_by_creeping(orbits, ends)


def _wait_for_stragglers(orbits: Follower, ends: Stretch, astray_too: bool) -> bool:
    """Whether there were any, and few enough to give them all the windows again."""
    astray = (ends.kinds == EQUILIBRIUM) & (ends.equilibria == NOWHERE) & astray_too
    rows = np.flatnonzero((astray | (ends.kinds == UNSETTLED)) & ~np.isnan(ends.last).any(axis=1))
    places, firsts, groups = np.unique(ends.last[rows], True, True, axis=0)
    if not 0 < len(places) <= _STRAGGLERS:
        return False
    after = orbits.settle_from(ends.cells[rows[firsts]], places)[groups.ravel()]
    moved = np.flatnonzero(np.isin(after.kinds, (EQUILIBRIUM, *MOVING, UNSETTLED)))
    ends[rows[moved]] = after[moved]
    return True


def leave_saddles(orbits: Follower, ends: Stretch) -> None:
    """An orbit can get so near a focus that repels weakly that it seems to rest. It gets a push."""
    batch, known = orbits.batch, orbits.batch.equilibria
    rows = np.flatnonzero(np.r_[batch.turning & (known.verdicts == OTHER), False][ends.equilibria])
    if rows.size:
        foci, groups = np.unique(ends.equilibria[rows], return_inverse=True)
        starts = nudged(known.positions[foci], 1)[0]
        starts = orbits.dynamics.confined(by_cell(batch.points, known.cells[foci]), starts)
        ends[rows] = orbits.settle(known.cells[foci], starts)[groups]


def deepen_heteroclinic(orbits: Follower, ends: Stretch) -> None:
    """The way out to a deep cycle sets records too, but from far deeper an orbit comes back."""
    rows = np.flatnonzero(ends.kinds == HETEROCLINIC)
    firsts, groups = _representatives(ends, rows)
    own = ends[rows[firsts]]
    tested, z = orbits.dynamics.deepened(orbits.batch, own)
    if tested.size:
        own[tested] = orbits.settle_from(own.cells[tested], z)
        changed = own.kinds[groups] != HETEROCLINIC
        ends[rows[changed]] = own[groups[changed]]


def invade_faces(orbits: Follower, ends: Stretch, face: int | None, stalled: Flags) -> None:
    """A state that has reached 0 cannot show that it would grow, so a trace of it is put back.

    That tests the moving attractors on faces, and frees the orbits that have `stalled` on one.
    """
    dynamics, criteria, size = orbits.dynamics, orbits.criteria, ends.present.shape[1]
    allowed = (-1 if face is None else face) >> np.arange(size) & 1 > 0
    rows = np.flatnonzero(np.isin(ends.kinds, (CYCLE, IRREGULAR)) | stalled)
    rows = rows[(~ends.present[rows] & allowed).any(axis=1)]
    firsts, groups = _representatives(ends, rows)
    own = ends[rows[firsts]]
    scales, absent = orbits.batch.scales[own.cells], ~own.present & allowed
    with np.errstate(invalid="ignore"):
        seen_falling = own.last > dynamics.to_kernel(0 * scales)
        faded = dynamics.from_kernel(own.last) < np.exp(-criteria.faded) * scales
    sure = seen_falling & (faded | (own.kinds == CYCLE)[:, None]) & ~stalled[rows[firsts], None]
    doubted = (absent & ~sure).any(axis=1)
    for way in 1, -1:
        chosen = np.flatnonzero(doubted & (absent.sum(axis=1) > (way < 0)))
        if not chosen.size:
            break
        ranks = absent[chosen, ::way].cumsum(axis=1)[:, ::way] - 1
        traces = dynamics.to_kernel(criteria.trace * _OTHER_TRACE**ranks * scales[chosen])
        after = orbits.settle_from(
            own.cells[chosen], np.where(absent[chosen], traces, own.last[chosen])
        )
        invaded = (after.present & absent[chosen]).any(axis=1)
        # An invader can calm a cycle, and then die out at the equilibrium within it.
        invaded |= (after.kinds == EQUILIBRIUM) & np.isin(own.kinds[chosen], MOVING)
        outcomes = np.full(len(own), -1)
        outcomes[chosen[invaded]], doubted[chosen[invaded]] = np.flatnonzero(invaded), False
        changed = outcomes[groups] >= 0
        ends[rows[changed]] = after[outcomes[groups[changed]]]


def invade_by_creeping(orbits: Follower, ends: Stretch, face: int | None) -> None:
    """A trace of a state that grows as its own square would not move, so more of it is put in."""
    dynamics, criteria = orbits.dynamics, orbits.criteria
    for i in dynamics.model.flat_states(0) if face is None else ():
        rare = ends.most[:, i] < criteria.creeping_trace * orbits.batch.scales[ends.cells, i]
        rows = np.flatnonzero(
            np.isin(ends.kinds, (CYCLE, IRREGULAR)) & (~ends.present[:, i] | rare)
        )
        firsts, groups = _representatives(ends, rows)
        if not len(own := ends[rows[firsts]]):
            continue
        levels = criteria.creeping_trace * orbits.batch.scales[own.cells]
        own.last[:, i] = dynamics.to_kernel(levels)[:, i]
        after = orbits.settle_from(own.cells, own.last)
        grown = (after.least[:, i] > levels[:, i])[groups]
        ends[rows[grown]] = after[groups[grown]]


def _hasten_invaders(orbits: Follower, ends: Stretch) -> None:
    """Where all is still but for rare states that keep rising, their long way up is cut short."""
    dynamics, criteria = orbits.dynamics, orbits.criteria
    for share in criteria.hastened:
        rows = np.flatnonzero(ends.kinds == UNSETTLED)
        own, levels = ends[rows], share * orbits.batch.scales[ends.cells[rows]]
        now = dynamics.from_kernel(own.last)
        rising = own.present & (own.most < levels) & (now > own.least) & (now >= own.most)
        still = ~own.present | (own.most < own.least * (1 + criteria.arrived))
        still |= (own.most < levels) & (now <= own.least)  # or on its way out
        waiting = np.flatnonzero(rising.any(axis=1) & (rising | still).all(axis=1))
        firsts, groups = _representatives(own, waiting)
        if (chosen := waiting[firsts]).size:
            z = np.where(rising[chosen], dynamics.to_kernel(levels[chosen]), own.last[chosen])
            ends[rows[waiting]] = orbits.settle_from(own.cells[chosen], z)[groups]


def _arrive_by_creeping(orbits: Follower, ends: Stretch) -> None:
    """A state that dies as its own square falls like 1 / t, so its orbit never seems to rest."""
    batch, criteria, rows = orbits.batch, orbits.criteria, np.flatnonzero(ends.kinds == UNSETTLED)
    own, now = ends[rows], orbits.dynamics.from_kernel(ends.last[rows])
    falling = own.present & (own.most < criteria.arrived * batch.scales[own.cells])
    falling &= (now <= own.least) & (now < own.most)
    still = ~own.present | (own.most < own.least * (1 + criteria.arrived))
    places = batch.nearest(own.cells, now, present := own.present & ~falling)
    verdicts = np.r_[batch.equilibria.verdicts, OTHER][places]
    at = falling.any(axis=1) & (falling | still).all(axis=1) & (verdicts != OTHER)
    at &= np.r_[batch.equilibria.sets, 0][places] == communities(present)
    ends.kinds[rows[at]], ends.equilibria[rows[at]] = EQUILIBRIUM, places[at]
    ends.present[rows[at]] = present[at]


def join_heteroclinic(batch: Batch, criteria: Criteria, ends: Stretch) -> None:
    """Where one attracts, it has caught the orbits that are as near to the boundary as its own."""
    listed, rows = (np.flatnonzero(ends.kinds == kind) for kind in (HETEROCLINIC, UNSETTLED))
    cells, firsts = np.unique(ends.cells[listed], return_index=True)
    rows = rows[np.isin(ends.cells[rows], cells)]
    other = listed[firsts[np.searchsorted(cells, ends.cells[rows])]]
    deep = ends.least[rows] < np.exp(-criteria.collapsed) * batch.scales[ends.cells[rows]]
    caught = (deep & ends.present[other]).sum(axis=1) >= 2
    caught &= (ends.present[rows] <= ends.present[other]).all(axis=1)
    ends[rows[caught]] = ends[other[caught]]


def draws_sector_in(dynamics: Dynamics, batch: Batch, rows: Integers) -> Flags:
    """Whether those equilibria attract some mixtures of the absent states, as a ratio allows.

    Prey that could invade alone dies out with its ratio-dependent predator, if it falls faster.
    The depths then grow in proportion to the rates, and those rates must hold at such depths.
    """
    known, depth = batch.equilibria.chosen(rows), CRITERIA.collapsed
    absent, scales = (known.positions == 0)[:, None], batch.scales[known.cells, None]

    def growth(depths: Array) -> Array:
        places = np.where(absent, scales * np.exp(-depths), known.positions[:, None])
        return np.where(absent, dynamics.growth(batch.points[known.cells], places), np.nan)

    with np.errstate(all="ignore"):
        rates = growth(depth * (1 + np.eye(absent.shape[2])))  # each state in turn the rarest
        later = growth(depth + 2 * depth * rates / np.fmin.reduce(rates, axis=2, keepdims=True))
    holds = (rates < 0) & np.isclose(later, rates, CRITERIA.rare, 0)
    return np.asarray((holds | ~absent).all(axis=2).any(axis=1) & (absent.sum(axis=(1, 2)) > 1))


def doubt_around_centres(batch: Batch, ends: Stretch) -> None:
    """One of the closed orbits around a centre repeats like a cycle, and attracts nothing."""
    known, size = batch.equilibria, ends.present.shape[1]
    centres = known.chosen((known.verdicts == UNSURE) & (batch.rates.imag != 0).any(axis=1))
    places = _verdicts(ends) // (UNSETTLED + 1)
    around = np.isin(places, (centres.cells << size) + centres.sets)
    ends.kinds[around & np.isin(ends.kinds, (CYCLE, IRREGULAR))] = UNSETTLED


def join_listed(criteria: Criteria, ends: Stretch) -> None:
    """An orbit without a verdict has reached the chaos or the cycle whose range it has."""
    if not (rows := np.flatnonzero(ends.kinds == UNSETTLED)).size:
        return
    places = _verdicts(ends) // (UNSETTLED + 1)
    for kind, share in (CYCLE, criteria.on_cycle), (IRREGULAR, criteria.same_extent):
        listed = np.flatnonzero(ends.kinds == kind)
        known, firsts = np.unique(places[listed], return_index=True)
        own = rows[np.isin(places[rows], known) & (ends.kinds[rows] == UNSETTLED)]
        other = listed[firsts[np.searchsorted(known, places[own])]]
        near = ends.overlapping(own, other, share)
        if kind == IRREGULAR:  # rare bursts give each window another range; a flow has no exponent
            below = ends.most[own] < (1 + share) * ends.most[other]
            restless = np.isnan(ends.exponent[own]) & (ends.gap[own] > criteria.nearly_repeats)
            near |= ((ends.exponent[own] > 0) | restless) & (below | ~ends.present[own]).all(axis=1)
        ends[own[near]] = ends[other[near]]


def _verdicts(ends: Stretch, rows: Integers | slice = slice(None)) -> Integers:
    """One number for each orbit's cell, kind and community."""
    places = (ends.cells[rows] << ends.present.shape[1]) + communities(ends.present[rows])
    return np.asarray(places * (UNSETTLED + 1) + ends.kinds[rows])


def _representatives(ends: Stretch, rows: Integers) -> tuple[Integers, Integers]:
    """Among `rows`, the first with each verdict; and which of those stands for each row."""
    return np.unique(_verdicts(ends, rows), return_index=True, return_inverse=True)[1:]
