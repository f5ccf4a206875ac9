"""What differs between the kinds of model as mere data. `dynamics.choice` picks their methods."""

from typing import NamedTuple


class Kind(NamedTuple):
    # Words.
    time_axis: str = "Time"
    time_unit: str = ""  # where the model has its own
    right_side: str = "rate"  # of an equation
    left_side: str = r"\dot{{{}}}"
    # Rough seconds for one cell, from which jobs are sized. The first is for algebraic equations.
    solving: tuple[float, float] = (3e-7, 2e-4)
    locating: float = 4  # times as long, with the positions of the equilibria
    searching: float = 5e-5
    bytes_a_community: int = 0
    kernels: tuple[str, ...] = ()  # the shared ones that its sweeps need
    survey_threads: int = 1  # that the job for its page can use
    # The cells along one side of a map that takes some seconds: with numerical equilibria, with a
    # search whatever is proven, and around a fit.
    numerical_side: int = 250
    searched_side: int = 8000
    fitted_side: int = 360
    often_cycles: bool = False  # even in plain competition, so a fit's verdict needs a search
    steady_flow: bool = True  # only then do a lag or transfers suggest themselves to a fit


_MAP = Kind("Generation", "generation", "next value", "{{{}}}'", often_cycles=True)


def kind_of(planar: bool, discrete: bool, seasonal: bool) -> Kind:
    kind = Kind()
    if discrete:
        kind = _MAP._replace(kernels=("iterator",), searched_side=400, fitted_side=120)
    kind = kind._replace(steady_flow=not (discrete or seasonal))
    if not planar:
        kind = kind._replace(solving=(5e-4, 1e-2), locating=1, searching=3e-3, bytes_a_community=4)
        kind = kind._replace(
            kernels=("faces",),
            survey_threads=4,
            numerical_side=60,
            searched_side=200,
            fitted_side=120,
        )
    if seasonal:
        kind = kind._replace(
            solving=(1e-2, 1e-2), searching=1e-2, numerical_side=96, fitted_side=30
        )
    return kind
