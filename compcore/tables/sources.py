"""Which columns hold abundances, and what their headers say of species, culture and scale."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from compcore.support.errors import InputError, unknown
from compcore.tables.cultures import TOTALS, culture_kind, parts_of, without_culture
from compcore.tables.plates import BLANK, contents, well
from compcore.tables.table import Table, as_list
from compcore.tables.values import UNCOMPUTED
from compcore.tables.words import key, listed, option, role_key, says, vocabulary, words

SCALES = {"linear": 0.0, "log10": 10.0, "log2": 2.0, "ln": math.e}  # the base of each
COUNTS = vocabulary("count counts individuals n number colonies cells")
ABUNDANCE = (*COUNTS, *vocabulary("abundance density biomass value od od600 cfu mean average"))
POPULATION = "population"  # the name of a species that the file does not name
_REPLICATE = re.compile(
    r"(?:^|[\s_.(-])((?:rep(?:licate)?|flask|tube|jar|run|trial)[\s_.#-]?(?:\d+|(?<![a-z])[a-z]))\)?$",
    re.I,
)
_NUMBERED = re.compile(r"(\D*?[^\W\d_])[\s_.-]*(r?\d+[a-z]?)", re.I)
_SHARES = vocabulary("percent percentage pct proportion prop fraction frequency freq share ratio")
_LOGARITHM = re.compile(r"\b(log ?10|lg|log ?2|ln|log ?e|log)(?=\b|cfu)", re.I)


class Source(NamedTuple):
    column: int
    species: str = ""  # blank if another column has the names
    tags: tuple[str, ...] = ()  # of its culture
    base: float = 0.0  # of the logarithms that it holds
    bystander: bool = False  # not chosen: it only tells where its species is present


def find_sources(
    table: Table, long: bool, wanted: Sequence[str], scale: str | None, wells: Mapping[str, str]
) -> list[Source]:
    if scale is not None and scale not in SCALES:
        raise unknown("scale", scale, SCALES)
    given = table.columns.get("abundance")
    if isinstance(given, Mapping):
        sources = [
            Source(table.column(name), "" if long else POPULATION, (culture,))
            for culture, name in given.items()
        ]
    else:
        found = table.given("abundance") or _numeric(table)
        if not found:
            raise InputError(
                "no column of abundances is recognised. Name it with "
                f"{option('columns', 'abundance=NAME')}."
            )
        if long:
            sources = _long(table, found if given else _likeliest(table, found))
        elif wells or (not given and not wanted and _are_wells(table, found)):
            sources = _in_wells(table, found, wells)
        else:
            sources = _wide(table, found, wanted, given)
    sources += [
        s._replace(column=k)
        for k, left in table.merged.items()
        for s in sources
        if s.column == left and k in table.free
    ]
    for source in sources if given is None else ():
        _refuse_other_measures(table, source)
    table.use(*(source.column for source in sources))
    return [source._replace(base=_base(table, source.column, scale)) for source in sources]


def _refuse_other_measures(table: Table, source: Source) -> None:
    title = table.title(source.column)
    if source.bystander or says(title, ("cover",)):
        return
    if "%" in title or says(title, _SHARES):
        doubt = f"{title!r} seems to hold shares, which must be multiplied by the total first"
        raise table.undecided(source.column, doubt, "abundance")
    if title in ("Ct", "Cq") and not source.species:
        doubt = f"{title!r} seems to hold qPCR cycles, which must be turned into copies first"
        raise table.undecided(source.column, doubt, "abundance")


def _numeric(table: Table) -> list[int]:
    found = []
    for k in table.free:
        if k in table.merged or not table.mostly_numeric(k):
            continue
        levels = set(map(key, table.levels(k)))
        # A column of one value is a setting, unless it says that a species is absent.
        if len(levels) == 1 and levels - {"0", "0.0", UNCOMPUTED} and len(table.rows) > 1:
            continue
        if not table.header[k]:
            raise table.undecided(k, f"{table.title(k)} holds numbers but has no name")
        found.append(k)
    return found


def _likeliest(table: Table, found: list[int]) -> list[int]:
    """Beside a column of species, those named like an abundance, or else all."""
    titles = {k: role_key(table.title(k)) for k in found}
    usual = [k for k in found if titles[k].partition(" ")[0] in ABUNDANCE]
    plain = all(titles[k] in ABUNDANCE or culture_kind(titles[k]) for k in usual)
    return usual if usual and plain else found


def _long(table: Table, found: list[int]) -> list[Source]:
    titles = [table.title(k) for k in found]
    kinds = list(map(culture_kind, titles))
    if len(found) == 1:
        return [Source(found[0], tags=tuple(filter(None, kinds)))]
    if all(map(_REPLICATE.search, titles)):
        return [Source(k, tags=(title,)) for k, title in zip(found, titles, strict=True)]
    if sorted(kind == "mixture" for kind in kinds) != [False, True]:
        raise table.ambiguous("abundance", found)
    return [Source(k, tags=(kind or "alone",)) for k, kind in zip(found, kinds, strict=True)]


def _are_wells(table: Table, found: list[int]) -> bool:
    """N1 and N2 are species; so are A1 and A2, unless a plate reader wrote them."""
    places = [place for k in found if (place := well(table.header[k]))]
    small = all(row <= "h" for row, _ in places)
    return len(places) >= (1 if table.turned and small else 3 if small else 12)


def _in_wells(table: Table, found: list[int], wells: Mapping[str, str]) -> list[Source]:
    held, sources = contents(wells), []
    for k in found:
        place = well(table.header[k])
        if place is None:
            table.leave(k, "not a well")
        elif wells and place not in held:
            table.leave(k, "`wells` does not say what it holds")
        else:
            content = held.get(place, POPULATION)
            sources.append(
                Source(k, BLANK if key(content) == BLANK else content, (table.header[k],))
            )
    if not sources:
        raise InputError("no column is named after a well that `wells` lists.")
    if not wells:
        table.notes.append(
            f"Each of the {len(sources)} wells is read as a culture of one and the same species. "
            f"Say what they hold with {option('wells', 'A1:H4=Aaa', 'A5:H8=Aaa+Bbb', 'A12=blank')}."
        )
    return sources


def _wide(table: Table, found: list[int], wanted: Sequence[str], given: Any) -> list[Source]:
    sources = _described(table, found)
    if given is not None:
        others = [k for k in table.free if k not in table.merged and 0 in table.rough_numbers(k)]
        unchosen = [Source(k, table.title(k), bystander=True) for k in others if table.header[k]]
    else:
        names = {spelling for name in wanted for spelling in (key(name), role_key(name))}
        chosen = [s for s in sources if {key(s.species), role_key(s.species)} & names]
        if len({s.species for s in chosen}) < max(2, len(wanted)):
            return sources
        everyone = [source.species for source in sources]
        chosen += [s for s in sources if s not in chosen and parts_of(s.species, everyone)]
        unchosen = [s._replace(bystander=True) for s in sources if s not in chosen]
        sources = chosen
    return sources + [s for s in unchosen if _could_be_a_species(table.rough_numbers(s.column))]


def _could_be_a_species(values: list[float]) -> bool:
    known = [value for value in values if not math.isnan(value)]
    return bool(known) and min(known) >= 0 and max(known) > 1.5 * min(known)


def _described(table: Table, found: list[int]) -> list[Source]:
    """Each column's species and culture, from its header and the band above it."""
    bands = {table.bands.get(k, "") for k in found}
    if len(bands) == 1 and not culture_kind(band := bands.pop()):
        if band and all(_REPLICATE.search(table.header[k]) for k in found):
            return [Source(k, band, (table.header[k],)) for k in found]
        if band:
            table.notes.append(f"Not used (a title above the counts): {band!r}.")
        table.bands = {k: text for k, text in table.bands.items() if k not in found}
    for k in found:
        if k not in table.bands:
            table.column(table.title(k))  # refuses a name that stands twice
    sources = _with_numbers_as_replicates(table, [_parsed(table, k) for k in found])
    kinds = [culture_kind(" ".join(source.tags)) for source in sources]
    everyone = list(dict.fromkeys(source.species for source in sources))
    for j, source in enumerate(sources):
        paired = any(tag.startswith("with ") for tag in source.tags)
        if any(kinds) and not kinds[j] and (paired or parts_of(source.species, everyone)):
            kinds[j] = "mixture"
    unsaid = [table.title(s.column) for s, kind in zip(sources, kinds, strict=True) if not kind]
    if unsaid and "alone" in kinds:
        raise InputError(
            f"{listed(unsaid)} may be alone or mixed, as other columns say. Rename them."
        )
    if unsaid and "mixture" in kinds:
        table.notes.append(f"Beside the mixtures, {listed(unsaid)} are read as monocultures.")
        return [
            s if kind else s._replace(tags=(*s.tags, "alone"))
            for s, kind in zip(sources, kinds, strict=True)
        ]
    return sources


