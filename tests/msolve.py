"""All real solutions of a polynomial system by msolve, an exact solver that is no part of ours."""

import ast
import re
import subprocess
import tempfile
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path

import sympy as sp


def binary():
    spec = find_spec("sage_wheels")
    places = (
        [Path(folder, "bin", "msolve") for folder in spec.submodule_search_locations]
        if spec
        else []
    )
    return next((path for path in places if path.exists()), None)


def system_text(model, parameters):
    """The numerators at the exact values of the floats, or at fractions."""
    values = model.defaults | parameters
    names = {s: sp.Symbol(f"x{i}") for i, s in enumerate(model.state_symbols)}
    exact = {s: sp.Rational(values[s.name]) for s in model.parameter_symbols}
    rows = [sp.numer(sp.together(rate.xreplace(exact | names))) for rate in model.rates]
    rows = [sp.Poly(row, *names.values()).clear_denoms()[1].as_expr() for row in rows]
    lines = ",\n".join(str(row).replace("**", "^").replace(" ", "") for row in rows)
    return f"{','.join(map(str, names.values()))}\n0\n{lines}\n"


def solve(text):
    """Each solution as fractions, right to far below a float's precision."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "system.ms")
        path.write_text(text)
        output = subprocess.check_output([binary(), "-f", path, "-t", "1"], text=True)
    quoted = re.sub(r"(-?\d+)(?: / (2\^)?(\d+))?", _fraction, output)
    dimension, solutions = ast.literal_eval(quoted.strip().rstrip(":"))[:2]
    assert dimension == (0, 1), "the solutions are not isolated"
    return [[sum(Fraction(*end) for end in ends) / 2 for ends in point] for point in solutions[1]]


def _fraction(found):
    bottom = int(found[3] or 1)
    return f"({found[1]}, {2**bottom if found[2] else bottom})"


def equilibria(model, parameters):
    """Those without a negative state, with exact zeros."""
    points = (
        [x * (abs(x) > 1e-28) for x in point] for point in solve(system_text(model, parameters))
    )
    return [point for point in points if min(point) >= 0]
