"""Which state or species of a model each name in the data stands for."""

from collections.abc import Sequence

import pandas as pd

from compcore.models.species import SpeciesPool, listed
from compcore.outcomes.wording import is_numbered
from compcore.support.errors import InputError
from compcore.tables.cultures import PLUS, single_species, species_and_totals
from compcore.tables.questions import Question
from compcore.tables.words import key, option, words


def in_model_order(
    frame: pd.DataFrame, pools: Sequence[SpeciesPool], notes: list[str]
) -> pd.DataFrame:
    """For models of two single states: with the species in the order of those that they name."""
    names = single_species(species_and_totals(frame))
    if len(names) > 2:
        return frame
    orders = {order for pool in pools if (order := _by_name(names, pool))}
    if len(orders) > 1:
        raise InputError(f"the models have {listed(names)} in different orders. Write them alike.")
    order = orders.pop() if orders else tuple(names)
    if not _by_name(names, pool := pools[0]) and not is_numbered(pool.species):
        notes.append(_pairing(names, pool.species))
    return reordered(frame, order)


def reordered(frame: pd.DataFrame, order: Sequence[str]) -> pd.DataFrame:
    categories = list(dict.fromkeys([*order, *species_and_totals(frame)]))
    if categories == species_and_totals(frame):
        return frame
    return frame.assign(species=pd.Categorical(frame["species"].astype(str), categories))


def _by_name(names: Sequence[str], pool: SpeciesPool) -> tuple[str, ...]:
    """Empty if no name says which state it is. One that does settles the other too."""
    labels = list(zip(pool.states, pool.species, strict=True))
    for matches in str.__eq__, lambda a, b: key(a) == key(b), _is_called:
        found = {
            (name, i)
            for name in names
            for i, own in enumerate(labels)
            if any(matches(name, one) for one in own)
        }
        if len(firsts := {(name == names[0]) == (i == 0) for name, i in found}) == 1:
            return tuple(names) if firsts.pop() else (*(names[1:] or pool.states[:1]), names[0])
    return ()


def _is_called(name: str, label: str) -> bool:
    """As "Red foxes" is Fox. A single letter is too short to be sought among words."""
    forms = {key(label) + ending for ending in ("", "s", "es")}
    return len(label) > 1 and bool(forms & set(words(name)))


def _pairing(names: Sequence[str], species: Sequence[str]) -> str:
    pairs = [f"{name!r} is {own}" for name, own in zip(names, species, strict=False)]
    return f"In their order, {listed(pairs)}. {option('species', 'NAME ...')} reorders them."


def quantities_in(
    names: Sequence[str], pool: SpeciesPool, notes: list[str]
) -> tuple[dict[str, int], list[str]]:
    """Each name's set of states, and what each state is called in the data."""
    own = {state: 1 << i for i, state in enumerate(pool.states)}
    own = dict(zip(pool.species, pool.members, strict=True)) | own
    loose = {key(name): states for name, states in own.items()}
    exact = len(loose) < len(own)  # as with r and R
    singles = [name for name in names if PLUS not in name]
    found = {name: own.get(name) or (0 if exact else loose.get(key(name), 0)) for name in singles}
    if not any(found.values()) and len(singles) == len(pool.species):
        found = dict(zip(singles, pool.members, strict=True))
        notes.append(_pairing(singles, pool.species))
    for name in (name for name in singles if not found[name]):
        raise Question(
            f"{name!r} is none of the model's {listed(list(own))}. Rename it, or choose what is "
            f"fitted with {option('species', 'NAME ...')}.",
            [("ignore", name)],
            [("species", [own for own in singles if found[own]])],
        )
    for name in (name for name in names if PLUS in name):
        parts = [found.get(part) or own.get(part, 0) for part in name.split(PLUS)]
        if not all(parts):
            raise InputError(f"{name!r} is not a sum of the model's {listed(list(own))}.")
        found[name] = sum(1 << i for i in range(len(pool.states)) if any(p >> i & 1 for p in parts))
    called = {states: name for name, states in found.items()}
    if len(called) < len(found):
        raise InputError("two names in the data stand for the same states. Give them one name.")
    return found, [called.get(1 << i, state) for i, state in enumerate(pool.states)]
