"""Testing one statement, and testing the test."""

from collections.abc import Mapping
from dataclasses import replace

from compcore.reports.claims import alterations, points
from compcore.reports.claims.entry import Claim
from compcore.reports.claims.guards import refuse_circular, refuse_empty
from compcore.reports.claims.identities import check_symbolically, fails_symbolically
from compcore.reports.claims.parsed import Parsed, parsed
from compcore.reports.claims.proofs import prove
from compcore.reports.claims.verdict import CannotFailError, Verdict
from compcore.support.files import PathLike

_POINTS_WHEN_ALTERED = 3000


def check(claim: Claim, models: Mapping[str, PathLike]) -> Verdict:
    """Raises CannotFailError for a test that shows nothing."""
    test = parsed(claim, models)
    verdict, noticed = _at_points(test) if claim.then else _symbolically(test)
    if not verdict.held:
        return verdict
    if not claim.polynomial:
        refuse_circular(test)
    if not noticed:
        raise CannotFailError("it still holds when any of its terms is changed.")
    return replace(verdict, altered="fails " + "; ".join(noticed))


def _symbolically(test: Parsed) -> tuple[Verdict, list[str]]:
    verdict = check_symbolically(test)
    kinds = alterations.of_formulas(test), alterations.of_identity(test)
    return verdict, alterations.noticed(kinds, fails_symbolically) if verdict.held else []


def _at_points(test: Parsed) -> tuple[Verdict, list[str]]:
    drawn = points.sample(test, test.claim.points)
    if not points.count_of(drawn):
        raise CannotFailError("none of the sampled points meets the hypothesis. Change the sample.")
    values = points.without_ties(test, drawn, points.measure(test, drawn))
    verdict = points.judge(test, drawn, values)
    if not verdict.held:
        return verdict, []
    refuse_empty(test, drawn, values)

    def fails(altered: Parsed) -> bool:
        found = values
        if (altered.where, altered.hypothesis) != (test.where, test.hypothesis):
            others = points.sample(altered, min(test.claim.points, _POINTS_WHEN_ALTERED))
            if not points.count_of(others):
                return False
            found = points.measure(altered, others)
        return bool((points.results(altered, found) == 0).any())

    kinds = alterations.of_formulas, alterations.of_hypothesis, alterations.of_conclusion
    return prove(test, verdict), alterations.noticed((kind(test) for kind in kinds), fails)