def _parsed(table: Table, column: int) -> Source:
    name, band, tags = _own_name(table, column), table.bands.get(column, ""), []
    if band and (name.isdigit() or role_key(name) in ABUNDANCE):
        name, band = f"{band} rep {name}" if name.isdigit() else band, ""
    if replicate := _REPLICATE.search(name):
        name, tags = name[: replicate.start()], [replicate[1].replace("_", " ")]
    if rival := re.fullmatch(r"(.+?)[ _(]+(?:with|vs\.?|against)[ _](.+?)\)?", name, re.I):
        name, tags = rival[1], [*tags, f"with {rival[2]}"]
    if kind := culture_kind(name):
        name, tags = without_culture(name), [*tags, kind]
    if band and not name:
        name, band = without_culture(band), culture_kind(band)
        kind = kind or band
    if band:
        tags.insert(0, band if without_culture(band) else culture_kind(band))
    if _LOGARITHM.search(name.replace("_", " ")):
        bare = re.sub(r"[(\[][^()\[\]]*\b(log|ln|lg)[^()\[\]]*[)\]]", "", name, flags=re.I)
        name = re.sub(r"^\s*\((.*)\)$", r"\1", _LOGARITHM.sub("", bare.replace("_", " ")))
    name = re.sub(
        r"^(mean|average|avg)[ _.]+(?=\w)|(?<=\w)[ _.]+(mean|average|avg)$", "", name, flags=re.I
    )
    name = " ".join(name.split()).strip(" ,;:-")
    several = any(
        culture_kind(title) == "alone" or not culture_kind(title) for title in table.header[1:]
    )
    unnamed = TOTALS[0] if kind == "mixture" and several and not replicate else POPULATION
    return Source(column, name or unnamed, tuple(tags))


