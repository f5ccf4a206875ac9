"""Which states make up which species. A set of states is a number with one bit for each."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from compcore.support.errors import InputError, unknown

MOST_STATES = 6


class SpeciesPool(NamedTuple):
    """The species are in the order of their first states. Any other state is a resource."""

    states: tuple[str, ...]
    species: tuple[str, ...]
    members: tuple[int, ...]

    @classmethod
    def of(
        cls, states: Iterable[str], groups: Mapping[str, str | Sequence[str]] | None = None
    ) -> "SpeciesPool":
        states, taken, members = tuple(states), 0, {}
        for name, own in (groups or {state: state for state in states}).items():
            members[name] = 0
            for state in [own] if isinstance(own, str) else own:
                if state not in states:
                    raise unknown(f"state of {name}", state, states)
                if taken >> states.index(state) & 1:
                    raise InputError(f"{state} is listed twice. A state belongs to one species.")
                members[name] |= 1 << states.index(state)
                taken |= members[name]
            if not members[name]:
                raise InputError(f"{name} has no states. List them, as in {name}: [{states[0]}].")
        names = sorted(members, key=lambda name: members[name] & -members[name])
        return cls(states, tuple(names), tuple(members[name] for name in names))

    @classmethod
    def stored_in(cls, attributes: Mapping[Any, Any]) -> "SpeciesPool":
        groups = json.loads(attributes.get("species", "null"))
        return cls.of(json.loads(attributes["equations"]), groups)

    @property
    def groups(self) -> dict[str, tuple[str, ...]]:
        return dict(zip(self.species, map(self.states_in, self.members), strict=True))

    @property
    def paired(self) -> bool:
        """Only two species have an outcome code."""
        return len(self.species) == 2

    @property
    def plain(self) -> bool:
        """Two species of one state each, and no resource."""
        return self.members == (1, 2) and len(self.states) == 2

    @property
    def everything(self) -> int:
        return (1 << len(self.states)) - 1

    @property
    def resources(self) -> int:
        return self.everything - sum(self.members)

    def indices(self, present: int) -> list[int]:
        return [i for i in range(len(self.states)) if present >> i & 1]

    def states_in(self, present: int) -> tuple[str, ...]:
        return tuple(self.states[i] for i in self.indices(present))

    def species_in(self, present: int) -> tuple[str, ...]:
        return tuple(n for n, own in zip(self.species, self.members, strict=True) if own & present)

    def face_of(self, present: int) -> int:
        """The resources, and all the states of the species that are present."""
        return self.resources + sum(own for own in self.members if own & present)

    def words(self, present: int, show: Callable[[str], str] = str) -> str:
        """Such as "red and grey", or "grey alone without I and R"."""
        names = list(map(show, self.species_in(present)))
        if not names:
            left = listed(list(map(show, self.states_in(present))))
            return f"only {left} left" if left else "all die out"
        missing = list(map(show, self.states_in(self.face_of(present) - present)))
        alone = " alone" * (len(names) == 1 < len(self.species))
        return listed(names) + alone + f" without {listed(missing)}" * bool(missing)


def as_set(support: Iterable[Any]) -> int:
    return sum(1 << i for i, there in enumerate(support) if there)


def listed(names: Sequence[str]) -> str:
    return " and ".join([", ".join(names[:-1]), names[-1]]) if len(names) > 1 else "".join(names)
