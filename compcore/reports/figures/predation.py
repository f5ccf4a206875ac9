"""What the panels on predator and prey have in common."""

from typing import TYPE_CHECKING, Annotated

from compcore.defence.entry import ResponseEntry, check_rates
from compcore.reports.figures.panel import LISTED, Definitions, Panel
from compcore.support.entries import Positive
from compcore.support.errors import InputError

if TYPE_CHECKING:
    from compcore.defence.predation import PredatorPrey


class PredationPanel(ResponseEntry, Panel):
    r: Annotated[Positive | None, LISTED] = None
    conversion: Annotated[Positive | None, LISTED] = None

    def check(self, definition: Definitions) -> None:
        if (self.clusters is None) == (self.response is None):
            raise InputError("give either clusters or response.")
        check_rates(self.clusters or {})

    def system(self) -> "PredatorPrey":
        from compcore.defence.catalogue import configured_response
        from compcore.defence.predation import PredatorPrey

        return PredatorPrey(configured_response(self), **self.given(["r", "conversion"]))
