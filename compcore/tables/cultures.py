"""What labels say of a culture: alone or mixed, with whom, and whether a count is a total."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise, permutations

import numpy as np
import pandas as pd

from compcore.tables.questions import Answer, Question
from compcore.tables.words import key, listed, option, vocabulary, words

PLUS = " + "  # joins the species of a total, and the partners of a series
PARTNER = "partner"  # the name of one that the file does not name
ALONE = re.compile(
    r"\b((no|without|sans) (competition|competitors?)|mono ?-?(cultures?|specific)|monos?|alone|"
    r"single|separate(ly)?|pure|solo|isolated|isolation)\b",
    re.I,
)
MIXED = re.compile(
    r"\b(mix(ed|tures?|es)?|together|(co|bi|poly) ?-?cultures?|"
    r"(?<!no )(?<!without )(?<!sans )competition)\b",
    re.I,
)
_AGAINST = re.compile(r"\b(with|vs|versus|against)\b|\+", re.I)
_CROWDS = {"population", "populations", "species", "community"}
TOTALS = vocabulary("total totals sum both all combined")


def culture_kind(label: str) -> str:
    """ "mixture", "alone" or nothing."""
    text = label.replace("_", " ")
    return "mixture" if MIXED.search(text) else "alone" if ALONE.search(text) else ""


def without_culture(label: str) -> str:
    """The label without the words that say alone or mixed."""
    text = ALONE.sub("", MIXED.sub("", label.replace("_", " ")))
    text = re.sub(r"\b(in|cultures?)\b|\(\s*\)", "", text)
    return " ".join(text.split()).strip(" ,;:-/")


def species_in(label: str, names: Collection[str]) -> list[str]:
    """Those that the label names by whole words: in full, by epithet, or as `P. caud.`."""
    said = words(label)
    epithets = [words(name)[-1] for name in names if words(name)]

    def is_named(own: list[str]) -> bool:
        if any(said[k : k + len(own)] == own for k in range(len(said))):
            return True
        if len(own) != 2 or len(own[1]) < 4:
            return False
        short = pairwise(said)
        return (own[1] in said and epithets.count(own[1]) == 1) or any(
            own[0].startswith(a) and len(b) >= 4 and own[1].startswith(b) for a, b in short
        )

    return [name for name in names if words(name) and is_named(words(name))]


def parts_of(name: str, names: Sequence[str]) -> list[str]:
    """The species of which `name` is the total, as in A+B, AB or total; none if it is no total."""
    others = {key(other): other for other in names if other != name}
    pieces = [key(piece) for piece in re.split(r"[+&_-]|\band\b", without_culture(name))]
    if len(pieces) == 1:
        pieces = key(without_culture(name)).split()
    if len(set(pieces)) > 1 and set(pieces) <= others.keys():
        return [other for k, other in others.items() if k in pieces]
    if not key(name).isdigit() and len(others) < 40:
        for pair in permutations(others, 2):
            if "".join(pair) == key(name):
                return [other for k, other in others.items() if k in pair]
    said = words(name)
    if (said and said[0] in TOTALS) or (culture_kind(name) == "mixture" and set(pieces) <= _CROWDS):
        return [other for other in others.values() if not parts_of(other, list(others.values()))]
    return []


def members(name: str, species: Collection[str]) -> list[str]:
    """The species that a count under this name is of."""
    parts = name.split(PLUS)
    return parts if len(parts) > 1 and set(parts) <= set(species) else [name]


def single_species(names: Sequence[str]) -> list[str]:
    return [name for name in names if members(name, names) == [name]]


def name_totals(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Rename each total after its species, and drop those that only add up other cells."""
    names = list(frame["species"].unique())
    for name in names if len(names) > 1 else ():
        if not (parts := parts_of(name, names)):
            continue
        own = frame["species"] == name
        for least in 1, len(parts):  # a blank may stand for none, or for not counted
            sums = _beside(frame, own, parts, least).dropna()
            equal = np.isclose(sums, frame.loc[sums.index, "abundance"], rtol=0.02)
            if adds_up := equal.sum() > 0.8 * len(sums):
                break
        cultures = [set(frame.loc[frame["species"] == one, "tags"]) for one in (name, *parts)]
        if adds_up or (len(sums) and words(name)[0] in TOTALS):
            reason = "the sum of" if adds_up else "a total, but not the sum of"
            notes.append(f"Not used beside its parts ({reason} {listed(parts)}): {name!r}.")
            frame, own = frame.drop(sums.index), own.drop(sums.index)
        elif shared := set.intersection(*cultures) if words(name)[0] not in TOTALS else None:
            rows = zip(frame["tags"], own, strict=True)
            kinds = ("alone", "mixture")
            frame = frame.assign(tags=[(*t, kinds[mine]) if t in shared else t for t, mine in rows])
            notes.append(f"{name!r} is not their sum, so {listed(parts)} grew alone.")
        if own.any():
            parts = parts if len(parts) > 1 else [*parts, PARTNER]
            notes.append(f"{name!r} is read as the total of {' and '.join(map(repr, parts))}.")
            renamed = frame["species"].mask(own, PLUS.join(parts))
            frame = frame.assign(species=renamed, total=frame["total"] | own)
    return frame


