"""A scenario is the set of attractors at a parameter point, told apart by community and kind."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from compcore.models.species import SpeciesPool, as_set
from compcore.outcomes.attractors import EQUILIBRIUM, HETEROCLINIC, UNBOUNDED, Attractor

FLAGS = GROWS, LEAVES_REGION = "unbounded_growth", "leaves_quadrant"
NUMBERED = SpeciesPool.of(("u1", "u2"))  # the publications call these species 1 and 2


class Scenario(NamedTuple):
    """Of any model. A community is a set of states that are present."""

    attractors: tuple[tuple[int, int, int], ...] = ()  # each one's community, kind and number
    flags: tuple[str, ...] = ()
    searched: bool = False  # for more than equilibria
    doubt: int = 0  # the code DEGENERATE or UNDECIDED, where the attractors are not listed
    pool: SpeciesPool = NUMBERED
    planar: bool = True  # whether it is named after the outcome codes of two single states

    def listing(self, attractors: Iterable[Attractor], leaves: bool = False) -> "Scenario":
        """One of the same model, with these attractors."""
        found = list(attractors)
        counts = Counter((as_set(a.support), a.kind) for a in found if a.kind != UNBOUNDED)
        flags = (GROWS,) * any(a.kind == UNBOUNDED for a in found) + (LEAVES_REGION,) * leaves
        listed = tuple(sorted((*key, number) for key, number in counts.items()))
        return self._replace(attractors=listed, flags=flags, searched=True, doubt=0)

    def has(self, kinds: Iterable[int], species: Iterable[str] | None = None) -> int:
        """How many attractors are of these kinds, and have just these species if they are given."""
        kinds, names = tuple(kinds), None if species is None else tuple(species)
        alike = (a for a in self.attractors if names in (None, self.pool.species_in(a[0])))
        return sum(number for _, kind, number in alike if kind in kinds)

    @property
    def coexistence(self) -> bool:
        """Whether all species can persist, which they do not on a heteroclinic cycle."""
        return self.has(range(HETEROCLINIC), self.pool.species) > 0

    def persistence(self) -> "Scenario":
        """Only which species can last together."""
        lasting = {
            (self.pool.face_of(community), kind if kind == HETEROCLINIC else EQUILIBRIUM, 1)
            for community, kind, _ in self.attractors
        }
        return self._replace(attractors=tuple(sorted(lasting)))

    def staying(self) -> "Scenario":
        """Without saying that some orbits leave the region, unless none does anything else."""
        flags = tuple(flag for flag in self.flags if flag != LEAVES_REGION)
        return self._replace(flags=flags) if self.attractors or flags else self
