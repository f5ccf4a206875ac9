"""All equilibria along one parameter."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from compcore.models.axes import Parameters, spans_of
from compcore.outcomes.attractors import KIND_NAMES, Attractor
from compcore.reports.figures.panel import (
    COSMETIC,
    Definitions,
    Inputs,
    Outcomes,
    Panel,
    check_window,
    require_outcomes,
)
from compcore.support.entries import Pair, Whole, between, sized
from compcore.support.files import write_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Bifurcation(Panel):
    model: str
    axes: Annotated[dict[str, Pair], sized(1, 1, "a bifurcation diagram has one axis.")]
    log: list[str] = []
    cells: Annotated[Whole, between(2, 8000)] = 150
    parameters: Parameters = {}
    cycles: bool = False  # for a map, an orbit diagram
    shows: Outcomes
    state: Annotated[str | None, COSMETIC] = None  # the population shown; by default the first

    def check(self, definition: Definitions) -> None:
        check_window(definition(self.model), self.axes, self.parameters, self.log)

    def compute(self, inputs: Inputs, stem: Path) -> None:
        from compcore.bifurcations.branches import branches
        from compcore.dynamics.choice import dynamics_of
        from compcore.models.model import load_model

        (span,) = spans_of(self.axes, self.log)
        parameters = {span.name: span.centres(self.cells), **self.parameters}
        model = load_model(inputs.models[self.model])
        table = branches(model, parameters, cycles=self.cycles)
        stable = table[table["stable"]]
        supports = map(tuple, (stable[list(model.states)] > 0).to_numpy().tolist())
        kinds = map(KIND_NAMES.index, stable["kind"].replace("sink", KIND_NAMES[0]))
        blank, found = dynamics_of(model).blank, set(map(Attractor, kinds, supports))
        require_outcomes(self.shows, table.get("outcome", ()), [blank.listing([a]) for a in found])
        write_text(stem.with_suffix(".csv"), table.to_csv(index=False))

    def draw(self, ax: "Axes", stem: Path) -> None:
        import pandas as pd

        from compcore.plots.branches import bifurcation_diagram

        bifurcation_diagram(pd.read_csv(stem.with_suffix(".csv")), self.state, ax=ax, legend=False)
