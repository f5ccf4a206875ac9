"""From a frame of counts, and what was done to the cultures, to `Observations`."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from compcore.fitting.counts.entry import Transfers
from compcore.fitting.counts.naming import quantities_in
from compcore.fitting.counts.observations import ENTERS, Observations
from compcore.fitting.inference.noise import Sample
from compcore.models.species import SpeciesPool, as_set
from compcore.support.arrays import Array, Flags, Integers
from compcore.support.entries import validated
from compcore.support.errors import InputError, located, unknown
from compcore.tables.cultures import members, partners_in, single_species, species_and_totals
from compcore.tables.series import COLUMNS
from compcore.tables.words import listed, option

_MOST_TRANSFERS = 5000


class _Counts(NamedTuple):
    series: Integers
    times: Array
    kinds: Integers
    densities: Array
    sides: Array
    efforts: Array
    rows: Integers  # of the frame

    def where(self, which: Flags | Integers) -> "_Counts":
        return _Counts._make(column[which] for column in self)


def observations(
    frame: pd.DataFrame,
    pool: SpeciesPool | None = None,
    added: Mapping[str, float] | None = None,
    transfers: Mapping[str, Any] | Transfers | None = None,
    weighted: bool = False,
) -> Observations:
    """`added` gives the time at which a species is put in, where it is not seen before that.

    With a `pool`, names are matched to its states. Without, the first two are species 1 and 2.
    """
    names, notes = species_and_totals(_with_columns(frame)), list[str]()
    states, species = len(pool.states) if pool else 2, single_species(names)
    if pool:
        sets, species = quantities_in(names, pool, notes)
        sets = {name: 1 << i for i, name in enumerate(species)} | sets
        quantities = {name: tuple(pool.indices(own)) for name, own in sets.items()}
    elif len(species) > states:
        raise InputError(
            f"the data hold {len(species)} species, {listed(species)}, and the model has room for "
            f"{states}. Choose with `species`."
        )
    else:
        quantities = {n: tuple(map(species.index, members(n, species))) for n in [*species, *names]}
    counts, labels = _checked(frame, list(quantities))
    series = [labels[k] for k in np.unique(counts.series)]
    counts = counts._replace(series=np.unique(counts.series, return_inverse=True)[1])
    firsts = np.searchsorted(counts.series, np.arange(len(series)))
    entries = np.full((len(series), states), np.nan)
    for kind, own in enumerate(quantities.values()):
        entries[np.ix_(np.unique(counts.series[counts.kinds == kind]), np.array(own))] = -np.inf
    if "partner" in frame:
        for k, cell in set(
            zip(counts.series, frame["partner"].to_numpy()[counts.rows], strict=True)
        ):
            entries[k, [i for name in partners_in(cell) for i in quantities[name]]] = -np.inf
    if pool:
        _add_unobserved(entries, pool, [quantities[name] for name in names], species, notes)
    entries = np.maximum(entries, counts.times[firsts, None])
    # A stage or a patch that is empty at first may well fill from the others.
    whole = [not pool or 1 << i in pool.members for i in range(states)]
    counts = _with_arrivals(counts, entries, series, species, added or {}, whole, notes)
    with located("transfers"):
        plan = validated(Transfers, transfers) if isinstance(transfers, Mapping) else transfers
    edges, times, events, moments = _moments(counts, entries, plan)
    # Counts of one moment go by repeat and then by species, whatever the order of the rows.
    new = np.r_[True, (np.diff(moments) != 0) | (np.diff(counts.kinds) != 0)]
    repeats = np.arange(len(new)) - np.maximum.accumulate(np.where(new, np.arange(len(new)), 0))
    order = np.lexsort((counts.kinds, repeats, moments))
    counts = counts.where(order)
    values = counts.densities * counts.efforts
    if "effort" in frame:
        values = np.where(np.isclose(values, values.round(), rtol=1e-9), values.round(), values)
    return Observations(
        tuple(series),
        _treatments(frame, counts, series),
        tuple(species),
        quantities,
        edges,
        times,
        events,
        moments[order],
        Sample(values, counts.sides, counts.kinds),
        counts.efforts,
        tuple(notes),
        errors=_floats(frame["error"])[counts.rows] if weighted and "error" in frame else None,
    )


def _add_unobserved(
    entries: Array,
    pool: SpeciesPool,
    counted: list[tuple[int, ...]],
    names: list[str],
    notes: list[str],
) -> None:
    """Resources are in every series, and so is a species of which the data say nothing."""
    seen = as_set(np.isin(range(len(names)), [i for own in counted for i in own]))
    for own in pool.members:
        there = ~np.isnan(entries[:, pool.indices(own)]).all(axis=1) | (not own & seen)
        entries[np.ix_(there, np.array(pool.indices(own)))] = -np.inf
    entries[:, pool.indices(pool.resources)] = -np.inf
    if hidden := [names[i] for i in pool.indices(pool.everything - seen)]:
        notes.append(f"Never counted, and taken to be there from the start: {listed(hidden)}.")


def _with_columns(frame: pd.DataFrame) -> pd.DataFrame:
    if missing := [column for column in COLUMNS if column not in frame]:
        raise InputError(f"the data lack the column {missing[0]!r}. Use read_series to read them.")
    return frame


def _floats(column: pd.Series) -> Array:
    return column.to_numpy() if column.dtype == float else column.to_numpy(float, na_value=np.nan)


def _coded(column: pd.Series) -> tuple[Integers, Any]:
    """As `factorize`, but without the slow way through objects that text and categories take."""
    values = column.array
    if isinstance(values, pd.Categorical):
        return values.codes, values.categories.tolist()
    return pd.factorize(np.asarray(values))


def _checked(frame: pd.DataFrame, quantities: list[str]) -> tuple[_Counts, list[str]]:
    """The counts in order, without species that a series never shows, and the series' names."""
    try:
        usual = {"time": 0.0, "abundance": 0.0, "censored": 0.0, "effort": 1.0}
        times, densities, sides, efforts = (
            _floats(frame[name]) if name in frame else np.full(len(frame), value)
            for name, value in usual.items()
        )
    except (TypeError, ValueError):
        raise InputError("time and abundance must be numbers.") from None
    (series, labels), (kinds, names) = (_coded(frame[name]) for name in ("series", "species"))
    valid = np.isfinite(times + densities + efforts) & (densities >= 0) & (efforts > 0)
    valid &= (series >= 0) & (kinds >= 0) & ((sides == 0) | ((abs(sides) == 1) & (densities > 0)))
    if (faulty := ~valid & ~np.isnan(densities)).any():
        raise InputError(
            f"row {frame.index[faulty][0]}: each row needs a series, a species, a finite time and "
            "an abundance of 0 or more. An effort, and a censored abundance, must be above 0."
        )
    ordered, ranks = np.unique(np.array(list(map(str, labels)), object), return_inverse=True)
    places = np.array([quantities.index(str(name)) for name in names], np.int64)
    counts = _Counts(series, times, kinds, densities, sides, efforts, np.arange(len(frame))).where(
        valid
    )
    counts = counts._replace(series=ranks[counts.series], kinds=places[counts.kinds])
    cells = counts.series * len(quantities) + counts.kinds
    shown = np.bincount(cells, (counts.densities > 0) & (counts.sides >= 0))
    if not shown.any():
        raise InputError("the data hold no abundance above 0.")
    counts = counts.where(shown[cells] > 0)
    keys = counts.efforts, counts.sides, counts.densities, counts.kinds, counts.times, counts.series
    return counts.where(np.lexsort(keys)), list(ordered)


