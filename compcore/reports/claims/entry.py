"""A file in config/claims."""

from collections.abc import Callable
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from compcore.models.definition import Definition
from compcore.support.entries import NOT_EMPTY, TWO, Count, Entry, Label, Number, Pair, must
from compcore.support.errors import InputError, located, unknown

_Sides = Annotated[list[Label], TWO]
_FORMS = (("then", "sample"), ("equal", "symbols"), ("polynomial", "symbols", "model"))
EXCUSES = ("implicit", "slip", "follows")


class Statement(Entry):
    says: str  # in words, with formulas between $ signs
    # A range or a number for each variable. Ranges over two decades are logarithmic.
    sample: Annotated[dict[str, Number | Pair], NOT_EMPTY] = {}
    where: dict[str, Label] = {}  # definitions, in order
    ties: dict[str, str] = {}
    hypothesis: str | None = Field(None, alias="given")
    then: str | None = None
    versus: dict[str, Number] = {}  # other values of some parameters, for `sinks_versus`
    across: str | None = None  # the parameter to move down and up
    step: Annotated[Number, must(lambda step: 0 < step < 1, "give a share between 0 and 1.")] = 1e-7
    points: Count = 10_000
    # The rates of group defence. The points take turns at the combinations of those in lists.
    clusters: dict[str, Label | Annotated[list[Label], NOT_EMPTY]] = {}
    symbols: list[str] = []  # which are positive
    equal: _Sides | None = None
    also: list[_Sides] = []  # more identities
    example: dict[str, Number] = {}  # where to look first for a counterexample to an identity
    polynomial: str | None = None  # a printed equilibrium polynomial in the first state


class Claim(Statement):
    place: str
    model: str | None = None
    corrected: Statement | None = None  # replaces parts of a claim that fails, and must hold
    ours: bool = False  # a remark that the source does not make
    only: str | None = None  # what the test shows, where that is less than the statement
    # Why a claim that fails as transcribed is no finding of its own:
    implicit: str | None = None  # the condition that the text takes for granted
    slip: str | None = None  # where the text has the right form
    follows: str | None = None  # the place of the row with the cause

    @model_validator(mode="after")
    def _check_form(self) -> Self:
        if sum(self.model_fields_set.issuperset(form) for form in _FORMS) != 1:
            raise InputError(
                "a claim has then and sample; equal and symbols; or polynomial, symbols and model."
            )
        if self.also and not self.equal:
            raise InputError("also adds identities to equal. Give the first one there.")
        if len(self.given(EXCUSES)) > 1:
            raise InputError(f"a claim has at most one of {', '.join(EXCUSES)}.")
        return self

    def amended(self, changes: Statement) -> Self:
        merged = {
            k: getattr(self, k) | getattr(changes, k) for k in ("where", "sample", "clusters")
        }
        return self.model_copy(update=changes.given(vars(changes)) | merged)


class ClaimFile(Entry):
    templates: dict[str, Any] = {}  # free space for YAML anchors
    claims: list[Claim]
    in_all: bool = True  # if not, its rows are only in the table that `extensions` builds

    def check(self, definition: Callable[[str], Definition]) -> None:
        causes = [claim.place for claim in self.claims if not claim.follows]
        for claim in self.claims:
            with located(claim.place):
                if claim.model:
                    definition(claim.model)
                if claim.follows and claim.follows not in causes:
                    raise unknown("row to follow from", claim.follows, causes)
