"""A view as the query of the page's address, with the equations if they were edited."""

import base64
import zlib
from collections.abc import Mapping, Sequence
from typing import NamedTuple
from urllib.parse import urlencode

from compcore.explorer.view import View
from compcore.models.definition import Definition
from compcore.support.errors import InputError, unknown

LONGEST_SOURCE = 20_000  # bytes; the packed text must fit in a request's head
_KEYS = ("model", "set", "cycles", "equations")


class Request(NamedTuple):
    settings: list[str]
    cycles: bool
    source: str | None


def query_of(view: View, served: Definition) -> str:
    pairs = [("model", served.name), *(("set", setting) for setting in view.settings)]
    pairs += [("cycles", "no")] * (not view.cycles)
    if view.model.source != served.source:
        packed = base64.urlsafe_b64encode(zlib.compress(view.model.source.encode(), 9))
        pairs.append(("equations", packed.decode()))
    return urlencode(pairs, safe="=:")


def request_in(arguments: Mapping[str, Sequence[bytes]], served: Definition) -> Request:
    """The model's name is only compared, and never looked up."""
    given = {key: [raw.decode(errors="replace") for raw in own] for key, own in arguments.items()}
    for key in (key for key in given if key not in _KEYS):
        raise unknown("key", key, _KEYS)
    if (name := given.get("model", [served.name])[-1]) != served.name:
        raise InputError(f"it is of the model {name!r}. Start the explorer with that one.")
    if (cycles := given.get("cycles", ["yes"])[-1]) not in ("yes", "no"):
        raise InputError(f"cycles is yes or no, not {cycles!r}.")
    source = _unpacked(given["equations"][-1]) if "equations" in given else None
    return Request(given.get("set", []), cycles == "yes", source)


def _unpacked(text: str) -> str:
    reader = zlib.decompressobj()
    try:
        source = reader.decompress(base64.urlsafe_b64decode(text + "=="), LONGEST_SOURCE + 1)
        if reader.eof:
            return source.decode()
    except (ValueError, zlib.error):
        pass
    raise InputError("its equations are cut short, damaged or too long.")