def _own_name(table: Table, column: int) -> str:
    """The header, or the one name in a column like Species1 beside Volume_Species1."""
    title = table.header[column]
    if column and role_key(before := table.header[column - 1]).startswith("species"):
        labels = table.levels(column - 1)
        if len(labels) == 1 and key(before) in key(title) and not table.mostly_numeric(column - 1):
            table.use(column - 1)
            return str(labels[0])
    return title


def _with_numbers_as_replicates(table: Table, sources: list[Source]) -> list[Source]:
    """A_1, A_2, B_1 and B_2 are two species in two cultures, but N_1 and N_2 are two species."""
    matches = [match for s in sources if (match := _NUMBERED.fullmatch(s.species))]
    stems = Counter(stem for stem, _ in {match.groups() for match in matches})
    if len(matches) < len(sources) or min(stems.values()) < 2:
        return sources
    if len(stems) == 1:
        ((stem, number),) = stems.items()
        taxa = "species", "strain", "spp", "clone", "taxon"
        if number < 3 or len(stem) < 3 or says(stem, taxa):
            return sources
    table.notes.append(f"The numbered columns are read as cultures of {listed(stems)}.")
    pairs = zip(sources, matches, strict=True)
    return [
        source._replace(species=match[1], tags=(*source.tags, match[2])) for source, match in pairs
    ]


def _base(table: Table, column: int, scale: str | None) -> float:
    title = table.title(table.merged.get(column, column))
    found = _LOGARITHM.search(re.sub(r"(?<=log)(?=[A-Z])|_", " ", title))
    if scale is not None or not found:
        return SCALES[scale or "linear"]
    spelt = key(found[1]).replace(" ", "")
    if spelt == "log" and not says(title, ("cfu", "logcfu", "pfu")):
        raise InputError(
            f"{title!r} holds logarithms of an unknown base. Give it, with "
            f"{option('scale', 'log10')} or {option('scale', 'ln')}."
        )
    spelt = {"lg": "log10", "log": "log10", "loge": "ln"}.get(spelt, spelt)
    table.notes.append(
        f"{title!r} holds logarithms ({spelt}), which are turned back into abundances."
    )
    return SCALES[spelt]


def holds_raw_counts(table: Table, sources: Sequence[Source]) -> bool | None:
    """Whether the columns are counts in a sample, or already densities. None if unclear."""
    titles = [table.title(source.column) for source in sources]
    rated = vocabulary("density concentration per ml ul l od od600 biomass volume mean")
    if any("/" in title or says(title, rated) for title in titles) or any(s.base for s in sources):
        return False
    values = (v for source in sources for v in table.rough_numbers(source.column))
    whole = all(value % 1 == 0 for value in values if not math.isnan(value))
    explicit = all(set(words(title)) & set(COUNTS) for title in titles)
    return True if whole or explicit else None


def chosen_names(wanted: Any, present: Sequence[str]) -> list[str]:
    """The file's spelling of each name that the user listed."""
    spellings = {role_key(name): name for name in present} | {key(name): name for name in present}
    for name in as_list(wanted):
        if key(name) not in spellings:
            raise unknown("species", name, present)
    return list(dict.fromkeys(spellings[key(name)] for name in as_list(wanted)))
