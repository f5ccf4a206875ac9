"""The columns beside the counts: those that tell cultures apart, and those that do not."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from compcore.tables.cultures import culture_kind, without_culture
from compcore.tables.evidence import explained, is_set_by_design, splits, values_of
from compcore.tables.headers import SECTION
from compcore.tables.questions import Question
from compcore.tables.table import Table
from compcore.tables.values import is_missing, to_number
from compcore.tables.words import listed, option, role_key, says, vocabulary

SPECIES = vocabulary("sp spp taxon organism especie espece")
STRAINS = vocabulary("strain art genotype taxa species_name species_code species_id focal isolate")
PARTNERS = vocabulary("competitor partner_species competitor_species neighbour neighbor opponent")
SERIES = vocabulary("series culture treatment experiment replicate rep flask plot site")
VESSELS = vocabulary(
    "well tube jar bottle microcosm mesocosm vial tank cage pot dish plate chemostat vessel block "
    "run trial line population community transfer passage batch replica repl flask replicate rep "
    "culture series experiment exp plot site wiederholung repetition"
)
CONDITIONS = vocabulary(
    "treatment trt treat condition temperature temp food medium media dose nutrient nutrients "
    "behandlung tratamiento traitement conc light salinity ph humidity group environment"
)
_INDICES = vocabulary("id index row no unnamed_0 obs rownames cycle_nr cycle")
_QUALIFIERS = vocabulary("id no nr num number name code level type")
_PLAIN_VESSELS = tuple({*VESSELS} - {"population", "community", "culture", "line"})
_TRANSFERS = ("transfer", "passage")
_UNLIKE = 0.1  # of the variance of the counts' ranks, by which species differ and flasks seldom
_SPLITTING = 1e-3  # the p-value at which a label plainly matters; a table has many to try
_DRIFT = 0.15  # of its mean, within which a logged condition wanders


def is_row_number(table: Table, column: int) -> bool:
    name = role_key(table.header[column])
    if name not in (*_INDICES, "x", "") or (column and not name):
        return False
    values = table.rough_numbers(column)
    if name == "x":  # R's name for them, or a species
        return all(b - a == 1 for a, b in pairwise(values))
    return len(set(values)) == len(values) and all(value % 1 == 0 for value in values)


def set_row_numbers_aside(table: Table) -> None:
    for k in table.free:
        if table.headed and is_row_number(table, k):
            table.leave(k, "row numbers")


def stem(title: str) -> str:
    """'Flask ID' and 'flask_no' are 'flask'."""
    return " ".join(word for word in role_key(title).split() if word not in _QUALIFIERS)


def culture_columns(table: Table, times: Sequence[int], names: int | None) -> list[int]:
    """The columns that tell cultures apart, in the order in which their labels are joined."""
    treatments = table.given("treatment")
    moments = list(zip(*(table.keys(k) for k in times), strict=True))
    if "series" in table.columns:
        groups = list(dict.fromkeys([*table.given("series"), *treatments]))
    else:
        groups = _recognised_groups(table, treatments, moments)
        for k in [k for k in groups if k not in treatments]:
            others = [j for j in groups if j != k]
            if _is_logged(table, k, [*others, *([] if names is None else [names])], moments):
                table.leave(k, "a logged condition: it drifts within each culture")
                groups = others
    _set_settings_aside(table, groups, moments, names)
    return groups


def _recognised_groups(table: Table, treatments: list[int], moments: Sequence[object]) -> list[int]:
    groups = [*treatments, *table.use("series", *filter(table.levels, table.named(SERIES)))]
    for k in table.free:
        title, levels = table.header[k], table.levels(k)
        known = stem(title) in (*VESSELS, *CONDITIONS) or role_key(title) in ("id", SECTION)
        labelled = not table.mostly_numeric(k) or is_set_by_design(values_of(table, k))
        known |= labelled and says(title, _PLAIN_VESSELS) and stem(title) not in _TRANSFERS
        worded = 0 < len(levels) < 200 and any(culture_kind(str(level)) for level in levels)
        if len(levels) < 2 or not (known or worded):
            continue
        # A tube that was sampled once, or a temperature that was measured, labels no series.
        lasting = len(set(zip(table.keys(k), moments, strict=True))) >= 2.5 * len(levels)
        if stem(title) in _TRANSFERS and not lasting:
            raise table.undecided(
                k,
                f"{title!r} suggests that the cultures were diluted between counts. If so, give "
                f"{option('transfer_every', 'TIME')} {option('dilution', 'FOLD')} and ignore it",
            )
        together = len(set(zip(table.keys(k), moments, strict=True))) > len(set(moments))
        together |= is_set_by_design(values_of(table, k)) and _take_turns(table, k, moments)
        if (
            (lasting or title == SECTION)
            and (together or stem(title) in _TRANSFERS)
            and not _implied(table, k, groups)
        ):
            sign = "its name" if known else "its values say alone or mixed"
            groups += table.use("series", k, why=f"{sign}, and each value lasts over time")
    return sorted(groups)


def _take_turns(table: Table, column: int, moments: Sequence[object]) -> bool:
    """Samples with exact time stamps share no moment, but each value keeps coming back."""
    order = sorted(range(len(moments)), key=lambda row: _in_time(moments[row]))
    cells = [table.keys(column)[row] for row in order]
    return sum(a != b for a, b in pairwise(cells)) > 2 * len(table.levels(column))


def _in_time(moment: Any) -> tuple[float, str]:
    return to_number(moment[0], ".") or 0.0, moment[0]


def _is_logged(table: Table, column: int, others: Sequence[int], moments: Sequence[object]) -> bool:
    """A treatment tells apart rows that would share a moment. A thermometer's reading does not."""
    if stem(table.header[column]) not in CONDITIONS or not table.mostly_numeric(column):
        return False
    places, values = [moments, *map(table.keys, others)], values_of(table, column)
    apart = len(set(zip(*places, table.keys(column), strict=True)))
    wanders = np.nanmax(values) - np.nanmin(values) < _DRIFT * abs(np.nanmean(values))
    needless = apart == len(set(zip(*places, strict=True))) and not _implied(table, column, others)
    return bool(needless and (wanders or len(table.levels(column)) > len(values) / 6))


