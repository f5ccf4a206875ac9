"""Which state or species of a model each name in the data stands for."""

from collections.abc import Sequence

from compcore.models.species import SpeciesPool, listed
from compcore.support.errors import InputError
from compcore.tables.cultures import PLUS
from compcore.tables.words import key, option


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
        pairs = (
            f"{name!r} is {species}" for name, species in zip(singles, pool.species, strict=True)
        )
        notes.append(
            f"In their order, {listed(list(pairs))}. {option('species', 'NAME ...')} reorders them."
        )
    for name in (name for name in singles if not found[name]):
        raise InputError(
            f"{name!r} is none of the model's {listed(list(own))}. Rename it, or choose what is "
            f"fitted with {option('species', 'NAME ...')}."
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
