"""The columns of a table of feeding trials. Names propose their roles, and values test them."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import permutations

import numpy as np
import pandas as pd

from compcore.support.arrays import Array
from compcore.support.errors import InputError
from compcore.tables.clocks import to_duration
from compcore.tables.evidence import (
    agree,
    are_whole,
    association,
    follows_from,
    is_conversion,
    is_set_by_design,
    splits,
    total_among,
    values_of,
)
from compcore.tables.questions import Question
from compcore.tables.roles import CONDITIONS, VESSELS, set_row_numbers_aside, stem
from compcore.tables.spreads import DEVIATIONS, ERRORS
from compcore.tables.table import Table
from compcore.tables.times import names_time
from compcore.tables.words import key, listed, mentions, option, role_key, says, vocabulary, words

OFFERED = vocabulary("offered initial density n0 prey prey_offered prey_density n")
EATEN = vocabulary("eaten killed consumed ne prey_eaten prey_killed kills")
GROUP = vocabulary("group predator species spp treatment")
EATING = (*EATEN, *vocabulary("nconsumed neaten nkilled attacked parasitised parasitized dead"))
LEFT = vocabulary("alive left remaining survivors surviving survived uneaten unconsumed")
PERCENTS, SHARES = (
    vocabulary("percent percentage pct"),
    vocabulary("proportion prop fraction share"),
)
_FOOD = vocabulary("nprey hosts nhost nhosts prey density")
_PREY = (*_FOOD, *vocabulary("n0 offered initial"))
_PREDATORS = vocabulary("predators npredator npredators npred preds parasitoids consumers")
_START, _END = vocabulary("start initial before t0"), vocabulary("end final after t1")
_REPLICATES = vocabulary("n reps replicates trials")
_KINDS = (
    *CONDITIONS,
    *vocabulary("size stage instar sex age class type habitat species spp strain"),
)
_OBSERVATIONS = (
    *VESSELS,
    *vocabulary("id date day individual observer arena comment comments notes"),
)
_BOUNDED = 0.9  # of the trials, in which no more are eaten than were offered; the rest are slips
_RISING = 0.3  # the rank correlation of the eaten with the prey offered, however it saturates
_WIDE = 4.0  # the ratio of the highest density that is offered to the lowest, at least
_SPLITTING = 0.01  # the p-value at which a factor plainly matters
_MOST_LEVELS, _UNEVEN = 12, 6  # of a factor; and the ratio of its commonest level to its rarest

Test = Callable[[str], bool]


def find_roles(table: Table) -> dict[str, int]:
    """The narrower names go first: `Nconsumed.se` is an error, and `predator density` no prey."""
    for role in table.columns:
        table.given(role)
    set_row_numbers_aside(table)
    found: dict[str, int] = {}

    def take(role: str, *tests: Test) -> None:
        timed = [k for k in table.free if any(map(to_duration, table.levels(k)[:1]))]
        free = sorted(table.numeric + timed * (role == "duration"))
        matches = ([k for k in free if test(table.header[k])] for test in tests)
        columns = table.given(role) or _plainest(table, next(filter(None, matches), []))
        if len(columns) > 1:
            raise table.ambiguous(role, columns)
        if columns:
            found[role] = table.use(role, *columns)[0]

    take("error", lambda title: says(title, ERRORS))
    take("sd", lambda title: says(title, DEVIATIONS))
    take("predators", _counts_predators)
    if "eaten" not in table.columns or "left" in table.columns or len(table.numeric) < 4:
        take("left", lambda t: says(t, LEFT) or (says(t, ("not",)) and says(t, EATING)))
    if "left" not in table.columns or "eaten" in table.columns:
        plain = [lambda title: role_key(title) in EATEN, lambda title: says(title, EATEN)]
        varied = {table.header[k] for k in table.numeric if len(table.levels(k)) > 2}
        loose = [lambda t: says(t, EATING), lambda t: mentions(t, EATING) and t in varied]
        take("eaten", *plain, *loose[: 2 - ("left" in found)])
    if found.keys() >= {"eaten", "left"} and "eaten" not in table.columns:
        eaten = found["eaten"]
        if not says(table.title(eaten), EATEN) and len(table.levels(eaten)) <= 2 < len(
            table.levels(found["left"])
        ):
            table.leave(found.pop("eaten"), "a mark: the prey that are left say more")
    if not found.keys() & {"eaten", "left"}:
        take("left", lambda title: title in _later_counts(table, table.numeric))
    if not found.keys() & {"eaten", "left"}:
        raise _no_response(table)
    if found.keys() & {"error", "sd"} or "trials" in table.columns:
        take("trials", lambda title: role_key(title) in _REPLICATES)
    found["offered"] = _offered(table, found)
    take("duration", lambda title: says(title, ("duration",)), _is_duration)
    for k in table.numeric:
        if says(table.header[k], (*EATING, *LEFT)):
            table.leave(k, "another measure of the prey that were eaten or left")
    for k in table.named(_REPLICATES):
        table.leave(k, "the number of replicates")
    return found


def _plainest(table: Table, columns: list[int]) -> list[int]:
    """A number goes before a share or a rate, and a total before its parts."""
    plain = [k for k in columns if not is_relative(table.title(k))] or columns
    later = _later_counts(table, plain)
    for k in (k for k in plain if table.header[k] in later):
        table.leave(k, "counted again at the end")
    plain = [k for k in plain if table.header[k] not in later]
    plain = [k for k in plain if len(table.levels(k)) > 1] or plain
    if total := total_among(table, plain):
        for k in total[1]:
            table.leave(k, f"a part of {table.title(total[0])!r}")
        plain = [k for k in plain if k not in total[1]]
    return sorted(plain, key=lambda k: (not says(table.title(k), EATEN), -len(table.levels(k))))


def _later_counts(table: Table, columns: Sequence[int]) -> set[str]:
    """The names that another has too, with a word for the start in place of one for the end."""
    names = {table.header[k]: set(words(table.header[k])) for k in columns}
    starts = [own - {*_START} for own in names.values() if own & {*_START}]
    return {name for name, own in names.items() if own & {*_END} and own - {*_END} in starts}


def is_relative(title: str) -> bool:
    return "%" in title or "/" in title or says(title, (*PERCENTS, *SHARES, "per", "rate"))


def _counts_predators(title: str) -> bool:
    counted = says(title, ("n", "no", "num", "number", "density", "count"))
    named = says(title, ("predator", "pred", "consumer", "parasitoid"))
    return not says(title, (*EATING, "per")) and (says(title, _PREDATORS) or (named and counted))


def _is_duration(title: str) -> bool:
    moment = role_key(title) in ("date", "day", "year", "month", "week") or says(title, ("start",))
    return names_time(title) and not moment


def _no_response(table: Table) -> InputError:
    """Of a measurement that another column bounds, the eaten saturate and the survivors do not."""
    values = {k: values_of(table, k) for k in table.numeric[:40]}
    pairs = []
    for (j, offered), (k, own) in permutations(values.items(), 2):
        if _measured_again(table, j, k):
            doubt = f"no column of prey eaten is recognised. {table.title(k)!r} may be those left"
            question = table.undecided(k, f"{doubt} of {table.title(j)!r}", "left")
            return Question(str(question), [*question.answers[0], *table.answer("offered", j)])
        labels = says(table.title(k), (*GROUP, *VESSELS)) or is_set_by_design(own)
        derived = (np.diff(own) == 1).all() or is_conversion(own, offered)
        if not (labels or derived) and _bounds(offered, own):
            named = says(table.title(j), _PREY) or is_set_by_design(offered)
            pairs.append((not named, not are_whole(own), -association(offered, own), k, j))
    if not pairs:
        measured = sorted(values, key=lambda k: -len(table.levels(k)))
        doubt = "no column of prey eaten is recognised"
        return (
            table.ambiguous("eaten", measured, f"{doubt}. It may be")
            if values
            else InputError(doubt)
        )
    k, j = min(pairs)[-2:]
    with np.errstate(all="ignore"):
        roles = (
            ("left", "eaten")
            if association(values[j], values[k] / values[j]) > 0
            else ("eaten", "left")
        )
    doubt = (
        f"no column of prey eaten is recognised. {table.title(k)!r} may count them, or those left"
    )
    return table.undecided(k, doubt, *roles)


def _measured_again(table: Table, first: int, second: int) -> bool:
    """As chl1 and chl2. Unlike a pH, the food covers a wide range and mostly falls."""
    names = {re.sub(r"[\W\d_]", "", key(table.header[k])) for k in (first, second)}
    if first > second or len(names) > 1 or "" in names:
        return False
    before, after = values_of(table, first), values_of(table, second)
    low, high = np.nanquantile(before, [0.05, 0.95])
    return bool(
        high > _WIDE * low and np.nanmedian(after - before) < 0 < association(before, after)
    )


def _bounds(offered: Array, response: Array) -> bool:
    known = ~np.isnan(offered + response)
    return bool(known.any() and np.mean(response[known] <= 1.02 * offered[known]) >= _BOUNDED)


def _offered(table: Table, found: dict[str, int]) -> int:
    if given := table.given("offered"):
        return given[0]
    own = found.get("eaten", found.get("left", 0))
    response, relative = values_of(table, own), is_relative(table.title(own))
    parts = [values_of(table, found[role]) for role in ("eaten", "left") if role in found]
    if len(parts) == 1 and "eaten" in found and not relative:
        parts += _unnamed_survivors(table, response)
    ranked: list[tuple[bool, bool, int, bool, int]] = []
    for k in table.numeric:
        values, tier = values_of(table, k), _naming(table.header[k])
        bounds = _bounds(values, response) or (relative and tier < 3)
        rising, varies = association(values, response) > _RISING, len(table.levels(k)) > 1
        if (varies and (bounds or rising)) or (bounds and tier < 3):
            sums = len(parts) == 2 and agree(parts[0] + parts[1], values)
            ranked.append((not sums, not varies, tier + 2 * (not bounds), not are_whole(values), k))
    ranked.sort()
    named = [rank for rank in ranked if _naming(table.header[rank[-1]]) < 3 or not rank[0]]
    if len(rivals := [rank[-1] for rank in named if rank[:-1] == named[0][:-1]]) > 1:
        raise table.ambiguous("offered", rivals)
    doubted = rivals and named[0][1] and role_key(table.header[rivals[0]]) in _REPLICATES
    if rivals and not (doubted and any(not rank[1] for rank in ranked)):
        bounded = _bounds(values_of(table, rivals[0]), response)
        sign = "it bounds the eaten" if bounded else "the response goes with it"
        why = f"its name, and {sign}" if named[0][0] else "it is the eaten and the left together"
        return table.use("offered", rivals[0], why=why)[0]
    if found.keys() >= {"eaten", "left"}:
        return found["left"]
    likely = [rank[-1] for rank in ranked if not rank[1]] or table.numeric
    if not likely:
        raise InputError("no column holds the prey offered.")
    columns = {k: values_of(table, k) for k in likely}
    likely.sort(key=lambda k: (not _bounds(columns[k], response), not is_set_by_design(columns[k])))
    doubt = "no column both is named like the prey offered and behaves so. They may be"
    raise table.ambiguous("offered", likely, doubt)


def _unnamed_survivors(table: Table, eaten: Array) -> list[Array]:
    """The column that makes up another one together with the eaten, if there is one."""
    columns = {k: values_of(table, k) for k in table.numeric[:30]}
    for (k, left), (_, offered) in permutations(columns.items(), 2):
        exact = np.isclose(eaten + left, offered)[eaten > 0]
        if exact.sum() > 3 and exact.mean() > _BOUNDED and len(table.levels(k)) > 3:
            table.leave(k, "the prey that were left, which the eaten imply")
            return [left]
    return []


def _naming(title: str) -> int:
    """How plainly it names the prey offered: 0 is best, and 3 not at all."""
    loosely = says(title, (*_PREY, *_START)) and not says(title, (*_KINDS, *_END, "mass", "length"))
    plainly = role_key(title) in OFFERED or (loosely and says(title, _START) and says(title, _FOOD))
    return [role_key(title) == "offered", plainly, loosely, True].index(True)


def find_groups(table: Table, offered: int, trials: pd.DataFrame) -> list[int]:
    """The columns whose values each get a response of their own. There is a trial for each row."""
    groups, given = table.given("group"), "group" in table.columns
    plain_first = sorted(
        table.free,
        key=lambda k: (role_key(table.title(k)) not in GROUP, len(table.levels(k)) > _MOST_LEVELS),
    )
    for k in plain_first:
        title, levels = table.title(k), table.levels(k)
        named = role_key(title) in GROUP and not given
        if len(levels) < 2:
            groups += table.use("group", k) if named and levels and not groups else []
        elif follows_from(table, k, [offered]) or (
            not named and groups and follows_from(table, k, groups)
        ):
            table.leave(k, "it follows from the prey offered, or from the group")
        elif named and role_key(title) == "predator" and table.mostly_numeric(k):
            doubt = f"{title!r} may count or name the predators"
            raise table.undecided(k, doubt, "predators", "group", idle=len(levels) > _MOST_LEVELS)
        elif named and len(levels) <= max(2, len(table.rows) / 2):
            groups += table.use("group", k)
        elif _is_measured(table, k):
            table.leave(k, "a measurement, which the fits do not allow for")
        elif len(levels) <= len(table.rows) / 3:
            groups += _as_factor(table, k, trials, groups)
    return groups if given else sorted(groups)


def _is_measured(table: Table, column: int) -> bool:
    """Numbers that come very unevenly, or often only once, are no levels of a factor."""
    sizes = Counter(table.keys(column)).values()
    uneven = max(sizes) > _UNEVEN * min(sizes) and len(sizes) <= _MOST_LEVELS
    uneven &= not says(table.title(column), _KINDS)
    return table.mostly_numeric(column) and (uneven or 4 * list(sizes).count(1) > len(sizes))


def _as_factor(table: Table, column: int, trials: pd.DataFrame, groups: Sequence[int]) -> list[int]:
    """The column, if it is to split the trials. That they are pooled is always said."""
    title, levels, cells = table.title(column), table.levels(column), table.keys(column)
    designs = trials.filter(["offered", "predators", "duration"]).to_numpy().T.tolist()
    p = splits(
        trials["eaten"].to_numpy(),
        cells,
        list(zip(*designs, *map(table.keys, groups), strict=True)),
    )
    whole, numbers = "" not in cells, values_of(table, column)
    densities = trials.groupby(np.array(cells))["offered"].nunique()
    series = densities.quantile(0.25, "lower") >= min(3, trials["offered"].nunique())
    counter = are_whole(numbers) and set(numbers) == set(range(1, len(levels) + 1))
    labelled = stem(title) in _OBSERVATIONS or says(title, ("id", "date"))
    if labelled or not whole or (not series and not says(title, _KINDS)):
        if p < _SPLITTING / 10 and 2 * cells.count("") < len(cells):
            table.notes.append(
                f"The trials differ with {title!r} (p = {p:.1g}), and are pooled all the same. "
                f"{option('columns', f'group={title}')} fits each by itself."
            )
        sign = "a label of replicates" if labelled else "not each value has a series of densities"
        table.leave(column, f"pooled: {sign}")
        return []
    kind = says(title, _KINDS)
    sizes = Counter(zip(cells, *map(table.keys, groups), strict=True)).values()
    # As the sex of animals that were caught, or the time of day.
    incidental = bool(groups) and (max(sizes) > 2 * min(sizes) or names_time(title))
    if not p < _SPLITTING and (
        "group" in table.columns or incidental or (counter and len(levels) > 2 and not kind)
    ):
        table.leave(column, "pooled, since the trials do not differ with it")
        return []
    if len(levels) > _MOST_LEVELS:
        if p < _SPLITTING:
            doubt = f"the trials differ with {title!r}, which has {len(levels)} values"
            question = table.undecided(column, doubt, "group")
            raise Question(str(question), table.answer("group", *groups, column), *question.answers)
        table.leave(column, "pooled, since the trials do not differ with it")
        return []
    if not kind and table.mostly_numeric(column) and are_whole(numbers) and 0 < numbers.min() < 5:
        roles = ["group", "predators"][: 1 + ("predators" not in trials)]
        question = table.undecided(column, f"the trials differ in {title!r}", *roles)
        answers = [table.answer("group", *groups, column), *question.answers]
        raise Question(str(question), *(answers[::-1] if counter and len(levels) > 3 else answers))
    table.notes.append(
        f"Each {title!r} is a group: {listed(levels)}. {option('ignore', title)} pools them."
    )
    why = "the trials differ with it" if p < _SPLITTING else "each value has a series of densities"
    return table.use("group", column, why="its name" if kind else why)
