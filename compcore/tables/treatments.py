"""Which columns of a one-generation experiment are treatments, with fits of their own."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from compcore.tables.evidence import explained, follows_from, is_set_by_design, splits, values_of
from compcore.tables.questions import Question
from compcore.tables.roles import CONDITIONS, VESSELS, stem
from compcore.tables.table import Table
from compcore.tables.words import listed, option, says, vocabulary

SPECIES = vocabulary("species sp spp taxon genotype strain especie art")
PLACES = (*VESSELS, *vocabulary("id obs plant individual subplot quadrat row date comment notes"))
_TREATMENTS = (*CONDITIONS, *vocabulary("water watering rain rainfall soil site habitat year"))
_MOST_LEVELS, _FEWEST_ROWS = 12, 6  # of a factor, and for each of its levels
_PLANNED = 0.5  # of the variance of a density's ranks, which a label for that density explains
_SPLITTING = 1e-3  # the p-value at which a factor plainly matters; a table has many to try
_CROWDINGS = 4  # classes of the neighbours, within which rows are compared


def is_label(title: str) -> bool:
    return says(title, (*PLACES, *_TREATMENTS))


def _is_place(title: str) -> bool:
    """By its last word: "shelter block" is one, and "experimental environment" is not."""
    return stem(title).rpartition(" ")[2] in (*PLACES, *SPECIES, "")


def find_treatments(
    table: Table, offspring: Sequence[int], neighbours: Sequence[int], focals: Sequence[str]
) -> list[str]:
    """Of each row. A factor that changes the offspring is a treatment, or is asked about."""
    chosen, unsure = table.given("treatment"), {}
    species = [k for k, fate in table.fates.items() if fate.role in ("focal", "neighbour")]
    densities = np.nan_to_num([values_of(table, k) for k in neighbours])
    crowds = [densities.sum(axis=0), *(densities if len(densities) <= _CROWDINGS else ())]
    classes = (pd.Series(crowds[0]).rank(pct=True) * _CROWDINGS - 1e-9) // 1
    for k in sorted(table.free, key=lambda k: not says(table.title(k), _TREATMENTS)):
        title, levels, cells = table.title(k), table.levels(k), table.keys(k)
        few = 2 <= len(levels) <= min(_MOST_LEVELS, len(table.rows) / _FEWEST_ROWS)
        named = says(title, _TREATMENTS)
        place = _is_place(title)
        if len(levels) < 2 or not (few or named or place):
            continue
        if not few and named:
            table.leave(k, "a condition with many values, which the fits do not allow for")
        elif place and not few:
            table.leave(k, "a label; the rows are taken to be independent")
        elif max(explained(own, cells) for own in crowds) > _PLANNED:
            table.leave(k, "a label for the density of the neighbours")
        elif follows_from(table, k, [*chosen, *species]) and not (named and not chosen):
            table.leave(k, "it follows from the species or the treatment")
        elif named and chosen and _are_thin(table, [*chosen, k], focals):
            unsure[k] = min(splits(values_of(table, j), cells, focals) for j in offspring)
        elif named and "treatment" not in table.columns:
            chosen += table.use("treatment", k)
            table.notes.append(
                f"Each {title!r} is a treatment, with fits of its own: {listed(levels)}. "
                f"{option('ignore', title)} pools them."
            )
        elif place or not table.mostly_numeric(k) or is_set_by_design(values_of(table, k)):
            design = list(zip(focals, classes, *map(table.keys, chosen), strict=True))
            unsure[k] = min(splits(values_of(table, j), cells, design) for j in offspring)
    _pool_or_ask(table, unsure, chosen)
    labels = zip(*(table.labels(k) for k in chosen), strict=True)
    return [" / ".join(tags) for tags in labels] if chosen else [""] * len(table.rows)


def _are_thin(table: Table, columns: Sequence[int], focals: Sequence[str]) -> bool:
    """Whether those factors together leave most fits too few rows."""
    sizes = Counter(zip(focals, *map(table.keys, columns), strict=True))
    return bool(np.median(list(sizes.values())) < 2 * _FEWEST_ROWS)


def _pool_or_ask(table: Table, unsure: dict[int, float], chosen: list[int]) -> None:
    """`unsure` has the p-value of each factor's effect."""
    for k in sorted(unsure, key=unsure.__getitem__):
        title = table.address(k)
        if not unsure[k] < _SPLITTING:
            table.leave(k, "pooled, since the offspring do not differ with it")
        elif "treatment" in table.columns or table.mostly_numeric(k) or _is_place(title):
            table.leave(k, "pooled, although the offspring differ with it")
            table.notes.append(
                f"The offspring differ with {title!r} (p = {unsure[k]:.1g}), and are pooled "
                "all the "
                f"same. {option('columns', f'treatment={title}')} fits each by itself."
            )
        else:
            question = table.undecided(k, f"the rows differ in {title!r}", "treatment")
            answers = table.answer("treatment", *chosen, k), [("ignore", title)]
            raise Question(str(question), *(answers[::-1] if chosen else answers))
