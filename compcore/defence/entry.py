"""Responses as the configuration gives them, and an entry under `defence`."""

from collections.abc import Mapping
from typing import Annotated, Any, TypeVar

import numpy as np

from compcore.defence.rates import CLOSURES, Rate
from compcore.defence.responses import TEXTBOOK
from compcore.models.axes import Axis
from compcore.support.entries import NOT_EMPTY, Entry, Formula, Number, keys_of, one_of

_Item = TypeVar("_Item")
_OneOrMore = Annotated[_Item | list[_Item], NOT_EMPTY]
_Closure = Annotated[str, one_of(CLOSURES)]


class _ClusterKeys(Entry):
    """The arguments of `Clusters`, which has the defaults."""

    a: Formula
    b: Formula | None = None
    c: Formula
    beta: Formula
    K: Formula | None = None
    closure: _Closure | None = None
    a0: Number | None = None
    h: Number | None = None
    parameters: dict[str, Number] = {}


class _ClusterAxes(Entry):
    """The same, where a list becomes an axis of the cube."""

    a: _OneOrMore[Formula]
    b: _OneOrMore[Formula] | None = None
    c: _OneOrMore[Formula]
    beta: _OneOrMore[Formula]
    K: _OneOrMore[Formula] | None = None
    closure: _OneOrMore[_Closure] | None = None
    a0: _OneOrMore[Number] | None = None
    h: _OneOrMore[Number] | None = None
    parameters: dict[str, Number] = {}


ClusterSettings = Annotated[dict[str, Any], keys_of(_ClusterKeys)]


class ResponseEntry(Entry):
    """Either `clusters`, or the name of a textbook `response` with its `parameters`."""

    clusters: ClusterSettings | None = None
    response: Annotated[str, one_of(TEXTBOOK)] | None = None
    parameters: dict[str, Number] = {}


class DefenceEntry(Entry):
    clusters: Annotated[dict[str, Any], keys_of(_ClusterAxes)]
    N: Axis


def check_rates(settings: Mapping[str, Any]) -> None:
    """Each rate's expression, and its value at k = 1; the job checks the other sizes."""
    for name in settings.keys() & {"a", "b", "c", "beta"}:
        for given in settings[name] if isinstance(settings[name], list) else [settings[name]]:
            Rate(name, given, settings.get("parameters", {}))(np.ones(1))