def _set_settings_aside(
    table: Table, groups: Sequence[int], moments: Sequence[object], names: int | None
) -> None:
    for k in table.free:
        if says(table.header[k], CONDITIONS) and stem(table.header[k]).split()[0] in CONDITIONS:
            if table.mostly_numeric(k) and stem(table.header[k]) not in ("food", "nutrient"):
                table.leave(k, "a condition, not a species")
        elif stem(table.header[k]) in VESSELS and stem(table.header[k]) != "population":
            table.leave(k, "it tells no more cultures apart")
        elif role_key(table.header[k]) in _INDICES or _is_setting(table, k, groups, moments, names):
            table.leave(k, "a label or a setting of the culture")


def _rough_labels(table: Table, column: int) -> list[str]:
    """A blank takes the label above it. Whether it may is asked once the empty rows are gone."""
    cells = pd.Series(table.keys(column))
    return list(cells.mask(cells == "").ffill().fillna(""))


def _implied(table: Table, column: int, groups: Sequence[int]) -> bool:
    """Whether the groups already settle its value."""
    labels = [_rough_labels(table, k) for k in groups]
    cultures = set(zip(*labels, strict=True)) if labels else {()}
    return len(set(zip(table.keys(column), *labels, strict=True))) == len(cultures)


def _is_setting(
    table: Table, column: int, groups: Sequence[int], moments: Sequence[object], names: int | None
) -> bool:
    """Numbers that never change within a culture, such as a dose."""
    levels, cells = table.levels(column), table.keys(column)
    if not (table.mostly_numeric(column) and 2 <= len(levels) <= len(cells) / 3):
        return False
    labels = [_rough_labels(table, k) for k in (*groups, *([] if names is None else [names]))]
    repeated = len(set(zip(moments, *labels, strict=True))) < len(cells)
    apart = len(set(zip(moments, cells, *labels, strict=True))) == len(cells)
    pairs = Counter(zip(moments, cells, strict=True))
    crossed = len(pairs) == len(set(moments)) * len(levels)
    crossed &= len({(cell, n) for (_, cell), n in pairs.items()}) == len(levels)
    return (
        (repeated and apart)
        or (crossed and len(set(moments)) > 2)
        or (_implied(table, column, groups) and len(set(moments)) > 2)
    )


def check_repeats(table: Table, frame: pd.DataFrame, groups: Sequence[int]) -> None:
    """Repeated times are repeated counts, unless some other column tells the cultures apart."""
    places = ["series", "time", "species"]
    repeated = frame.duplicated(places)
    if not repeated.any():
        return
    pooled = []
    for k in _labelling(table):
        cells = table.keys(k)
        tagged = frame.assign(tag=[cells[place] for place in frame["place"]])
        mixed = tagged.groupby(places)["tag"].transform("nunique") > 1
        if mixed.any() and "series" in table.columns:
            pooled.append(table.title(k))
        elif mixed.any():
            row, title = table.rows[frame["place"][mixed].iloc[0]][0], table.title(k)
            joined = option("columns", *(f"series={table.address(j)}" for j in (*groups, k)))
            raise Question(
                f"row {row}: its time comes again with another {title!r}. If that tells cultures "
                f"apart, type {joined}; if species, {option('columns', f'species={title}')}; if "
                f"only repeated counts of one culture, {option('ignore', title)}.",
                *[table.answer("species", k)] * _holds_species(table, frame, k),
                table.answer("series", *groups, *_telling_apart(table, frame, k)),
                table.answer("series", *groups, k),
                [("ignore", table.address(k))],
            )
    where = listed(frame.loc[repeated, "series"].unique(), 4)
    differ = f" They differ in {listed(pooled)}, which may tell cultures apart." * bool(pooled)
    table.notes.append(
        f"Counts at one time are read as repeated counts of one culture: {where}.{differ}"
    )


