"""f(z) / z for the functions that are 0 at 0, and the slopes of those quotients."""

from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

_SERIES_WITHIN = 0.0100371  # not round, so that no argument lies on it
_BESIDE_ZERO = 1.1e-300


class ExprelSlope(sp.Function):
    """The derivative of Exprel."""


class Exprel(sp.Function):
    """(exp(z) - 1) / z"""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return ExprelSlope(self.args[0])


class LogrelSlope(sp.Function):
    """The derivative of Logrel."""


class Logrel(sp.Function):
    """log(1 + z) / z"""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return LogrelSlope(self.args[0])


class TanhrelSlope(sp.Function):
    """The derivative of Tanhrel."""


class Tanhrel(sp.Function):
    """tanh(z) / z"""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return TanhrelSlope(self.args[0])


QUOTIENTS = {expm1: Exprel, log1p: Logrel, sp.tanh: Tanhrel}


def implemented(wrap: Any, exp: Any, expm1: Any, log1p: Any, step: Any) -> dict[str, Any]:
    """By name, in the arithmetic of those functions. `wrap` compiles one for a kernel."""
    tanh = wrap(lambda z: 1.0 / (1.0 + 2.0 / expm1(2.0 * z)))

    def both(name: str, function: Any, slope: Any, series: tuple[float, ...]) -> dict[str, Any]:
        def quotient(z: Any) -> Any:
            return function(z + _BESIDE_ZERO) / (z + _BESIDE_ZERO)

        def derivative(z: Any) -> Any:
            # Both branches are worked out, so each gets an argument at which it is finite.
            far = step(z * z - _SERIES_WITHIN**2)
            large, small, total = z + (1.0 - far), z * (1.0 - far), 0.0 * far
            for coefficient in series[::-1]:
                total = coefficient + small * total
            return far * (slope(large) - function(large) / large) / large + (1.0 - far) * total

        return {name: wrap(quotient), name + "Slope": wrap(derivative)}

    slopes: list[Callable[[Any], Any]] = [
        lambda z: 1.0 / (1.0 + z),
        lambda z: 1.0 - tanh(z) * tanh(z),
    ]
    return (
        both("Exprel", expm1, exp, (1 / 2, 1 / 3, 1 / 8, 1 / 30, 1 / 144, 1 / 840, 1 / 5760))
        | both(
            "Logrel", log1p, wrap(slopes[0]), tuple((-1) ** k * k / (k + 1) for k in range(1, 9))
        )
        | both("Tanhrel", tanh, wrap(slopes[1]), (0.0, -2 / 3, 0.0, 8 / 15, 0.0, -34 / 105))
    )
