"""Starting the explorer, which needs an optional extra."""

from collections.abc import Iterable, Mapping
from importlib.util import find_spec
from numbers import Real
from typing import TYPE_CHECKING, Any

from compcore.explorer.view import View
from compcore.models.grid import make_grid
from compcore.models.model import Model, ModelLike, load_model
from compcore.reports.exploring import number_text
from compcore.support.errors import InputError

if TYPE_CHECKING:
    from compcore.explorer.server import Explorer


def explore(
    model: ModelLike,
    parameters: Mapping[str, Any] | None = None,
    *,
    cycles: bool = True,
    port: int | None = None,
) -> "Explorer":
    """Serve a live map of the model on this computer. A notebook shows the result as the page.

    In `parameters`, (low, high) or (low, high, "log") is an axis, a number is a value, and a string
    is a tie. The result has the page's `url`, and `close()` stops it.
    """
    settings = []
    for name, given in (parameters or {}).items():
        parts = given if isinstance(given, tuple | list) and len(given) > 1 else [given]
        if not all(isinstance(part, Real | str) for part in parts):
            raise InputError(f"{name} must be a number, a tie, or an axis (low, high).")
        settings.append(f"{name}={':'.join(map(number_text, parts))}")
    return start(model, settings, cycles, port, framed=True)


def start(
    model: ModelLike, settings: Iterable[str], cycles: bool, port: int | None, framed: bool
) -> "Explorer":
    if not find_spec("bokeh"):
        raise InputError('the explorer needs Bokeh. In a clone, run: pip install ".[explorer]"')
    from compcore.explorer.server import Explorer
    from compcore.explorer.supervisor import Limits

    loaded = load_model(model)
    view = View.of(loaded.definition, settings, cycles)
    make_grid(view.model, {span.name: span.centres(2) for span in view.axes} | view.fixed)
    label = model.name if isinstance(model, Model) else str(model)
    return Explorer(label, loaded, view, port, framed, Limits())