def _labelling(table: Table) -> list[int]:
    """The columns without a role that could label cultures."""
    whole = (k for k in table.unused if _is_filled(table, k))
    return [k for k in whole if 2 * len(table.levels(k)) <= len(table.rows)]


def _is_filled(table: Table, column: int) -> bool:
    """Among labels, None is one too."""
    return not any(is_missing(cell) and cell != "none" for cell in table.keys(column))


def _holds_species(table: Table, frame: pd.DataFrame, column: int) -> bool:
    """Whether a few names share each culture of a table that has named no species so far."""
    names, title = [str(level) for level in table.levels(column)], table.title(column)
    worded = not table.mostly_numeric(column) and max(map(len, names)) > 1
    unnamed = frame["species"].nunique() == 1 and not says(title, (*VESSELS, *CONDITIONS))
    sizes = explained(
        frame["abundance"].to_numpy(), np.array(table.keys(column))[frame["place"]].tolist()
    )
    # Every one of many names in every culture is how treatments are crossed.
    held = pd.Series(np.array(table.keys(column))[frame["place"]], frame.index)
    crossed = len(names) > 2 and held.groupby(frame["series"]).nunique().min() == len(names)
    return worded and unnamed and len(names) <= 6 and sizes > _UNLIKE and not crossed


def _telling_apart(table: Table, frame: pd.DataFrame, first: int) -> list[int]:
    """That column, and the others that tell more of the counts apart."""
    chosen, tagged = list[int](), frame[["series", "time", "species"]]
    for k in dict.fromkeys([first, *_labelling(table)]):
        more = tagged.assign(**{str(k): np.array(table.keys(k))[frame["place"]]})
        lasting = more.groupby(list(more.columns.drop("time")))["time"].nunique().median() > 1
        if k == first or (lasting and more.duplicated().sum() < tagged.duplicated().sum()):
            chosen, tagged = [*chosen, k], more
    return chosen


def with_treatments(table: Table, frame: pd.DataFrame, wanted: bool) -> pd.DataFrame:
    """Add each count's treatment, if a column was named for that, or is `wanted` and plain."""
    columns = table.given("treatment")
    if not columns:
        plain = [k for k in range(len(table.header)) if stem(table.header[k]) in CONDITIONS]
        columns = [k for k in plain if _are_treatments(table, k, frame)]
        if columns and not wanted:
            table.notes.append(
                f"The series differ in {listed(map(table.title, columns))}, yet share all "
                f"parameters. {option('differ', 'all')} tests whether they should."
            )
        if others := [
            k for k in _labelling(table) if k not in columns and _splits(table, k, frame)
        ]:
            titles = list(map(table.title, others))
            table.notes.append(
                f"The counts differ with {listed(titles)}, and are pooled all the same. "
                f"{option('columns', f'treatment={titles[0]}')} {option('differ', 'all')} gives "
                "each its own parameters."
            )
        if not wanted or not columns:
            return frame
    labels = zip(*(table.labels(k) for k in table.use("treatment", *columns)), strict=True)
    names = [" / ".join(without_culture(tag) or tag for tag in tags) for tags in labels]
    return frame.assign(treatment=[names[place] for place in frame["place"]])


def _splits(table: Table, column: int, frame: pd.DataFrame) -> bool:
    """Whether it labels sets of series, whose counts differ with it."""
    tagged = frame.assign(level=np.array(table.keys(column))[frame["place"]])
    series = tagged.groupby(["series", "species"], observed=True)
    if (
        series["level"].nunique().max() > 1
        or not 1 < tagged["level"].nunique() < series.ngroups / 2
    ):
        return False
    own = series.agg(level=("level", "first"), size=("abundance", "mean")).reset_index()
    return splits(own["size"].to_numpy(), list(own["level"]), list(own["species"])) < _SPLITTING


def _are_treatments(table: Table, column: int, frame: pd.DataFrame) -> bool:
    """Not the labels that only say which species a culture holds."""
    cells = [without_culture(cell) for cell in table.keys(column)]
    tagged = frame.assign(level=[cells[place] for place in frame["place"]])
    if "" in cells or len(set(cells)) < 2 or tagged.groupby("series")["level"].nunique().max() > 1:
        return False
    return len(set(map(frozenset, tagged.groupby("level")["species"].unique()))) == 1
