"""A file in config/claims."""

from collections.abc import Callable
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from compcore.models.definition import Definition
from compcore.support.entries import (
    NOT_EMPTY,
    TWO,
    Count,
    Entry,
    Label,
    Number,
    Pair,
    must,
)
from compcore.support.errors import InputError, located

_Expressions = dict[str, Label]
_FORMS = (("then", "sample"), ("equal", "symbols"), ("polynomial", "symbols", "model"))


class Statement(Entry):
    says: str  # in words
    # A range or a number for each variable. Ranges over two decades are logarithmic.
    sample: Annotated[dict[str, Number | Pair], NOT_EMPTY] = {}
    where: _Expressions = {}  # definitions, in order
    ties: dict[str, str] = {}
    hypothesis: str | None = Field(None, alias="given")
    then: str | None = None
    across: str | None = None  # the parameter to move down and up
    step: Annotated[Number, must(lambda step: 0 < step < 1, "give a share between 0 and 1.")] = 1e-7
    points: Count = 10_000
    clusters: _Expressions = {}  # the rates of group defence
    symbols: list[str] = []  # which are positive
    equal: Annotated[list[Label], TWO] | None = None
    polynomial: str | None = None  # a printed equilibrium polynomial in the first state


class Claim(Statement):
    place: str
    model: str | None = None
    corrected: Statement | None = None  # replaces parts of a claim that fails, and must hold

    @model_validator(mode="after")
    def _check_form(self) -> Self:
        if sum(self.model_fields_set.issuperset(form) for form in _FORMS) != 1:
            raise InputError(
                "a claim has then and sample; equal and symbols; or polynomial, symbols and model."
            )
        return self

    def amended(self, changes: Statement) -> Self:
        merged = {
            k: getattr(self, k) | getattr(changes, k) for k in ("where", "sample", "clusters")
        }
        return self.model_copy(update=changes.given(vars(changes)) | merged)


class ClaimFile(Entry):
    templates: dict[str, Any] = {}  # free space for YAML anchors
    claims: list[Claim]

    def check(self, definition: Callable[[str], Definition]) -> None:
        for claim in self.claims:
            if claim.model:
                with located(claim.place):
                    definition(claim.model)