def _beside(frame: pd.DataFrame, own: pd.Series, parts: list[str], least: int) -> pd.Series:
    """For each of the total's rows, the sum of its parts, if that many were counted with it."""
    counted = frame[frame["species"].isin(parts)]
    means = counted.groupby(["tags", "time", "species"])["abundance"].mean().groupby(level=[0, 1])
    sums = means.sum()[means.count() >= least].to_dict()
    places = zip(frame.loc[own, "tags"], frame.loc[own, "time"], strict=True)
    return pd.Series([sums.get(place, np.nan) for place in places], frame.index[own], float)


def name_series(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """From each count's `tags`, its `series`, and the `partner` that is present but not counted."""
    names = list(frame.loc[~frame["total"], "species"].unique())
    counted: dict[tuple[str, ...], list[str]] = {}
    for tags, name in dict.fromkeys(zip(frame["tags"], frame["species"], strict=True)):
        counted.setdefault(tags, []).append(name)
    labels, within, mixtures, joined = {}, dict[str, set[str]](), set(), set()
    rivals = [n for n in frame["rival"].unique() if n and key(n) not in map(key, names)]
    for tags, own in counted.items():
        for name in own:
            label, named = _culture(tags, name, own, [*names, *rivals])
            labels[tags, name] = label
            within.setdefault(label, set()).update(named)
            if culture_kind(label) == "mixture":
                mixtures.add(label)
            if named and label != " / ".join(tags):
                joined.add(label)
    series = [labels[pair] for pair in zip(frame["tags"], frame["species"], strict=True)]
    frame, partners = frame.assign(series=series), {}
    for label, own in frame.groupby("series")["species"].unique().items():
        seen = {part for name in own for part in members(name, [*names, PARTNER])}
        hidden = within[label] - seen | (seen & {PARTNER} - set(names))
        if label in mixtures and len(seen) == 1 and not hidden:
            hidden = set(names) - seen if len(names) == 2 else {PARTNER}
        partners[label] = PLUS.join(sorted(hidden))
    if joined := {label for label in joined if not partners[label]}:
        notes.append(
            f"Counts whose labels name each other are one culture: {listed(sorted(joined))}."
        )
    for partner in sorted(set(partners.values()) - {""}):
        where = listed(label for label, name in partners.items() if name == partner)
        who = "A partner" if partner == PARTNER else repr(partner)
        notes.append(f"{who} is present but not counted in {where}.")
    return frame.assign(partner=frame["series"].map(partners))


def _culture(
    tags: tuple[str, ...], name: str, counted: list[str], names: list[str]
) -> tuple[str, list[str]]:
    """The label of the series that holds these counts, and the species that it says are mixed."""
    label = " / ".join(tags) or "all"
    if culture_kind(label) == "alone":
        return label if species_in(label, names) == [name] else f"{label} / {name}", []
    for k, tag in enumerate(tags):
        named = species_in(tag, names)
        if not (named and (culture_kind(tag) or _AGAINST.search(tag))) or named == [name]:
            continue
        if name in named or set(named) & set(counted) or PLUS in name:
            return label, named
        # "Mixture (B)" beside the counts of A, and "Mixture (A)" beside those of B.
        both = sorted([*named, name])
        return " / ".join([*tags[:k], "mixture of " + " and ".join(both), *tags[k + 1 :]]), both
    return label, []


def species_by_series(frame: pd.DataFrame) -> dict[str, set[str]]:
    """All that each series holds, counted or not."""
    species = single_species(species_and_totals(frame))
    found: dict[str, set[str]] = {}
    partners = frame.get("partner", [""] * len(frame))
    for series, name, partner in set(zip(frame["series"], frame["species"], partners, strict=True)):
        found.setdefault(series, set()).update(members(name, species), partners_in(partner))
    return dict(sorted(found.items()))


def partners_in(cell: object) -> list[str]:
    return cell.split(PLUS) if isinstance(cell, str) and cell else []


def species_and_totals(frame: pd.DataFrame) -> list[str]:
    """In the order of the categories, or else of appearance. Uncounted partners come last."""
    column = frame["species"]
    kind = column.dtype
    known = kind.categories.tolist() if isinstance(kind, pd.CategoricalDtype) else column.unique()
    partners = frame["partner"].unique() if "partner" in frame else ()
    return list(dict.fromkeys([*map(str, known), *(n for p in partners for n in partners_in(p))]))


def crowding(doubt: str, spare: Sequence[str], *first: Answer) -> Question:
    """For more species in one culture than can be fitted. Those answers come `first`."""
    return Question(
        f"{doubt}. If a column holds no species, leave it out, as with "
        f"{option('ignore', spare[0])}. If the species grew apart, type {option('separate')}. If "
        "they all grew together, give a model with that many states.",
        *first,
        [("ignore", name) for name in spare],
        [("separate", True)],
    )


def with_species(frame: pd.DataFrame, chosen: Sequence[str], notes: list[str]) -> pd.DataFrame:
    """The series that hold none but the chosen species."""
    holds = species_by_series(frame)
    crowded = [series for series, names in holds.items() if not names <= set(chosen)]
    others = sorted(set().union(*holds.values()) - set(chosen))
    if len(crowded) == len(holds):
        doubt = f"every series also holds {listed(others)}, which would act on the chosen species"
        raise crowding(doubt, others)
    if crowded:
        notes.append(f"Series not used (they hold {listed(others)}): {listed(crowded, 30)}.")
    frame = frame[~frame["series"].isin(crowded)]
    totals = [name for name in map(str, frame["species"].unique()) if name not in chosen]
    return frame.assign(species=pd.Categorical(frame["species"].astype(str), [*chosen, *totals]))