def _with_arrivals(
    counts: _Counts,
    entries: Array,
    series: Sequence[str],
    species: Sequence[str],
    added: Mapping[str, float],
    whole: Sequence[bool],
    notes: list[str],
) -> _Counts:
    """Put off the `entries` of latecomers, and drop the zeros from before they came."""
    for name, time in added.items():
        if name not in species:
            raise unknown("species", name, species)
        if not (isinstance(time, int | float) and math.isfinite(time)):
            raise InputError(
                f"added: {name!r} needs the time at which it was put in, not {time!r}."
            )
    empty = (counts.densities == 0) | (counts.sides < 0)
    kept, used = np.ones(len(empty), bool), set()
    for k, i in np.argwhere(~np.isnan(entries)) if added or empty.any() else ():
        inside = counts.series == k
        own, name = inside & (counts.kinds == i), species[i]
        shown = counts.times[own & ~empty].min(initial=np.inf)
        time = added.get(name, shown)
        if name in added and time <= entries[k, i]:
            used.add(name)
        if not entries[k, i] < time <= min(shown, counts.times[inside].max()):
            continue
        if name not in added:
            if (
                (own == inside).all()
                or not whole[i]
                or not _would_have_shown(counts.where(own), shown)
            ):
                continue
            notes.append(
                f"{name!r} is taken to be added to {series[k]!r} at time {time:g}: it would have "
                f"shown earlier. {option('added', f'{name}=TIME')} gives another time."
            )
        entries[k, i] = time
        used.add(name)
        kept &= ~(own & (counts.times < time))
    for name in added.keys() - used:
        raise InputError(
            f"added: no series takes in {name!r} at time {added[name]:g}. It is seen earlier, or "
            "they end before then."
        )
    return counts.where(kept)


