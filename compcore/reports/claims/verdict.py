"""What a test of a statement found."""

from collections.abc import Mapping
from dataclasses import dataclass, field

PROVED, SAMPLED, COMPUTED, COUNTEREXAMPLE = "proved", "sampled", "computed", "counterexample"
PARTLY = "proved in part"


class CannotFailError(Exception):
    """The test would pass, or fail, whatever the truth is."""


@dataclass(frozen=True)
class Verdict:
    held: bool
    method: str
    words: str
    derived: str = ""  # the right form, where the equations give it
    altered: str = ""  # the changes to the statement that were seen to make the test fail
    point: Mapping[str, float] = field(default_factory=dict)  # a counterexample
    # The model's parameters there, if its equilibria show the failure; two sets for `across`.
    parameters: tuple[Mapping[str, float | str], ...] = ()


def listed(values: Mapping[str, float]) -> str:
    return ", ".join(f"{name} = {value:.9g}" for name, value in values.items())
