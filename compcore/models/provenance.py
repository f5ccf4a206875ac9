"""The attributes by which a stored result says what made it."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from compcore.models.definition import Definition
from compcore.support.fingerprints import code_digest, fingerprint
from compcore.version import __version__

FORMAT_VERSION = 2


class Subject(NamedTuple):
    """Stands for a definition where the equations have no model file."""

    name: str
    title: str
    equations: Mapping[str, str]
    fingerprint: str


def provenance(
    model: Definition | Subject,
    module: str,
    fixed: Mapping[str, Any] | None = None,
    inputs: object = None,
) -> dict[str, Any]:
    """`module` computes the result. `inputs` is whatever else it depends on, but for its axes."""
    return {
        "format_version": FORMAT_VERSION,
        "compcore_version": __version__,
        "history": f"Computed by compcore {__version__}.",
        "fingerprint": fingerprint(model.fingerprint, fixed, inputs, code_digest(module)),
        "model": model.name,
        "title": model.title,
        "equations": json.dumps(dict(model.equations)),
        **(
            {"understood": json.dumps(lines)} if (lines := getattr(model, "understood", ())) else {}
        ),
        **({"species": json.dumps(groups)} if (groups := getattr(model, "groups", ())) else {}),
        **({} if fixed is None else {"fixed_parameters": json.dumps(dict(fixed))}),
    }
