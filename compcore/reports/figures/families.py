"""What several kinds of panel have in common."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from compcore.models.definition import Definition
from compcore.outcomes.stored import scenario_of
from compcore.reports.figures.panel import Outcomes, Panel, require_outcomes
from compcore.support.entries import TWO, Positive, Whole
from compcore.support.errors import InputError, unknown

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.axes import Axes

Extent = Annotated[list[Positive], TWO]  # the largest value of each state
Individuals = Positive | list[Positive]  # in one unit of all states, or of each


def check_individuals(model: Definition, start: list[float] | None, species: str | None) -> None:
    if start is not None and len(start) != len(model.equations):
        raise InputError(f"start: give one value for each of {', '.join(model.equations)}.")
    if species is not None and species not in model.pool.species:
        raise unknown("species", species, model.pool.species)


class CurvesPanel(Panel):
    """Its data come from `curves.write_curves`."""

    def draw(self, ax: "Axes", stem: Path) -> None:
        from compcore.reports.figures.stored import draw_stored_curves

        draw_stored_curves(stem, ax, markers=getattr(self, "markers", False))


class MapPanel(Panel):
    shows: Outcomes

    def draw(self, ax: "Axes", stem: Path) -> None:
        from compcore.reports.figures.stored import draw_stored_map

        draw_stored_map(stem, ax, **self.given(["quantity"]))


class PortraitPanel(Panel):
    kernels = ("integrator",)

    shows: Outcomes
    window: Extent | None = None
    interior: Whole | None = None  # the number of interior equilibria that it must have
    cycles: Whole | None = None  # and of limit cycles

    def store(self, portrait: "xr.Dataset", stem: Path) -> None:
        from compcore.support.netcdf import write_dataset

        codes = [portrait.attrs["outcome"]] if "outcome" in portrait.attrs else []
        require_outcomes(self.shows, codes, [scenario_of(portrait)])
        cycles = portrait.sizes.get("cycle", int((portrait["attractor_period"] > 0).sum()))
        found = {"interior": portrait.attrs["n_interior"], "cycles": cycles}
        for key, count in self.given(found).items():
            if count not in (None, found[key]):
                raise InputError(f"it must have {key}: {count}, but its data have {found[key]}.")
        write_dataset(portrait, stem.with_suffix(".nc"))

    def draw(self, ax: "Axes", stem: Path) -> None:
        from compcore.reports.figures.stored import draw_stored_portrait

        draw_stored_portrait(stem, ax, **self.given(["trapping", "names", "view"]))
