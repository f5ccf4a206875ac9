"""Which columns hold abundances, and what their headers say of species, culture and scale."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from compcore.support.errors import InputError, unknown
from compcore.tables.covariates import ABUNDANCE, COUNTS, names_a_measure
from compcore.tables.cultures import TOTALS, culture_kind, parts_of, without_culture
from compcore.tables.evidence import association, total_among, values_of
from compcore.tables.notes import ASSUMED
from compcore.tables.plates import BLANK, contents, well
from compcore.tables.questions import Question
from compcore.tables.table import Table, as_list
from compcore.tables.values import UNCOMPUTED
from compcore.tables.words import key, listed, option, role_key, says, vocabulary, words

SCALES = {"linear": 0.0, "log10": 10.0, "log2": 2.0, "ln": math.e}  # the base of each
POPULATION = "population"  # the name of a species that the file does not name
_MOST_DECADES = 11  # of any abundance in a flask
_REPLICATE = re.compile(
    r"(?:^|[\s_.(-])((?:rep(?:licate)?|flask|tube|jar|run|trial)[\s_.#-]?(?:\d+|(?<![a-z])[a-z]))\)?$",
    re.I,
)
_NUMBERED = re.compile(r"(\D*?[^\W\d_])[\s_.-]*(r?\d+[a-z]?)", re.I)
_MEAN = re.compile(r"(avg|average|mean)$|^(avg|average|mean)", re.I)
_SHARES = vocabulary("percent percentage pct proportion prop fraction frequency freq share ratio")
_LOGARITHM = re.compile(r"\b(log ?10(?!\d)|(?:lg|log ?2|ln|log ?e|log)(?=\b|cfu|n\b|od))", re.I)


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
            if spare := [k for k in table.unused if table.mostly_numeric(k)]:
                spare.sort(key=lambda k: -len(table.levels(k)))
                raise table.ambiguous("abundance", spare, "no abundance is recognised. It may be")
            raise InputError("beside the time, no column holds numbers.")
        if long:
            sources = _long(table, found if given else _likeliest(table, found))
        elif wells or (not given and not wanted and _are_wells(table, found)):
            sources = _in_wells(table, found, wells)
        else:
            sources = _wide(table, found if given else _as_species(table, found), wanted, given)
    sources += [
        s._replace(column=k)
        for k, left in table.merged.items()
        for s in sources
        if s.column == left and k in table.free
    ]
    for source in sources if given is None else ():
        _refuse_other_measures(table, source, len(sources) > 2)
    for source in sources:
        table.use(*_role(source, long), why=_why(table, source))
    logged = [s for s in sources if _names_logarithm(table, s.column)] or sources
    return [s._replace(base=_base(table, s.column, scale) if s in logged else 0) for s in sources]


def _role(source: Source, long: bool) -> tuple[str, int]:
    if source.species == BLANK:
        return BLANK, source.column
    named = not long and source.species != POPULATION
    return f"abundance of {source.species}" if named else "abundance", source.column


def _why(table: Table, source: Source) -> str:
    if source.bystander:
        return "not chosen; it shows which cultures hold that species"
    if source.tags and well(table.header[source.column]):
        return "the name of a well"
    named = says(table.title(source.column), ABUNDANCE)
    return "its name, and it holds numbers" if named else "numbers that change over time"


def _as_species(table: Table, found: list[int]) -> list[int]:
    """Beside a column that is called density, other numbers are no species."""
    measures = [k for k in found if names_a_measure(table.title(k))]
    titles = {key(table.title(k)) for k in measures}
    if any(table.title(k).startswith("column ") or parts_of(table.title(k), []) for k in found):
        return found
    if len(titles) > 1:
        raise table.ambiguous("abundance", _likeliest_first(table, measures))
    others = [k for k in found if k not in measures]
    if titles and len(others) == 1 and not says(table.title(others[0]), ABUNDANCE):
        table.leave(others[0], f"the abundance is {table.title(measures[0])!r}")
        return measures
    if titles and not titles <= {"mean", "average"} and len(others) > 1:
        raise table.ambiguous("abundance", [*measures, *others])
    return [k for k in found if k not in measures] if titles and others else found


def _likeliest_first(table: Table, columns: list[int]) -> list[int]:
    """A density allows for the size of a sample, and a population changes with time."""
    clocks = [k for k, fate in table.fates.items() if fate.role == "time"]
    times = values_of(table, clocks[0])

    def rank(k: int) -> tuple[bool, bool, float]:
        title, trend = table.title(k), abs(association(times, values_of(table, k)))
        dense = "/" in title or says(title, ("density", "per", "cfu", "abundance"))
        return not dense, not says(title, ABUNDANCE), -trend

    return sorted(columns, key=rank)


def _refuse_other_measures(table: Table, source: Source, spare: bool) -> None:
    title = table.title(source.column)
    if source.bystander or says(title, ("cover",)):
        return
    if "%" in title or says(title, _SHARES):
        doubt = f"{title!r} seems to hold shares, which must be multiplied by the total first"
        raise table.undecided(source.column, doubt, "abundance", idle=spare)
    if title in ("Ct", "Cq") and not source.species:
        doubt = f"{title!r} seems to hold qPCR cycles, which must be turned into copies first"
        raise table.undecided(source.column, doubt, "abundance")


def _numeric(table: Table) -> list[int]:
    found = []
    for k in table.numeric:
        if k in table.merged:
            continue
        levels = set(map(key, table.levels(k)))
        # A column of one value is a setting, unless it says that a species is absent.
        if len(levels) == 1 and levels - {"0", "0.0", UNCOMPUTED} and len(table.rows) > 1:
            continue
        if len(table.rows) - table.keys(k).count("") < min(3, len(table.rows) / 3):
            continue  # a setting that is noted once
        if table.headed and not table.header[k]:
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
    if total := total_among(table, found):
        for k in total[1]:
            table.leave(k, f"a part of {table.title(total[0])!r}")
        return _long(table, [k for k in found if k not in total[1]])
    if sorted(kind == "mixture" for kind in kinds) != [False, True]:
        raise table.ambiguous("abundance", _likeliest_first(table, found))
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
    if given is None and (total := total_among(table, found)):
        everyone = list(map(table.title, found))
        whole, parts = table.title(total[0]), listed(map(table.title, total[1]))
        if parts_of(whole, everyone):  # those are dealt with by their names
            pass
        elif len(found) == len(total[1]) + 2 and not wanted:  # as stages, beside their food
            table.notes.append(
                f"{ASSUMED}{parts} are stages of one species, {whole!r}. If they are species, "
                f"type {option('ignore', whole)}."
            )
            for k in total[1]:
                table.leave(k, f"a part of {whole!r}")
        else:
            table.leave(total[0], f"the sum of {parts}")
        found = [k for k in found if k in table.free]
    numbered = [k for k in found if _NUMBERED.fullmatch(table.title(k))]
    means = [k for k in found if k not in numbered and _MEAN.search(table.title(k))]
    if given is None and len(numbered) > len(means) == len(found) - len(numbered):
        for k in means:
            table.leave(k, "a mean of the numbered columns")
        found = numbered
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
    sources = _with_repeats_as_replicates(table, [_parsed(table, k) for k in found])
    sources = _with_numbers_as_replicates(table, sources)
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
    title = table.header[column] if table.headed else table.title(column)
    if column and role_key(before := table.header[column - 1]).startswith("species"):
        labels = table.levels(column - 1)
        if len(labels) == 1 and key(before) in key(title) and not table.mostly_numeric(column - 1):
            table.use("species", column - 1, why="it names the column after it")
            return str(labels[0])
    return title


def _with_repeats_as_replicates(table: Table, sources: list[Source]) -> list[Source]:
    """A, A, B and B are two species in two cultures. R and pandas save the second A as A.1."""
    names = {source.species for source in sources}
    for j, source in enumerate(sources):
        if (copy := re.fullmatch(r"(.+)\.\d+", source.species)) and copy[1] in names:
            sources[j] = source._replace(species=copy[1])
    sizes, seen = Counter(s[1:3] for s in sources if s.column not in table.bands), Counter[Any]()
    for j, source in enumerate(sources):
        if max(sizes.values(), default=0) > 1 and source[1:3] in sizes:
            seen[source[1:3]] += 1
            sources[j] = source._replace(tags=(*source.tags, str(seen[source[1:3]])))
    if seen:
        paired = ", and those in the same place belong together" * (len(names) > 1)
        table.notes.append(f"{ASSUMED}columns with one name are replicates{paired}.")
    return sources


def _with_numbers_as_replicates(table: Table, sources: list[Source]) -> list[Source]:
    """A_1, A_2, B_1 and B_2 are two species in two cultures, but N_1 and N_2 are two species."""
    names = [source.species for source in sources]
    if len(names) > 2 and names == [str(k + 1) for k in range(len(names))] and table.headed:
        table.notes.append(
            f"{ASSUMED}the columns 1 to {len(names)} are replicates of one species. If they are "
            "species, give them names."
        )
        return [s._replace(species=POPULATION, tags=(*s.tags, s.species)) for s in sources]
    matches = [match for s in sources if (match := _NUMBERED.fullmatch(s.species))]
    stems = Counter(stem for stem, _ in {match.groups() for match in matches})
    if len(matches) < len(sources) or min(stems.values()) < 2 or not table.headed:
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


def _names_logarithm(table: Table, column: int) -> re.Match[str] | None:
    title = table.title(table.merged.get(column, column))
    return _LOGARITHM.search(re.sub(r"(?<=log)(?=[A-Z])|_", " ", title))


def _base(table: Table, column: int, scale: str | None) -> float:
    title, found = table.title(table.merged.get(column, column)), _names_logarithm(table, column)
    if scale is not None or not found:
        return SCALES[scale or "linear"]
    spelt = key(found[1]).replace(" ", "")
    if spelt == "log" and not says(title, ("cfu", "logcfu", "pfu")):
        natural = max(filter(math.isfinite, table.rough_numbers(column)), default=0) > _MOST_DECADES
        raise Question(
            f"{title!r} holds logarithms of an unknown base. Give it, with "
            f"{option('scale', 'log10')} or {option('scale', 'ln')}.",
            [("scale", "ln" if natural else "log10")],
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
    return list(dict.fromkeys(n if n in present else spellings[key(n)] for n in as_list(wanted)))
