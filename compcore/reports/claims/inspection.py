"""One claim at one point, in words."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import sympy as sp

from compcore.models.lookup import known_models
from compcore.reports.claims import points
from compcore.reports.claims.entry import ClaimFile
from compcore.reports.claims.identities import sides
from compcore.reports.claims.parsed import Parsed, parsed
from compcore.reports.claims.table import condition_of
from compcore.support.documents import read_yaml
from compcore.support.entries import validated
from compcore.support.errors import InputError, located, unknown
from compcore.support.files import yaml_files


def inspect_claim(source: str, place: str, point: Mapping[str, float]) -> Iterator[str]:
    """`source` is a file, or the name of one in config/claims."""
    known = yaml_files(Path("config", "claims"))
    if source not in known and not Path(source).suffix:
        raise unknown("file in config/claims", source, known)
    path, models = known.get(source, Path(source)), known_models()
    with located(path):
        claims = validated(ClaimFile, read_yaml(path)).claims
        if not (chosen := [claim for claim in claims if claim.place == place]):
            raise unknown("place", place, [claim.place for claim in claims])
        for claim in chosen:
            if claim.model and claim.model not in models:
                raise unknown("model", claim.model, models)
            yield f"{place}: {claim.says.replace('$', '')}\nTest: {condition_of(claim)}"
            yield from (_at_point if claim.then else _both_sides)(parsed(claim, models), point)


def _require(needed: set[str], allowed: set[str], point: Mapping[str, float]) -> None:
    for name in sorted(point.keys() - allowed):
        raise unknown("variable", name, allowed)
    if missing := sorted(needed - point.keys()):
        raise InputError(f"give a value for {', '.join(missing)}.")


def _at_point(test: Parsed, point: Mapping[str, float]) -> Iterator[str]:
    sample = test.claim.sample
    ranged = {name for name, ends in sample.items() if isinstance(ends, list)}
    _require(ranged, {*sample, points.COMBINATION}, point)
    here = {name: np.array([value], float) for name, value in {**sample, **point}.items()}
    values = points.measure(test, here)
    for name in dict.fromkeys([*here, *dict(test.where), *sorted(test.measured)]):
        yield f"{name} = {float(np.ravel(values[name])[0]):.10g}"
    result = points.results(test, values)[0]
    if not points.meets(test, here)[0]:
        yield "The hypothesis is not met here."
    elif not values["usable"][0] or np.isnan(result):
        yield "It is undecided here: the point is on a threshold, or a value does not exist."
    else:
        yield f"It {'holds' if result else 'fails'} here."


def _both_sides(test: Parsed, point: Mapping[str, float]) -> Iterator[str]:
    pairs = sides(test)
    allowed = {*test.claim.symbols, *(test.model.states if test.model else ())}
    _require(set(), allowed, point)
    values = {sp.Symbol(name, positive=True): sp.Rational(v) for name, v in point.items()}
    names = ("printed", "derived") if test.claim.polynomial else ("left", "right")
    gaps = []
    for pair in pairs:
        left, right = (side.xreplace(values) for side in pair)
        yield f"{names[0]}: {left.evalf(10)}, {names[1]}: {right.evalf(10)}".replace("**", "^")
        gaps.append(sp.simplify(left - right) != 0)
    yield f"It {'fails' if any(gaps) else 'holds'} here."