def _would_have_shown(own: _Counts, shown: float) -> bool:
    """Whether its early growth, run backwards, makes the zeros before it incredible."""
    zeros, later = own.times < shown, (own.times >= shown) & (own.densities > 0)
    times, values = own.times[later][:3], (own.densities * own.efforts)[later]
    if len(set(own.times[zeros])) < 2 or len(set(times)) < 2 or own.sides[zeros].any():
        return False
    rate = max(0.0, np.polyfit(times - shown, np.log(values[:3]), 1)[0])
    digits = next((d for d in range(4) if np.allclose(values, values.round(d))), None)
    # Digitised or computed values show no resolution; a hundredth of the range stands for it.
    least = max(
        0.0 if digits is None else 10.0**-digits, values.max() / (100 if digits is None else 1000)
    )
    return bool(np.sum(values[0] * np.exp(rate * (own.times[zeros] - shown))) > 8 * least)


def _moments(
    counts: _Counts, entries: Array, transfers: Transfers | None
) -> tuple[Integers, Array, Array, Integers]:
    """The edges, times and events of the moments, and each count's moment."""
    number, states = entries.shape
    starts = np.nanmin(entries, axis=1)
    owners, entering = np.nonzero(~np.isnan(entries))
    diluted, when = _transfer_times(counts, starts, transfers)
    after = (entries[counts.series] == counts.times[:, None]).any(axis=1)
    if transfers is not None:
        # A count at a transfer is made before it, but a latecomer is counted once it is in.
        passed = np.isin(counts.times, when) & (counts.times > starts[counts.series])
        own = np.minimum(counts.kinds, states - 1)
        late = (entries[counts.series, own] == counts.times) & (counts.kinds < states)
        after = np.where(passed, late | _far_below_repeat(counts, transfers.dilution), after)
    series = np.concatenate([counts.series, owners, diluted])
    times = np.concatenate([counts.times, entries[owners, entering], when])
    phases = np.concatenate([after, np.ones(len(times) - len(after), bool)])
    order = np.lexsort((phases, times, series))
    new = np.r_[True, np.any([np.diff(key[order]) != 0 for key in (series, times, phases)], axis=0)]
    places = np.empty(len(order), np.int64)
    places[order] = np.cumsum(new) - 1
    events = np.zeros((new.sum(), states))
    if transfers is not None:
        events[places[len(places) - len(when) :]] = -math.log(transfers.dilution)
    events[places[len(after) : len(after) + len(owners)], entering] = ENTERS
    edges = np.searchsorted(series[order][new], np.arange(number + 1))
    return edges, times[order][new], events, places[: len(after)]


def _transfer_times(
    counts: _Counts, starts: Array, transfers: Transfers | None
) -> tuple[Integers, Array]:
    """The series and the time of each transfer."""
    if transfers is None:
        return np.empty(0, np.int64), np.empty(0)
    times = np.unique(np.array(transfers.at or (), float))
    if transfers.every:
        first, last = starts.min() / transfers.every, counts.times.max() / transfers.every
        if last - first > _MOST_TRANSFERS:
            raise InputError(f"transfers: that makes more than {_MOST_TRANSFERS} in a series.")
        times = transfers.every * np.arange(math.floor(first), math.ceil(last) + 1.0)
    known = np.unique(counts.times)
    nearest = known[np.abs(known - times[:, None]).argmin(axis=1)]
    times = np.where(np.isclose(times, nearest, rtol=1e-9, atol=0), nearest, times)
    ends = np.maximum.reduceat(counts.times, np.searchsorted(counts.series, np.arange(len(starts))))
    series, which = np.nonzero((starts[:, None] < times) & (times <= ends[:, None]))
    if not (times[which] < ends[series]).any():
        raise InputError(
            f"transfers: none falls within a series, whose times run from {known[0]:g} to "
            f"{known[-1]:g}. Give them in the unit of the file's times."
        )
    return series, times[which]


def _far_below_repeat(counts: _Counts, dilution: float) -> Flags:
    """Of two counts at a transfer, a much lower one is made after it."""
    cells = pd.Series(counts.densities).groupby([counts.series, counts.times, counts.kinds])
    return np.asarray(counts.densities < cells.transform("max").to_numpy() / max(2, dilution**0.5))


def _treatments(frame: pd.DataFrame, counts: _Counts, series: Sequence[str]) -> tuple[str, ...]:
    found = dict.fromkeys(range(len(series)), "")
    if "treatment" in frame:
        labels = frame["treatment"].astype(str).to_numpy()[counts.rows]
        for k, label in sorted(set(zip(counts.series, labels, strict=True))):
            if found[k]:
                raise InputError(f"the series {series[k]!r} is in two treatments. Rename one part.")
            found[k] = label
    return tuple(found.values())
