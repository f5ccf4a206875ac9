"""The kinds of panel. Each is computed by one module, which is imported only when needed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from string import ascii_lowercase
from typing import Any

from compcore.equilibria.outcomes import named_outcome, outcome_name
from compcore.errors import InputError

Panel = Mapping[str, Any]


@dataclass(frozen=True)
class Kind:
    module: str  # under compcore.figures.panels
    stages: tuple[str, ...]  # the subpackages whose change makes its data stale


ENGINE = ("models", "jit", "equilibria", "cubes")
KINDS = {
    "map": Kind("maps", (*ENGINE, "thresholds")),
    "portrait": Kind("portraits", (*ENGINE, "flows")),
    "nullclines": Kind("portraits", (*ENGINE, "flows")),
    "bifurcation": Kind("bifurcations", ENGINE),
    "area": Kind("areas", ENGINE),
    "growth": Kind("growth", ("models/scaling.py",)),
    "defence": Kind("clusters", ("jit", "defence")),
    "surfaces": Kind("clusters", ("defence",)),
    "predation_map": Kind("predation", ("jit", "cubes", "defence")),
    "predation_portrait": Kind("predation", ("jit", "flows", "defence")),
    "time_scales": Kind("predation", ("jit", "defence")),
    "fit": Kind("fits", (*ENGINE, "tables", "fitting")),
}
# Keys that change only the drawing.
COSMETIC = frozenset(
    {"title", "xlabel", "ylabel", "xlim", "ylim", "xscale", "yscale", "labels", "legend"}
    | {"published", "frame", "series", "italic", "trapping", "markers", "names", "words", "state"}
)
NO_MODEL = "general"


def lettered(figure: Mapping[str, Any]) -> dict[str, Panel]:
    return dict(zip(ascii_lowercase, figure["panels"], strict=False))


def data_groups(figure: Mapping[str, Any]) -> dict[str, dict[str, Panel]]:
    """What must be computed, by model and letter, so that one model's change spares the rest."""
    groups: dict[str, dict[str, Panel]] = {}
    for letter, panel in lettered(figure).items():
        if panel["kind"] in KINDS:
            essential = {key: value for key, value in panel.items() if key not in COSMETIC}
            groups.setdefault(panel.get("model", NO_MODEL), {})[letter] = essential
    return groups


def require_outcomes(panel: Panel, found: Iterable[int]) -> None:
    """Stop the build if the data lack an outcome that the panel is there to show."""
    codes = sorted(set(found))
    for name in panel["shows"]:
        if named_outcome(name) not in codes:
            present = ", ".join(map(outcome_name, codes))
            raise InputError(f"it must show {name}, but its data show {present}.")
