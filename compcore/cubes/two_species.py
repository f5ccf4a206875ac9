"""What a planar cube holds beside the outcome code: extinction, cycles and unbounded growth."""

from collections.abc import Iterator, Mapping

import numpy as np

from compcore.analysis.planar.extremes import origin_draws_in
from compcore.analysis.planar.search import PlanarSearch
from compcore.analysis.search import Search
from compcore.analysis.starts import levels_alone
from compcore.dynamics.batch import Batch
from compcore.dynamics.flow import PlanarFlow
from compcore.dynamics.protocol import Dynamics
from compcore.models.proofs import Proofs, proofs
from compcore.outcomes.attractors import CYCLE, EQUILIBRIUM, IRREGULAR, LEAVES, UNBOUNDED
from compcore.outcomes.codes import UNKNOWN, decoded, regular
from compcore.outcomes.scenarios import GROWS, LEAVES_REGION
from compcore.outcomes.two_species import BOTH, DISCRETE_ONLY, FIRST, NEITHER, SECOND
from compcore.solvers.cells import Cells, Interiors
from compcore.solvers.origin import origin_attracts, origin_fates
from compcore.solvers.rows import OTHER, SINK, UNSURE, EquilibriumRows
from compcore.support.arrays import Integers
from compcore.support.threads import run_tasks, spans

_CHUNK = 4096


def planar_variables(
    dynamics: Dynamics, fixed: Mapping[str, float], cells: Cells, search: bool
) -> dict[str, np.ndarray]:
    """Each has one value for all cells if the model's form settles it, or if it is not searched."""
    proven, size = proofs(dynamics.model, fixed), len(cells.outcome)
    flow, calm = isinstance(dynamics, PlanarFlow), proven.no_cycles and proven.bounded
    absent = dict.fromkeys(("stable_cycles", "unstable_cycles"), proven.no_cycles)
    absent[GROWS] = proven.bounded
    if not flow:
        del absent["unstable_cycles"]
        absent |= dict.fromkeys(DISCRETE_ONLY, calm)
    found: dict[str, np.ndarray] = {"all_die_out": _extinction(dynamics, cells, proven)}
    for name, never in absent.items():
        found[name] = np.full(
            size if search and not never else (), 0 if never else UNKNOWN, np.int8
        )
    if not search:
        return found
    if flow and calm:
        return found | {"unsettled": np.zeros((), np.float32)}
    found["unsettled"] = np.empty(size, np.float32)
    origins = np.array(np.broadcast_to(found["all_die_out"], size))
    if not flow:
        found |= {
            "period": np.empty(size, np.int16),
            "lyapunov_exponent": np.empty(size, np.float32),
        }
        if not proofs(dynamics.model, {}).positive:  # orbits can land on the origin
            found["all_die_out"] = origins.copy()
    interiors = cells.interiors(max(1, int(cells.n_interior.max())))

    def work(span: tuple[int, int]) -> None:
        part = slice(*span)
        batch = _batch(dynamics, cells, interiors, origins[part], part, proven)
        own = (PlanarSearch if flow else Search)(dynamics, batch)
        for name, values in _variables(own, regular(cells.outcome[part])):
            if name in found and found[name].ndim:
                found[name][part] = values

    run_tasks(work, spans(size, _CHUNK), cells.threads, progress=True)
    return found


def _extinction(dynamics: Dynamics, cells: Cells, proven: Proofs) -> Integers:
    """Whether the origin attracts."""
    if proven.origin_repels:
        return np.zeros((), np.int8)
    model = dynamics.model
    out = np.full(len(cells.outcome), origin_attracts(model, *cells.extent())[0], np.int8)

    def work(span: tuple[int, int]) -> None:
        points = cells.points(np.arange(*span))
        found = origin_attracts(model, points.min(axis=0)[None], points.max(axis=0)[None])
        if found[0] == UNKNOWN:
            found = origin_fates(model, dynamics.solver, points)
            if (unsure := found == UNKNOWN).any() and isinstance(dynamics, PlanarFlow):
                found[unsure] = origin_draws_in(dynamics.logs, points[unsure])
        out[slice(*span)] = found

    if out[0] == UNKNOWN:
        run_tasks(work, spans(len(out), _CHUNK), cells.threads, progress=True)
    return out


