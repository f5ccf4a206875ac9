"""An entry under `models`."""

from compcore.models.axes import Parameters, Window
from compcore.models.definition import Definition
from compcore.reports.figures.panel import check_window
from compcore.support.entries import Entry

WIDE = 0.02  # of a map: more cells than lie on thresholds


class SurveyEntry(Entry):
    """Values in place of the model file's own."""

    parameters: Parameters = {}
    axes: Window | None = None

    def check(self, model: Definition) -> None:
        check_window(
            model, self.axes or (model.axes if len(model.axes) == 2 else {}), self.parameters
        )
