"""The interval of values that a parameter may take."""

import math
import re
from dataclasses import dataclass

from compcore.support.errors import InputError

_INTERVAL = re.compile(r"\s*([\[(])([^,]+),([^,]+)([\])])\s*$")


@dataclass(frozen=True)
class Domain:
    low: float = 0.0
    high: float = math.inf
    includes_low: bool = True
    includes_high: bool = False

    @classmethod
    def parse(cls, text: str) -> "Domain":
        match = _INTERVAL.match(text.replace("∞", "inf"))
        try:
            low, high = (float(match[2]), float(match[3])) if match else (math.nan, math.nan)
        except ValueError:
            low = high = math.nan
        if match is None or not low < high:
            raise InputError(f"{text!r} is not an interval. Write it like '[0, 1)' or '(0, inf)'.")
        closed_low, closed_high = match[1] == "[", match[4] == "]"
        return cls(low, high, closed_low and low > -math.inf, closed_high and high < math.inf)

    def __contains__(self, value: float) -> bool:
        above = value >= self.low if self.includes_low else value > self.low
        below = value <= self.high if self.includes_high else value < self.high
        return bool(above and below)

    def __str__(self) -> str:
        opening, closing = "(["[self.includes_low], ")]"[self.includes_high]
        return f"{opening}{self.low:.15g}, {self.high:.15g}{closing}"

    def check(self, name: str, value: float) -> None:
        if math.isnan(value):
            raise InputError(f"{name} is NaN. Give a number in {self}.")
        if value not in self:
            raise InputError(f"{name} = {value:.15g} is outside its domain {self}.")


POSITIVE = Domain(includes_low=False)
NON_NEGATIVE = Domain()


REAL = Domain(-math.inf, includes_low=False)