def _batch(
    dynamics: Dynamics,
    cells: Cells,
    interiors: Interiors,
    origins: Integers,
    part: slice,
    proven: Proofs,
) -> Batch:
    """The solver has located the interior equilibria. Of an axis it says only if it has a sink."""
    codes, points = cells.outcome[part], cells.points(np.arange(part.start, part.stop))
    count, known = len(codes), regular(codes)
    verdicts = np.full((count, BOTH + interiors.stable.shape[1]), OTHER, np.int8)
    verdicts[:, NEITHER] = np.where(origins == UNKNOWN, UNSURE, origins)
    verdicts[:, FIRST], verdicts[:, SECOND] = (known * own for own in decoded(codes)[:2])
    verdicts[:, BOTH:] = interiors.stable[part]
    exists = verdicts == SINK
    exists[:, NEITHER], exists[:, BOTH:] = True, (verdicts[:, BOTH:] >= 0) & known[:, None]
    owners, places = np.nonzero(exists)
    inside = np.flatnonzero(places >= BOTH)
    at = part.start + owners[inside], places[inside] - BOTH
    positions, rates = np.full((len(owners), 2), np.nan), np.full((len(owners), 2), np.nan, complex)
    positions[places == NEITHER] = 0
    positions[inside] = np.column_stack([array[at] for array in interiors.positions])
    rates[inside] = dynamics.as_rates(interiors.real[at] + 1j * interiors.imaginary[at])
    rows = EquilibriumRows(
        owners, np.minimum(places, BOTH), verdicts[exists], positions, known[owners]
    )
    return Batch.of(points, rows, rates, proven, levels_alone(dynamics, points))


def _variables(search: Search, known: np.ndarray) -> Iterator[tuple[str, np.ndarray]]:
    (cells, kinds, sets), count = search.listed, len(known)

    def number(kind: int, community: int | None = None) -> Integers:
        chosen = (kinds == kind) & (community is None or sets == community)
        return np.bincount(cells[chosen], minlength=count)

    yield GROWS, number(UNBOUNDED) > 0
    yield "unsettled", np.where(known, search.unsettled, np.nan)
    if isinstance(search, PlanarSearch):
        yield "stable_cycles", np.where(known, number(CYCLE), UNKNOWN)
        yield "unstable_cycles", np.where(known, search.cycle_counts(stable=False), UNKNOWN)
        return
    yield "all_die_out", number(EQUILIBRIUM, NEITHER)
    yield "stable_cycles", number(CYCLE, BOTH)
    yield "irregular_coexistence", number(IRREGULAR, BOTH)
    yield LEAVES_REGION, number(LEAVES) > 0
    for name, alone in ("first", FIRST), ("second", SECOND):
        yield f"{name}_fluctuates", number(CYCLE, alone) + 2 * number(IRREGULAR, alone)

    # The most complex attractor of a cell speaks for it: an irregular one, or the longest cycle.
    ends = search.ends
    rows = np.flatnonzero(ends.kinds <= IRREGULAR)
    ranks = np.where(ends.kinds == IRREGULAR, np.inf, ends.period)[rows]
    # The multipliers of a sink are known, and better than those along the way to it.
    known_rates = np.r_[search.batch.rates.real.max(axis=1), np.nan][ends.equilibria]
    rates = np.where(np.isnan(known_rates), ends.exponent, known_rates)
    order = rows[np.lexsort((rates[rows], ranks, ends.cells[rows]))]
    best = order[np.diff(ends.cells[order], append=count) > 0]
    period, exponent = np.full(count, UNKNOWN), np.full(count, np.nan)
    period[ends.cells[best]], exponent[ends.cells[best]] = ends.period[best], rates[best]
    yield from (("period", period), ("lyapunov_exponent", exponent))
